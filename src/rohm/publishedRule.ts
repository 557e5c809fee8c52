import { CELL_STATE, type CellMotion, G, H_REV, STUCK, TINY_FIELD } from './cellMotion.js';

/**
 * The two rules differ only for the cells that `move` left at rest. Under the published one, h_rev of such
 * a cell still relaxes towards g: the previous g if h is within κ of it, else h − κ·u, which lies behind h_rev.
 */
export function relaxRestingCells(
  cells: CellMotion,
  state: Float64Array,
  at: number,
  hx: number,
  hy: number,
  hold: boolean,
): void {
  const { alpha, chi, slow, fast, r, ux, uy, s, slope, ex, ey, fKappa, fChi } = cells;
  for (let k = 0, cell = at + 1; k < cells.count; k++, cell += CELL_STATE) {
    const kappa = cells.kappa[k] * fKappa.value;
    const resting = r[k] <= kappa;
    if (!hold)
      state[cell + STUCK] = Number(
        resting && Math.hypot(hx - state[cell + G], hy - state[cell + G + 1]) <= kappa,
      );
    ex[k] = ux[k];
    ey[k] = uy[k];
    const stuck = state[cell + STUCK] === 1;
    if (!resting && !stuck) continue;
    if (!resting) undoMove(cells, k);

    const gapX = stuck ? state[cell + G] - state[cell + H_REV] : (r[k] - kappa) * ux[k];
    const gapY = stuck ? state[cell + G + 1] - state[cell + H_REV + 1] : (r[k] - kappa) * uy[k];
    const gap = Math.hypot(gapX, gapY) + TINY_FIELD;
    const saturated = fast[k] * (gap - chi[k] * fChi.value) > slow[k] * gap;
    ex[k] = gapX / gap;
    ey[k] = gapY / gap;
    s[k] = saturated ? fast[k] * (gap - chi[k] * fChi.value) : slow[k] * gap;
    slope[k] = stuck ? 0 : saturated ? fast[k] : slow[k];
    cells.bx += alpha[k] * s[k] * ex[k];
    cells.by += alpha[k] * s[k] * ey[k];
    const byKappa = alpha[k] * slope[k] * cells.kappa[k] * fKappa.slope;
    const byChi = saturated ? alpha[k] * fast[k] * chi[k] * fChi.slope : 0;
    cells.vx -= byKappa * ux[k] + byChi * ex[k];
    cells.vy -= byKappa * uy[k] + byChi * ey[k];
  }
}

/** Takes a cell that is held stuck out of the sums of `move`. */
function undoMove(cells: CellMotion, k: number): void {
  const saturated = cells.slope[k] !== cells.slow[k];
  const hardening = cells.kappa[k] * cells.fKappa.slope + (saturated ? cells.chi[k] * cells.fChi.slope : 0);
  cells.bx -= cells.alpha[k] * cells.s[k] * cells.ux[k];
  cells.by -= cells.alpha[k] * cells.s[k] * cells.uy[k];
  cells.vx += cells.alpha[k] * cells.slope[k] * hardening * cells.ux[k];
  cells.vy += cells.alpha[k] * cells.slope[k] * hardening * cells.uy[k];
}
