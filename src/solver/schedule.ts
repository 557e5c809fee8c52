import { solveCost, type Supernode } from './supernodes.js';

/** Whole subtrees for each part, which need nothing from each other, and the `trunk` that joins them. */
export interface Schedule {
  branches: Supernode[][];
  trunk: Supernode[];
}

/** How often, for each part, the heaviest subtree is split in search of a better balance. */
const SPLITS_PER_PART = 8;

/** Shares the supernodes out so that the trunk plus the slowest part is quick. Each list keeps their order. */
export function scheduleSupernodes(supernodes: readonly Supernode[], parts: number): Schedule {
  if (parts === 1) return { branches: [[...supernodes]], trunk: [] };
  const ownCost = (node: Supernode): number => solveCost(node.columnCount, node.rows.length);
  // Both by a supernode's first column.
  const columns = supernodes.reduce((sum, node) => sum + node.columnCount, 0);
  const subtreeCost = new Float64Array(columns);
  const partOf = new Int32Array(columns).fill(parts);
  const weight = (node: Supernode): number => subtreeCost[node.firstColumn];
  for (const node of supernodes) {
    subtreeCost[node.firstColumn] = node.children.reduce((sum, child) => sum + weight(child), ownCost(node));
  }

  let roots = supernodes.filter((node) => node.rows.length === 0);
  let best = { time: Infinity, roots, owners: [0] };
  for (let split = 0, trunkCost = 0; split <= SPLITS_PER_PART * parts && roots.length > 0; split++) {
    roots.sort((a, b) => weight(b) - weight(a));
    const loads = new Array<number>(parts).fill(0);
    const owners = roots.map((root) => {
      const lightest = loads.indexOf(Math.min(...loads));
      loads[lightest] += weight(root);
      return lightest;
    });
    const time = trunkCost + Math.max(...loads);
    if (time < best.time) best = { time, roots, owners };
    trunkCost += ownCost(roots[0]);
    roots = [...roots.slice(1), ...roots[0].children];
  }

  best.roots.forEach((root, index) => (partOf[root.firstColumn] = best.owners[index]));
  for (const node of supernodes.toReversed()) {
    const part = partOf[node.firstColumn];
    if (part < parts) for (const child of node.children) partOf[child.firstColumn] = part;
  }
  const lists = Array.from({ length: parts + 1 }, (): Supernode[] => []);
  for (const node of supernodes) lists[partOf[node.firstColumn]].push(node);
  // Vectors are shared out by index too, so in this order a thread mostly meets the same entries.
  const middle = (nodes: Supernode[]): number => nodes.at(nodes.length >> 1)?.firstColumn ?? 0;
  return { branches: lists.slice(0, parts).sort((a, b) => middle(a) - middle(b)), trunk: lists[parts] };
}
