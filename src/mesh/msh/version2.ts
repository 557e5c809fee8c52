import type { BulkReader } from './bulkReader.js';
import { type ElementType, elementType } from './elementTypes.js';
import type { RawMesh } from './rawMesh.js';
import type { Scanner } from './scanner.js';

/** Counts are text even in a binary file. */
function readCount(scanner: Scanner): number {
  const count = scanner.textInteger();
  if (scanner.binary) scanner.line();
  return count;
}

export function readNodes2(scanner: Scanner, raw: RawMesh, parametric: boolean, bulk?: BulkReader): void {
  const count = readCount(scanner);
  raw.expectNodes(count);
  for (let node = 0; node < count; node++) {
    raw.readNode(scanner.int());
    if (!parametric) {
      node += bulk?.nodes(count - node - 1, true) ?? 0;
      continue;
    }
    const dimension = scanner.int();
    scanner.int();
    scanner.skipDoubles(dimension === 1 || dimension === 2 ? dimension : 0);
  }
}

export function readElements2(scanner: Scanner, raw: RawMesh, bulk?: BulkReader): void {
  const count = readCount(scanner);
  raw.expectElements(count);
  /** Returns the element's physical group. */
  const readTagsAndNodes = (tag: number, type: ElementType, tagCount: number): number => {
    scanner.checkCount(tagCount, 'element tags', 1);
    const physical = tagCount > 0 ? Math.abs(scanner.int()) | 0 : 0;
    // The entity and the number of partitions come next, then the partitions: negative where it is a ghost.
    for (let at = 1; at < tagCount; at++) {
      const partition = scanner.int();
      if (at < 3 || partition === 0 || type.corners < 3) continue;
      raw.partitions[partition > 0 ? 'held' : 'named'].add(Math.abs(partition));
    }
    const known = (type.corners === 2 ? raw.curves : raw.surfaces).physicalTags;
    if (physical !== 0 && !known.has(physical)) known.set(physical, [physical]);
    raw.readElement(tag, type, physical, false);
    return physical;
  };
  for (let left = count; left > 0;) {
    if (scanner.binary) {
      const type = elementType(scanner.int(), scanner);
      const run = scanner.int();
      const tagCount = scanner.int();
      if (run < 0 || run > left) throw scanner.error(`a block has ${run} elements, where ${left} are left`);
      for (let element = 0; element < run; element++) readTagsAndNodes(scanner.int(), type, tagCount);
      left -= run;
    } else {
      const [tag, type] = [scanner.int(), elementType(scanner.int(), scanner)];
      const physical = readTagsAndNodes(tag, type, scanner.int());
      left -=
        1 + (type.corners === 3 && type.nodes === 3 && bulk ? bulk.triangles(left - 1, physical, true) : 0);
    }
  }
}
