import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Workspace } from '../../src/kernels/workspace.js';
import { Gmres } from '../../src/solver/gmres.js';
import { solveNewton } from '../../src/solver/newton.js';
import { peak, worstGap } from '../support/reference.js';
import { host, randomSystem } from './graphs.js';

const sizes = fc.integer({ min: 1, max: 700 });
const seeds = fc.nat();
const parts = fc.integer({ min: 1, max: 5 });

describe('the Cholesky factor', () => {
  it('solves random systems to single precision, connected or not, in any number of parts', () => {
    fc.assert(
      fc.property(sizes, seeds, parts, fc.constantFrom(1, 0.3, 0.1, 0), (size, seed, parts, keep) => {
        const { order, space, matrix, rhs, residual, cholesky } = randomSystem(size, seed, { parts, keep });
        expect(new Set(order).size).toBe(size);
        expect(cholesky.factorize(matrix.values)).toBe(true);
        const x = space.vector();
        // Twice, since a solve must leave its scratch clean.
        cholesky.solve(x, rhs);
        cholesky.solve(x, rhs);
        expect(residual(x)).toBeLessThan(5e-6);
      }),
      { seed: 11, numRuns: 80 },
    );
  });

  it('in 16 bits takes under two thirds of the memory, and still gains three digits in each solve', () => {
    fc.assert(
      fc.property(sizes, seeds, parts, fc.constantFrom(1, 0.3, 0), (size, seed, parts, keep) => {
        const { space, matrix, rhs, residual, cholesky } = randomSystem(size, seed, {
          parts,
          keep,
          compact: true,
        });
        expect(cholesky.factorize(matrix.values)).toBe(true);
        const x = space.vector();
        cholesky.solve(x, rhs);
        cholesky.solve(x, rhs);
        expect(residual(x)).toBeLessThan(1e-3);
      }),
      { seed: 13, numRuns: 40 },
    );
    const [full, compact] = [false, true].map(
      (compact) => randomSystem(20_000, 3, { compact }).cholesky.bytes,
    );
    expect(compact / full).toBeLessThan(2 / 3);
  });

  it('in 16 bits finds the level of a body that is barely held, as iron in air is', () => {
    const { space, matrix, cholesky } = randomSystem(5000, 4, { compact: true, shift: 1e-8 });
    const [ones, load, x] = [space.vector().fill(1, 0, space.size), space.vector(), space.vector()];
    space.multiplyAndCollect(load, matrix, ones);
    cholesky.factorize(matrix.values);
    cholesky.solve(x, load);
    expect(worstGap(x, ones)).toBeLessThan(2e-6);
  });

  it('reports a matrix that is not positive definite', () => {
    const { matrix, cholesky } = randomSystem(200, 1, { parts: 2 });
    matrix.values[0] = -1;
    expect(cholesky.factorize(matrix.values)).toBe(false);
  });

  it('fills in like n·log n, not like a band', () => {
    const [small, large] = [2000, 32_000].map((size) => randomSystem(size, 3).cholesky.bytes / size);
    // A band would grow fourfold.
    expect(large / small).toBeLessThan(1.7);
  });

  it('gives the same bits whichever thread runs a part', () => {
    const [alone, together] = [false, true].map((threads) => {
      const { space, matrix, rhs, cholesky } = randomSystem(5000, 5, { parts: 3, threads });
      const x = space.vector();
      for (let repeat = 0; repeat < 40; repeat++) {
        cholesky.factorize(matrix.values);
        cholesky.solve(x, rhs);
      }
      space.workspace.close();
      return [...x];
    });
    expect(together).toEqual(alone);
  });
});

describe('GMRES', () => {
  it('solves an unsymmetric system to double precision with the factor of a nearby one', () => {
    fc.assert(
      fc.property(sizes, seeds, parts, (size, seed, parts) => {
        const { space, matrix, skewed, rhs, residual, cholesky } = randomSystem(size, seed, {
          parts,
          skew: 0.02,
        });
        cholesky.factorize(matrix.values);
        const x = space.vector();
        const { reduction } = new Gmres(space, 30).solve(
          x,
          rhs,
          (target, v) => space.multiplyAndCollect(target, skewed, v),
          (target, v) => cholesky.solve(target, v),
          1e-11,
        );
        expect(reduction).toBeLessThanOrEqual(1e-11);
        expect(residual(x)).toBeLessThan(2e-11);
      }),
      { seed: 12, numRuns: 30 },
    );
  });
});

describe("Newton's method", () => {
  function scalarProblem(f: (x: number) => number, slope: (x: number) => number, x: number) {
    let direction = 0;
    return {
      target: 1e-12,
      evaluate: () => Math.abs(f(x)),
      findDirection: () => ((direction = -f(x) / slope(x)), Math.abs(f(x))),
      move: (length: number) => void (x += length * direction),
    };
  }

  it('converges through its line search where full steps diverge', () => {
    expect(
      solveNewton(
        scalarProblem(Math.atan, (x) => 1 / (1 + x * x), 5),
        12,
      ).converged,
    ).toBe(true);
  });

  it('says so when there is no root, or no number', () => {
    expect(
      solveNewton(
        scalarProblem(
          (x) => 1 + x * x,
          (x) => 2 * x,
          3,
        ),
        12,
      ),
    ).toEqual({ converged: false, iterations: 12 });
    expect(
      solveNewton(
        scalarProblem(
          () => NaN,
          () => 1,
          3,
        ),
        12,
      ).converged,
    ).toBe(false);
  });
});

describe('the workspace', () => {
  it("passes on a kernel's error from any thread, and then works again", () => {
    const workspace = new Workspace(3, host);
    const at = workspace.doubles(2).fill(2).byteOffset;
    for (let round = 0; round < 300; round++) {
      const dot = (bad: number) =>
        workspace.run('weightedDot', (part) => [0, 2, part === bad ? 2 ** 31 : at, at, at]);
      expect(() => dot(round % 3)).toThrow(/weightedDot failed: .*out of bounds/);
      expect(dot(-1)).toBe(48);
    }
    workspace.close();
  });

  it('hands its memory on, cleared, and then refuses to work', () => {
    const first = new Workspace();
    const old = first.doubles(1000).fill(7);
    first.close();
    const next = new Workspace().doubles(1000);
    expect(peak(next)).toBe(0);
    next[5] = 3;
    expect(old[5]).toBe(3);
    expect(() => first.run('scale', () => [0, 0, 0, 0, 0])).toThrow(/closed/);
  });

  it('works above 2 GiB and refuses to pass 4 GiB', () => {
    const workspace = new Workspace(2);
    workspace.reserve(3 * 2 ** 30);
    const vector = workspace.doubles(4).fill(2);
    const at = vector.byteOffset;
    expect(workspace.run('weightedDot', (part) => [2 * part, 2 * part + 2, at, at, at])).toBe(32);
    expect(() => workspace.reserve(2 ** 30)).toThrow(/4 GiB/);
  });
});
