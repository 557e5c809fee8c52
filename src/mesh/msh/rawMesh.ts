import { LIMITS } from '../../common/limits.js';
import { type FloatList, floatList, type IntList, intList } from '../numberList.js';
import type { ElementType } from './elementTypes.js';
import { Partitions } from './partitions.js';
import type { Scanner } from './scanner.js';

/** Past this, areas could overflow. */
const LARGEST_COORDINATE = 1e30;

/** What the file says of its curves, or of its surfaces. */
export class RawGroups {
  readonly names: Map<number, string> = new Map();
  /** The physical tags of each entity. MSH 2 has no entities: there the physical tag stands for one. */
  readonly physicalTags: Map<number, number[]> = new Map();
  /** The entity of each element. */
  readonly entities: IntList = intList();
}

/** The nodes and elements of a file of any version, as they come. */
export class RawMesh {
  /** x, y and z of each node. */
  readonly points: FloatList = floatList();
  /** Four node indices a surface element; a triangle's last is -1. */
  readonly cells: IntList = intList();
  /** The file's number for each surface element, for messages. */
  readonly cellTags: FloatList = floatList();
  /** Two node indices a line element. */
  readonly segments: IntList = intList();
  readonly curves: RawGroups = new RawGroups();
  readonly surfaces: RawGroups = new RawGroups();
  readonly partitions: Partitions = new Partitions();
  hasHigherOrder: boolean = false;
  quadrangles: number = 0;
  highestNodeTag: number = 0;
  /** So many of the first nodes have the tags 1, 2, 3 and so on, as Gmsh gives them. */
  nodesInOrder: number = 0;
  /** Of the others: node index plus one by tag, for tags that are about as dense. */
  private nodeOfSmallTag: Int32Array = new Int32Array(0);
  private readonly nodeOfLargeTag: Map<number, number> = new Map();
  private elementCount: number = 0;

  constructor(private readonly scanner: Scanner) {}

  expectNodes(count: number): void {
    const total = this.points.length / 3 + count;
    this.checkLimit(total, LIMITS.nodes, 'nodes');
    this.scanner.checkCount(count, 'nodes', 4);
    this.points.reserve(3 * count);
    if (this.nodeOfSmallTag.length === 0) this.nodeOfSmallTag = new Int32Array(2 * total + 1024);
  }

  expectElements(count: number): void {
    this.checkLimit(this.elementCount + count, LIMITS.elements, 'elements');
    this.scanner.checkCount(count, 'elements', 2);
    this.elementCount += count;
    this.cells.reserve(4 * count);
    this.cellTags.reserve(count);
    this.surfaces.entities.reserve(count);
  }

  /** Reads a node's x, y and z. */
  readNode(tag: number): void {
    const { scanner, points } = this;
    const node = points.length / 3;
    for (let axis = 0; axis < 3; axis++) {
      const value = scanner.double();
      if (!(Math.abs(value) < LARGEST_COORDINATE))
        throw scanner.error(`node ${tag} has the coordinate ${value}`);
      points.push(value);
    }
    if (tag > this.highestNodeTag) this.highestNodeTag = tag;
    const earlier = this.nodeOf(tag);
    if (earlier >= 0) {
      // Partitions and saved views repeat nodes, which does no harm if they agree.
      if ([0, 1, 2].every((axis) => points.values[3 * earlier + axis] === points.values[3 * node + axis]))
        return;
      throw scanner.error(`node ${tag} is given twice, at different places`);
    }
    if (node === this.nodesInOrder && tag === node + 1) this.nodesInOrder++;
    else if (tag >= 0 && tag < this.nodeOfSmallTag.length) this.nodeOfSmallTag[tag] = node + 1;
    else this.nodeOfLargeTag.set(tag, node);
  }

  /** Takes x, y and z of nodes that go on from `nodesInOrder`. */
  addNodesInOrder(points: Float64Array): void {
    this.points.extend(points.length).set(points);
    this.highestNodeTag = this.nodesInOrder += points.length / 3;
  }

  addCells(cells: Int32Array, tags: Float64Array, entity: number): void {
    this.cells.extend(cells.length).set(cells);
    this.cellTags.extend(tags.length).set(tags);
    this.surfaces.entities.extend(tags.length).fill(entity);
  }

  /** Reads an element's nodes, whose tags are sizes if `wide`, and keeps its corners. */
  readElement(tag: number, { corners, nodes }: ElementType, entity: number, wide: boolean): void {
    const { scanner } = this;
    const list = corners === 2 ? this.segments : this.cells;
    for (let at = 0; at < nodes; at++) {
      const nodeTag = wide ? scanner.size() : scanner.int();
      if (at >= corners || corners === 1) continue;
      const node = this.nodeOf(nodeTag);
      if (node < 0) throw scanner.error(`element ${tag} uses node ${nodeTag}, which is missing from $Nodes`);
      list.push(node);
    }
    if (corners === 2) this.curves.entities.push(entity);
    if (corners < 3) return;
    if (corners === 3) list.push(-1);
    else this.quadrangles++;
    if (nodes > corners) this.hasHigherOrder = true;
    this.cellTags.push(tag);
    this.surfaces.entities.push(entity);
  }

  groupsOf(dimension: number): RawGroups | undefined {
    return dimension === 1 ? this.curves : dimension === 2 ? this.surfaces : undefined;
  }

  private nodeOf(tag: number): number {
    if (tag >= 1 && tag <= this.nodesInOrder) return tag - 1;
    if (tag >= 0 && tag < this.nodeOfSmallTag.length) return this.nodeOfSmallTag[tag] - 1;
    return this.nodeOfLargeTag.get(tag) ?? -1;
  }

  private checkLimit(count: number, limit: number, items: string): void {
    if (count <= limit) return;
    throw this.scanner.error(
      `the file announces ${count} ${items}, more than the limit of ${limit}`,
      'Use a coarser mesh. If the mesh is not that large, the file is damaged: save it again.',
    );
  }
}
