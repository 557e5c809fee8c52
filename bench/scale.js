// How time and memory grow: with the mesh, the number of steps and the number of strands.
import { rmSync, writeFileSync } from 'node:fs';
import { runRohm } from './programs.js';
import { RACES } from './race.js';
import { latticeMesh, measure, printTable, root, rounded, work } from './tools.js';

export function millionNodes() {
  const mesh = latticeMesh('million', { nx: 72, ny: 60, size: 8e-5 });
  const runs = Object.entries({
    '10 steps': {},
    'the same in double precision': { solver: { tolerance: 1e-7 } },
    'the same time under error control': { time: { end: 0.1 } },
  }).map(([label, more]) => ({ label, ...runRohm({ mesh, ...more }, 10) }));
  printTable(
    `A million nodes: ${runs[0].summary.solver.unknowns} unknowns`,
    ['run', 'solves', 'time, s', 'peak MB'],
    runs.map((run) => [
      run.label,
      run.summary.solver.solves,
      rounded(run.seconds),
      Math.round(run.megabytes),
    ]),
  );
  return runs[0];
}

export function manySteps() {
  const mesh = latticeMesh('strand', RACES.strand);
  const rows = [1000, 10_000, 100_000].map((steps) => {
    const { summary, seconds, megabytes } = runRohm({ mesh }, steps);
    return [steps, rounded(seconds), Math.round(summary.peakMemory / 1e6), Math.round(megabytes)];
  });
  const header = ['steps', 'time, s', 'peak MB of the run', 'with the report'];
  printTable('The strand for more and more steps', header, rows);
}

export function mesher() {
  const rows = [
    [10, 10],
    [40, 25],
    [100, 100],
  ].map(([columns, rows]) => {
    const geometry = { type: 'square', columns, rows, diameter: '1 mm', gap: '0.05 mm' };
    writeFileSync(
      `${work}/pack.json`,
      JSON.stringify({
        geometry,
        materials: { '*': 'air' },
        field: { type: 'sine', amplitude: 1, frequency: 1 },
      }),
    );
    const { seconds, megabytes } = measure(process.execPath, [
      `${root}dist/rohm.cjs`,
      'mesh',
      'build',
      'pack.json',
      '--out',
      'pack.msh',
      '--overwrite',
    ]);
    rmSync(`${work}/pack.msh`);
    return [columns * rows, rounded(seconds), Math.round(megabytes)];
  });
  printTable('rohm mesh build, a square pack', ['strands', 'time, s', 'peak MB'], rows);
}

export async function roundStrand() {
  const { runCase } = await import('../dist/index.js');
  const definition = {
    material: 'nbti-54-dynamic',
    diameter: '1 mm',
    field: { type: 'sine', amplitude: 1, frequency: 1 },
  };
  const times = [];
  for (let run = 0; run < 300; run++) {
    const start = performance.now();
    await runCase(definition);
    times.push(performance.now() - start);
  }
  printTable(
    'The round strand through runCase, 400 rows, in a warm process',
    ['median, ms'],
    [[rounded(times.sort((a, b) => a - b)[150])]],
  );
}

export function sweepMemory() {
  const rows = [1, 200].map((count) => {
    const definition = {
      mesh: `${root}meshes/strand.msh`,
      materials: { strand: 'nbti-54-dynamic', air: 'air' },
      time: { periods: 2, stepsPerPeriod: 10 },
      sweep: { amplitudes: [0.5, 1], frequencies: Array.from({ length: count }, (_, k) => 1 + k) },
    };
    writeFileSync(`${work}/sweep.json`, JSON.stringify(definition));
    const command = ['sweep', 'sweep.json', '--out', 'out', '--overwrite'];
    const { seconds, megabytes } = measure(process.execPath, [`${root}dist/rohm.cjs`, ...command]);
    return [2 * count, rounded(seconds), Math.round(megabytes)];
  });
  printTable('A sweep on meshes/strand.msh, 20 steps a point', ['points', 'time, s', 'peak MB'], rows);
}
