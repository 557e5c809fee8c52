import { formatNumber } from '../../common/format.js';
import type { Model } from '../../fem/model.js';
import { layOut } from '../../mesh/geometry/layout.js';
import type { MeshSource } from '../case/case.js';

/** Lets a fill factor through that was rounded to three digits. */
const TOLERANCE = 1e-3;

/**
 * The fill factor of each block made with `asBlock`, as sentences.
 * Given a model, only of those whose material has another one.
 */
export function fillFactorNotices(source: MeshSource, model?: Model): string[] {
  if (source.type !== 'geometry') return [];
  const { strands, blocks } = layOut(source.geometry);
  return blocks.flatMap(({ name, filling }, block) => {
    if (!filling) return [];
    const fact = `Region "${name}" stands for ${filling.strands} strands, so its fillFactor is ${formatNumber(filling.fillFactor, 5)}`;
    if (!model) return [`${fact}.`];
    const medium =
      model.media[model.mediumOfTriangle[model.mesh.regions[strands.length + block].triangles[0]]];
    if (medium.type === 'linear') return [];
    const given = medium.type === 'block' ? medium.fillFactor : 1;
    if (Math.abs(given - filling.fillFactor) <= TOLERANCE) return [];
    return [
      `${fact}, but its material has ${formatNumber(given, 5)}. The losses are those of another winding.`,
    ];
  });
}
