import type { Losses, Vec2 } from '../../common/physics.js';
import { Shape, Symmetric, Tensor, Totals, Trial, Vector } from '../../kernels/layout.js';
import type { VectorSpace } from '../../solver/vectorSpace.js';
import { ElementSet } from '../p1/elementSet.js';
import type { PlacedMesh } from '../p1/placedMesh.js';
import type { ConvertibleRecords, Records } from '../p1/records.js';
import type { Unknowns } from '../p1/unknowns.js';
import type { Amplitudes } from '../pattern.js';

/** Integrals over elements at the end of a stage: T·m², W/m and J/m. */
export interface Integrals extends Losses {
  mx: number;
  my: number;
  numerical: number;
  stored: number;
}

export function noIntegrals(): Integrals {
  return { mx: 0, my: 0, hysteresis: 0, coupling: 0, eddy: 0, numerical: 0, stored: 0 };
}

export interface Evaluation {
  /** The reaction potential. */
  phi: Float64Array;
  /** The field of the uniform sources, T. */
  uniform: Vec2;
  /** The field error allowed, T. */
  accuracy: number;
  /** How many evaluations this stage has had. */
  rank: number;
  /** Set if the first of them may be rough, so that the stage must not end on it. */
  startsRough?: boolean;
  /** The round-off of single precision in these fields, T. Set only where that is well within the error allowed. */
  singleNoise?: number;
  /** See `PointLaw.holdBranches`. */
  holdBranches: boolean;
  /** Lets a law with `offCurve` answer with a tangent that is taken elsewhere than at h. */
  relaxed: boolean;
}

/** A law on all the elements of a medium. It writes only trial state until `accept`. */
export interface ElementLaw {
  readonly elements: MediumElements;
  readonly history: ConvertibleRecords;
  /** In the history, an element's numbers follow each other or, with 2 lanes, alternate with those of the other of its pair. */
  readonly lanes: 1 | 2;
  /** Which of an element's numbers is x of a cell's h_rev; y is the next. */
  hRevAt?(cell: number): number;
  /** How far the last relaxed evaluation was from the law: √∫ |Δm|², T·m. */
  readonly offCurve?: number;
  setTimeStep(dt: number): void;
  /** Writes each element's trial state and slope, and adds ∫ m·grad N to the accumulators. Throws a `ConvergenceError`. */
  evaluate(evaluation: Evaluation): void;
  /** Adds the integrals of the last evaluation to `sum`. */
  measure(sum: Integrals): void;
  /** Does the same, and makes that evaluation history, `reach` times over; by default once. */
  accept(sum: Integrals, reach?: number): void;
}

/** The triangles of a medium with a law, and what the solver keeps for each. */
export class MediumElements extends ElementSet {
  static readonly BYTES: number =
    (Shape.SIZE + Trial.SIZE + Tensor.SIZE + Symmetric.SIZE + Totals.SIZE + Vector.SIZE) / 2;
  readonly trials: ConvertibleRecords = this.convertibleRecords(Trial.SIZE);
  /** ∂m/∂h = J − I. */
  readonly slopes: ConvertibleRecords = this.convertibleRecords(Tensor.SIZE);
  /** The slopes that the preconditioner was made with. */
  readonly frozenSlopes: ConvertibleRecords = this.convertibleRecords(Symmetric.SIZE);
  readonly totals: Records = this.records(Totals.SIZE);
  /** The field of the windings and of the coupling currents, if there are any. */
  readonly sources?: Records;
  private readonly windings: { index: number; field: Records }[];

  constructor(
    space: VectorSpace,
    mesh: PlacedMesh,
    unknowns: Unknowns,
    triangles: Int32Array,
    /** Each with the index of its amplitude, and its field by triangle. */
    windings: readonly { index: number; h: Float64Array }[] = [],
    hasCables: boolean = false,
  ) {
    super(space, mesh, unknowns, triangles);
    this.windings = windings.map(({ index, h }) => {
      const field = this.records(Vector.SIZE);
      for (let element = 0; element < 2 * this.pairs; element++) {
        const triangle = triangles[Math.min(element, this.count - 1)];
        field.set(element, Vector.X, h[2 * triangle]);
        field.set(element, Vector.Y, h[2 * triangle + 1]);
      }
      return { index, field };
    });
    if (windings.length > 0 || hasCables) this.sources = this.records(Vector.SIZE);
  }

  /** Of the trials and the slopes. */
  setPrecision(inSingles: boolean): void {
    this.trials.setPrecision(inSingles);
    this.slopes.setPrecision(inSingles);
  }

  setAmplitudes(amplitudes: Amplitudes): void {
    const { sources, windings, space } = this;
    if (!sources) return;
    const { workspace } = space;
    if (windings.length === 0) workspace.clear(sources.address, sources.values.byteLength);
    windings.forEach(({ index, field }, k) =>
      workspace.inSlices(
        k === 0 ? 'scale' : 'addScaled',
        sources.values.length,
        sources.address,
        amplitudes[index],
        field.address,
      ),
    );
  }
}
