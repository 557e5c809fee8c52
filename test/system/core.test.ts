import { build } from 'esbuild';
import { expect, it, onTestFinished } from 'vitest';
import { type Mesh, runCase } from '../../src/index.js';
import { launchChromium } from '../support/browser.js';
import { peak, root, worstGap } from '../support/reference.js';

const geometry = { type: 'rutherford', strands: 8, diameter: 1e-3 } as const;
// No sine and no open boundary: engines round those differently, and single precision carries that to the eighth digit.
const at = (t: number): [number, number] => [0, 20 * t * (1 - t) * (0.5 - t)];
const rest = { boundary: 'dirichlet', time: { end: 1, steps: 50 } } as const;

it("rohm-fem/core bundles for a browser, and a cable gives Node's numbers in Chromium", async () => {
  const contents = `
    import { buildMesh, presets, Simulation } from 'rohm-fem/core';
    globalThis.solve = async (geometry, rest) => {
      const materials = { 'strand*': presets['nbti-54-dynamic'], air: 'air' };
      const mesh = buildMesh(geometry);
      const field = { type: 'function', at: ${at} };
      const simulation = await Simulation.create({ mesh, materials, field, ...rest });
      const m = [simulation.sample, ...simulation].map((sample) => sample.m[1]);
      simulation.close();
      return { mesh, m, loss: simulation.summary().losses.energy.total };
    };`;
  // This fails on any import of Node.
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    platform: 'browser',
    write: false,
  });
  expect(warnings).toEqual([]);

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const { mesh, m, loss } = await page.evaluate<{ mesh: Mesh; m: number[]; loss: number }>(
    `solve(${JSON.stringify(geometry)}, ${JSON.stringify(rest)})`,
  );

  // The mesher's sines flip some edges of the mesh. On the same mesh the numbers are the same.
  for (const [shape, tolerance] of [
    [{ mesh }, 1e-12],
    [{ geometry }, 1e-4],
  ] as const) {
    const { series, summary } = await runCase({
      ...shape,
      materials: { 'strand*': 'nbti-54-dynamic', air: 'air' },
      field: { type: 'function', at },
      ...rest,
    });
    expect(worstGap(m, series.mu0_m_y) / peak(m)).toBeLessThan(tolerance);
    expect(Math.abs(loss / summary.losses.energy.total - 1)).toBeLessThan(tolerance);
  }
});
