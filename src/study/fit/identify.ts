import type { Cell } from '../../rohm/chain.js';
import { Misfit } from './misfit.js';
import { decode, encode, type Layout, type Parameters, type Scalings } from './parameters.js';
import { respread, withoutLightCells } from './reshape.js';
import type { Sample } from './sample.js';
import { measureScales, type Scales } from './scales.js';
import { type Estimate, Search, totalCost } from './search.js';
import { chooseLayout, firstSketch, flattened, scanSketch, sketchedChain } from './start.js';

export interface Task {
  samples: readonly Sample[];
  dynamic: boolean;
  cells: number;
  /** Whether cells that turn out to do nothing may be left out. */
  prune: boolean;
  /** Scalings to keep as they are. */
  scalings?: Scalings;
  /** A chain of as many cells to start from, besides the fit's own sketches. */
  start?: Parameters;
  /** Called after each round of the search, about `ROUNDS` times at most. */
  onRound?: () => void;
}

export const ROUNDS: number = 16;
const ITERATIONS = 16;
/** The priors weigh `share` of the remaining misfit, and never more than `most`. */
const FIRM = { share: 0.3, most: 0.05 };
const LOOSE = { share: 0.01, most: 0.005 };
/** No chain comes this close to eight runs of a real strand; with fewer runs it may, by overfitting. */
const EXACT_MISFIT = 0.03;
/** Up to this many runs there is time to follow every lead. */
const FEW_RUNS = 14;
const NEGLIGIBLE_WEIGHTS = [1e-2, 1e-3];
const WELL_POSED = 0.95;

/**
 * Finds the chain that fits the samples. A real strand is no chain, and its fit needs firm priors to hold between
 * the runs. Runs that a chain can match all but exactly are better served without, so both are tried.
 */
export function identify(task: Task): Parameters {
  const { samples, dynamic } = task;
  // Few runs leave time for a closer look at each.
  const detail = Math.min(3, Math.max(1, Math.sqrt(16 / samples.length)));
  const rough = samples.map((sample) => new Misfit(sample, dynamic, 'rough', 0.6 * detail));
  const full = samples.map((sample) => new Misfit(sample, dynamic, 'full', detail));
  const scales = measureScales(samples);
  const improve = (from: Estimate, misfits: Misfit[], priors: typeof FIRM, rounds: number): Estimate => {
    let estimate = from.search.measure(misfits, from.x);
    for (let round = 0; round < rounds; round++) {
      const before = estimate.misfit;
      const noise = Math.min(priors.most, priors.share * before);
      estimate = from.search.round(misfits, estimate.x, noise, ITERATIONS);
      task.onRound?.();
      if (estimate.misfit > 0.98 * before) break;
    }
    return estimate;
  };

  const reshaped = (
    { search, x }: Estimate,
    change: (cells: Cell[]) => Cell[] | undefined,
  ): Estimate | undefined => {
    const parameters = decode(search.layout, x);
    const cells = change(parameters.cells);
    if (!cells) return undefined;
    const reversibleCells = cells.filter((cell) => cell.kappa === 0).length;
    const layout = chooseLayout(scales, { ...search.layout, cells: cells.length, reversibleCells });
    return estimateAt(layout, scales, encode(layout, { ...parameters, cells }));
  };

  const candidates = starts(task, scales, rough).map((start) => improve(start, rough, FIRM, 1));
  const smooth = improve(best(candidates), rough, FIRM, 1);
  const exactMisfit = EXACT_MISFIT * Math.min(1, samples.length / 8);
  const few = samples.length <= FEW_RUNS;
  const others = few ? candidates.filter((candidate) => candidate.search !== smooth.search) : [];
  let loose = best([smooth, ...others].map((start) => improve(start, rough, LOOSE, 2)));
  const promising = few || loose.misfit < Math.max(exactMisfit, 0.7 * smooth.misfit);
  if (promising) {
    loose = improve(loose, rough, LOOSE, 1);
    const spread = reshaped(loose, respread);
    if (spread) loose = best([loose, improve(spread, rough, LOOSE, 2)]);
    loose = improve(loose, full, LOOSE, 3);
  }
  const firm = promising && loose.misfit < exactMisfit ? undefined : improve(smooth, full, FIRM, 4);
  if (firm && !(promising && loose.misfit < firm.misfit / 3)) return parametersOf(firm);

  // Where a chain has no loss at all, a cell of almost no weight makes all the error.
  for (const weight of task.prune ? NEGLIGIBLE_WEIGHTS : []) {
    const start = reshaped(loose, (cells) => withoutLightCells(cells, weight));
    if (!start || start.search.measure(rough, start.x).misfit > EXACT_MISFIT) continue;
    const pruned = improve(start, full, LOOSE, 2);
    if (pruned.misfit < 1.1 * loose.misfit) return parametersOf(pruned);
  }
  return parametersOf(loose);
}

function best(estimates: Estimate[]): Estimate {
  return estimates.reduce((a, b) => (b.misfit < a.misfit ? b : a));
}

function parametersOf({ search: { layout }, x }: Estimate): Parameters {
  return decode(layout, flattened(layout, x, WELL_POSED));
}

function estimateAt(
  layout: Layout,
  scales: Scales,
  sketch: Float64Array,
  x: Float64Array = sketch,
): Estimate {
  return { search: new Search(layout, scales, sketch), x, misfit: Infinity };
}

/** The sketch that the scales suggest, and the best that a scan around it finds. */
function starts(task: Task, scales: Scales, misfits: readonly Misfit[]): Estimate[] {
  const { cells, dynamic, scalings, start } = task;
  // Cells with κ = 0 make the steps in the low-field response: one for each of the matrix's currents, and a spare.
  const reversibleCounts = !dynamic || cells < 3 ? [1] : cells < 6 ? [1, 2] : cells < 12 ? [2] : [3];
  return reversibleCounts.flatMap((reversibleCells) => {
    const layout = chooseLayout(scales, { cells, reversibleCells, dynamic, scalings });
    const first = firstSketch(scales);
    const scanned = scanSketch(first, layout, scales, (sketch) =>
      totalCost(misfits, layout, sketchedChain(layout, scales, sketch)),
    );
    const [plain, tuned] = [first, scanned].map((sketch) => sketchedChain(layout, scales, sketch));
    return [
      estimateAt(layout, scales, tuned),
      start ? estimateAt(layout, scales, tuned, encode(layout, start)) : estimateAt(layout, scales, plain),
    ];
  });
}
