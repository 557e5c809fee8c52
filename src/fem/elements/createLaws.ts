import { InputError } from '../../common/errors.js';
import { hasReversibleCell } from '../../rohm/chain.js';
import { ChainLaw } from '../../rohm/chainLaw.js';
import { EmbeddedLaw } from '../../rohm/embeddedLaw.js';
import type { PointLaw } from '../../rohm/pointLaw.js';
import type { VectorSpace } from '../../solver/vectorSpace.js';
import type { Medium, Model, RohmMedium, SolverOptions } from '../model.js';
import type { Unknowns } from '../unknowns.js';
import type { ElementLaw } from './elementLaw.js';
import { ElementSet } from './elementSet.js';
import { KernelLaw } from './kernelLaw.js';
import { PlainLaw } from './plainLaw.js';

/** How many triangles each medium has. */
export function mediumSizes({ media, mediumOfTriangle }: Model): Int32Array {
  const sizes = new Int32Array(media.length);
  for (let triangle = 0; triangle < mediumOfTriangle.length; triangle++) sizes[mediumOfTriangle[triangle]]++;
  return sizes;
}

export function checkMedium(medium: Medium): void {
  if (medium.type === 'linear' || hasReversibleCell(medium.chain)) return;
  throw new InputError(
    `material ${medium.chain.name} has no cell with kappa = 0, so b does not respond to small changes of h and the finite-element matrix is singular`,
    {
      place: 'materials',
      cure: 'Give a cell with kappa = 0 the share of the strand that is not superconductor. "rohm strand" takes the chain as it is.',
    },
  );
}

/** The law in plain TypeScript, where the kernel does not cover the medium or is not wanted. */
export function plainLawOf(medium: RohmMedium, { law, tangent }: SolverOptions): PointLaw | undefined {
  if (law !== 'plain' && medium.chain.update === 'implicit') return undefined;
  return medium.type === 'block'
    ? EmbeddedLaw.block(medium.chain, medium.fillFactor, medium.mixing, tangent)
    : new ChainLaw(medium.chain, tangent);
}

/** A law for each ROHM medium that has triangles, by the medium's index. */
export function createLaws(
  model: Model,
  unknowns: Unknowns,
  space: VectorSpace,
  options: SolverOptions,
): Map<number, ElementLaw> {
  const lists = Array.from(mediumSizes(model), (size) => ({ triangles: new Int32Array(size), used: 0 }));
  for (const triangle of trianglesByUnknown(model, unknowns)) {
    const list = lists[model.mediumOfTriangle[triangle]];
    list.triangles[list.used++] = triangle;
  }
  const laws = new Map<number, ElementLaw>();
  model.media.forEach((medium, index) => {
    if (medium.type === 'linear' || lists[index].used === 0) return;
    const elements = new ElementSet(space, model.mesh, unknowns, lists[index].triangles);
    const plain = plainLawOf(medium, options);
    laws.set(
      index,
      plain ? new PlainLaw(elements, plain) : new KernelLaw(elements, medium, options.tangent ?? 'exact'),
    );
  });
  return laws;
}

/** All triangles, sorted by their lowest unknown, so that a pass over them walks through the vectors in order. */
function trianglesByUnknown({ mesh: { triangles } }: Model, { count, ofNode }: Unknowns): Int32Array {
  const lowest = new Int32Array(triangles.length / 3);
  const next = new Int32Array(count + 2);
  for (let at = 0; at < triangles.length; at += 3) {
    lowest[at / 3] = Math.min(ofNode[triangles[at]], ofNode[triangles[at + 1]], ofNode[triangles[at + 2]]);
    next[lowest[at / 3] + 1]++;
  }
  for (let unknown = 0; unknown <= count; unknown++) next[unknown + 1] += next[unknown];
  const sorted = new Int32Array(lowest.length);
  for (let triangle = 0; triangle < lowest.length; triangle++) sorted[next[lowest[triangle]]++] = triangle;
  return sorted;
}
