import { formatPoint } from '../../common/format.js';
import type { MeshCase } from '../../io/case/case.js';
import { layOut } from '../../mesh/geometry/layout.js';

/** A share of the radius: more than rounding a position gives, and less than anyone means as a distance. */
const ON_SURFACE = 1e-3;

/**
 * Warns of a probe on the surface of a built-in strand. Its outline has the circle's area, and so weaves about
 * the circle: the probe may read either side, where "rohm strand" and a Gmsh mesh give the outer one.
 */
export function surfaceProbeNotices({ mesh, probes }: MeshCase): string[] {
  if (mesh.type !== 'geometry' || probes.length === 0) return [];
  const { strands, place } = layOut(mesh.geometry);
  for (const { name, centre, radius } of strands) {
    const [cx, cy] = place(centre);
    const probe = probes.find(
      ([x, y]) => Math.abs(((x - cx) ** 2 + (y - cy) ** 2) / radius ** 2 - 1) < 2 * ON_SURFACE,
    );
    if (probe) {
      return [
        `The probe at ${formatPoint(...probe)} lies on the surface of "${name}", where b jumps, and may read ` +
          'the field inside it. Move it out by 2 % of the radius for the field outside.',
      ];
    }
  }
  return [];
}
