// The records that TypeScript and the kernels share, as byte offsets. Both languages compile this file.
//
// Triangles are stored two by two, one in each SIMD lane, so a number of an element takes 16 bytes of its pair's record.
// Where a law works in single precision, its history, trials and slopes have the same order and half the bytes.

/** The gradients of the shape functions of corners 1 and 2, the area, then 3 unknowns (integers) for each triangle. */
export const enum Shape {
  GRADIENT_1X = 0,
  GRADIENT_1Y = 16,
  GRADIENT_2X = 32,
  GRADIENT_2Y = 48,
  AREA = 64,
  UNKNOWNS = 80,
  SIZE = 112,
}

export const enum Vector {
  X = 0,
  Y = 16,
  SIZE = 32,
}

export const enum Tensor {
  XX = 0,
  XY = 16,
  YX = 32,
  YY = 48,
  SIZE = 64,
}

export const enum Symmetric {
  XX = 0,
  XY = 16,
  YY = 32,
  SIZE = 48,
}

/** The last evaluation of a law. */
export const enum Trial {
  H_X = 0,
  H_Y = 16,
  M_X = 32,
  M_Y = 48,
  BETA = 64,
  /** How far β went beyond what the tangent foresaw, over the last step. */
  DRIFT = 80,
  SIZE = 96,
}

/** Of the accepted steps: the last loss density, the energy densities, the highest |b|. */
export const enum Totals {
  POWER = 0,
  HYSTERESIS = 16,
  COUPLING = 32,
  EDDY = 48,
  PEAK_FIELD = 64,
  SIZE = 80,
}

/** Over the elements: ∫ μ0·m, then μ0/fill times ∫ of the losses, of twice the numerical one and of twice the stored energy. */
export const enum Sums {
  M_X = 0,
  M_Y = 16,
  HYSTERESIS = 32,
  COUPLING = 48,
  EDDY = 64,
  NUMERICAL = 80,
  STORED = 96,
  SIZE = 112,
}

/** A cell's parameters, and what follows from them and the time step, each once for every lane. */
export const enum CellRecord {
  ALPHA = 0,
  KAPPA = 16,
  CHI = 32,
  SLOW = 48,
  FAST = 64,
  TAU_EDDY = 80,
  TAU_COUPLING = 96,
  /** Δt/τc, α·τc/Δt and τe/Δt. Where one would be infinite, it is 0. */
  STEP_OVER_COUPLING = 112,
  COUPLING_WEIGHT = 128,
  EDDY_LAG = 144,
  SIZE = 160,
}

/** A segment of a scaling: see `scalingSegments`. */
export const enum Segment {
  FROM = 0,
  TO = 8,
  P = 16,
  Q = 24,
  R = 32,
  SIZE = 40,
}

/** A row of the curve of iron, a double each: |μ0·h|, |μ0·m|, the slope up to the next row, and b + LOAD_LINE·h. */
export const enum CurveRow {
  H = 0,
  M = 8,
  SLOPE = 16,
  LOAD = 24,
  SIZE = 32,
}

/** A guess is moved onto that curve along a line of minus this slope: unsaturated steel keeps its b, as the air makes it. */
export const LOAD_LINE = 2;

/** What a medium's law keeps, a double each. */
export const enum Law {
  CELLS = 0,
  CELLS_END = 8,
  F_KAPPA = 16,
  F_CHI = 24,
  SHAPES = 32,
  TRIALS = 40,
  /** ∂m/∂h = J − I of the last evaluation. */
  SLOPES = 48,
  /** The field of the sources that are not uniform, or 0. */
  SOURCES = 56,
  FILL = 64,
  DEMAGNETIZATION = 72,
  SCALING_WEIGHT = 80,
  /** 1 for the exact tangent, 0 for the paper's. */
  EXACT = 88,
  /** The address of fτ; 0 for a chain with neither that nor the power law, which needs nothing from here on. */
  F_TAU = 96,
  INVERSE_N = 104,
  /** Of the step in hand: 1/Δt, and Δt times the power law's rate, which is infinite without one. */
  PER_SECOND = 112,
  CREEP_UNIT = 120,
  HISTORY = 128,
  /** 1 where the history, the trials, the slopes and the cells are in single precision. */
  IN_SINGLES = 136,
  SIZE = 144,
}

/**
 * The law is limited by the latency of square roots and divisions, not by their number. So the kernels take this
 * many groups through one short stage at a time, which lets the processor overlap them.
 */
export const BATCH = 8;

/** A scaling at the fields of a group, the `Segment` of each lane, and where the last search ended, an integer. */
export const enum Scaled {
  VALUE = 0,
  SLOPE = 16,
  FROM = 32,
  TO = 48,
  P = 64,
  Q = 80,
  R = 96,
  LAST_FOUND = 112,
  SIZE = 128,
}

/** The scratch of a group, which those of its cells follow. It starts with a `Trial`. */
export const enum Work {
  /** J0, the tangent at a fixed β, and then the slope: a `Tensor`. */
  TANGENT = 96,
  /** Σ α·(h − h_rev), before the cells move. */
  LAG_X = 160,
  LAG_Y = 176,
  /** v = ∂b/∂β. */
  V_X = 192,
  V_Y = 208,
  /** The bracket of β. */
  LOW = 224,
  HIGH = 240,
  /** ∂β/∂b, with b's own response to β included. */
  GAIN_X = 256,
  GAIN_Y = 272,
  FIRST_BETA = 288,
  /** The mean field of a block. */
  MEAN_X = 304,
  MEAN_Y = 320,
  /** An integer: how far the group has come. */
  PROGRESS = 336,
  /** A `Scaled` each. */
  F_KAPPA = 352,
  F_CHI = 480,
  F_TAU = 608,
  /** At the end of a stage: μ0 times the energies lost in the step, twice the numerical one, and twice the stored one. */
  HYSTERESIS = 736,
  COUPLING = 752,
  EDDY = 768,
  NUMERICAL = 784,
  STORED = 800,
  /** In singles: the rest of h. */
  ROUND_OFF_X = 816,
  ROUND_OFF_Y = 832,
  SIZE = 848,
}

/** The scratch of one cell of a group: d = h − h_rev, its length r and 1/r, then α·s/r and α·∂s/∂r. */
export const enum Motion {
  D_X = 0,
  D_Y = 16,
  DISTANCE = 32,
  INVERSE_DISTANCE = 48,
  ACROSS = 64,
  SLOPE = 80,
  SIZE = 96,
}

/** In place of a `Motion`'s last two, before they are known: the power law's factor, and s. */
export const enum Slip {
  FACTOR = 64,
  MOVE = 80,
}

/**
 * A supernode of the Cholesky factor, an integer each. Its columns and its rows are each padded to a multiple of 4.
 * Every 4 columns make a `Panel`.
 */
export const enum NodeRecord {
  FIRST_COLUMN = 0,
  COLUMN_COUNT = 4,
  ROW_COUNT = 8,
  /** The addresses of its row indices and of its panels. */
  ROWS = 12,
  PANELS = 16,
  /** Where the factorization's scratch holds what it adds to later columns: a packed lower triangle. */
  UPDATE = 20,
  /** Addresses of other records, or 0. */
  FIRST_CHILD = 24,
  NEXT_SIBLING = 28,
  /** What the solves with it, and with its whole subtree, cost, in singles. */
  OWN_COST = 32,
  TREE_COST = 36,
  /** See `findSupernodes` in src/solver. −1 once its update is dead. */
  OWNER = 40,
  /** The record below it on the stack of updates. */
  BELOW = 44,
  SIZE = 48,
}

/** What the search for supernodes works with, an integer or an address each. */
export const enum Structure {
  UNKNOWNS = 0,
  ROW_START = 4,
  COLUMNS = 8,
  BLOCK_ENDS = 12,
  /** By unknown: the block that saw it last, and the supernodes whose first row it is. The roots wait past the last. */
  SEEN_BY = 16,
  WAITING = 20,
  NEXT_BLOCK = 24,
  NEXT_RECORD = 28,
  NEXT_ROWS = 32,
  SIZE = 36,
}

/** What the supernodes of one owner need, a double each. */
export const enum Share {
  LENGTH = 0,
  PANEL_BYTES = 8,
  UPDATE_BYTES = 16,
  LARGEST_FRONT = 24,
  SIZE = 32,
}

/**
 * Four columns of the factor. The rows below its diagonal block follow, 4 at a time and by columns: as singles or, in
 * a compact factor, as integers of 16 bits.
 */
export const enum Panel {
  /** Of the diagonal block, by columns, in singles. */
  INVERSE = 0,
  /** Only in a compact factor: what 1 stands for in each column, in singles. */
  UNITS = 64,
}

/** The addresses that an ordering works with, an integer each. */
export const enum Dissection {
  ROW_START = 0,
  COLUMNS = 4,
  /** By vertex: 8 singles, and an integer. */
  SPANS = 8,
  SIDES = 12,
  /** By place in the order: the vertex, scratch, and 1 where a block ends before that place. */
  ORDER = 16,
  SPARE = 20,
  ENDS_BLOCK = 24,
  SIZE = 28,
  /** The bytes that each thread needs besides. */
  SCRATCH = 1024,
}
