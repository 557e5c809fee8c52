import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HOSTILE, hostileCase, meshCase, runInFolder, SINE } from '../report/support.js';
import { peak, readColumns, root } from '../support/reference.js';

/** What meshio finds in a file, or in each file of a PVD index. */
function meshio(path: string) {
  const script = join(root, 'test/system/readFields.py');
  return JSON.parse(execFileSync('/usr/bin/python3', [script, path], { encoding: 'utf8', maxBuffer: 1e8 }));
}

/** Runs a Gmsh script in a folder, and returns what it logs. */
function gmsh(folder: string, script: string) {
  writeFileSync(join(folder, 'check.geo'), script);
  const log = execFileSync('sh', ['-c', 'gmsh check.geo -parse_and_exit 2>&1'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(log).not.toMatch(/^Error/m);
  return log;
}

const slanted = { field: { ...SINE, angle: 30 }, fields: { times: [0.25, 0.5] } };

test('meshio reads both formats, and the fields are those of the run', async () => {
  // Fine enough that each array takes several blocks.
  const geometry = { type: 'strand', diameter: 1e-3, resolution: 4 };
  const { out, summary } = await runInFolder(
    meshCase({ ...slanted, geometry, time: { end: 0.5, steps: 4 } }),
  );
  expect(summary.mesh!.triangles).toBeGreaterThan(2 ** 15 / 3);
  const series = readColumns(join(out, 'series.csv'));
  const frames = meshio(join(out, 'fields/fields.pvd'));
  expect(frames.map(({ t }) => t)).toEqual([0.25, 0.5]);
  const [fromGmsh] = meshio(join(out, 'fields/step-000004.msh'));
  for (const [frame, row] of [
    [frames[0], 2],
    [frames[1], 4],
    [fromGmsh, 4],
  ]) {
    expect([frame.nodes, frame.triangles]).toEqual([summary.mesh!.nodes, summary.mesh!.triangles]);
    expect(frame.gradientGap).toBeLessThan(1e-9);
    expect(frame.lawGap).toBeLessThan(1e-12);
    expect(frame.moment[0] / summary.rohmArea).toBeCloseTo(series.mu0_m_x[row], 9);
    expect(frame.moment[1] / summary.rohmArea).toBeCloseTo(series.mu0_m_y[row], 9);
    expect(frame.power).toBeCloseTo(
      series.p_hysteresis[row] + series.p_coupling[row] + series.p_eddy[row],
      9,
    );
    expect(Object.values(frame.regionAreas)).toContainEqual(expect.closeTo(summary.rohmArea, 15));
  }
  expect(fromGmsh.energy).toBeCloseTo(summary.losses.energy.total, 9);
});

test('Gmsh loads the frames as the time steps of six views, with the right values', async () => {
  const { out } = await runInFolder(meshCase(slanted));
  const log = gmsh(
    out,
    'Merge "fields/fields.geo";\nPrintf("%g views of %g steps", PostProcessing.NbViews, View[2].NbTimeStep);\n',
  );
  expect(log).toContain('6 views of 2 steps');

  gmsh(
    out,
    'Merge "fields/step-000002.msh";\nPlugin(Probe).View = 2; Plugin(Probe).X = 1e-4; Plugin(Probe).Y = 2e-4;\nPlugin(Probe).Run;\nSave View[6] "b.pos";\n',
  );
  const view = readFileSync(join(out, 'b.pos'), 'utf8');
  expect(view).toContain('b [T]');
  const b = /VP\(.*?\)\{(.*?)\}/.exec(view)![1].split(',').map(Number);
  const series = readColumns(join(out, 'series.csv'));
  // Inside a round strand, b = μ0·h_app + μ0·m/2.
  const exact = ['x', 'y'].map((axis) => series[`mu0_happ_${axis}`][2] + series[`mu0_m_${axis}`][2] / 2);
  expect(peak(exact.map((value, axis) => b[axis] - value))).toBeLessThan(0.005);
});

test('names stay text in both formats', async () => {
  const { out } = await runInFolder(await hostileCase({ fields: { times: [0.25] } }));
  const [vtu] = meshio(join(out, 'fields/fields.pvd'));
  expect(vtu.names.map((name) => name.replace(/^region \d+: /, ''))).toEqual(expect.arrayContaining(HOSTILE));
  gmsh(out, 'Merge "fields/fields.geo";\nSave "again.msh";\n');
  const saved = readFileSync(join(out, 'again.msh'), 'utf8');
  for (const name of HOSTILE) expect(saved).toContain(`"${name.replaceAll('"', "'")}"`);
});

test('meshio reads the Gmsh file of a region whose name ends in a backslash', async () => {
  const geometry = { type: 'strand', diameter: 1e-3, resolution: 0.25, name: 'strand\\' };
  const { out, summary } = await runInFolder(meshCase({ geometry, fields: { every: 100 } }));
  expect(meshio(join(out, 'fields/step-000000.msh'))[0].nodes).toBe(summary.mesh!.nodes);
});
