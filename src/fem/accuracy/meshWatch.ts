import type { Reals } from '../../common/arrays.js';
import { formatNumber, formatPoint } from '../../common/format.js';
import { Trial, Vector } from '../../kernels/layout.js';
import { centroid, type Mesh, nodePosition } from '../../mesh/mesh.js';
import { regionNamer } from '../../mesh/regions.js';
import type { CrossSection } from '../crossSection.js';
import type { Discretization } from '../discretization.js';
import { FieldView } from '../fieldView.js';
import type { ConvertibleRecords } from '../p1/records.js';
import type { Solution } from '../solution.js';
import type { Amplitudes } from '../pattern.js';
import { lackingArea } from './coarseOutlines.js';
import { estimateFieldError, type FieldError } from './fieldError.js';

/** What a mesh gets wrong. */
export interface MeshFaults {
  /** See `FieldError.share`. */
  fieldShare: number;
  /** See `FieldError.sourceShare`. */
  sourceShare: number;
  /** See `lackingArea`. */
  lackingArea: number;
  /** A sentence that says where to refine. */
  cure: string;
}

/** A state is kept if it is this many times as magnetized as the one kept before. */
const STRONGER = 2;

/** Judges the mesh by a strongly magnetized state of the run, since the last may have next to no field. */
export class MeshWatch {
  readonly lackingArea: number;
  private strength: number = 0;
  private readonly phi: Float64Array;
  private readonly magnetizations: Map<number, ConvertibleRecords> = new Map();
  /** Of the kept state, until it has been judged. */
  private amplitudes?: Amplitudes;
  private judged: FieldError = { share: 0, sourceShare: 0, triangle: 0 };

  constructor(private readonly discretization: Discretization) {
    this.lackingArea = lackingArea(discretization);
    this.phi = discretization.space.vector();
    discretization.laws.forEach(({ elements }, medium) =>
      this.magnetizations.set(medium, elements.convertibleRecords(Vector.SIZE)),
    );
  }

  /** Takes in the accepted state, with the size of its mean μ0·m. */
  observe(mean: number, { amplitudes, phi }: Solution): void {
    // In a coil the mean may vanish. Some of the elements then tell.
    const strength = this.discretization.windings.length > 0 ? this.inCoil() : mean;
    if (!(strength > STRONGER * this.strength)) return;
    this.strength = strength;
    this.amplitudes = amplitudes;
    const { laws, space } = this.discretization;
    space.scale(this.phi, 1, phi);
    laws.forEach(({ elements: { pairs, trials } }, medium) => {
      const kept = this.magnetizations.get(medium)?.view(trials.inSingles).byteOffset ?? 0;
      space.workspace.inShares('keepMagnetizations', pairs, trials.address, Number(trials.inSingles), kept);
    });
  }

  faults(): MeshFaults {
    const { share, sourceShare, triangle } = this.judge();
    const cure = refinementAdvice(this.discretization.section, triangle);
    return { fieldShare: share, sourceShare, lackingArea: this.lackingArea, cure };
  }

  saveState(): Float64Array {
    const { share, sourceShare, triangle } = this.judge();
    return Float64Array.of(this.strength, share, triangle, sourceShare);
  }

  restoreState([strength, share, triangle, sourceShare = 0]: Reals): void {
    this.strength = strength;
    this.judged = { share, sourceShare, triangle };
  }

  private inCoil(): number {
    const { laws, media } = this.discretization;
    let sum = 0;
    laws.forEach(({ elements: { count, trials } }, medium) => {
      for (let element = 0; media[medium].strands && element < count; element += Math.ceil(count / 50))
        sum +=
          Math.hypot(trials.get(element, Trial.M_X), trials.get(element, Trial.M_Y)) +
          1e-3 * Math.hypot(trials.get(element, Trial.H_X), trials.get(element, Trial.H_Y));
    });
    return sum;
  }

  private judge(): FieldError {
    const { discretization, amplitudes, phi } = this;
    if (!amplitudes) return this.judged;
    const magnetizations = new Map(
      Array.from(this.magnetizations, ([medium, { values }]) => [medium, values]),
    );
    const parts = [{ weight: 1, solution: { t: 0, amplitudes, phi }, magnetizations }];
    const view = new FieldView(discretization, () => ({ amplitudes, parts }));
    this.amplitudes = undefined;
    return (this.judged = estimateFieldError(view, amplitudes));
  }
}

/** A sentence that says to refine round a triangle. */
export function refinementAdvice({ mesh, hasExactAreas }: CrossSection, triangle: number): string {
  const region = regionNamer(mesh)(triangle);
  const place = formatPoint(centroid(mesh, triangle, 0), centroid(mesh, triangle, 1));
  const size = formatNumber(1e3 * longestSide(mesh, triangle), 2);
  const how = hasExactAreas ? 'Raise geometry.resolution: the error is largest' : 'Refine it';
  return `${how}${region && ` in "${region}"`} around ${place}, where elements are ${size} mm long.`;
}

function longestSide(mesh: Mesh, triangle: number): number {
  const points = [0, 1, 2].map((corner) => nodePosition(mesh, mesh.triangles[3 * triangle + corner]));
  return Math.max(
    ...points.map(([x, y], corner) =>
      Math.hypot(x - points[(corner + 1) % 3][0], y - points[(corner + 1) % 3][1]),
    ),
  );
}
