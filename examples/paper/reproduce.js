// Regenerates the results of the ROHM paper, as SVG figures and CSV tables:
//   node examples/paper/reproduce.js [FOLDER] [--overwrite]
// The references are this project's own runs of a similar strand, not the paper's: see README.md here.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import * as rohm from 'rohm-fem';

const { values, positionals } = parseArgs({
  options: { overwrite: { type: 'boolean' } },
  allowPositionals: true,
});
const [out = 'results/paper'] = positionals;
if (existsSync(out) && !values.overwrite) {
  console.error(`${out} exists already. Name another folder, or add --overwrite.`);
  process.exit(2);
}
mkdirSync(out, { recursive: true });

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const referenceFile = (name) => here(`../../reference/detailed/${name}.csv`);
const saveFigure = (name, x, y, curves) =>
  writeFileSync(join(out, `${name}.svg`), rohm.plotSvg({ x, y, curves }));
function saveTable(name, rows) {
  writeFileSync(
    join(out, `${name}.csv`),
    `${[Object.keys(rows[0]), ...rows.map(Object.values)].join('\n')}\n`,
  );
}
/** Runs a case file of this folder with `rohm.runCase` or `rohm.sweep`, and writes its report. */
async function run(solve, name) {
  const folder = join(out, name);
  const result = await solve(here(`${name}.yaml`), { out: folder, overwrite: values.overwrite });
  await rohm.writeReport(folder);
  return { folder, ...result };
}
const total = ({ hysteresis, coupling, eddy }) => hysteresis + coupling + eddy;
const power = (series) =>
  series.t.map((_, row) => series.p_hysteresis[row] + series.p_coupling[row] + series.p_eddy[row]);
/** J/m, of the steps after the time `from`. */
const energy = ({ t, ...series }, from = 0) =>
  power({ t, ...series }).reduce((sum, p, row) => (t[row] > from ? sum + p * (t[row] - t[row - 1]) : sum), 0);

const TIME = { label: 'Time $t$', unit: 's' };
const M = { label: 'Magnetization $μ_0m$', unit: 'T' };
const { fKappa, fChi } = rohm.presets['nbti-54-dynamic'];

// Single cells, driven by an inner field of 2 T.
function loop(label, chain, frequency) {
  const point = new rohm.MaterialPoint(rohm.createChain(chain));
  const x = Array.from({ length: 801 }, (_, step) => 2 * Math.sin((2 * Math.PI * step) / 400));
  const steps = x.map((h) => point.step([0, h], 1 / (400 * frequency)));
  const loss = steps.slice(401).reduce((sum, step) => sum + total(step.power), 0) / (400 * frequency);
  return { label, x, y: steps.map(({ m }) => m[1]), loss };
}
const sLoops = [0.2, 1].flatMap((kappa) => [
  loop(`$μ_0κ$ = ${kappa} T`, { cells: [{ alpha: 1, kappa }] }, 1),
  loop(`$μ_0κ$ = $f_κ$ × ${kappa} T`, { cells: [{ alpha: 1, kappa }], fKappa }, 1),
]);
const csCell = { alpha: 1, kappa: 0.2, chi: 0.3, tauCoupling: 0.2, tauEddy: 3e-4 };
const csLoops = [0.01, 0.1, 10, 100, 1e3, 1e4].map((f) =>
  loop(`${f} Hz`, { cells: [csCell], fKappa, fChi }, f),
);
saveFigure('s-cell-loops', { label: 'Inner field $μ_0h$', unit: 'T' }, M, sLoops);
saveFigure('cs-cell-loops', { label: 'Inner field $μ_0h$', unit: 'T' }, M, csLoops);
saveTable(
  'single-cells',
  [...sLoops, ...csLoops].map(({ label, loss }) => ({
    cell: label.replaceAll('$', ''),
    'loss [J/m3]': loss,
  })),
);

// The three slow excitations, with the paper's six S cells.
const EXCITATIONS = ['sine', 'biharmonic', 'rotating'];
const uncoupled = (name) => referenceFile(`uncoupled_${name}_2T_0.01Hz`);
const staticErrors = [];
for (const excitation of EXCITATIONS) {
  const { folder } = await run(rohm.runCase, `static-${excitation}`);
  const sides = [join(folder, 'series.csv'), uncoupled(excitation)].map(rohm.readSeries);
  const both = (x, y) =>
    sides.map((series, side) => ({
      x: series[x],
      y: series[y],
      label: ['ROHM', 'Reference'][side],
      style: ['line', 'dashed'][side],
    }));
  if (excitation === 'rotating')
    saveFigure(
      'static-rotating-m',
      { label: '$μ_0m_x$', unit: 'T' },
      { label: '$μ_0m_y$', unit: 'T' },
      both('mu0_m_x', 'mu0_m_y'),
    );
  else
    saveFigure(
      `static-${excitation}-m`,
      { label: 'Applied field $μ_0h_{app}$', unit: 'T' },
      M,
      both('mu0_happ_y', 'mu0_m_y'),
    );
  saveFigure(
    `static-${excitation}-loss`,
    TIME,
    { label: 'Loss $p$', unit: 'W/m' },
    both('t', 'p_hysteresis'),
  );
  const { lossError, magnetizationError } = await rohm.compare(folder, uncoupled(excitation));
  staticErrors.push({ excitation, lossError, magnetizationError });
}
saveTable('static-errors', staticErrors);

// The loss error against the number of cells. Each chain comes from the paper's two steps on the sine run alone.
const twoSteps = (cells) =>
  rohm.fitMaterial([uncoupled('sine')], {
    model: 'static',
    cells,
    polish: false,
    kappaMax: 0.75,
    diameter: 1e-3,
  }).material;
const chains = [2, 3, 6, 12, 24].map(twoSteps);
// A lone cell has no weight to fit: it takes the saturated magnetization of the others.
const saturation = chains[2].cells.reduce((sum, { alpha, kappa }) => sum + alpha * kappa, 0);
chains.unshift(rohm.createChain({ cells: [{ alpha: 1, kappa: saturation }], fKappa: chains[2].fKappa }));
const cellErrors = chains.map((chain) => ({ cells: chain.cells.length }));
for (const excitation of EXCITATIONS) {
  const reference = energy(rohm.readSeries(uncoupled(excitation)));
  for (const [row, material] of chains.entries()) {
    const { summary } = await rohm.runCase({ ...rohm.loadCase(here(`static-${excitation}.yaml`)), material });
    cellErrors[row][excitation] = summary.losses.energy.total / reference - 1;
  }
}
saveTable('error-against-cells', cellErrors);
saveFigure(
  'error-against-cells',
  { label: 'Number of cells $N$', log: true },
  { label: 'Loss error', unit: '%' },
  EXCITATIONS.map((label) => ({
    label,
    x: cellErrors.map((row) => row.cells),
    y: cellErrors.map((row) => 100 * row[label]),
    style: 'line and points',
  })),
);

// The loss of the second period against frequency, with the paper's fifteen CS cells.
const { amplitudes, points } = await run(rohm.sweep, 'loss-against-frequency');
const DECADES = [0.01, 0.1, 1, 10, 100, 1000, 10000];
const lossCurves = amplitudes.flatMap((amplitude, colour) => {
  const ours = points.filter((point) => point.amplitude === amplitude);
  const references = DECADES.map((f) =>
    energy(rohm.readSeries(referenceFile(`cati_sine_${amplitude}T_${f}Hz`)), 1.0001 / f),
  );
  return [
    {
      label: `ROHM, ${amplitude} T`,
      x: ours.map((point) => point.frequency),
      y: ours.map((point) => total(point.loss)),
      colour,
    },
    { label: `Reference, ${amplitude} T`, x: DECADES, y: references, colour, style: 'points' },
  ];
});
saveFigure(
  'loss-against-frequency',
  { label: 'Frequency $f$', unit: 'Hz', log: true },
  { label: 'Loss per cycle $Q$', unit: 'J/m', log: true },
  lossCurves,
);

// The field outside the strand, by finite elements. The run's report has the map, and its fields/ folder the views.
const { folder } = await run(rohm.runCase, 'outside-field');
const cati = referenceFile('cati_sine_1T_1Hz');
const fieldCurves = ['(0.75, 0) mm', '(0, 0.75) mm'].flatMap((place, colour) =>
  [join(folder, 'series.csv'), cati].map(rohm.readSeries).map((series, side) => {
    const x = series.t.filter((t) => t <= 1);
    const y = x.map((_, row) => series[`b${colour + 1}_y`][row] - series.mu0_happ_y[row]);
    return {
      x,
      y,
      colour,
      label: `${['ROHM', 'Reference'][side]}, ${place}`,
      style: ['line', 'dashed'][side],
    };
  }),
);
saveFigure('outside-field', TIME, { label: 'Reaction field $b_y$ − $μ_0h_{app}$', unit: 'T' }, fieldCurves);
const { lossError, magnetizationError, fieldError } = await rohm.compare(folder, cati);
saveTable('outside-field', [{ lossError, magnetizationError, fieldError }]);
console.log(`The figures and tables are in ${out}.`);
