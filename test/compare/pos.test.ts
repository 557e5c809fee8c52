import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { meaningOfName } from '../../src/io/reference/fieldName.js';
import { readFieldFile } from '../../src/io/reference/readFieldFile.js';
import { parsePos } from '../../src/io/reference/views/parsePos.js';
import target from '../fuzz/targets/pos.js';
import { FIQUS, MU0, saved } from './support.js';

const parse = (text: string) => parsePos(Buffer.from(text));
const plain = (text: string) =>
  parse(text).map((view) => ({
    ...view,
    points: [...view.points],
    steps: view.steps.map((step) => [...step]),
  }));
const MESH =
  '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 3 0 0\n9 0 6 0\n$EndNodes\n$Elements\n1\n5 2 2 1 1 1 2 9\n$EndElements\n';

describe('Gmsh views', () => {
  test('an element gives its mean at its centre, step by step', () => {
    const text =
      'View "b" { VT(0,0,0, 3,0,0, 0,6,0){3,0,0, 6,0,0, 9,3,0,  0,0,0, 0,0,0, -3,-6,0}; TIME{0.5,1}; };';
    expect(plain(text)).toEqual([
      {
        name: 'b',
        points: [1, 2],
        steps: [
          [6, 1],
          [-1, -2],
        ],
        times: [0.5, 1],
      },
    ]);
  });

  test('a second-order element gives the value at one of its nodes', () => {
    expect(plain('View "b" {VL2(0,0,0,2,0,0,1,0,0){0,0,0,4,0,0,1,0,0};};')[0]).toMatchObject({
      points: [1, 0],
      steps: [[1, 0]],
    });
  });

  test('comments, options, texts and scalar views are passed over', () => {
    const text =
      '// a\r\nView "phi" {SP(0,0,0){1};};/* View "x" { */View[0].Name = "a;b";\r\nView "h" {T2(1,1,0){"};"};VP(1,2,0){3,4,0};};';
    expect(plain(text)).toEqual([{ name: 'h', points: [1, 2], steps: [[3, 4]] }]);
  });

  test.each(['utf8', 'utf16le'] as const)(
    'a file that an editor saved as %s with a byte-order mark',
    (encoding) => {
      expect([...parsePos(Buffer.from('\uFEFFView "b" {VP(1,2,0){3,4,0};};', encoding))[0].steps[0]]).toEqual(
        [3, 4],
      );
    },
  );

  test('the MSH 2 format, with a section for each step', () => {
    const step = (time: number, values: string) =>
      `$ElementNodeData\n1\n"b [T]"\n1\n${time}\n3\n0\n3\n1\n5 3 ${values}\n$EndElementNodeData\n`;
    expect(plain(MESH + step(0, '3 0 0 6 0 0 9 3 0') + step(2, '3 3 0 3 3 0 3 3 0'))).toEqual([
      {
        name: 'b [T]',
        points: [1, 2],
        steps: [
          [6, 1],
          [3, 3],
        ],
        times: [0, 2],
      },
    ]);
  });

  test('the FiQuS view has every triangle', () => {
    const file = readFieldFile(`${FIQUS}/last_magnetic_field.pos`);
    expect(file).toMatchObject({ times: undefined, meaning: { scale: MU0, isReaction: false } });
    expect(file.points.length).toBe(2 * 3936);
    expect(file.steps[0][0]).toBeCloseTo(-146402, 6);
  });

  test.each([
    ['View "b" {\nVP(0,0,0){1,2,0};\nVP(0,0,0){1,2', /line 3: the file ends/],
    ['View "b" {VP(0,0,0){1,nan,0};};', /expected a number, but found "nan/],
    ['View "b" {VP(0,0,0){1,1e999,0};};', /finite number/],
    ['View "b" {VP(0,0,0){1,2,0};VP(0,0,0){1,2,0,1,2,0};};', /has 6 values, not 3/],
    ['View "b" {VT(0,0,0){1,2,0};};', /3 coordinates, not 9/],
    ['View "b" {VP(0,0,0){1,2,0};TIME{0,1};};', /1 steps, but 2 times/],
    ['View "b" {VS(0,0,0){1};};', /three-dimensional/],
    ['View "phi" {SP(0,0,0){1};};', /no view of a vector/],
    ['', /no view of a vector|empty/],
    ['$MeshFormat\n4.1 0 8\n$EndMeshFormat\n', /MSH 4.1/],
    ['$MeshFormat\n2.2 1 8\n', /binary/],
    ['$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2000000000\n1 0 0 0\n', /the file ends/],
  ])('refuses %j', (text, message) => expect(() => parse(text)).toThrow(message));

  test('of several views, that of b or h is read; other fields are refused', () => {
    const view = (name: string) => `View "${name}" {VP(1,2,0){3,4,0};};`;
    expect(readFieldFile(saved('all.pos', view('m [T]') + view('b [T]'))).name).toBe('b [T]');
    expect(() => readFieldFile(saved('b.pos', view('j [A/m2]')))).toThrow(/no single view of b or h/);
    expect(() => readFieldFile(saved('b.pos', view('b') + view('b')))).toThrow(/no single view/);
    expect(readFieldFile(saved('b_reaction_Air.pos', view(''))).meaning).toEqual({
      scale: 1,
      isReaction: true,
    });
  });

  test.each([
    ['b [T]', 1, false],
    ['B (mT)', 1e-3, false],
    ['h', MU0, false],
    ['mu0_h', 1, false],
    ['b_reaction [T]', 1, true],
    ['br [T]', 1, true],
    ['field [A/m]', MU0, undefined],
    ['probe', undefined, undefined],
  ])('the name %s', (name, scale, isReaction) => expect(meaningOfName(name)).toEqual({ scale, isReaction }));

  test('numbers are read as JavaScript reads them', () => {
    const formats = [
      String,
      (x: number) => x.toExponential(16),
      (x: number) => x.toPrecision(6).toUpperCase(),
    ];
    const property = fc.property(
      fc.double({ min: -1e300, max: 1e300, noNaN: true }),
      fc.constantFrom(...formats),
      (x, format) => {
        const read = parse(`View "b" {VP(0,0,0){${format(x)},0,0};};`)[0].steps[0][0];
        expect(Math.abs(read - Number(format(x)))).toBeLessThanOrEqual(1e-15 * Math.abs(x));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test('a damaged file gives a whole view or an input error', () => {
    const property = fc.property(
      fc.constantFrom(...target.seeds()),
      fc.nat(400),
      fc.nat(6),
      fc.string({ maxLength: 3 }),
      (seed, at, cut, text) => {
        try {
          target.run(Buffer.concat([seed.subarray(0, at), Buffer.from(text), seed.subarray(at + cut)]));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('GetDP probe tables', () => {
  test('points in turn, the last cut short', () => {
    const text =
      '0 0 1 2 0 5 6 0\n1 0.5 1 2 0 7 8 0\n2 1 1 2 0 9 9 0\n\n0 0 3 4 0 1 1 0\n1 0.5 3 4 0 2 2 0\n2 1 3';
    const { points, steps, times } = readFieldFile(saved('b.txt', text));
    expect([[...points], steps.map((step) => [...step]), times]).toEqual([
      [1, 2, 3, 4],
      [
        [5, 6, 1, 1],
        [7, 8, 2, 2],
      ],
      [0, 0.5],
    ]);
  });

  test.each([
    ['0 0 1 2 0 5 6 0\n0 0 1 2 0 7 6 0\n', /another value in line 1/],
    ['0 0 1 2 0 5\n1 1 1 2 0 5\n', /has the columns step, t/],
    ['0 0 0 0 0 0 0 0\n0.005 0 1 0 1 1 1 1\n', /names of its columns/],
  ])('refuses %j', (text, message) => expect(() => readFieldFile(saved('b.txt', text))).toThrow(message));
});
