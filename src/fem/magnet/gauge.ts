import { MU0 } from '../../common/physics.js';
import { triangleArea } from '../../mesh/mesh.js';
import { visitCurrent } from '../coils/winding.js';
import type { Discretization } from '../discretization.js';
import type { ElementFields } from '../elementFields.js';
import { integralOfProduct } from '../p1/assembler.js';
import { type Amplitudes, appliedField } from '../pattern.js';

/** The flux and the energy of the windings of a mesh, per metre. Each is a part from the sources and one from the media. */
export class Gauge {
  /** For each winding, the flux of 1 T along x and along y, Wb/m. */
  private readonly appliedFlux: number[][];

  constructor(private readonly discretization: Discretization) {
    const { section, conditions, windings } = discretization;
    // The vector potential is 0 here. That matters only to a winding whose current does not return in the mesh.
    const [x0, y0] = conditions.mirrors.find(({ field }) => field === 'tangential')?.point ??
      conditions.ring?.centre ?? [0, 0];
    this.appliedFlux = windings.map(({ conductors }) => {
      const flux = [0, 0];
      visitCurrent(section.mesh, conductors, (_, x, y, current) => {
        flux[0] += current * (y - y0);
        flux[1] -= current * (x - x0);
      });
      return flux;
    });
  }

  /**
   * What the media add to the flux of each winding (Wb/m), and then to the energy (J/m), in a solved state. The
   * strands' stored energy is left out.
   */
  ofMedia(amplitudes: Amplitudes, fields: ElementFields): number[] {
    const { section, windings, patterns } = this.discretization;
    const { m, coupling } = fields;
    const sums = windings.map(
      ({ h }) =>
        integralOfProduct(section.mesh, m, h) + (coupling ? integralOfProduct(section.mesh, coupling, h) : 0),
    );
    let energy = energyOfMedia(this.discretization, fields, ...appliedField(patterns, amplitudes));
    windings.forEach(({ index }, k) => (energy += (amplitudes[index] * sums[k]) / 2));
    return [...windings.map(({ gain }, k) => (gain * sums[k]) / MU0), energy / MU0];
  }

  /** The same for the sources in empty space. The energy is that of the windings alone. */
  ofSources(amplitudes: Amplitudes): number[] {
    const { windings, patterns } = this.discretization;
    const [x, y] = appliedField(patterns, amplitudes);
    let energy = 0;
    const fluxes = windings.map(({ gain, overlaps, index }, k) => {
      const own = windings.reduce((sum, other, l) => sum + overlaps[l] * amplitudes[other.index], 0) / MU0;
      energy += (amplitudes[index] * own) / 2;
      return gain * own + x * this.appliedFlux[k][0] + y * this.appliedFlux[k][1];
    });
    return [...fluxes, energy];
  }
}

/** The field's own ∫ h²/2 is half of Σ I·Φ, with that of the coupling currents, less ∫ h·m/2. This has all but Σ I·Φ. */
function energyOfMedia(
  { media, section: { mesh, mediumOfTriangle } }: Discretization,
  { h, m, b, coupling }: ElementFields,
  appliedX: number,
  appliedY: number,
): number {
  let energy = 0;
  for (let at = 0; at < m.length; at += 2) {
    const cx = coupling ? coupling[at] : 0;
    const cy = coupling ? coupling[at + 1] : 0;
    if (m[at] === 0 && m[at + 1] === 0 && cx === 0 && cy === 0) continue;
    const ofField =
      cx * (b[at] - appliedX) +
      cy * (b[at + 1] - appliedY) -
      m[at] * (h[at] - appliedX) -
      m[at + 1] * (h[at + 1] - appliedY);
    const held = media[mediumOfTriangle[at >> 1]].heldEnergy(h[at], h[at + 1], m[at], m[at + 1]);
    energy += triangleArea(mesh, at >> 1) * (ofField / 2 + held);
  }
  return energy;
}
