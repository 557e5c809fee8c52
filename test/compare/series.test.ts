import { describe, expect, test } from 'vitest';
import { compare } from '../../src/study/compare/compare.js';
import { peak, readColumns, referencePath } from '../support/reference.js';
import {
  type Columns,
  EXACT,
  FIQUS,
  rowsOf,
  savedCase,
  savedSeries,
  SINE,
  STRAND,
  TWIN,
  without,
} from './support.js';

const [exact, twin] = [EXACT, TWIN].map(readColumns);
const sum = (values: number[]) => values.reduce((a, b) => a + b);
const total = (run: Columns) =>
  run.t.map((_, row) => run.p_hysteresis[row] + run.p_coupling[row] + run.p_eddy[row]);
const scaled = (run: Columns, names: RegExp, factor: number) =>
  Object.fromEntries(
    Object.entries(run).map(([name, column]) => [
      name,
      names.test(name) ? column.map((value) => factor * value) : column,
    ]),
  );
const sampled = (t: number[], field: (t: number) => number) =>
  savedSeries({ t, mu0_happ_x: t.map(() => 0), mu0_happ_y: t.map(field), p_total: t.map(() => 1) });
const grid = (steps: number, end = 2) => Array.from({ length: steps + 1 }, (_, row) => (end * row) / steps);
const sine = (t: number) => Math.sin(2 * Math.PI * t);

describe('the errors', () => {
  test('are those of their definitions', async () => {
    const found = await compare(EXACT, TWIN);
    const gaps = twin.t.map(
      (_, row) =>
        (exact.mu0_m_x[row] - twin.mu0_m_x[row]) ** 2 + (exact.mu0_m_y[row] - twin.mu0_m_y[row]) ** 2,
    );
    const size = twin.mu0_m_x.map((x, row) => Math.hypot(x, twin.mu0_m_y[row]));
    expect(found.lossError).toBeCloseTo(sum(total(exact)) / sum(total(twin)) - 1, 12);
    expect(found.magnetizationError).toBeCloseTo(Math.sqrt(sum(gaps) / 401) / peak(size), 12);
    expect(found.powerError).toBeCloseTo(
      Math.sqrt(sum(total(exact).map((p, row) => (p - total(twin)[row]) ** 2)) / 401) / peak(total(twin)),
      12,
    );
    expect(found.energy.eddy.reference).toBeCloseTo(0.005 * sum(twin.p_eddy), 12);
    expect(found.fieldError).toBeNull();
  });

  test('are exactly 0 for a run against itself', async () => {
    expect(await compare(TWIN, TWIN)).toMatchObject({
      lossError: 0,
      magnetizationError: 0,
      fieldError: 0,
      powerError: 0,
    });
  });

  test('are the same for a FiQuS folder and its twin', async () => {
    const [a, b] = [await compare(EXACT, FIQUS), await compare(EXACT, TWIN)];
    expect(a.lossError).toBeCloseTo(b.lossError!, 6);
    expect(a.magnetizationError).toBeCloseTo(b.magnetizationError!, 6);
  });

  test('barely move with the rows that a side has', async () => {
    const uneven = savedSeries(rowsOf(twin, (row) => row % 2 === 0 || row % 7 === 0));
    for (const found of [await compare(TWIN, uneven), await compare(uneven, TWIN)]) {
      expect(Math.abs(found.lossError!)).toBeLessThan(0.003);
      expect(found.magnetizationError).toBeLessThan(0.001);
    }
  });

  test('cover the common span, with a cut step in proportion', async () => {
    const found = await compare(
      savedSeries({ t: [0, 1, 3], p_total: [0, 2, 5] }),
      savedSeries({ t: [0.5, 1, 2], p_total: [9, 4, 2] }),
    );
    expect(found).toMatchObject({
      span: [0.5, 2],
      lossError: 0.5,
      energy: { total: { result: 6, reference: 4 } },
    });
    expect(found.warnings.join()).toMatch(/compared from 0.5 s to 2 s/);
  });

  test('weigh time, not rows', async () => {
    const t = [...grid(100, 0.01), ...grid(100, 1).slice(2)];
    const m = (value: (t: number) => number) => savedSeries({ t, mu0_m_y: t.map(value) });
    expect(
      (
        await compare(
          m((time) => 1 + time),
          m(() => 1),
        )
      ).magnetizationError,
    ).toBeCloseTo(Math.sqrt(1 / 3), 1);
  });

  test('are null where the reference has no loss', async () => {
    const found = await compare(EXACT, savedSeries(scaled(exact, /^p_/, 0)));
    expect(found.lossError).toBeNull();
    expect(found.warnings.join()).toMatch(/dissipates nothing/);
  });
});

describe('missing columns', () => {
  test('leave what there is', async () => {
    const found = await compare(EXACT, savedSeries(without(exact, /^p_/)));
    expect(found).toMatchObject({ lossError: null, magnetizationError: 0 });
    expect(found.warnings.join()).toMatch(/no columns for the loss/);
  });

  test('one mechanism is a total only if the other side has no more', async () => {
    const partial = (path: string) =>
      compare(path, savedSeries(without(readColumns(path), /^p_(coupling|eddy)/)));
    expect(await partial(EXACT)).toMatchObject({ lossError: null, energy: { hysteresis: { error: 0 } } });
    expect((await partial(referencePath('exact/static_sine_2T_0.01Hz.csv'))).lossError).toBe(0);
  });

  test('nothing in common, or no time in common, is refused', async () => {
    await expect(
      compare(savedSeries(without(exact, /^p_/)), savedSeries(without(exact, /^mu0_m/))),
    ).rejects.toThrow(/no quantity in common/);
    await expect(compare(EXACT, savedSeries({ ...exact, t: exact.t.map((t) => t + 5) }))).rejects.toThrow(
      /no whole step in common/,
    );
  });
});

describe('the applied fields', () => {
  test.each([
    ['amplitude', (t: number) => 1.01 * sine(t)],
    ['frequency', (t: number) => sine(1.002 * t)],
    ['sign', (t: number) => -sine(t)],
    ['ripple', (t: number) => sine(t) + 0.02 * sine(30 * t)],
  ])('may not differ in %s', async (_, other) => {
    await expect(compare(sampled(grid(400), sine), sampled(grid(333), other))).rejects.toThrow(
      /applied fields differ/,
    );
  });

  test('may not differ in direction, in pace, or in a ripple on a steady field', async () => {
    const turned = savedSeries({ ...exact, mu0_happ_x: exact.mu0_happ_y, mu0_happ_y: exact.mu0_happ_x });
    await expect(compare(EXACT, turned)).rejects.toThrow(
      /t = 0.25 s: the applied fields differ: \(1, 0\) T here, but \(0, 1\) T/,
    );
    await expect(compare(EXACT, referencePath('detailed/cati_sine_1T_1000Hz.csv'))).rejects.toThrow(
      /fields differ/,
    );
    const ripple = (size: number) => sampled(grid(400), (t) => 5 + size * sine(t));
    await expect(compare(ripple(0.01), ripple(0.011))).rejects.toThrow(/fields differ/);
  });

  test.each([
    ['a sine', sine],
    ['a trapezoid', (t: number) => Math.min(t / 0.33, 1, (2 - t) / 0.21)],
    ['a jump', (t: number) => Number(t > 0.777)],
  ])('may be sampled differently: %s', async (_, field) => {
    for (const steps of [16, 37, 401, 3000]) {
      expect((await compare(sampled(grid(steps), field), sampled(grid(400), field))).lossError).toBeCloseTo(
        0,
        12,
      );
    }
  });
});

describe('the amount of strand', () => {
  const run = (diameter: string) => savedCase({ ...STRAND, diameter, field: SINE });

  test.each([
    [FIQUS, /result have 0.503 mm², those of the reference 0.785 mm²/],
    [TWIN, /imply 0.50\d mm² of strand in the result, but 0.78\d mm²/],
  ])('is pointed out where it differs from that of %s', async (reference, message) => {
    expect((await compare(run('0.8 mm'), reference)).warnings[0]).toMatch(message);
    expect((await compare(run('1 mm'), reference)).warnings.join()).not.toMatch(/mm²/);
  });

  test.each(['0.01T_0.01Hz', '0.01T_10Hz', '0.1T_100Hz', '1T_10000Hz'])(
    'is not doubted for the run %s',
    async (name) => {
      const found = await compare(savedCase(STRAND), referencePath(`detailed/cati_sine_${name}.csv`));
      expect(found.warnings.join()).not.toMatch(/mm²/);
    },
  );
});

test('the options of the library take units, and are checked', async () => {
  const view = referencePath('fiqus-layout/last_magnetic_field.pos');
  expect(await compare(EXACT, view, { diameter: '1 mm', time: '2000 ms' })).toEqual(
    await compare(EXACT, view, { diameter: 1e-3, time: 2 }),
  );
  await expect(compare(EXACT, view, { diameter: 1e-3, time: NaN })).rejects.toThrow('not a finite number');
  await expect(compare(EXACT, view, { quantity: 'B' as never })).rejects.toThrow('must be one of b, h');
});
