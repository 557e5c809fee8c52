import { InputError } from '../common/errors.js';
import { formatBytes } from '../common/format.js';
import { LIMITS } from '../common/limits.js';
import type { Host } from '../kernels/host.js';
import { SMALLER_PROBLEM, WORKSPACE_LIMIT } from '../kernels/workspace.js';
import { nodeCount } from '../mesh/mesh.js';
import { mediumSizes, plainLawOf } from './elements/createLaws.js';
import { Frozen, Shape, Slope, Totals, Trial } from './elements/records.js';
import type { Model, SolverOptions } from './model.js';

/** With fewer, a thread costs more to start and to keep in step than it saves. */
const NODES_PER_THREAD = 5000;
/** Memory bandwidth and the serial trunk of the factor leave little to gain past this. */
const DEFAULT_THREADS = 8;
const ELEMENT_SLOTS = Shape.slots + Trial.slots + Slope.slots + Frozen.slots + Totals.slots;

/** As many as asked for; by default as many as the machine has and the mesh can use. */
export function chooseThreads(model: Model, asked: number | undefined, host: Host): number {
  if (asked !== undefined && !(Number.isInteger(asked) && asked >= 1 && asked <= LIMITS.threads)) {
    throw new InputError(`must be a whole number from 1 to ${LIMITS.threads}, not ${asked}`, {
      place: 'threads',
    });
  }
  return (
    asked ??
    Math.max(1, Math.min(host.cores, DEFAULT_THREADS, Math.floor(nodeCount(model.mesh) / NODES_PER_THREAD)))
  );
}

/** Bytes of kernel memory that a run takes. `openNodes` lie on an open boundary. */
export function estimateWorkspace(
  model: Model,
  options: SolverOptions,
  threads: number,
  openNodes: number,
): number {
  const nodes = nodeCount(model.mesh);
  const sizes = mediumSizes(model);
  const elements = model.media.reduce((bytes, medium, index) => {
    if (medium.type === 'linear') return bytes;
    const history = plainLawOf(medium, options)?.stateSize ?? 2 * medium.chain.cells.length;
    return bytes + 8 * (ELEMENT_SLOTS + history) * sizes[index];
  }, 0);
  // Nested dissection of a plane mesh fills in n·log n entries, and its largest front is some 2·√n wide.
  const factor = 4 * nodes * 4.2 * Math.log2(nodes);
  const vectorsAndMatrices = nodes * (480 + 70 * threads);
  const openBoundary = (40 + 10 * threads) * openNodes ** 2;
  return elements + factor + vectorsAndMatrices + openBoundary;
}

/** Refuses a run that would not fit, before it has cost anything. Returns `estimateWorkspace`. */
export function checkCapacity(
  model: Model,
  options: SolverOptions,
  threads: number,
  openNodes: number,
  host: Host,
): number {
  const nodes = nodeCount(model.mesh);
  const workspace = estimateWorkspace(model, options, threads, openNodes);
  // The mesh, its topology, and Node itself.
  const total = workspace + 400 * nodes + 2 ** 26;
  const refuse = (need: number, limit: string): never => {
    const size = `${nodes} nodes${openNodes > 0 ? `, ${openNodes} of them on the open boundary` : ''}`;
    throw new InputError(`this run (${size}) needs about ${formatBytes(need)} of memory, and ${limit}`, {
      place: 'mesh',
      cure: SMALLER_PROBLEM,
    });
  };
  if (workspace > WORKSPACE_LIMIT) refuse(workspace, 'WebAssembly allows the solver 4 GiB');
  if (total > host.memory) refuse(total, `this process may use ${formatBytes(host.memory)}`);
  return workspace;
}
