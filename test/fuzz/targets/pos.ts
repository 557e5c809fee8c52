import assert from 'node:assert/strict';
import { meaningOfName } from '../../../src/io/reference/fieldName.js';
import { parsePos } from '../../../src/io/reference/views/parsePos.js';

const MESH = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1e-3 0 0\n7 0 1e-3 0\n$EndNodes
$Elements\n1\n4 2 2 1 1 1 2 7\n$EndElements\n`;
const SEEDS = [
  'View "h [A/m]" {\nVT(0,0,0,1e-3,0,0,0,1e-3,0){-146402,1.5,0,-146402,1.5,0,-146402,1.5,0};\n};\n',
  '// b\nView "b_reaction [T]" {\nVP(1,2,0){1,2,0,3,4,0};\nVL(0,0,0,1,1,0){1,1,0,1,1,0,2,2,0,2,2,0};\nTIME{0,0.5};\n};',
  'View "phi" { ST(0,0,0,1,0,0,0,1,0){1,2,3}; T2(1,1,0){"a;b"}; };\n/* c */ View[0].Name = "x";\nView "b" {VL2(0,0,0,2,0,0,1,0,0){1,0,0,3,0,0,2,0,0};};',
  `${MESH}$ElementNodeData\n1\n"b [T]"\n1\n0.5\n3\n0\n3\n1\n4 3 1 2 0 1 2 0 1 2 0\n$EndElementNodeData\n`,
  `${MESH}$NodeData\n1\n"h"\n1\n0\n3\n0\n3\n2\n1 1 2 0\n7 3 4 0\n$EndNodeData\n$ElementData\n1\n"b"\n1\n1\n3\n0\n3\n1\n4 1 2 0\n$EndElementData\n`,
];

export default {
  seeds: () => [...SEEDS.map((text) => Buffer.from(text)), Buffer.from(`\uFEFF${SEEDS[1]}`, 'utf16le')],
  run(bytes: Uint8Array) {
    for (const { name, points, steps, times } of parsePos(bytes)) {
      meaningOfName(name);
      assert.ok(points.length > 0 && steps.length > 0 && (!times || times.length === steps.length));
      for (const values of [points, ...steps]) {
        assert.ok(values.length === points.length && values.every(Number.isFinite));
      }
    }
  },
};
