import type { Cell } from '../../rohm/chain.js';

/** Neighbours whose κ are within this factor do the work of one. */
const TWIN_RATIO = 1.15;
/** A cell lighter than this has been found of no use where it is. */
const IDLE_WEIGHT = 1e-4;
/** The halves of a split cell lie this factor to either side of it. */
const SPLIT_RATIO = 1.3;

/**
 * Least squares cannot move a cell past its neighbours, so it leaves twins in one place and too few cells in another.
 * This merges the twins, and spends the cells that it saves where the ladder is thinnest, its foot first. Idle cells
 * go to split the heaviest ones whose κ is below `reach`, in T. Undefined if there is no cell to spare.
 */
export function respread(cells: readonly Cell[], reach: number): Cell[] | undefined {
  const reversible = cells.filter((cell) => cell.kappa === 0);
  const ladder: Cell[] = [];
  const rungs = cells.filter(({ kappa, alpha }) => kappa > 0 && alpha >= IDLE_WEIGHT);
  const idle = cells.length - reversible.length - rungs.length;
  for (const cell of rungs.sort((a, b) => a.kappa - b.kappa)) {
    const below = ladder.at(-1);
    if (below && cell.kappa < TWIN_RATIO * below.kappa) ladder[ladder.length - 1] = merged(below, cell);
    else ladder.push(cell);
  }
  if (ladder.length === 0 || reversible.length + ladder.length === cells.length) return undefined;
  for (let splits = 0; reversible.length + ladder.length < cells.length; splits++) {
    const room = ladder.map(
      (_, k) => (ladder[k + 1] ?? ladder[k]).kappa / (ladder[k - 1] ?? ladder[k]).kappa,
    );
    const weights = ladder.map(({ alpha, kappa }) => (kappa < reach ? alpha : 0));
    const largest = (values: number[]): number => values.indexOf(Math.max(...values));
    const k = splits < idle ? largest(weights) : splits < 2 ? 0 : largest(room);
    const { alpha, kappa, chi } = ladder[k];
    const half = (ratio: number): Cell => ({
      ...ladder[k],
      alpha: alpha / 2,
      kappa: kappa * ratio,
      chi: chi * ratio,
    });
    ladder.splice(k, 1, half(k === 0 ? SPLIT_RATIO ** -2 : 1 / SPLIT_RATIO), half(SPLIT_RATIO));
  }
  return [...reversible, ...ladder];
}

function merged(a: Cell, b: Cell): Cell {
  const alpha = a.alpha + b.alpha;
  const mean = (key: keyof Cell): number => a[key] ** (a.alpha / alpha) * b[key] ** (b.alpha / alpha);
  return {
    alpha,
    kappa: mean('kappa'),
    chi: mean('chi'),
    tauEddy: mean('tauEddy'),
    tauCoupling: mean('tauCoupling'),
  };
}

/** The chain without the cells that weigh less than `weight`; undefined if there are none. The first cell stays. */
export function withoutLightCells(cells: readonly Cell[], weight: number): Cell[] | undefined {
  const kept = cells.filter((cell, k) => k === 0 || cell.alpha >= weight);
  return kept.length < cells.length ? kept : undefined;
}
