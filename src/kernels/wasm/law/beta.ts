// β = |w·b + (1 − w)·h|, which the scalings take: the twin of the search in src/rohm/chainLaw.ts.
import { Law, Trial, Work } from '../../layout';
import { add, all, dot2, inverseOf, isSingle, length, mul, sub } from '../lanes';
import { moveCells } from './cell';
import { addressAt } from './record';
import { moveRichCells } from './richCell';
import { storeScaling } from './scaling';

export const enum Progress {
  SEARCHING,
  /** β is found. */
  FOUND,
  DONE,
  /** It did not need its cells. */
  EXTRAPOLATED,
}

const MAX_BETA_ITERATIONS = 100;
/** Newton's method can hop between the two ends of the bracket for ever, so later steps bisect. */
const NEWTON_ITERATIONS = 8;

/** Writes the scalings of each group that is searching, in the scratch up to `end`, for its β. */
export function scaleGroups<T>(law: usize, scratch: usize, end: usize, stride: usize): void {
  const fKappa = addressAt(law, Law.F_KAPPA);
  const fChi = addressAt(law, Law.F_CHI);
  const fTau = isSingle<T>() ? 0 : addressAt(law, Law.F_TAU);
  for (let work = scratch; work < end; work += stride) {
    if (load<i32>(work, Work.PROGRESS) != Progress.SEARCHING) continue;
    inline.always(storeScaling<T>(work + Work.F_KAPPA, fKappa, v128.load(work, Trial.BETA)));
    inline.always(storeScaling<T>(work + Work.F_CHI, fChi, v128.load(work, Trial.BETA)));
    if (fTau) storeScaling<T>(work + Work.F_TAU, fTau, v128.load(work, Trial.BETA));
  }
}

/** Finds β and m of the groups that are `searching`. False if one has no root. */
export function findBetas<T>(
  law: usize,
  scratch: usize,
  end: usize,
  stride: usize,
  searching: i32,
  tolerance: f64,
): bool {
  const cells = addressAt(law, Law.CELLS);
  const cellsEnd = addressAt(law, Law.CELLS_END);
  const w = load<f64>(law, Law.SCALING_WEIGHT);
  for (let iteration = 1; searching > 0 && iteration <= MAX_BETA_ITERATIONS; iteration++) {
    scaleGroups<T>(law, scratch, end, stride);
    for (let work = scratch; work < end; work += stride) {
      if (load<i32>(work, Work.PROGRESS) != Progress.SEARCHING) continue;
      if (!isSingle<T>() && addressAt(law, Law.F_TAU)) moveRichCells(law, work);
      else moveCells<T>(work, cells, cellsEnd);
    }
    for (let work = scratch; work < end; work += stride) {
      if (load<i32>(work, Work.PROGRESS) != Progress.SEARCHING) continue;
      if (!improveBeta<T>(work, w, tolerance, iteration)) continue;
      store<i32>(work, Progress.FOUND, Work.PROGRESS);
      searching--;
    }
  }
  return searching == 0;
}

/** One step towards β = |h + w·m|, by Newton's method within a bracket. True if it was the last. */
function improveBeta<T>(work: usize, w: f64, tolerance: f64, iteration: i32): bool {
  const beta = v128.load(work, Trial.BETA);
  const vx = v128.load(work, Work.V_X);
  const vy = v128.load(work, Work.V_Y);
  const cx = add<T>(v128.load(work, Trial.H_X), mul<T>(all<T>(w), v128.load(work, Trial.M_X)));
  const cy = add<T>(v128.load(work, Trial.H_Y), mul<T>(all<T>(w), v128.load(work, Trial.M_Y)));
  const norm = length<T>(cx, cy);
  // 1/(|c|·(1 − w·n·v)), kept positive where a steep scaling folds the law over.
  const gain = inverseOf<T>(
    v128.pmax<T>(sub<T>(norm, mul<T>(all<T>(w), dot2<T>(cx, vx, cy, vy))), mul<T>(norm, all<T>(1e-3))),
  );
  const newton = add<T>(beta, mul<T>(mul<T>(sub<T>(norm, beta), norm), gain));
  const below = v128.lt<T>(beta, norm);
  const low = v128.bitselect(beta, v128.load(work, Work.LOW), below);
  const high = v128.bitselect(v128.load(work, Work.HIGH), beta, below);
  const inside =
    iteration < NEWTON_ITERATIONS
      ? v128.and(v128.ge<T>(newton, low), v128.le<T>(newton, high))
      : v128.eq<T>(high, all<T>(Infinity));
  const trusted = v128.or(inside, v128.le<T>(v128.abs<T>(sub<T>(newton, beta)), all<T>(tolerance)));
  const next = v128.bitselect(newton, mul<T>(all<T>(0.5), add<T>(low, high)), trusted);
  const step = sub<T>(next, beta);
  v128.store(work, low, Work.LOW);
  v128.store(work, high, Work.HIGH);
  v128.store(work, mul<T>(gain, cx), Work.GAIN_X);
  v128.store(work, mul<T>(gain, cy), Work.GAIN_Y);
  v128.store(work, next, Trial.BETA);
  v128.store(work, add<T>(v128.load(work, Trial.M_X), mul<T>(vx, step)), Trial.M_X);
  v128.store(work, add<T>(v128.load(work, Trial.M_Y), mul<T>(vy, step)), Trial.M_Y);
  return i32x4.all_true(v128.le<T>(v128.abs<T>(step), all<T>(tolerance)));
}
