import { InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';

/** No triangle has a smaller angle, in degrees. The margin over 20 outlasts any round-off. */
export const SMALLEST_ANGLE: number = 20.2;

/** The longest edge along a narrow gap, over its width, that still leaves the triangles across it that angle. */
export const GAP_ASPECT: number = 2.5;

/** How large triangles may be. Lengths are in strand radii; a growth is size gained over distance gone. */
export interface Sizing {
  /** Edges on a strand's outline, away from other bodies. */
  strandEdge: number;
  /** The air between strands that touch: two circles meet in a cusp, which no good triangle fits. */
  contactGap: number;
  /** Edges where strands are nearest, over the length of the narrows, sqrt(gap * radius). */
  narrowsEdge: number;
  /** Inside a strand, where the field is nearly uniform and triangles cost the most. */
  strandGrowth: number;
  /** Elsewhere near an outline. */
  nearGrowth: number;
  /** Far into the air, where the reaction field falls as a power of the distance. */
  farGrowth: number;
  /** How much coarser the far air starts from a strand in a crowd. */
  crowdFactor: number;
  /** Edges on a block's outline, over the square root of its area. */
  blockEdge: number;
  /** On the circle that bounds the air. */
  outerNodes: number;
}

export function sizingAt(resolution: number, strands: number): Sizing {
  // A few strands run in no time, and are what gets compared with exact answers.
  const edgesRoundStrand = strands <= 4 ? 88 : 64;
  return {
    strandEdge: (2 * Math.PI) / edgesRoundStrand / resolution,
    contactGap: 0.003 / resolution ** 2,
    narrowsEdge: 0.6 / resolution,
    strandGrowth: 0.55 / resolution,
    nearGrowth: 0.22 / resolution,
    farGrowth: 0.1 / resolution,
    crowdFactor: 3,
    blockEdge: 1 / 16 / resolution,
    outerNodes: 4 * Math.round(Math.min(32, Math.max(16, 16 * resolution))),
  };
}

/**
 * Places along a length, from 0 up to but not including its end, about `sizeAt` apart and never further.
 * `sizeAt` must change slowly over its own value.
 */
export function divide(length: number, sizeAt: (along: number) => number): number[] {
  const samples = [0];
  const counts = [0];
  for (let along = 0; along < length;) {
    const step = Math.min(sizeAt(along) / 4, length - along);
    counts.push(counts[counts.length - 1] + step / sizeAt(along + step / 2));
    along = step === length - along ? length : along + step;
    samples.push(along);
    checkNodeCount(samples.length);
  }
  const total = counts[counts.length - 1];
  const pieces = Math.max(1, Math.ceil(total - 1e-6));
  let sample = 0;
  return Array.from({ length: pieces }, (_, piece) => {
    const count = (piece * total) / pieces;
    while (counts[sample + 1] < count) sample++;
    const share = (count - counts[sample]) / (counts[sample + 1] - counts[sample]);
    return samples[sample] + share * (samples[sample + 1] - samples[sample]);
  });
}

export function checkNodeCount(nodes: number): void {
  if (nodes <= LIMITS.nodes) return;
  throw new InputError(`the mesh would have more than ${LIMITS.nodes} nodes, which is the limit`, {
    cure: 'Lower "resolution", widen the narrowest gaps, or mesh windings as blocks with "asBlock: true".',
  });
}
