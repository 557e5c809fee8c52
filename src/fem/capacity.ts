import { InputError } from '../common/errors.js';
import { formatBytes } from '../common/format.js';
import type { Host } from '../kernels/host.js';
import { SMALLER_PROBLEM, WORKSPACE_LIMIT } from '../kernels/memory.js';
import { nodeCount } from '../mesh/mesh.js';
import { type CrossSection, mediumSizes, type SolverOptions } from './crossSection.js';
import { MediumElements } from './media/elementLaw.js';
import { mediumOf } from './media/kinds.js';

/** With fewer, a thread costs more to start and to keep in step than it saves. */
const NODES_PER_THREAD = 5000;
/** Memory bandwidth and the serial trunk of the factor leave little to gain past this. */
const DEFAULT_THREADS = 8;

/** As many as the host has and the mesh can use. */
export function chooseThreads({ mesh }: CrossSection, host: Host): number {
  return Math.max(1, Math.min(host.cores, DEFAULT_THREADS, Math.floor(nodeCount(mesh) / NODES_PER_THREAD)));
}

/** A compact factor is no faster, and may cost an iteration, so it serves only where memory counts. */
export const hasCompactFactor = (nodes: number): boolean => nodes >= 500_000;

/** Bytes of kernel memory that a run takes. `openNodes` lie on an open boundary. */
export function estimateWorkspace(
  section: CrossSection,
  options: SolverOptions,
  threads: number,
  openNodes: number,
): number {
  const nodes = nodeCount(section.mesh);
  const sizes = mediumSizes(section);
  const elements = section.media.reduce((bytes, data, index) => {
    const { law } = mediumOf(data);
    return law ? bytes + (MediumElements.BYTES + 8 * law.stateSize(options)) * sizes[index] : bytes;
  }, 0);
  const vectors = nodes * (215 + 50 * threads);
  const openBoundary = (40 + 10 * threads) * openNodes ** 2;
  return elements + meshAndFactorBytes(nodes) + vectors + openBoundary;
}

/** What a run reserves before its elements: the mesh, the matrix and the factor. */
export function meshAndFactorBytes(nodes: number): number {
  // Nested dissection of a plane mesh fills in n·log n entries, and its largest front is some 2·√n wide.
  return nodes * (140 + (hasCompactFactor(nodes) ? 2.4 : 4) * 4.2 * Math.log2(nodes));
}

/** Refuses a run that would not fit, before it has cost anything. Returns `estimateWorkspace`. */
export function checkCapacity(
  section: CrossSection,
  options: SolverOptions,
  threads: number,
  openNodes: number,
  host: Host,
): number {
  const nodes = nodeCount(section.mesh);
  const workspace = estimateWorkspace(section, options, threads, openNodes);
  // The mesh, its topology, and Node itself.
  const total = workspace + 300 * nodes + 2 ** 26;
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
