import { InputError, withHints } from '../../common/errors.js';
import type { Model } from '../../fem/model.js';
import type { MeshCase } from '../../io/case/case.js';
import { fillFactorNotices } from '../../io/mesh/fillFactors.js';
import { loadMesh } from '../../io/mesh/loadMesh.js';
import type { Mesh } from '../../mesh/mesh.js';
import { assignMedia } from './assignMedia.js';
import { innermostRegions, regionLabel } from './regions.js';
import { surfaceProbeNotices } from './surfaceProbes.js';

/** The part of a case that does not depend on the field, and can serve many runs. */
export interface LoadedModel {
  model: Model;
  /** What reading the mesh had to say. */
  notices: string[];
  /** The label of the smallest region that holds a triangle; empty if none does. */
  regionAt(triangle: number): string;
}

export function loadModel(resolved: MeshCase): LoadedModel {
  try {
    const { mesh, notices } = loadMesh(resolved.mesh);
    const { boundary, symmetry } = resolved;
    const hasExactAreas = resolved.mesh.type === 'geometry';
    const model = { mesh, ...mediaOf(mesh, resolved.materials, notices), boundary, symmetry, hasExactAreas };
    let innermost: Int32Array | undefined;
    return {
      model,
      notices: [...notices, ...fillFactorNotices(resolved.mesh, model), ...surfaceProbeNotices(resolved)],
      regionAt: (triangle) => {
        innermost ??= innermostRegions(mesh);
        return innermost[triangle] < 0 ? '' : regionLabel(mesh.regions[innermost[triangle]]);
      },
    };
  } catch (error) {
    throw error instanceof InputError ? error.at(resolved.file) : error;
  }
}

/** Of a mesh with no regions, the reader may have said why. */
function mediaOf(
  mesh: Mesh,
  materials: MeshCase['materials'],
  notices: string[],
): ReturnType<typeof assignMedia> {
  try {
    return assignMedia(mesh, materials);
  } catch (error) {
    throw error instanceof InputError && mesh.regions.length === 0 ? withHints(error, notices) : error;
  }
}
