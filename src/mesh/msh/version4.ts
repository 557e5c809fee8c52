import type { BulkReader } from './bulkReader.js';
import { elementType } from './elementTypes.js';
import type { RawMesh } from './rawMesh.js';
import type { Scanner } from './scanner.js';

// `early` is MSH 4.0. It differs from 4.1 in the order of some fields, and has ints where 4.1 has sizes.

function readInts(scanner: Scanner, count: number, items: string): number[] {
  return Array.from({ length: scanner.checkCount(count, items, 1) }, () => scanner.int());
}

export function readEntities(scanner: Scanner, raw: RawMesh, early: boolean, partitioned: boolean): void {
  const partitionCount = (): number => (early ? scanner.int() : scanner.size());
  if (partitioned) {
    raw.partitions.announced = partitionCount();
    readInts(scanner, 2 * partitionCount(), 'ghost entities');
  }
  const counts = [0, 1, 2, 3].map(() => scanner.checkCount(scanner.size(), 'entities', 5));
  counts.forEach((count, dimension) => {
    for (let entity = 0; entity < count; entity++) {
      const tag = scanner.int();
      let parentDimension = dimension;
      if (partitioned) {
        parentDimension = scanner.int();
        scanner.int();
        for (const partition of readInts(scanner, partitionCount(), 'partitions'))
          raw.partitions[dimension === 2 ? 'held' : 'named'].add(partition);
      }
      scanner.skipDoubles(dimension === 0 && !early ? 3 : 6);
      // A negative tag only reverses the orientation.
      const physicalTags = new Set(readInts(scanner, scanner.size(), 'physical tags').map(Math.abs));
      if (dimension > 0) readInts(scanner, scanner.size(), 'bounding entities');
      // The cut between two partitions inherits the tags of its surface, yet is no physical curve.
      if (parentDimension === dimension)
        raw.groupsOf(dimension)?.physicalTags.set(tag | 0, [...physicalTags]);
    }
  });
}

interface Block {
  dimension: number;
  entity: number;
  /** For nodes, whether they are parametric; for elements, their type. */
  kind: number;
  count: number;
}

/** The header of each block in turn. The caller reads a block's entries before it asks for the next. */
function* blocksOf(scanner: Scanner, early: boolean, expect: (total: number) => void): Generator<Block> {
  const blocks = scanner.size();
  const total = scanner.size();
  expect(total);
  scanner.checkCount(blocks, 'blocks', 4);
  // The least and the greatest tag follow, which are not needed.
  if (!early) for (let skipped = 0; skipped < 2; skipped++) scanner.size();
  let left = total;
  for (let block = 0; block < blocks; block++) {
    const [first, second, kind, count] = [scanner.int(), scanner.int(), scanner.int(), scanner.size()];
    if (count < 0 || count > left) {
      throw scanner.error(`a block of $${scanner.section} has ${count} entries, where ${left} are left`);
    }
    left -= count;
    yield { dimension: early ? second : first, entity: early ? first : second, kind, count };
  }
}

export function readNodes4(scanner: Scanner, raw: RawMesh, early: boolean, bulk?: BulkReader): void {
  for (const { dimension, kind, count } of blocksOf(scanner, early, (total) => raw.expectNodes(total))) {
    if (dimension < 0 || dimension > 3) throw scanner.error(`a block of nodes has dimension ${dimension}`);
    const parameters = kind === 0 || (early && dimension === 3) ? 0 : dimension;
    const tags = new Float64Array(early ? 0 : count);
    let isUsual = parameters === 0;
    for (let node = 0; node < tags.length; node++)
      if ((tags[node] = scanner.size()) !== raw.nodesInOrder + node + 1) isUsual = false;
    for (let node = 0; node < count; node++) {
      raw.readNode(early ? scanner.int() : tags[node]);
      scanner.skipDoubles(parameters);
      if (isUsual && bulk) node += bulk.nodes(count - node - 1, early);
    }
  }
}

export function readElements4(scanner: Scanner, raw: RawMesh, early: boolean, bulk?: BulkReader): void {
  for (const { entity, kind, count } of blocksOf(scanner, early, (total) => raw.expectElements(total))) {
    if (count === 0) continue;
    const type = elementType(kind, scanner);
    for (let element = 0; element < count; element++) {
      raw.readElement(early ? scanner.int() : scanner.size(), type, entity, !early);
      if (type.corners === 3 && type.nodes === 3 && bulk)
        element += bulk.triangles(count - element - 1, entity, false);
    }
  }
}
