import { InputError } from '../common/errors.js';
import type { Host } from '../kernels/host.js';
import { Workspace } from '../kernels/workspace.js';
import { nodeCount } from '../mesh/mesh.js';
import { triangleNeighbours } from '../mesh/topology.js';
import { Cholesky } from '../solver/cholesky.js';
import { Gmres } from '../solver/gmres.js';
import { VectorSpace } from '../solver/vectorSpace.js';
import { type BoundaryConditions, resolveBoundary } from './boundary/conditions.js';
import { addExteriorStiffness } from './boundary/exterior.js';
import type { Vec2 } from '../common/physics.js';
import { CableCurrents } from './cables/cableCurrents.js';
import { findCables } from './cables/findCables.js';
import { type ModeDemand, modesOf } from './cables/modes.js';
import { type EmptySpace, type WindingField, windingFields } from './coils/windingField.js';
import { checkCapacity, chooseThreads, hasCompactFactor, meshAndFactorBytes } from './capacity.js';
import { type CrossSection, mediumSizes, type SolverOptions } from './crossSection.js';
import { type ElementLaw, MediumElements } from './media/elementLaw.js';
import { mediumOf } from './media/kinds.js';
import type { Medium } from './media/medium.js';
import { addDense, addLoad, assembleStiffness, type Stiffness } from './p1/assembler.js';
import { trianglesByLabel } from './p1/elementSet.js';
import { PlacedMesh } from './p1/placedMesh.js';
import { numberUnknowns, type Unknowns } from './p1/unknowns.js';
import { isUniform, type Pattern, patternIn, type Winding } from './pattern.js';
import { findPieces, type MeasuredPieces } from './findPieces.js';

const MAX_KRYLOV_ITERATIONS = 12;
/** What is left of a winding's divergence is a charge that the harmonics do not know of. */
const EMPTY_SPACE_RESIDUAL = 1e-12;

/**
 * A cross section as the solver holds it. With h_s the sources' field and h = h_s + grad φ, the residual
 * ∫ (b − h_s)·grad N is matrix·φ + loads·amplitudes + ∫ m·grad N, where the laws give m.
 */
export interface Discretization {
  section: CrossSection;
  media: readonly Medium[];
  patterns: readonly Pattern[];
  /** The patterns that are not uniform, each with the index of its amplitude. */
  windings: (WindingField & { index: number })[];
  cables?: CableCurrents;
  /** By triangle, 1 where a winding's or a cable's current may flow. None if there are neither. */
  carriesCurrent?: Uint8Array;
  /** They are found when first asked for. */
  pieces: () => MeasuredPieces;
  /** Results cover this many copies of the mesh: more than 1 where the mesher has left out mirror images. */
  reportedCopies: number;
  /** See `triangleNeighbours`. */
  neighbours: Int32Array;
  conditions: BoundaryConditions;
  placedMesh: PlacedMesh;
  unknowns: Unknowns;
  space: VectorSpace;
  /** ∫ permeability·grad N·grad N, and the air beyond an open boundary. */
  matrix: Stiffness;
  /** For any matrix with the pattern of that one. */
  cholesky: Cholesky;
  gmres: Gmres;
  /** ∫ (permeability − 1)·pattern·grad N for each pattern. None if all permeabilities are 1. */
  loads: Float64Array[];
  /** By the index of their medium. */
  laws: Map<number, ElementLaw>;
  /** That of the section. This and the next lie in the workspace. */
  mediumOfTriangle: Int32Array;
  /** Each triangle's place in the elements of its law, or −1. */
  elementOfTriangle: Int32Array;
}

/** A winding that has its field on this mesh already keeps it. The caller must close `space.workspace`. */
export function discretize(
  section: CrossSection,
  patterns: readonly Pattern[],
  options: SolverOptions & { threads?: number; modes?: ModeDemand },
  host: Host,
): Discretization {
  const { mesh } = section;
  const media = section.media.map(mediumOf);
  for (const { law } of media) law?.check();
  const threads = options.threads ?? chooseThreads(section, host);
  checkCapacity(section, options, threads, 0, host);
  const neighbours = section.neighbours ?? triangleNeighbours(mesh);
  const coils = patterns.filter((pattern): pattern is Winding => !isUniform(pattern));
  // No flux leaves a yoke that the mesh ends on; a wall of constant potential would draw it out.
  const conditions = resolveBoundary(section, neighbours, coils.length > 0 ? 'flux' : 'dirichlet');
  let found: MeasuredPieces | undefined;
  const pieces = (): MeasuredPieces => (found ??= findPieces(section, media, coils, neighbours));
  const cables = (
    media.some(({ coupling }) => coupling) ? findCables(section, media, pieces(), conditions.mirrors) : []
  ).map((cable) => ({
    ...cable,
    ...modesOf(mesh, neighbours, cable, options.modes ?? { tolerance: 1e-3, frequency: 0 }),
  }));
  const openNodes = conditions.type === 'open' ? [...new Set(conditions.outerEdges)] : [];

  // The threads start up while the unknowns are ordered.
  const workspace = new Workspace(
    threads,
    host,
    checkCapacity(section, options, threads, openNodes.length, host),
    meshAndFactorBytes(nodeCount(mesh)),
  );
  try {
    const placedMesh = new PlacedMesh(workspace, mesh);
    const mediumOfTriangle = workspace.place(section.mediumOfTriangle);
    const unknowns = numberUnknowns(placedMesh, conditions.fixedNodes, openNodes);
    if (unknowns.count === 0) {
      throw new InputError('every node lies on the boundary, so there is nothing to solve', {
        place: 'mesh',
        cure: 'Use a finer mesh.',
      });
    }
    const modes = cables.reduce((count, cable) => count + cable.modes.length, 0);
    const space = new VectorSpace(workspace, unknowns.count, modes);

    const stiffness = (coefficients: Float64Array): Stiffness => {
      const assembled = assembleStiffness(placedMesh, unknowns, mediumOfTriangle, coefficients);
      if (conditions.type === 'open' && conditions.ring) {
        addExteriorStiffness(conditions.ring, 2 ** conditions.mirrors.length, (row, column, value) =>
          addDense(assembled, unknowns, row, column, value),
        );
      }
      return assembled;
    };
    const permeabilities = Float64Array.from(media, ({ permeability }) => permeability);
    const matrix = stiffness(permeabilities);
    const cholesky = new Cholesky(space, matrix, unknowns.blockEnds, hasCompactFactor(nodeCount(mesh)));
    const gmres = new Gmres(space, MAX_KRYLOV_ITERATIONS);
    const emptySpace = (): EmptySpace => {
      const vacuum = permeabilities.every((value) => value === 1)
        ? matrix
        : stiffness(permeabilities.map(() => 1));
      const [x, load] = [space.vector(), space.vector()];
      cholesky.factorize(vacuum.values);
      const solve: EmptySpace['solve'] = (fill) => {
        fill(load.fill(0));
        gmres.solveFully(
          x,
          load,
          (target, vector) => space.multiplyAndCollect(target, vacuum, vector),
          (target, vector) => cholesky.solve(target, vector),
          EMPTY_SPACE_RESIDUAL,
        );
        return x;
      };
      return { mesh, neighbours, conditions, unknowns, solve };
    };
    const fields = coils.every((coil): coil is WindingField => 'h' in coil)
      ? coils
      : windingFields(coils, emptySpace());
    const windings = fields.map((field, k) => ({ ...field, index: patterns.indexOf(coils[k]) }));
    const solved = patterns.map(
      (pattern, index) => windings.find((own) => own.index === index) ?? (pattern as Vec2),
    );

    const susceptibilities = permeabilities.map((permeability) => permeability - 1);
    const loads = (susceptibilities.some(Boolean) ? solved : []).map((pattern) =>
      addLoad(space.vector(), mesh, unknowns, mediumOfTriangle, susceptibilities, (triangle) =>
        patternIn(pattern, triangle),
      ),
    );

    const laws = new Map<number, ElementLaw>();
    const elementOfTriangle = workspace.integers(mediumOfTriangle.length).fill(-1);
    trianglesByLabel(placedMesh, unknowns, mediumOfTriangle, mediumSizes(section)).forEach(
      (triangles, index) => {
        const { law } = media[index];
        if (!law || triangles.length === 0) return;
        laws.set(
          index,
          law.create(
            new MediumElements(space, placedMesh, unknowns, triangles, windings, cables.length > 0),
            options,
          ),
        );
        for (let element = 0; element < triangles.length; element++)
          elementOfTriangle[triangles[element]] = element;
      },
    );
    const carriers = [
      ...coils.flatMap(({ conductors }) => conductors.map(({ triangles }) => triangles)),
      ...cables.map(({ support }) => support),
    ];
    const carriesCurrent = carriers.length > 0 ? new Uint8Array(mediumOfTriangle.length) : undefined;
    for (const triangles of carriers)
      triangles.forEach((triangle) => carriesCurrent?.fill(1, triangle, triangle + 1));
    const discretization = {
      ...{ section, media, patterns: solved, windings, carriesCurrent, pieces, neighbours, conditions },
      ...{
        placedMesh,
        unknowns,
        space,
        matrix,
        cholesky,
        gmres,
        loads,
        laws,
        mediumOfTriangle,
        elementOfTriangle,
      },
      reportedCopies: mesh.mirrors ? 2 ** conditions.mirrors.length : 1,
    };
    return {
      ...discretization,
      cables: cables.length > 0 ? new CableCurrents(discretization, cables) : undefined,
    };
  } catch (error) {
    workspace.close();
    throw error;
  }
}
