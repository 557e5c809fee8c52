import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fitMaterial } from '../../src/study/fit/fitMaterial.js';
import { scratchFolder } from '../support/cli.js';
import { referencePath, root } from '../support/reference.js';
import { HOSTILE, readReport } from './support.js';

/** The report of a stored folder, after `change` to its JSON file. */
async function reportOf(fixture: string, file: string, change) {
  const folder = scratchFolder();
  cpSync(join(root, 'test/fixtures', fixture), folder, { recursive: true });
  const stored = JSON.parse(readFileSync(join(folder, file), 'utf8'));
  writeFileSync(join(folder, file), JSON.stringify({ ...stored, ...change(stored) }));
  const report = await readReport(folder);
  expect(report.markup).not.toMatch(/NaN|Infinity|undefined|null|<img|<script/);
  return report;
}

describe('a sweep', () => {
  const sweepOf = (amplitudes: number[], frequencies: number[], loss, change = (sweep) => sweep) =>
    reportOf('sweep-v1', 'sweep.json', () => {
      const points = amplitudes.flatMap((amplitude) =>
        frequencies.map((frequency) => {
          const part = loss(amplitude, frequency) / 2;
          return {
            amplitude,
            frequency,
            loss: { hysteresis: part, coupling: part, eddy: 0 },
            timeStepError: 0.01,
            peakMagnetization: 1,
          };
        }),
      );
      return change({ amplitudes, frequencies, points, failed: [], pending: [], warnings: [] });
    });

  test('has the loss map, and curves against both variables and by mechanism', async () => {
    const { figures, text } = await sweepOf(
      [1, 0.1],
      [1, 10, 100],
      (amplitude, frequency) => amplitude * frequency,
    );
    expect(figures).toEqual([
      'loss-map',
      'loss-against-frequency',
      'loss-against-amplitude',
      'mechanisms-1',
      'mechanisms-2',
    ]);
    expect(text).toContain('Highest loss per cycle 100 J/m at 1 T, 100 Hz');
    expect(text).toContain('Highest mean loss 10 kW/m');
  });

  test.each([
    [[1], [1, 2], 1, ['loss-map', 'loss-against-frequency', 'mechanisms-1']],
    [[1, 2], [1], 1, ['loss-map', 'loss-against-amplitude', 'mechanisms-1']],
    [[1], [1], 1, []],
    [[1, 2], [1, 2], 0, ['loss-map']],
  ])(
    'of %j T and %j Hz with a loss of %d draws what it can',
    async (amplitudes, frequencies, loss, expected) => {
      expect((await sweepOf(amplitudes, frequencies, () => loss)).figures).toEqual(expected);
    },
  );

  test('marks the points that have no loss, failed or are not run', async () => {
    const { text } = await sweepOf(
      [0.1, 1],
      [1, 10, 100],
      (amplitude) => (amplitude < 1 ? 0 : 1),
      ({ points, ...sweep }) => ({
        ...sweep,
        points: points.slice(0, 4),
        failed: [{ ...points[4], cause: HOSTILE[3] }],
        pending: [points[5]],
      }),
    );
    expect(text).toContain('This sweep is not complete. Of 6 points: 1 failed, 1 not run yet.');
    expect(text).toContain(`1 T, 10 Hz: ${HOSTILE[3]}`);
    expect(text).toContain('no loss no loss no loss 1 J/m failed not run');
  });

  test('with no finished point still has a page', async () => {
    const { text } = await sweepOf(
      [1, 2],
      [1],
      () => 1,
      (sweep) => ({ ...sweep, points: [], pending: sweep.points }),
    );
    expect(text).toContain('Points done 0 of 2');
  });

  test('of the most points allowed stays small', async () => {
    const values = (count: number) => Array.from({ length: count }, (_, k) => 0.01 * 1.02 ** k);
    const { html } = await sweepOf(
      values(250),
      values(400),
      (amplitude, frequency) => amplitude ** 2 * frequency,
    );
    expect(html.length).toBeLessThan(5e6);
  });
});

describe('a comparison', () => {
  test('shows the errors first, and names as text', async () => {
    const changes = {
      lossError: -0.031,
      magnetizationError: 0.004,
      fieldError: null,
      names: { result: HOSTILE[0], reference: HOSTILE[3] },
    };
    const { text, figures } = await reportOf('comparison-v1', 'comparison.json', () => changes);
    expect(text).toContain(`${HOSTILE[0]} against ${HOSTILE[3]}`);
    expect(text).toMatch(
      /Loss error −3.1 %.*Magnetization error 0.4 %.*Field error – nothing to compare.*Figure 1/,
    );
    expect(figures).toEqual(expect.arrayContaining(['magnetization-loop', 'loss']));
  });

  test('with a reference that has only times draws our side alone', async () => {
    const { text } = await reportOf('comparison-v1', 'comparison.json', ({ curves }) => ({
      curves: { ...curves, reference: { t: curves.reference.t, power: {} } },
      traces: [],
      maps: [],
    }));
    expect(text).toContain('Result Figure 1');
    expect(text).not.toContain('Reference Result');
  });
});

test('a fit shows its errors, its cells and each run', async () => {
  const folder = scratchFolder();
  const runs = ['sine', 'rotating'].map((name) => referencePath(`detailed/uncoupled_${name}_2T_0.01Hz.csv`));
  const fit = fitMaterial(runs, { model: 'static', polish: false, out: join(folder, 'strand.yaml') });
  const { text, figures, markup } = await readReport(join(folder, 'strand.fit'));
  expect(figures).toEqual([
    'loss-errors',
    'loss-parity',
    'weights',
    'scalings',
    'loop-1',
    'loss-1',
    'loop-2',
    'loss-2',
  ]);
  expect(text).toContain(`Worst loss error ${Number((100 * fit.worstLossError!).toPrecision(2))} %`);
  expect(text).toContain('Fit along x');
  expect(markup).not.toMatch(/NaN|Infinity|undefined|null/);
});
