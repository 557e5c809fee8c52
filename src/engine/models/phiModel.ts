import { blendVectors, lossesOf, listLosses, noLosses, type Vec2 } from '../../common/physics.js';
import { Stopwatch } from '../../common/stopwatch.js';
import { coarseOutlineWarning } from '../../fem/accuracy/coarseOutlines.js';
import { type MeshFaults, MeshWatch } from '../../fem/accuracy/meshWatch.js';
import { strandSizeWarnings } from '../../fem/accuracy/strandSizes.js';
import { cutOffWarning } from '../../fem/boundary/cutOffBias.js';
import { imagesOf } from '../../fem/boundary/mirrors.js';
import { criticalCouplingWarning, thickCableWarning } from '../../fem/cables/cableWarnings.js';
import type { ModeDemand } from '../../fem/cables/modes.js';
import type { CrossSection, SolverOptions } from '../../fem/crossSection.js';
import { type Discretization, discretize } from '../../fem/discretization.js';
import { PhiEquations } from '../../fem/equations.js';
import { FieldView } from '../../fem/fieldView.js';
import type { Blend } from '../../fem/solution.js';
import { Harmonics, type HarmonicsRequest } from '../../fem/magnet/harmonics.js';
import { AIR } from '../../fem/media/kinds.js';
import type { Piece } from '../../fem/pieces.js';
import { noIntegrals } from '../../fem/media/elementLaw.js';
import { MixingWatch } from '../../fem/media/mixingWatch.js';
import { amplitudeGap, type Amplitudes, type Pattern } from '../../fem/pattern.js';
import { ProbeSet } from '../../fem/probes/probeSet.js';
import type { Host } from '../../kernels/host.js';
import type { Measurement, Model, Moment, SavedState, Stage, StageFailure } from '../model.js';
import { bareMagnet } from './bareMagnet.js';
import { type BareMagnet, type MagnetOptions, MagnetWatch } from './magnetWatch.js';
import { loadFields, loadModes, meanHistories, savedPart, saveFields } from './phiState.js';
import { PhiStep } from './phiStep.js';
import { Predictor } from './predictor.js';

const DEFAULT_TOLERANCE = 1e-6;
const DEFAULT_MAX_ITERATIONS = 40;
/** The field's change in this many steps counts as its scale. For a sine of 100 steps, that is its amplitude. */
const STEPS_PER_SCALE = 16;
// Under error control a solve may leave the steps' tolerance times these shares of the stage's change and of the mean
// μ0·m. Its error does not add up from step to step, and on sines, ripples and ramps it stays under a tenth of theirs.
const CHANGE_SHARE = 3;
const MAGNETIZATION_SHARE = 0.3;
const SAVED_COUNTS = ['newtonIterations', 'krylovIterations', 'factorizations', 'cuts'] as const;

export interface PhiOptions extends SolverOptions {
  /** By default as many as the host has and the mesh can use. */
  threads?: number;
  /** The run's highest amplitude, T. */
  fieldScale: number;
  /** Of the time steps, where their error excuses one of the solves. */
  stepTolerance?: number;
  modes?: ModeDemand;
  /** Set where there are circuits or harmonics. */
  magnet?: MagnetOptions;
  /** Set where windings are the only sources. */
  hasNoAppliedField?: boolean;
}

/** A meshed cross section in the φ-formulation. It must be closed. */
export class PhiModel implements Model {
  readonly rohmArea: number = 0;
  readonly counts: Model['counts'];
  readonly fields: FieldView;
  readonly magnet?: MagnetWatch;
  readonly hasNoHistory: boolean;
  private readonly equations: PhiEquations;
  private readonly predictor: Predictor;
  private readonly mixing: MixingWatch;
  private readonly meshWatch: MeshWatch;
  private readonly meshWarnings: string[];
  /** Probe lines ask for the same points at every step. */
  private readonly probeSets: WeakMap<readonly Vec2[], ProbeSet> = new WeakMap();
  private stage: Stage;
  /** Only once a scheme has set a mark. */
  private step?: PhiStep;
  private shown?: Blend;
  /** The largest change of the amplitudes in one stage so far, T. */
  private largestChange: number = 0;
  /** ∫ μ0·m (x, y) and the stored energy of the accepted state. */
  private readonly atRest: Float64Array = new Float64Array(3);

  /** Throws an `InputError`. */
  static create(
    section: CrossSection,
    patterns: readonly Pattern[],
    options: PhiOptions,
    host: Host,
  ): PhiModel {
    const stopwatch = new Stopwatch();
    return stopwatch.time('setup', () => {
      const discretization = discretize(section, patterns, options, host);
      try {
        return new PhiModel(discretization, options, stopwatch, host);
      } catch (error) {
        discretization.space.workspace.close();
        throw error;
      }
    });
  }

  private constructor(
    readonly discretization: Discretization,
    private readonly options: PhiOptions,
    private readonly stopwatch: Stopwatch,
    host: Host,
  ) {
    const { media, laws, space, patterns, cables, reportedCopies } = discretization;
    const sizes = { unknowns: space.size, rohmElements: 0, threads: space.workspace.parts };
    for (const [medium, { elements }] of laws) {
      if (!media[medium].strands) continue;
      this.rohmArea += reportedCopies * elements.area;
      sizes.rohmElements += elements.count;
    }
    this.hasNoHistory = sizes.rohmElements === 0;
    this.counts = { ...sizes, newtonIterations: 0, krylovIterations: 0, factorizations: 0, cuts: 0 };
    this.equations = new PhiEquations(discretization, this.counts, stopwatch);
    this.predictor = new Predictor(space, patterns.length);
    this.stage = { t: 0, dt: Infinity, amplitudes: this.amplitudes };
    this.fields = new FieldView(discretization, () => this.shown ?? this.accepted());
    this.mixing = new MixingWatch(discretization);
    this.meshWatch = new MeshWatch(discretization);
    this.meshWarnings = [
      options.hasNoAppliedField ? undefined : cutOffWarning(discretization),
      thickCableWarning(cables?.members ?? []),
      coarseOutlineWarning(this.meshWatch.lackingArea),
      ...strandSizeWarnings(discretization),
    ].filter((warning) => warning !== undefined);
    const watched = {
      discretization,
      blend: (): Blend => this.shown ?? this.accepted(),
      inductances: (): number[] => this.equations.inductances(),
      createBare: this.hasNoHistory
        ? undefined
        : (request: HarmonicsRequest): BareMagnet => this.createBare(request, host),
    };
    this.magnet = options.magnet && new MagnetWatch(watched, options.magnet);
  }

  get amplitudes(): Amplitudes {
    return this.predictor.latest.amplitudes;
  }

  get histories(): Float64Array[] {
    const { laws, cables } = this.discretization;
    return [
      ...Array.from(laws.values(), ({ history }) => history.asDoubles()),
      ...(cables ? [cables.history] : []),
    ];
  }

  get seconds(): Model['seconds'] {
    return this.stopwatch.seconds;
  }

  get warnings(): string[] {
    const ofCurrents = [
      this.magnet?.turns.warning(() => this.pieces()),
      criticalCouplingWarning(this.discretization.cables),
    ];
    return [
      ...this.meshWarnings,
      ...this.mixing.warnings,
      ...(this.magnet?.warnings ?? []),
      ...ofCurrents.filter((warning) => warning !== undefined),
    ];
  }

  solveStage(stage: Stage): StageFailure | undefined {
    const { dt, amplitudes } = (this.stage = stage);
    const change = amplitudeGap(amplitudes, this.amplitudes);
    if (dt < Infinity) this.largestChange = Math.max(this.largestChange, change);
    const failure = this.stopwatch.time('vectors', () => {
      this.predictor.predict(this.equations.phi, stage);
      return this.equations.solve(
        stage,
        change,
        Math.max(this.accuracy(), this.hiddenByStep(change)),
        this.options.maxIterations ?? DEFAULT_MAX_ITERATIONS,
      );
    });
    if (failure !== undefined) this.counts.cuts++;
    return failure;
  }

  measure(): Measurement {
    return this.finish('measure');
  }

  accept(): Measurement {
    this.predictor.remember(this.stage, this.equations.phi);
    const measured = this.finish('accept');
    this.mixing.observe(this.stage.dt < Infinity);
    this.meshWatch.observe(Math.hypot(...measured.m), this.predictor.latest);
    this.step?.countStage();
    return measured;
  }

  restart(t: number): Measurement {
    const [mx, my, storedEnergy] = this.atRest;
    this.show();
    this.predictor.restart(t);
    this.mixing.observe(false);
    this.fields.restartTotals(this.equations.fieldSize > 0);
    this.magnet?.restart();
    const power = noLosses(this.discretization.cables !== undefined);
    return { m: this.meanOf(mx, my), power, numericalPower: 0, storedEnergy };
  }

  mark(): void {
    this.show();
    this.step ??= new PhiStep(this.discretization, this.predictor, [this.atRest, this.mixing.state]);
    this.step.mark();
  }

  rewind(): void {
    this.step?.rewind();
  }

  show(moment?: Moment): void {
    this.shown = moment && this.step?.blendAt(moment);
  }

  meshFaults(): MeshFaults {
    return this.stopwatch.time('meshError', () => this.meshWatch.faults());
  }

  meanHistories(): Map<number, Float64Array> {
    return meanHistories(this.discretization);
  }

  fluxDensityAt(points: readonly Vec2[]): Vec2[] {
    const probes = this.probeSets.get(points) ?? new ProbeSet(this.fields, points);
    this.probeSets.set(points, probes);
    return probes.read();
  }

  pieces(): Piece[] {
    return this.magnet?.turns.annotate(this.fields.pieces()) ?? this.fields.pieces();
  }

  saveState(): SavedState {
    const { fieldSize, preconditioner } = this.equations;
    const counts = SAVED_COUNTS.map((name) => this.counts[name]);
    return {
      progress: Float64Array.of(
        this.largestChange,
        fieldSize,
        preconditioner.madeFor,
        preconditioner.waste,
        ...counts,
      ),
      integrals: this.atRest,
      ...saveFields(this.discretization, this.predictor),
      mixing: this.mixing.state,
      mesh: this.meshWatch.saveState(),
      ...this.magnet?.saveState(),
    };
  }

  restoreState(state: SavedState): void {
    this.adoptState(state);
    const { preconditioner } = this.equations;
    const [largestChange, , madeFor, waste, ...counts] = state.progress;
    this.largestChange = largestChange;
    SAVED_COUNTS.forEach((name, index) => (this.counts[name] = counts[index]));
    this.mixing.state.set(savedPart(state, 'mixing', this.mixing.state.length));
    // Version 1 of the checkpoint has not judged its mesh.
    if (state.mesh) this.meshWatch.restoreState(state.mesh);
    else
      this.meshWatch.observe(
        Math.hypot(...this.meanOf(this.atRest[0], this.atRest[1])),
        this.predictor.latest,
      );
    preconditioner.madeFor = madeFor;
    const hasFactor =
      this.counts.factorizations > 0 &&
      this.stopwatch.time('factorization', () => preconditioner.factorize());
    preconditioner.waste = hasFactor ? waste : Infinity;
    this.magnet?.restoreState(state);
  }

  adoptState(state: SavedState): void {
    this.atRest.set(savedPart(state, 'integrals', 3));
    this.equations.fieldSize = savedPart(state, 'progress', 4 + SAVED_COUNTS.length)[1];
    loadFields(this.discretization, this.predictor, state);
    loadModes(
      this.discretization,
      this.predictor,
      state,
      (triangles) => this.fields.elementFields(triangles).b,
    );
  }

  close(): void {
    this.magnet?.close();
    this.discretization.space.workspace.close();
  }

  private accepted(): Blend {
    const solution = this.predictor.latest;
    return { amplitudes: solution.amplitudes, parts: [{ weight: 1, solution }] };
  }

  private createBare(request: HarmonicsRequest, host: Host): BareMagnet {
    const { section, media, patterns } = this.discretization;
    const withAir = {
      ...section,
      media: section.media.map((data, index) => (media[index].strands ? AIR : data)),
    };
    const model = PhiModel.create(
      withAir,
      patterns,
      { ...this.options, threads: 1, magnet: undefined },
      host,
    );
    return bareMagnet(model, new Harmonics(model.discretization, request));
  }

  private finish(how: 'measure' | 'accept'): Measurement {
    const { media, laws, cables, reportedCopies: copies } = this.discretization;
    const { reach = 1 } = this.stage;
    const sum = noIntegrals();
    this.stopwatch.time('law', () =>
      laws.forEach((law, medium) => law[how](media[medium].strands ? sum : noIntegrals(), reach)),
    );
    cables?.finish(sum, this.equations.phi, how === 'accept' ? reach : 0);
    if (how === 'accept') this.atRest.set([sum.mx, sum.my, copies * sum.stored]);
    return {
      m: this.meanOf(sum.mx, sum.my),
      power: lossesOf(listLosses(sum).map((power) => copies * power)),
      numericalPower: copies * sum.numerical,
      storedEnergy: copies * sum.stored,
    };
  }

  /** From ∫ μ0·m over the mesh. */
  private meanOf(x: number, y: number): Vec2 {
    const { conditions, reportedCopies } = this.discretization;
    const moments = imagesOf(reportedCopies > 1 ? conditions.mirrors : []).map(({ field }) => field([x, y]));
    const whole = blendVectors(
      moments,
      moments.map(() => 1),
    );
    return this.rohmArea > 0 ? [whole[0] / this.rohmArea, whole[1] / this.rohmArea] : [0, 0];
  }

  /** A field error that is small beside that of the time step, both in the losses and in the strands' own field, T. */
  private hiddenByStep(change: number): number {
    if (this.stage.dt === Infinity) return 0;
    const magnetization = Math.hypot(...this.meanOf(this.atRest[0], this.atRest[1]));
    return (
      (this.options.stepTolerance ?? 0) * Math.min(CHANGE_SHARE * change, MAGNETIZATION_SHARE * magnetization)
    );
  }

  /**
   * The field error to allow, T. Losses follow from the change of the field in a step, so with short steps, or a
   * ripple on a large field, that change sets the scale and not the field itself.
   */
  private accuracy(): number {
    const { fieldScale, tolerance = DEFAULT_TOLERANCE } = this.options;
    const size = Math.max(fieldScale, Math.hypot(...this.stage.amplitudes), this.largestChange);
    if (this.hasNoHistory && this.discretization.laws.size > 0)
      return tolerance * Math.max(Math.hypot(...this.stage.amplitudes), size / 1e4, 1e-9);
    // The first step's loss depends on the initial state, whose steps' size is not known yet.
    const scale =
      this.stage.dt < Infinity ? Math.min(size, STEPS_PER_SCALE * this.largestChange) : size / 1000;
    return tolerance * Math.max(scale, size / 1e4, 1e-9);
  }
}
