import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import type { MeshCase, StrandCase } from '../../src/io/case/case.js';
import { loadCase, parseCase } from '../../src/io/case/loadCase.js';
import { presets } from '../../src/rohm/presets.js';
import { folderWith, loadText, MATERIALS, MESH, SINE, STRAND } from './caseFiles.js';
import { refusal } from './refusal.js';

const FULL = `mesh: strand.msh               # a comment
materials:
  strand: nbti-54-dynamic
  air: air
boundary: open
field: { type: sine, amplitude: 1 T, frequency: 1 Hz }
time: { periods: 2, stepsPerPeriod: 200 }
solver: { tolerance: 1e-6 }
probes: [[0.75 mm, 0], [0, 0.75 mm]]
`;

test('a case resolves alike from YAML, from JSON and from an object', () => {
  const folder = folderWith({
    'a.yaml': FULL,
    'a.json': JSON.stringify(parse(FULL), null, '\t'),
    'strand.msh': '',
  });
  const expected = {
    kind: 'mesh',
    mesh: { type: 'file', path: join(folder, 'strand.msh'), scale: 1 },
    materials: [
      { regions: 'strand', medium: { type: 'rohm', chain: presets['nbti-54-dynamic'] } },
      { regions: 'air', medium: { type: 'linear', relativePermeability: 1 } },
    ],
    boundary: 'open',
    symmetry: [],
    field: { type: 'sine', amplitude: 1, frequency: 1, angle: 90, phase: 0, offset: 0 },
    time: { periods: 2, stepsPerPeriod: 200 },
    solver: { tolerance: 1e-6 },
    probes: [
      [0.00075, 0],
      [0, 0.00075],
    ],
    probeLines: [],
    notices: [],
  };
  for (const name of ['a.yaml', 'a.json']) {
    expect(loadCase(join(folder, name))).toEqual({ ...expected, file: join(folder, name) });
  }
  expect(parseCase(parse(FULL), { baseDirectory: folder })).toEqual(expected);
});

test('the other keys of a mesh case', () => {
  const text = `mesh: { file: 'sub\\a.geo', unit: µm, parameters: { size: 1e-2 } }
materials:
  7: { relativePermeability: 1e3 }
  strand*: { preset: nbti-54-dynamic, update: Published }
  block: { strands: nbti-54-static, fillFactor: 71 % }
  type: Own.yaml
symmetry: { left: Normal, 12: tangential }
probeLines: [{ from: [0, 0], to: [2 mm, 0] }]
fields: { times: [500 ms, 0.25, 0.5] }
startFrom: ../before
solver:
${SINE}`;
  const loaded = loadText(text, {
    'sub/a.geo': '',
    'Own.yaml': 'cells: [{ alpha: 1, kappa: 0 }]',
  }) as MeshCase;
  expect(loaded).toMatchObject({
    mesh: { path: join(loaded.file!, '../sub/a.geo'), scale: 1e-6, parameters: { size: 0.01 } },
    materials: [
      { regions: '7', medium: { type: 'linear', relativePermeability: 1000 } },
      { regions: 'strand*', medium: { chain: { ...presets['nbti-54-dynamic'], update: 'published' } } },
      {
        medium: {
          type: 'block',
          chain: presets['nbti-54-static'],
          fillFactor: 0.71,
          mixing: 'maxwell-garnett',
        },
      },
      { regions: 'type', medium: { chain: { name: 'Own' } } },
    ],
    symmetry: [
      { curve: '12', field: 'tangential' },
      { curve: 'left', field: 'normal' },
    ],
    probeLines: [{ from: [0, 0], to: [0.002, 0], points: 101 }],
    fieldOutput: { times: [0.25, 0.5], formats: ['vtu', 'gmsh'] },
    startFrom: join(loaded.file!, '../../before'),
  });
});

test('a case in a Windows code page reads right, with a notice only where the guess matters', () => {
  const load = (extra: string) =>
    loadText(Buffer.from(`# Größe\r\ndiameter: 825 µm\r\n${SINE}${extra}`, 'latin1')) as StrandCase;
  expect(load('material: nbti-54-static')).toMatchObject({ diameter: 0.000825, notices: [] });
  expect(load('material: { preset: nbti-54-static, name: Zürich }').notices).toEqual([
    expect.stringContaining('Windows-1252'),
  ]);
});

describe('a sweep', () => {
  test('needs no field, and spaces a range on a log scale', () => {
    const loaded = loadText(
      `${STRAND}sweep: { amplitudes: [10 mT, 1], frequencies: { from: 1 mHz, to: 1 Hz, points: 4 } }`,
    );
    expect(loaded.sweep).toEqual({ amplitudes: [0.01, 1], frequencies: [0.001, 0.01, 0.1, 1] });
    expect(loaded.field).toMatchObject({ type: 'sine', amplitude: 0.01, frequency: 0.001, angle: 90 });
  });

  test('takes an axis that it leaves out from the field', () => {
    const loaded = loadText(
      `${STRAND}field: { type: rotating, amplitude: 2 }\nsweep: { frequencies: [1, 2] }`,
    );
    expect(loaded.sweep).toEqual({ amplitudes: [2], frequencies: [1, 2] });
  });
});

describe('the library', () => {
  const at = (t: number) => [0, t] as const;

  test('takes a chain, a mesh and a function as they are', () => {
    const mesh = {
      coordinates: new Float64Array(6),
      triangles: Int32Array.of(0, 1, 2),
      regions: [],
      curves: [],
    };
    const chain = presets['nbti-54-dynamic'];
    const parsed = parseCase({ mesh, materials: { '*': chain }, field: at }) as MeshCase;
    expect(parsed.mesh.type === 'mesh' && parsed.mesh.mesh).toBe(mesh);
    expect(parsed.materials[0].medium).toEqual({ type: 'rohm', chain });
    expect(parsed.field).toEqual({ type: 'function', at });
  });

  test('counts periods of a function that has one', () => {
    const strand = { material: 'nbti-54-static', diameter: 1e-3, time: { periods: 3 } };
    expect(parseCase({ ...strand, field: { type: 'function', at, period: '20 ms' } }).field).toMatchObject({
      period: 0.02,
    });
    expect(refusal(() => parseCase({ ...strand, field: at }))).toMatch(
      /^time.periods: the field has no period/,
    );
  });

  test('refuses what is not a case or not a mesh', () => {
    expect(refusal(() => parseCase(null as never))).toMatch(/not a case/);
    expect(refusal(() => parseCase({ mesh: { triangles: [] } } as never))).toMatch(/^mesh: is not a Mesh/);
  });
});

test.each<[string, RegExp]>([
  [`${STRAND}feild: {}`, /case.yaml: line 3, feild: unknown key "feild"\nDid you mean "field"/],
  [`${STRAND}field:\n  type: sine\n  amplitud: 1`, /line 5, field.amplitud: .*\nDid you mean "amplitude"/],
  [`${STRAND}field: { type: sine, amplitude: 1, freq: 1 }`, /Did you mean "frequency"/],
  [`${STRAND}${SINE}time: { steps_per_period: 8 }`, /Did you mean "stepsPerPeriod"/],
  [`${STRAND}field: { type: sine, amplitude:1 }`, /space after the colon/],
  [`${STRAND}field: { type: sin }`, /line 3, field.type: cannot be "sin"\nDid you mean "sine"/],
  [`${STRAND}field: { typ: sine }`, /field.type: is missing\nDid you mean "type" by "typ"/],
  [`${STRAND}field: { type: sine, amplitude: 1 }`, /line 3, field.frequency: is missing/],
  [`${STRAND}field: { type: sine, amplitude: 1, frequency: 1, angle: }`, /field.angle: has no value/],
  [
    `${STRAND}field: { type: sine, amplitude: 80000, frequency: 1 }`,
    /field.amplitude.*\nDid you mean "80000 A\/m"/,
  ],
  [`${STRAND}field: { type: sine, amplitude: 1, frequency: 0 }`, /field.frequency: must be more than 0/],
  [`${STRAND}field: { type: sine, amplitude: .nan, frequency: 1 }`, /field.amplitude: must be a field/],
  [`${STRAND}field: 1 T`, /field: must be a mapping such as/],
  [`${STRAND}field: [{ type: constant, value: 1 Hz }]`, /field\[0\].value: "Hz" is the unit of a frequency/],
  [STRAND, /field: is missing/],
  [`material: nbti-54-static\ndiameter: 1\n${SINE}`, /line 2, diameter.*\nDid you mean "1 mm"/],
  [`material: nbti-54-static\n${SINE}`, /diameter: is missing/],
  [`material: nbti-45-static\ndiameter: 1mm\n${SINE}`, /line 1, material.*\nDid you mean "nbti-54-static"/],
  [`${STRAND}${SINE}boundary: flux`, /boundary: needs a mesh/],
  [`${STRAND}${SINE}time: { periods: 2, end: 1 }`, /time.end: "periods" and "end" both set/],
  [`${STRAND}${SINE}time: { steps: 2, step: 1 }`, /both set the time step/],
  [`${STRAND}${SINE}time: { steps: 2.5 }`, /time.steps: must be a whole number/],
  [`${STRAND}${SINE}time: { periods: 1e6, stepsPerPeriod: 200 }`, /limit of 10000000 steps/],
  [`${STRAND}${SINE}probes: [1 mm, 0]`, /probes\[0\]: must be a list.*\n.*\[\[a, b\]/],
  [`${STRAND}field: {type:sine, amplitude:1}`, /space after the colon/],
  [`${STRAND}field:\ntype: sine`, /unknown key "type"\nIf it belongs under "field", indent it/],
  [`${MESH}materials: { a: { mu_r: 2 } }\n${SINE}`, /"mu_r"\n.*cells.*relativePermeability.*fillFactor/],
  [`${STRAND}${SINE}probes: [[1 mm, 0, 0]]`, /probes\[0\]: must have 2 items, not 3/],
  [`${STRAND}${SINE}probeLines: [{ from: [0, 0], to: [0, 0] }]`, /same point/],
  [`${STRAND}sweep: { amplitudes: [1, 1000 mT], frequencies: [1] }`, /same value twice/],
  [
    `${STRAND}sweep: { amplitudes: { from: 1, to: 2, points: 400 }, frequencies: { from: 1, to: 2, points: 400 } }`,
    /160000 points/,
  ],
  [`${STRAND}field: { type: constant, value: 1 }\nsweep: { frequencies: [1] }`, /sine or rotating/],
  [`formatVersion: 2\nnewKey: 1`, /line 1, formatVersion.*\n.*newer release/],
  [
    `mesh: strnd.msh\n${MATERIALS}${SINE}`,
    /line 1, mesh: .*strnd.msh: there is no such file\nDid you mean "strand.msh"/,
  ],
  [`mesh: { file: strand.msh, unit: mn }\n${MATERIALS}${SINE}`, /mesh.unit: unknown unit "mn"/],
  [`mesh: { file: strand.msh, parameters: { a: 1 } }\n${MATERIALS}${SINE}`, /only a .geo file/],
  [`mesh: { file: strand.msh, parameters: { a b: 1 } }\n${MATERIALS}${SINE}`, /name of a Gmsh variable/],
  [`${MESH}geometry: { type: strand, diameter: 1 mm }\n${MATERIALS}${SINE}`, /in place of "mesh"/],
  [
    `geometry: { type: rutherford, strand: 36, diameter: 1 mm }\n${MATERIALS}${SINE}`,
    /Did you mean "strands"/,
  ],
  [`${MATERIALS}${SINE}`, /no "mesh" or "geometry"/],
  [`${MESH}${SINE}`, /materials: is missing/],
  [`${MESH}material: air\n${SINE}`, /write "materials:"/],
  [`${MESH}materials: { a: aire }\n${SINE}`, /materials.a: .*\nDid you mean "air"/],
  [`${MESH}materials: { a: { relativePermeabilty: 2 } }\n${SINE}`, /Did you mean "relativePermeability"/],
  [`${MESH}materials: { a: { relativePermeability: 2e6 } }\n${SINE}`, /at most 1000000/],
  [
    `${MESH}materials: { a: { strands: nbti-54-static, fillFactor: 71 } }\n${SINE}`,
    /a.fillFactor: must be at most 1/,
  ],
  [`${MESH}materials: { a: { strands: nbti-54-static } }\n${SINE}`, /a.fillFactor: is missing/],
  [
    `${MESH}materials: { a: { strands: nbti-54-static, filFactor: 1 } }\n${SINE}`,
    /Did you mean "fillFactor"/,
  ],
  [`${MESH}${MATERIALS}${SINE}boundary: dirichelt`, /Did you mean "dirichlet"/],
  [`${MESH}${MATERIALS}${SINE}fields: {}`, /when to write/],
  ['cells: []', /this is a material file/],
  ['- a list', /not a case/],
])('refuses %j', (text, message) => {
  expect(refusal(() => loadText(text))).toMatch(message);
});

test('a large value with its unit is taken as meant', () => {
  expect(loadText(`material: nbti-54-static\ndiameter: 1 m\n${SINE}`)).toMatchObject({ diameter: 1 });
});

test('a probe in metres beside a strand in millimetres gets a notice', () => {
  expect(loadText(`${STRAND}${SINE}probes: [[0.75, 0]]`).notices).toEqual([
    expect.stringMatching(/probes\[0\]: lies 0.75 m/),
  ]);
});

test('keywords may be typed in full-width letters', () => {
  expect(loadText(`${STRAND}field: { type: ｃｏｎｓｔａｎｔ, value: 1 }`).field.type).toBe('constant');
});

test('a part placed in metres gets a notice, unless it says so or is near', () => {
  const noticesOf = (part: string) =>
    loadText(`geometry: { type: group, parts: [{ diameter: 1 mm, ${part} }] }\n${MATERIALS}${SINE}`).notices;
  expect(noticesOf('type: strands, centres: [[0, 0], [1.05, 0]]')).toEqual([
    expect.stringMatching(/parts\[0\].centres\[1\]: .*"1.05 mm"/),
  ]);
  expect(noticesOf('type: strand, position: [0, -2]')).toEqual([expect.stringContaining('"-2 mm"')]);
  expect(noticesOf('type: strands, centres: [[0.1, 0], [1.05 m, 0]]')).toEqual([]);
});
