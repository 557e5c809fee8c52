import assert from 'node:assert/strict';
import { InputSource } from '../../../src/io/case/inputSource.js';
import { caseOfSource } from '../../../src/io/case/loadCase.js';

import { referencePath } from '../../support/reference.js';

const SEEDS = [
  `mesh: { file: exact/fe_six_strands.msh, unit: mm }
materials:
  strand*: &strand { preset: nbti-54-dynamic, update: published, fKappa: f_kappa.csv }
  2: air
  iron: { relativePermeability: 1000 }
  block: { strands: *strand, fillFactor: 71 %, mixing: plain }
boundary: open
symmetry: { left: normal }
field:
  - &sine { type: sine, amplitude: 1 T, frequency: 1 Hz, phase: 30 deg }
  - { <<: *sine, frequency: 3 Hz }
  - { type: piecewise, points: [[0, 0], [1 ms, 80 kA/m]] }
time: { periods: 2, stepsPerPeriod: 200 }
solver: { tolerance: 1e-6 }
probes: [[0.75 mm, 0], [0, 0.75 mm]]
probeLines: [{ from: [0, 0], to: [1mm, 0], points: 5 }]
fields: { times: [0.25 s], every: 10, formats: [vtu] }
`,
  `formatVersion: 1
material:
  cells:
    - { alpha: 0.5, kappa: 0 }
    - { alpha: 0.5, kappa: 150 mT, chi: 1, tauCoupling: 0.1 }
  fKappa: { type: table, b: [0, 1], f: [1, 0.5] }
  fChi: { type: rational, zero: 15, knee: 4 }
  fittedRange: { amplitude: [0.01, 2], frequency: [0, 1 kHz] }
diameter: 825 µm
field: { type: rotating, clockwise: true, offset: [1 T, 0] }
sweep: { amplitudes: [0.1, 1], frequencies: { from: 1 mHz, to: 1 kHz, points: 7 } }
`,
  `{"geometry": {"type": "rutherford", "strands": 36, "diameter": "1 mm"}, // a comment
"materials": {"*": "nbti-54-static"}, "startFrom": "before",
"field": {"type": "file", "path": "exact/dynamic_sine_1T_1Hz.csv", "scale": 2}, "time": {"end": 1, "step": "5 ms"}}`,
];

export default {
  seeds: () => SEEDS.map((text) => Buffer.from(text)),
  run(bytes: Uint8Array) {
    const resolved = caseOfSource(InputSource.ofBytes(bytes, referencePath('fuzz.yaml')));
    JSON.stringify(resolved, (key, value) => {
      assert.ok(typeof value !== 'number' || Number.isFinite(value), `${key} is ${value}`);
      return value;
    });
  },
};
