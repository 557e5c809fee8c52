// The unbounded air outside a circular boundary. There, harmonic k of the reaction potential falls as ρ^−k.
import type { Vec2 } from '../../common/physics.js';
import { gapsOf, type Ring, slopeJumps } from './ring.js';

const SERIES_TERMS = 20;
const MAX_HARMONICS = 256;

function zeta(power: number): number {
  if (power <= 4) return Math.PI ** power / (power === 2 ? 6 : 90);
  let sum = 0;
  for (let k = 400; k >= 1; k--) sum += k ** -power;
  return sum;
}

let clausenSeries: number[] | undefined;

/** Σ (cos kθ − 1)/k³ over all k ≥ 1, for |θ| ≤ 2π: Clausen's function Cl₃ less its value at 0. */
function clausen3(theta: number): number {
  clausenSeries ??= Array.from({ length: SERIES_TERMS }, (_, index) => {
    const n = index + 1;
    return zeta(2 * n) / (n * (2 * n + 1) * (2 * n + 2));
  });
  const angle = Math.min(Math.abs(theta), 2 * Math.PI - Math.abs(theta));
  if (angle <= 0) return 0;
  const x = (angle / (2 * Math.PI)) ** 2;
  let series = 0;
  for (let index = SERIES_TERMS - 1; index >= 0; index--) series = (series + clausenSeries[index]) * x;
  return angle * angle * (Math.log(angle) / 2 - 3 / 4 - series);
}

/**
 * The Dirichlet-to-Neumann matrix of the exterior, for all harmonics, as calls of `add(node, node, value)`.
 * A hat function's harmonic k is its slope jumps over k², so the sum over k has a closed form.
 * A term on the mean potential fixes the constant that the problem leaves free.
 */
export function addExteriorStiffness(
  ring: Ring,
  copies: number,
  add: (row: number, column: number, value: number) => void,
): void {
  const { points } = ring;
  const count = points.length;
  const gaps = gapsOf(ring);
  const gapBefore = (index: number): number => gaps[(index + count - 1) % count];
  const shares = gaps.map((gap, index) => (gap + gapBefore(index)) / (4 * Math.PI));
  const kernelRow = (index: number): number[] =>
    slopeJumps(
      gaps,
      points.map(({ angle }) => clausen3(angle - points[(index + count) % count].angle)),
    );
  let [before, here] = [kernelRow(-1), kernelRow(0)];
  points.forEach((row, i) => {
    const after = kernelRow(i + 1);
    points.forEach((column, j) => {
      const jump = (after[j] - here[j]) / gaps[i] - (here[j] - before[j]) / gapBefore(i);
      const value = jump / Math.PI + Math.PI * shares[i] * shares[j];
      add(row.node, column.node, (row.sign * column.sign * value) / copies);
    });
    [before, here] = [here, after];
  });
}

/** The reaction field outside the ring, from the potential at its nodes. */
export function exteriorField(ring: Ring, potentialAt: (node: number) => number): (point: Vec2) => Vec2 {
  const { centre, radius, points } = ring;
  const jumps = slopeJumps(
    gapsOf(ring),
    points.map(({ node, sign }) => sign * potentialAt(node)),
  );
  // Higher harmonics would only show the corners of the interpolation.
  const harmonics = Math.min(MAX_HARMONICS, points.length >> 1);
  // With z = x + iy: hx − i·hy = Σ c_k·(R/z)^(k+1), where c_k = Σ jump·e^(ikθ)/(π·k·R).
  const real = new Float64Array(harmonics + 1);
  const imaginary = new Float64Array(harmonics + 1);
  points.forEach(({ angle }, index) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let k = 1, re = jumps[index] / (Math.PI * radius), im = 0; k <= harmonics; k++) {
      [re, im] = [re * cos - im * sin, re * sin + im * cos];
      real[k] += re / k;
      imaginary[k] += im / k;
    }
  });
  return (point) => {
    const [x, y] = [point[0] - centre[0], point[1] - centre[1]];
    const [u, v] = [(radius * x) / (x * x + y * y), (-radius * y) / (x * x + y * y)];
    let [re, im] = [0, 0];
    for (let k = harmonics; k >= 0; k--) {
      [re, im] = [(re + real[k]) * u - (im + imaginary[k]) * v, (re + real[k]) * v + (im + imaginary[k]) * u];
    }
    return [re, -im];
  };
}
