import { expect, it } from 'vitest';
import type { Vec2 } from '../../src/common/physics.js';
import { runCase } from '../../src/index.js';

/**
 * The reaction field of two cylinders of radius 1 at x = ±distance/2, in a unit field along x (sign 1) or y (sign −1),
 * as a multipole series. With z = x + iy, the right one adds Σ c_n/(z − distance/2)^n to the complex potential.
 */
function multipoleField(permeability: number, distance: number, sign: 1 | -1, [x, y]: Vec2): Vec2 {
  const orders = Array.from({ length: 60 }, (_, index) => index + 1);
  const contrast = (permeability - 1) / (permeability + 1);
  const binomial = (n: number, k: number) =>
    orders.slice(0, k).reduce((product, i) => (product * (n - k + i)) / i, 1);
  let c = orders.map(() => 0);
  for (let sweep = 0; sweep < 150; sweep++) {
    // The left one has the coefficients (−1)^(m+1)·c_m; each order of its Taylor series is reflected.
    c = orders.map((n) => {
      const neighbour = orders.reduce(
        (sum, m) => sum + ((-1) ** (m + 1 + n) * c[m - 1] * binomial(m + n - 1, n)) / distance ** (m + n),
        0,
      );
      return -sign * contrast * (Number(n === 1) + neighbour);
    });
  }
  let [re, im] = [0, 0];
  for (const side of [1, -1]) {
    const [radius, angle] = [
      Math.hypot(x - (side * distance) / 2, y),
      Math.atan2(y, x - (side * distance) / 2),
    ];
    for (const n of orders) {
      const size = (-n * side ** (n + 1) * c[n - 1]) / radius ** (n + 1);
      re += size * Math.cos((n + 1) * angle);
      im -= size * Math.sin((n + 1) * angle);
    }
  }
  return sign === 1 ? [re, -im] : [im, re];
}

it.each([
  [5, 1],
  [5, -1],
  [0.1, 1],
  [0.1, -1],
] as const)(
  'two close cylinders of permeability %d match the multipole series (direction %d)',
  async (permeability, sign) => {
    const points: Vec2[] = [
      [0, 0],
      [0, 0.8],
      [1.1, 1.4],
      [2.6, 0],
      [-2.2, 1.3],
      [9, 30],
    ];
    const { series } = await runCase({
      geometry: {
        type: 'strands',
        centres: [
          [-1.1e-3, 0],
          [1.1e-3, 0],
        ],
        diameter: 2e-3,
        resolution: 3,
      },
      materials: { 'strand*': { relativePermeability: permeability }, air: 'air' },
      field: { type: 'constant', value: 1, angle: sign === 1 ? 0 : 90 },
      time: { end: 1, steps: 1 },
      probes: points.map(([x, y]) => [x * 1e-3, y * 1e-3]),
    });
    const error = (probe: number, [x, y]: Vec2) =>
      Math.hypot(
        series![`b${probe + 1}_x`][1] - series!.mu0_happ_x[1] - x,
        series![`b${probe + 1}_y`][1] - series!.mu0_happ_y[1] - y,
      ) / Math.hypot(x, y);
    points.forEach((point, probe) =>
      expect(error(probe, multipoleField(permeability, 2.2, sign, point))).toBeLessThan(0.005),
    );
  },
);
