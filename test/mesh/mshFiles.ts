// Writes small MSH files for tests, from the format's description and with none of the product's code.

export interface Element {
  /** Gmsh's number: 1 line, 2 triangle, 3 quadrangle. */
  type: number;
  nodes: number[];
  /** A physical tag, which is also the entity's. */
  group: number;
}

export interface FileMesh {
  nodes: [tag: number, x: number, y: number, z?: number][];
  elements: Element[];
  names?: [dimension: number, tag: number, name: string][];
}

export interface Flavour {
  version: '2.2' | '4' | '4.1';
  binary?: boolean;
  bigEndian?: boolean;
  sizeBytes?: 4 | 8;
}

export const FLAVOURS: Flavour[] = [
  ...(['2.2', '4', '4.1'] as const).flatMap((version) => [
    { version },
    { version, binary: true },
    { version, binary: true, bigEndian: true },
  ]),
  { version: '4.1', binary: true, sizeBytes: 4 },
];

export function mshFile({ nodes, elements, names = [] }: FileMesh, flavour: Flavour = { version: '2.2' }) {
  const { version, binary = false, bigEndian = false, sizeBytes = 8 } = flavour;
  const chunks: Buffer[] = [];
  const text = (content: string) => chunks.push(Buffer.from(content));
  const writer =
    (length: number, write: (buffer: Buffer, value: number) => void) =>
    (...values: number[]) => {
      for (const value of values) {
        if (!binary) text(`${value} `);
        else {
          const buffer = Buffer.alloc(length);
          write(buffer, value);
          chunks.push(bigEndian ? buffer.reverse() : buffer);
        }
      }
    };
  const int = writer(4, (buffer, value) => buffer.writeInt32LE(value));
  const double = writer(8, (buffer, value) => buffer.writeDoubleLE(value));
  const size = sizeBytes === 4 ? int : writer(8, (buffer, value) => buffer.writeBigUInt64LE(BigInt(value)));
  const endLine = () => binary || text('\n');
  const section = (name: string, body: () => void) => {
    text(`$${name}\n`);
    body();
    text(`${binary ? '\n' : ''}$End${name}\n`);
  };
  const dimensionOf = ({ type }: Element) => (type === 1 ? 1 : 2);

  section('MeshFormat', () => {
    text(`${version} ${Number(binary)} ${sizeBytes}\n`);
    if (binary) int(1);
  });
  const nameLines = names.map(([dimension, tag, name]) => `${dimension} ${tag} "${name}"\n`);
  section('PhysicalNames', () => text(`${names.length}\n${nameLines.join('')}`));
  if (version === '2.2') {
    section('Nodes', () => {
      text(`${nodes.length}\n`);
      for (const [tag, x, y, z = 0] of nodes) {
        int(tag);
        double(x, y, z);
        endLine();
      }
    });
    section('Elements', () => {
      text(`${elements.length}\n`);
      elements.forEach(({ type, nodes, group }, at) => {
        int(...(binary ? [type, 1, 2, at + 1] : [at + 1, type, 2]), group, group, ...nodes);
        endLine();
      });
    });
    return Buffer.concat(chunks);
  }

  const early = version === '4';
  const tagged = early ? int : size;
  const blockHeader = (dimension: number, entity: number, kind: number, count: number) => {
    int(...(early ? [entity, dimension] : [dimension, entity]), kind);
    size(count);
    endLine();
  };
  section('Entities', () => {
    const [curves, surfaces] = [1, 2].map((dimension) => [
      ...new Set(elements.filter((element) => dimensionOf(element) === dimension).map(({ group }) => group)),
    ]);
    size(0, curves.length, surfaces.length, 0);
    for (const group of [...curves, ...surfaces]) {
      int(group);
      double(0, 0, 0, 1, 1, 0);
      size(1);
      int(group);
      size(0);
      endLine();
    }
  });
  section('Nodes', () => {
    size(1, nodes.length, ...(early ? [] : [1, nodes.length]));
    blockHeader(2, 1, 0, nodes.length);
    if (!early) size(...nodes.map(([tag]) => tag));
    for (const [tag, x, y, z = 0] of nodes) {
      if (early) int(tag);
      double(x, y, z);
      endLine();
    }
  });
  section('Elements', () => {
    size(elements.length, elements.length, ...(early ? [] : [1, elements.length]));
    elements.forEach((element, at) => {
      blockHeader(dimensionOf(element), element.group, element.type, 1);
      tagged(at + 1, ...element.nodes);
      endLine();
    });
  });
  return Buffer.concat(chunks);
}

/** A mesh from corner lists, one an element, each with its group. Equal points of one `weld` class share a node. */
export function fromPolygons(polygons: { points: number[][]; group?: number; weld?: number }[]): FileMesh {
  const tags = new Map<string, number>();
  const nodes: FileMesh['nodes'] = [];
  const elements = polygons.map(({ points, group = 1, weld = 0 }) => ({
    type: points.length - 1,
    group,
    nodes: points.map(([x, y, z]) => {
      const key = [weld, x, y, z].join();
      if (!tags.has(key)) tags.set(key, nodes.push([nodes.length + 1, x, y, z]));
      return tags.get(key)!;
    }),
  }));
  return {
    nodes,
    elements,
    names: [
      [2, 1, 'strand'],
      [2, 2, 'air'],
    ],
  };
}

export const square = (x: number, y: number, side = 1) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];

/** A strand and its air, one unit square each, with the strand's left side as a curve. */
export function twoSquares(): FileMesh {
  const mesh = fromPolygons([
    { points: square(0, 0) },
    {
      points: [
        [1, 0],
        [2, 0],
        [2, 1],
      ],
      group: 2,
    },
    {
      points: [
        [1, 0],
        [1, 1],
        [2, 1],
      ],
      group: 2,
    },
    {
      points: [
        [0, 0],
        [0, 1],
      ],
      group: 1,
    },
  ]);
  mesh.names!.push([1, 1, 'left side']);
  return mesh;
}
