import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare } from '../../src/study/compare/compare.js';
import { runCase } from '../../src/study/run/runCase.js';
import { scratchFolder } from '../support/cli.js';
import { readColumns, referencePath } from '../support/reference.js';
import {
  dipole,
  EXACT,
  FIQUS,
  fiqusCopy,
  MU0,
  PROBES,
  RING,
  saved,
  savedCase,
  savedSeries,
  SINE,
  STRAND,
  TWIN,
  viewText,
  without,
} from './support.js';

const [exact, twin] = [EXACT, TWIN].map(readColumns);
const ROWS = [30, 50, 170, 260];
const TIMES = ROWS.map((row) => exact.t[row]);
const strand = (keys: object = {}) => savedCase({ ...STRAND, field: SINE, ...keys });
/** The warnings of the comparison itself, without that of the run. */
const remarks = ({ warnings }: { warnings: string[] }) =>
  warnings.filter((text) => !/time-step error/.test(text));

/** A view of the exact run with a reaction field that is 25 % too strong, and nonsense inside the strand. */
function view(
  name: string,
  { scale = 1, total = true, rows = ROWS, times = TIMES as number[] | null, file = 'view.pos' } = {},
) {
  const field = (point: number[]) =>
    rows.map((row) => {
      const [x, y] = Math.hypot(...point) < 0.5e-3 ? [7, 7] : dipole(1.25 * exact.mu0_m_y[row], point);
      return [scale * x, scale * (y + (total ? exact.mu0_happ_y[row] : 0))];
    });
  return saved(file, viewText(name, [[1e-4, 0], ...RING], field, times ?? undefined));
}

function rmsOverPeak(pairs: number[][][]) {
  const square =
    pairs.reduce((sum, [a, b]) => sum + (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2, 0) / pairs.length;
  return Math.sqrt(square) / Math.max(...pairs.map(([, b]) => Math.hypot(...b)));
}

async function resultFolder(keys: object) {
  const out = join(scratchFolder(), 'result');
  await runCase(strand(keys), { out });
  return out;
}

describe('a view', () => {
  test.each([
    ['b [T]', 1, true, false],
    ['h [A/m]', 1 / MU0, true, false],
    ['b_reaction [T]', 1, false, false],
    ['B [mT]', 1e3, true, false],
    ['', 1, true, true],
    ['', 1, false, true],
    ['field', 1 / MU0, true, true],
    ['field', 1 / MU0, false, true],
  ])('named "%s", times %d, total: %s', async (name, scale, total, guessed) => {
    const found = await compare(strand(), view(name, { scale, total }));
    expect(found.fields[0]).toMatchObject({ points: 12, times: 4, worstError: expect.closeTo(0.2, 6) });
    expect(found.lossError).toBeNull();
    const guess = `read as the ${total ? 'total' : 'reaction'} field ${scale > 1 ? 'h' : 'b'}`;
    expect(remarks(found)).toEqual(guessed ? [expect.stringContaining(guess)] : []);
  });

  test('with no time stamp is at the last time, or at the one given', async () => {
    const last = await compare(strand(), view('b', { rows: [400], times: null }));
    expect(last.fieldError).toBeCloseTo(0.2, 6);
    expect(remarks(last)[0]).toMatch(/taken to be at the last time, 2 s/);
    const early = view('b', { rows: [50], times: null });
    expect((await compare(strand(), early, { time: 0.25 })).fieldError).toBeCloseTo(0.2, 6);
    await expect(compare(strand(), early)).rejects.toThrow(
      /applied fields differ: all its points are off by about 1 T/,
    );
  });

  test('between two steps meets our field at its own time', async () => {
    const path = view('b', { rows: [51], times: [exact.t[51]] });
    const found = await compare(strand({ time: { periods: 1, stepsPerPeriod: 190 } }), path);
    expect(found.fieldError).toBeCloseTo(0.2, 2);
  });

  test('whose name contradicts its values is refused, until its quantity is given', async () => {
    for (const [path, quantity] of [
      [view('b [T]', { scale: 1 / MU0 }), 'h'],
      [view('h'), 'b'],
      [view('b', { total: false }), 'b-reaction'],
      [view('b_reaction'), 'b'],
    ] as const) {
      await expect(compare(strand(), path)).rejects.toThrow(/is said to be[^]*--quantity/);
      expect((await compare(strand(), path, { quantity })).fields[0].worstError).toBeCloseTo(0.2, 6);
    }
    await expect(compare(strand(), view('', { scale: 1e3 }))).rejects.toThrow(
      /whether it is b in T or h in A\/m/,
    );
  });

  test('must have times, in the span', async () => {
    await expect(compare(strand(), view('b', { times: null }))).rejects.toThrow(/4 steps, but no times/);
    await expect(compare(strand(), view('b', { times: [3, 4, 5, 6] }))).rejects.toThrow(
      /no step from 0 s to 2 s/,
    );
  });

  test('needs a diameter if the result is a bare series', async () => {
    await expect(compare(EXACT, view('b'))).rejects.toThrow(/--diameter/);
    expect((await compare(EXACT, view('b'), { diameter: 1e-3 })).fields[0].worstError).toBeCloseTo(0.2, 6);
  });
});

test('a GetDP probe table gives the error of the same probes in a series file', async () => {
  const lines = PROBES.flatMap(([x, y], probe) =>
    twin.t.map(
      (t, row) =>
        `${row} ${t} ${x} ${y} 0 ${twin[`b${probe + 1}_x`][row] / MU0} ${twin[`b${probe + 1}_y`][row] / MU0} 0\n`,
    ),
  );
  const table = saved('h_probes.txt', lines.join(''));
  const found = await compare(strand({ probes: PROBES }), TWIN, { fields: [table] });
  expect(found.fields.map(({ source }) => source)).toEqual(['probes', table]);
  expect(found.fields[1].error).toBeCloseTo(found.fields[0].error, 6);
  expect((await compare(strand(), table)).fieldError).toBeCloseTo(found.fields[0].error, 6);
});

describe('a FiQuS folder', () => {
  test('lends its field and times to a case', async () => {
    const [lent, own] = [
      await compare(savedCase(STRAND), FIQUS),
      await compare(EXACT, FIQUS, { diameter: 1e-3 }),
    ];
    for (const key of ['lossError', 'magnetizationError', 'fieldError'] as const)
      expect(lent[key]).toBeCloseTo(own[key]!, 5);
  });

  test('has its view compared at the centres of its triangles', async () => {
    const lines = readFileSync(`${FIQUS}/last_magnetic_field.pos`, 'utf8').match(/^VT.*/gm)!;
    const pairs = lines.map((line) => {
      const n = line.match(/-?\d[\d.e+-]*/g)!.map(Number);
      return [
        dipole(exact.mu0_m_y[400], [(n[0] + n[3] + n[6]) / 3, (n[1] + n[4] + n[7]) / 3]),
        [MU0 * n[9], MU0 * n[10]],
      ];
    });
    expect((await compare(strand(), FIQUS)).fieldError).toBeCloseTo(rmsOverPeak(pairs), 6);
  });

  test('has its views of b and h found, and a broken one passed over', async () => {
    const { folder } = fiqusCopy();
    const rows = [50, 100];
    writeFileSync(
      join(folder, 'b_reaction_Air.pos'),
      viewText(
        'b_reaction [T]',
        RING,
        (point) => rows.map((row) => dipole(exact.mu0_m_y[row], point)),
        [0.25, 0.5],
      ),
    );
    writeFileSync(join(folder, 'b_Omega.pos'), 'View "b [T]" { VT(0,0');
    writeFileSync(join(folder, 'hp_dynamic_Matrix.pos'), '');
    const found = await compare(strand(), folder);
    expect(found.fields.map(({ error }) => error < 1e-6)).toEqual([true, false]);
    expect(found.fieldError).toBe(found.fields[1].error);
    expect(remarks(found)).toEqual([expect.stringMatching(/b_Omega.pos: line 1: the file ends/)]);
  });

  test('has its last view left out if the result ends earlier, or the run crashed', async () => {
    expect((await compare(strand({ time: { periods: 1 } }), FIQUS)).fieldError).toBeNull();
    const { folder, path } = fiqusCopy();
    writeFileSync(path('crash_report.txt'), '');
    const found = await compare(strand(), folder);
    expect(found.fieldError).toBeNull();
    expect(found.warnings.join()).toMatch(/broke off.*no time stamp/);
  });

  test('with no areas takes the diameter of a single strand, and says so', async () => {
    const { folder, path } = fiqusCopy();
    rmSync(path('area_matrix.txt'));
    const found = await compare(await resultFolder({}), folder);
    expect(found.magnetizationError).toBeCloseTo((await compare(EXACT, TWIN)).magnetizationError!, 6);
    expect(found.warnings).toEqual([expect.stringMatching(/taken to be 1 mm thick/)]);
    expect((await compare(EXACT, folder)).magnetizationError).toBeNull();
  });
});

describe('probes', () => {
  function expectedError(count: number) {
    const pairs = PROBES.slice(0, count).flatMap((point, probe) =>
      twin.t.map((_, row) => [
        dipole(exact.mu0_m_y[row], point),
        [twin[`b${probe + 1}_x`][row], twin[`b${probe + 1}_y`][row] - twin.mu0_happ_y[row]],
      ]),
    );
    return rmsOverPeak(pairs);
  }

  test.each([5, 2])('the first %d are paired by number, and that is said', async (count) => {
    const found = await compare(await resultFolder({ probes: PROBES.slice(0, count) }), TWIN);
    expect(found.fieldError).toBeCloseTo(expectedError(count), 6);
    expect(found.warnings).toEqual([expect.stringMatching(/paired by number: b1 \(0.75 mm, 0 mm\)/)]);
  });

  test.each([
    ['swapped', [PROBES[1], PROBES[0], ...PROBES.slice(2)]],
    ['further out', PROBES.map(([x, y]) => [1.5 * x, 1.5 * y])],
    ['fewer and others', [PROBES[3]]],
  ])('that are %s give no error, but a reason', async (_, probes) => {
    const found = await compare(strand({ probes }), TWIN);
    expect(found.fieldError).toBeNull();
    expect(found.warnings.join()).toMatch(/seem to be elsewhere, and are not compared/);
  });

  test.each([
    'cati_sine_1T_100Hz',
    'cati_sine_0.01T_1000Hz',
    'cati_sine_0.1T_0.01Hz',
    'uncoupled_rotating_2T_0.01Hz',
  ])('are not doubted for a material that fits %s badly', async (name) => {
    const found = await compare(
      savedCase({ ...STRAND, probes: PROBES }),
      referencePath(`detailed/${name}.csv`),
    );
    expect(found.fields[0].points).toBe(5);
  });

  test('that are a little off are compared with a warning, if they are as many', async () => {
    const probes = PROBES.map(([x, y]) => [1.15 * x, 1.15 * y]);
    const found = await compare(strand({ probes }), TWIN);
    expect(found.fieldError).not.toBeNull();
    expect(found.warnings.join()).toMatch(/may be elsewhere, and the field error wrong/);
    expect((await compare(strand({ probes: probes.slice(0, 2) }), TWIN)).fieldError).toBeNull();
  });

  test('that cannot be checked must be as many on both sides', async () => {
    const bare = savedSeries(without(twin, /^mu0_m/));
    expect((await compare(strand({ probes: PROBES }), bare)).fieldError).toBeCloseTo(expectedError(5), 6);
    expect((await compare(strand({ probes: PROBES.slice(1) }), bare)).fieldError).toBeNull();
  });

  test('of a result folder are met where they are, outside the strand only', async () => {
    const reference = await resultFolder({ probes: [[0, 1e-4], ...PROBES] });
    expect(await compare(reference, reference)).toMatchObject({ fieldError: 0, fields: [{ points: 5 }] });
    expect((await compare(reference, join(reference, 'series.csv'))).fields[0].points).toBe(5);
    for (const probes of [[], PROBES.toReversed(), [...PROBES.toReversed(), [0, 1e-4]]]) {
      const [field] = (await compare(strand({ probes }), reference)).fields;
      expect(field).toMatchObject({ points: 5, error: expect.closeTo(0, 8) });
    }
  });
});
