// The end of a stage: what the last evaluation dissipates, and the history that it leaves.
import { BATCH, Law, Shape, Sums, Totals, Trial, Work } from '../../layout';
import { bytesIn, isSingle, pairAt, pairsIn, spanOf } from '../lanes';
import { add, both, dot2, mul } from '../simd';
import { Progress, scaleGroups } from './beta';
import { enterStrands } from './block';
import { advanceCells, aimCells, slipCells } from './cell';
import { fetchTrial } from './evaluate';
import { addressAt, historySize, workSize } from './record';
import { slipRichCells } from './richCell';

/**
 * Adds the pairs `from` up to `to` to `sums`. The new history goes to `target`, and the stage to
 * `totals`, each `reach` times over; both are 0 to measure only. `toDensity` is fill/μ0.
 */
export function finishLaw(
  from: usize,
  to: usize,
  law: usize,
  scratch: usize,
  target: usize,
  totals: usize,
  reach: f64,
  toDensity: f64,
  sums: usize,
): void {
  const inSingles = load<f64>(law, Law.IN_SINGLES) > 0;
  const batch: usize = inSingles ? 2 * BATCH : BATCH;
  for (let first = from; first < to; first += batch) {
    const end = min(first + batch, to);
    if (inSingles) {
      advanceGroups<f32>(first, end, law, scratch, target, reach);
      countGroups<f32>(first, end, law, scratch, totals, reach, toDensity, sums);
    } else {
      advanceGroups<f64>(first, end, law, scratch, target, reach);
      countGroups<f64>(first, end, law, scratch, totals, reach, toDensity, sums);
    }
  }
}

function advanceGroups<T>(
  first: usize,
  end: usize,
  law: usize,
  scratch: usize,
  target: usize,
  reach: f64,
): void {
  const cells = addressAt(law, Law.CELLS);
  const cellsEnd = addressAt(law, Law.CELLS_END);
  const history = addressAt(law, Law.HISTORY);
  const trials = addressAt(law, Law.TRIALS);
  const stride = workSize(law);
  const size = historySize<T>(law);
  // The scratch ends with room for a history that nobody wants.
  const discarded = scratch + stride * BATCH;
  let work = scratch;
  for (let index = first; index < end; index += pairsIn<T>(), work += stride) {
    const pairs = min(pairsIn<T>(), end - index);
    fetchTrial<T>(work, trials + index * bytesIn<T>(Trial.SIZE), pairs);
    store<i32>(work, Progress.SEARCHING, Work.PROGRESS);
    enterStrands<T>(work, law);
    aimCells<T>(work, cells, cellsEnd, history + index * size, spanOf<T>(size, pairs));
  }
  scaleGroups<T>(law, scratch, work, stride);
  work = scratch;
  for (let index = first; index < end; index += pairsIn<T>(), work += stride) {
    if (!isSingle<T>() && addressAt(law, Law.F_TAU)) slipRichCells(law, work);
    else slipCells<T>(work, cells, cellsEnd);
    const span = spanOf<T>(size, min(pairsIn<T>(), end - index));
    advanceCells<T>(
      work,
      cells,
      cellsEnd,
      history + index * size,
      target ? target + index * size : discarded,
      span,
      reach,
    );
  }
}

/** In double precision, whatever T. */
function countGroups<T>(
  first: usize,
  end: usize,
  law: usize,
  scratch: usize,
  totals: usize,
  reach: f64,
  toDensity: f64,
  sums: usize,
): void {
  const shapes = addressAt(law, Law.SHAPES);
  const stride = workSize(law);
  const perSecond = both(load<f64>(law, Law.PER_SECOND));
  const toPower = mul(perSecond, both(toDensity));
  // What a step of infinite length dissipates is not counted.
  const toEnergy = v128.and(both(reach * toDensity), f64x2.gt(perSecond, both(0)));
  for (let index = first; index < end; index++) {
    const work = scratch + ((index - first) / pairsIn<T>()) * stride;
    const pair = (index - first) % pairsIn<T>();
    const area = v128.load(shapes + index * Shape.SIZE, Shape.AREA);
    const mx = pairAt<T>(work + Trial.M_X, pair);
    const my = pairAt<T>(work + Trial.M_Y, pair);
    const hysteresis = pairAt<T>(work + Work.HYSTERESIS, pair);
    const coupling = pairAt<T>(work + Work.COUPLING, pair);
    const eddy = pairAt<T>(work + Work.EDDY, pair);
    const areaPerSecond = mul(area, perSecond);
    accumulate(sums + Sums.M_X, area, mx);
    accumulate(sums + Sums.M_Y, area, my);
    accumulate(sums + Sums.STORED, area, pairAt<T>(work + Work.STORED, pair));
    accumulate(sums + Sums.HYSTERESIS, areaPerSecond, hysteresis);
    accumulate(sums + Sums.COUPLING, areaPerSecond, coupling);
    accumulate(sums + Sums.EDDY, areaPerSecond, eddy);
    accumulate(sums + Sums.NUMERICAL, areaPerSecond, pairAt<T>(work + Work.NUMERICAL, pair));
    if (!totals) continue;
    const total = totals + index * Totals.SIZE;
    const bx = add(pairAt<T>(work + Work.MEAN_X, pair), mx);
    const by = add(pairAt<T>(work + Work.MEAN_Y, pair), my);
    const peak = f64x2.pmax(v128.load(total, Totals.PEAK_FIELD), f64x2.sqrt(dot2(bx, bx, by, by)));
    v128.store(total, peak, Totals.PEAK_FIELD);
    v128.store(total, mul(toPower, add(hysteresis, add(coupling, eddy))), Totals.POWER);
    accumulate(total + Totals.HYSTERESIS, toEnergy, hysteresis);
    accumulate(total + Totals.COUPLING, toEnergy, coupling);
    accumulate(total + Totals.EDDY, toEnergy, eddy);
  }
}

function accumulate(sum: usize, weight: v128, value: v128): void {
  v128.store(sum, add(v128.load(sum), mul(weight, value)));
}
