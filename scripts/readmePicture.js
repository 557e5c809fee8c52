// Makes docs/images/cable.jpg from three figures of a report. It needs a build, and chromium on PATH:
//   node scripts/readmePicture.js
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { runCase, writeReport } from 'rohm-fem';

const cables = {
  geometry: {
    type: 'stack',
    cables: 2,
    strands: 12,
    diameter: '1 mm',
    gap: '0.12 mm',
    cableGap: '0.4 mm',
    resolution: 1.5,
  },
  materials: { 'strand*': 'nbti-54-dynamic', air: 'air' },
  field: { type: 'sine', amplitude: '1 T', frequency: '1 Hz', angle: 65 },
  time: { periods: 2, stepsPerPeriod: 120 },
};
const out = mkdtempSync(join(tmpdir(), 'rohm-picture-'));
await runCase(cables, { out });
const report = readFileSync(await writeReport(out), 'utf8');
rmSync(out, { recursive: true });

const figure = (name) => new RegExp(`<figure id="${name}"[^>]*>(<svg.*?</svg>)`, 's').exec(report)[1];
const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ viewport: { width: 1400, height: 600 } });
await page.setContent(`<meta charset="utf-8">
  <style>main { display: inline-flex } svg { display: block } div svg { width: auto; height: 273px }</style>
  <main>${figure('field-map')}<div>${figure('magnetization-loop')}${figure('loss')}</div></main>`);
await page
  .locator('main')
  .screenshot({ path: fileURLToPath(new URL('../docs/images/cable.jpg', import.meta.url)), quality: 88 });
await browser.close();
