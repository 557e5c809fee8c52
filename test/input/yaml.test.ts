import { describe, expect, test } from 'vitest';
import { parseYaml } from '../../src/io/text/yamlDocument.js';
import { refusal } from './refusal.js';

test.each<[string, unknown]>([
  ['a: 1e-3', { a: 0.001 }],
  ['%YAML 1.1\n---\na: 010\nb: no', { a: 10, b: 'no' }],
  ['1.10: a\n007: b\nnull: c', { '1.10': 'a', '007': 'b', null: 'c' }],
  ['a:\n\u00A0\u00A0b:\u00A0“1 T”', { a: { b: '1 T' } }],
  ['---\na: 1\n---\n', { a: 1 }],
  ['```yaml\na: 1\n```', { a: 1 }],
  ['a: &x { p: 1, q: 2 }\nb: { q: 3, <<: *x }', { a: { p: 1, q: 2 }, b: { p: 1, q: 3 } }],
  ['{\n\t"a": "x // y", // a comment\n\t"b":[1,2,],\n}', { a: 'x // y', b: [1, 2] }],
  [
    'a: [[0,1mm],[0,0.75 mm],[1,2,3]]',
    {
      a: [
        [0, '1mm'],
        [0, '0.75 mm'],
        [1, 2, 3],
      ],
    },
  ],
  ['/* a\ncase */ {"a": "x /* y */", /* "b": 0, */ "b": 1}', { a: 'x /* y */', b: 1 }],
  ['a:\n\tb:\n\t\t- c: 1\n\t\t  d: 2\n\te: 3', { a: { b: [{ c: 1, d: 2 }], e: 3 } }],
  ['a:\n\tb: 1\n  c: 2', { a: { b: 1, c: 2 } }],
  ['a:\n    b: 1\n\tc: 2', { a: { b: 1, c: 2 } }],
  ['{"a": [0,1, 2]}', { a: [0, 1, 2] }],
  ['a: ["0,75 mm", 0]', { a: ['0,75 mm', 0] }],
])('reads %j', (text, value) => {
  expect(parseYaml(text).value).toEqual(value);
});

describe('refuses', () => {
  test.each<[string, RegExp]>([
    [
      'a: 1\nprobes: [[0,75 mm, 0]]',
      /line 2: .*"0,75 mm".*\nWrite 0.75 mm for one number, or 0, 75 mm for two/,
    ],
    ['frequencies: [0,5, 1]', /comma in "0,5"/],
    ['frequencies: [0,01]', /comma in "0,01"/],
    ['amplitudes: [1,5 T]', /comma in "1,5 T"/],
    ['a: { amplitude: 1,5 T }', /comma in "1,5 T"/],
    ['a: 1\nb: 2\na: 3', /line 3: the key "a" is given twice, first in line 1/],
    ['{"a": 1,\n"a": 2}', /line 2: the key "a" is given twice/],
    ['1: a\n"1": b', /twice/],
    ['a:\n  b:\n    c: 1\n\td: 2', /line 4.*\nIndent with spaces/],
    ['a: "C:\\meshes\\x.msh"', /backslash/],
    ['m:\n  *strand: air', /line 2.*\n.*in quotes/],
    ['a: *x', /alias/],
    ['a: &x [*x]', /alias/],
    ['a: 1\n---\na: 2', /line 2: a second document/],
    ['{"a": [1, 2', /not valid YAML or JSON/],
    ['a: !mm 5', /not valid YAML or JSON/],
    ['__proto__: { a: 1 }', /__proto__/],
    ['# nothing', /empty/],
    [`${'['.repeat(65)}${']'.repeat(65)}`, /nested more than 64 deep/],
    [`a: &x 1\nb: [${'*x, '.repeat(101)}]`, /more than 100 aliases/],
  ])('%j', (text, message) => {
    expect(refusal(() => parseYaml(text))).toMatch(message);
  });

  test('depth that aliases add up', () => {
    const nested = (inner: string) => `${'['.repeat(40)}${inner}${']'.repeat(40)}`;
    expect(refusal(() => parseYaml(`a: &a ${nested('1')}\nb: ${nested('*a')}`))).toMatch(/line 2.*nested/);
  });
});

test('accepts nesting and aliases up to the limits', () => {
  expect(JSON.stringify(parseYaml(`${'['.repeat(64)}1${']'.repeat(64)}`).value)).toHaveLength(129);
  expect(parseYaml(`[&x 1, ${'*x, '.repeat(100)}]`).value).toHaveLength(101);
});

test('finds the line of a key, or of what would hold it', () => {
  const { lineOf } = parseYaml('# title\na:\n  b:\n    - 1\n    - c: 2\n      d: 3\n');
  expect([['a'], ['a', 'b', 1, 'd'], ['a', 'b', 'missing'], ['z']].map(lineOf)).toEqual([2, 6, 3, undefined]);
});
