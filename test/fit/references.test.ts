import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { presets } from '../../src/rohm/presets.js';
import { fitMaterial, type FitOptions } from '../../src/study/fit/fitMaterial.js';
import { fitReferences } from '../../src/study/fit/fitReferences.js';
import { scratchFolder } from '../support/cli.js';
import { peak, referencePath } from '../support/reference.js';
import {
  detailed,
  dropColumns,
  keepRows,
  runOf,
  scaleColumns,
  SLOW_SINE,
  waveform,
  worstLossError,
  writeChanged,
} from './support.js';

type Change = Parameters<typeof writeChanged>[1];

const fitChanged = (change: Change, options: Partial<FitOptions> = {}) =>
  fitMaterial([writeChanged(join(scratchFolder(), 'run.csv'), change)], { model: 'static', ...options });
const clean = fitMaterial([SLOW_SINE], { model: 'static', diameter: '1 mm' });

describe('a reference that cannot be used is refused by name', () => {
  it.each<[string, Change]>([
    ['too few to fit to', keepRows(0, 5)],
    ['the time runs backwards', scaleColumns(/^t$/, -1)],
    ['holds no magnetization', dropColumns(/^mu0_m/)],
    ['holds no applied field', dropColumns(/^mu0_happ/)],
    ['never changes', scaleColumns(/^mu0_happ/, 0)],
    ['is 0 throughout', scaleColumns(/^mu0_m/, 0)],
    ['Check the units', scaleColumns(/^mu0_m/, 100)],
    ['Check the sign', scaleColumns(/^mu0_m/, -1)],
    ['ends before its history is wiped out', keepRows(200, 350)],
  ])('%s', (message, change) => {
    const fit = () => fitChanged(change);
    expect(fit).toThrow(InputError);
    expect(fit).toThrow(new RegExp(`run\\.csv[^]*${message}`));
  });

  it.each([
    ['fiqus-layout/last_magnetic_field.pos', 'holds a field at points'],
    ['../examples/round-strand.yaml', 'not a run'],
  ])('%s', (path, message) => {
    expect(() => fitMaterial([referencePath(path)], { model: 'static' })).toThrow(message);
  });

  it('of several strands', () => {
    const cable = { ...runOf(presets['nbti-54-static'], waveform('sine', 1, 1)), isOneStrand: false };
    expect(() => fitReferences([cable], { model: 'static' })).toThrow('one round strand');
  });
});

describe('a reference that lacks something gives the same material, and a warning', () => {
  it.each<[string, RegExp, Change, number]>([
    ['no diameter', /balance at 1 mm/, keepRows(0), 0.002],
    ['a strand twice as thick', /balance at 2 mm/, scaleColumns(/^p_/, 4), 0.002],
    ['only the hysteresis loss', /part of the loss/, dropColumns(/^p_(coupling|eddy)/), 0.002],
    ['no losses', /area of the last loop/, dropColumns(/^p_/), 0.01],
    ['losses of 0', /are not used/, scaleColumns(/^p_/, 0), 0.01],
    ['only the second period', /goes through one cycle first/, keepRows(400), 0.01],
    ['a start in mid-cycle', /only the part after/, keepRows(200, 590), 0.03],
  ])('%s', (_, warning, change, tolerance) => {
    const record = fitChanged(change, warning.source.includes('part after') ? { diameter: 1e-3 } : {});
    expect(record.warnings.join()).toMatch(warning);
    expect(worstLossError(record.material, clean.material, [waveform('sine', 2, 0.01)])).toBeLessThan(
      tolerance,
    );
  });
});

it('has nothing to warn of with a sound reference', () => {
  expect(clean.warnings).toEqual([]);
  expect(clean.diameter).toEqual({ value: expect.closeTo(1e-3, 12), from: 'given' });
});

it('warns of a diameter that the losses contradict', () => {
  const { warnings } = fitMaterial([SLOW_SINE], { model: 'static', diameter: '0.85mm' });
  expect(warnings[0]).toMatch(/0.85 mm contradicts .* balance at 1 mm/);
});

describe('runs that know their diameter', () => {
  const loopOf = (diameter: number) => runOf(presets['nbti-54-static'], waveform('sine', 2, 0.01), diameter);

  it('keep it against another that is given', () => {
    const { diameter, warnings } = fitReferences([loopOf(0.7e-3)], { model: 'static', diameter: 1e-3 });
    expect(diameter).toEqual({ value: expect.closeTo(0.7e-3, 12), from: 'reference' });
    expect(warnings.join()).toContain('0.7 mm: the one given is not used');
  });

  it('get a warning if they differ in it', () => {
    const { diameter, warnings } = fitReferences([loopOf(1e-3), loopOf(0.7e-3)], { model: 'static' });
    expect(diameter).toBeNull();
    expect(warnings.join()).toMatch(/not of one strand.* 0.7 mm .* 1 mm/);
  });

  it('give that of the whole strand if they are half models', () => {
    const half = { ...loopOf(1e-3 / Math.SQRT2), copies: 2 };
    expect(fitReferences([half], { model: 'static' }).diameter!.value).toBeCloseTo(1e-3, 12);
  });
});

it('does not take the noise in a first row for a history', () => {
  const record = fitChanged(
    (columns) => {
      const noise = 0.02 * peak(columns.mu0_m_y);
      return { ...columns, mu0_m_y: columns.mu0_m_y.map((m, row) => m + noise * Math.cos(row * row)) };
    },
    { diameter: 1e-3 },
  );
  expect(record.warnings).toEqual([]);
  expect(worstLossError(record.material, clean.material, [waveform('sine', 2, 0.01)])).toBeLessThan(0.01);
});

it('guesses the diameter from m where no loop closes, and says how rough that is', () => {
  const record = fitChanged(keepRows(0, 190));
  expect(record.warnings.join()).toContain('none holds a closed loop');
  expect(Math.abs(record.diameter!.value / 1e-3 - 1)).toBeLessThan(0.05);
});

it('does not call a fit good whose loss it could not check', () => {
  const record = fitChanged((columns) => dropColumns(/^p_/)(keepRows(0, 100)(columns)));
  expect(record).toMatchObject({ quality: 'fair', worstLossError: null, diameter: null });
});

it('sees the same run in a FiQuS folder and in its CSV twin', () => {
  const [folder, twin] = [referencePath('fiqus-layout'), detailed('cati_sine_1T_1Hz')].map((path) =>
    fitMaterial([path], { model: 'static' }),
  );
  expect(folder.diameter).toEqual({ value: expect.closeTo(1e-3, 5), from: 'reference' });
  const [ours, theirs] = [folder.runs[0], twin.runs[0]];
  expect(ours.energy.reference!.coupling / theirs.energy.reference!.coupling).toBeCloseTo(1, 2);
  expect(peak(ours.curves.reference.my) / peak(theirs.curves.reference.my)).toBeCloseTo(1, 2);
});

it('follows a run that starts in a field as the product does', () => {
  const record = fitReferences([runOf(presets['nbti-54-static'], waveform('offset', 2, 0.01))], {
    model: 'static',
  });
  expect(record.worstLossError).toBeLessThan(0.01);
  expect(record.worstMagnetizationError).toBeLessThan(0.02);
});

it('thins a long run without changing the material', () => {
  const preset = presets['nbti-54-static'];
  const record = fitReferences([runOf(preset, waveform('sine', 2, 0.01, 2, 20_000))], { model: 'static' });
  expect(record.runs[0].curves.t.length).toBeLessThanOrEqual(240);
  expect(worstLossError(record.material, preset, [waveform('biharmonic', 2, 0.01)])).toBeLessThan(0.01);
});
