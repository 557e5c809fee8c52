import { Harmonics, type HarmonicsRequest } from '../../fem/magnet/harmonics.js';
import type { Discretization } from '../../fem/discretization.js';
import type { ElementFields } from '../../fem/elementFields.js';
import { FieldView } from '../../fem/fieldView.js';
import type { Blend, Solution } from '../../fem/solution.js';
import { Gauge } from '../../fem/magnet/gauge.js';
import { judgeMagnet, type MagnetFaults, magnetWarnings } from '../../fem/magnet/magnetFaults.js';
import { TurnWatch } from '../../fem/magnet/turnWatch.js';
import { type Amplitudes, appliedField } from '../../fem/pattern.js';
import type { MagnetPeak, MagnetReading, Multipoles } from '../magnet.js';
import type { SavedState } from '../model.js';

/** The same magnet with no magnetization in its strands. It has no history. */
export interface BareMagnet {
  /** Its harmonics at these amplitudes. `t` only guides the first guess. */
  harmonicsAt(t: number, amplitudes: Amplitudes): Float64Array;
  saveState(): SavedState;
  restoreState(state: SavedState): void;
  close(): void;
}

export interface MagnetOptions {
  harmonics?: HarmonicsRequest;
  /** The first row with the highest amplitudes. A step must end there. */
  peak: { t: number; amplitudes: Amplitudes };
}

/** What a watch needs of its model. */
export interface Watched {
  discretization: Discretization;
  /** The state that is shown. */
  blend(): Blend;
  /** ∂flux/∂current of each pair of windings in the last evaluation, row after row, H/m. */
  inductances(): number[];
  /** Only where there are strands. */
  createBare?(request: HarmonicsRequest): BareMagnet;
}

const BARE = 'bare.';

/**
 * Reads the circuits and the harmonics of each row. A row within a step has its sources and its iron exact, and only
 * what the strands add is interpolated: the steps are chosen for the loss, and harmonics need far more digits.
 */
export class MagnetWatch {
  readonly turns: TurnWatch;
  readonly harmonics?: Harmonics;
  private readonly gauge: Gauge;
  private readonly bare?: BareMagnet;
  private readonly mainTerm: number;
  /** By solved state: see `Gauge.ofMedia`; then the strands' harmonics or, with no strands, all of them. */
  private readings: WeakMap<Solution, number[]> = new WeakMap();
  /** At the peak: the time, the faults, the energy, the main field, the currents, the fluxes, the inductances. */
  private atPeak: number[] = [];

  constructor(
    private readonly model: Watched,
    private readonly options: MagnetOptions,
  ) {
    const { discretization } = model;
    this.gauge = new Gauge(discretization);
    this.turns = new TurnWatch(discretization);
    this.harmonics = options.harmonics && new Harmonics(discretization, options.harmonics);
    this.mainTerm = this.harmonics?.mainTerm(options.peak.amplitudes) ?? 0;
    this.bare = options.harmonics && model.createBare?.(options.harmonics);
  }

  get warnings(): string[] {
    return this.atPeak.length > 0
      ? magnetWarnings(this.model.discretization, this.atPeak.slice(1, 4) as MagnetFaults)
      : [];
  }

  /** Of the whole cross section. None before the run has come there. */
  get peak(): MagnetPeak | undefined {
    const { windings, conditions, patterns } = this.model.discretization;
    if (this.atPeak.length === 0) return undefined;
    const copies = 2 ** conditions.mirrors.length;
    const [t, meshError, , , energy, value, ...rest] = this.atPeak;
    const [currents, fluxes] = [rest.splice(0, windings.length), rest.splice(0, windings.length)];
    const isAlone = (k: number): boolean =>
      currents.every((current, other) => (current !== 0) === (other === k)) &&
      !appliedField(patterns, this.options.peak.amplitudes).some(Boolean);
    const circuits = windings.map(({ name }, k): MagnetPeak['circuits'][number] => {
      const slopes = windings.map(
        (other, l) => [other.name, copies * rest[k * windings.length + l]] as const,
      );
      return {
        name,
        current: currents[k],
        flux: copies * fluxes[k],
        ...(isAlone(k) && { inductance: (copies * fluxes[k]) / currents[k] }),
        differentialInductance: slopes[k][1],
        ...(windings.length > 1 && { mutualInductances: Object.fromEntries(slopes.toSpliced(k, 1)) }),
      };
    });
    const orders = this.options.harmonics?.orders ?? 0;
    const term = `${this.mainTerm < orders ? 'normal' : 'skew'}_${(this.mainTerm % orders) + 1}`;
    return {
      t,
      storedEnergy: copies * energy,
      meshError,
      ...(orders > 0 && { mainField: { term, value } }),
      circuits,
    };
  }

  restart(): void {
    this.turns.restart();
    this.readings = new WeakMap();
  }

  /** Of the row that is shown, at time `t`, in which the strands store `strandEnergy`. */
  read(t: number, strandEnergy: number): MagnetReading {
    const { windings, reportedCopies, patterns } = this.model.discretization;
    const { amplitudes, parts } = this.model.blend();
    const readings = parts.map((part) => this.readingOf(part));
    const ofMedia = readings[0].map((_, at) =>
      parts.reduce((sum, { weight }, k) => sum + weight * readings[k][at], 0),
    );
    const fluxes = this.gauge.ofSources(amplitudes).map((value, at) => value + ofMedia[at]);
    const energy = (fluxes.pop() ?? 0) + strandEnergy / reportedCopies;
    const currents = windings.map(({ index, gain }) => Number((amplitudes[index] / gain).toPrecision(15)));
    const harmonics = this.harmonicsAt(t, amplitudes, ofMedia.slice(windings.length + 1));
    if (windings.length === 0) return { harmonics };
    if (t === this.options.peak.t) {
      const faults = judgeMagnet(
        this.model.discretization,
        this.fieldsOf(parts[0]),
        appliedField(patterns, amplitudes),
      );
      this.atPeak = [
        t,
        ...faults,
        energy,
        harmonics?.main ?? 0,
        ...currents,
        ...fluxes,
        ...this.model.inductances(),
      ];
    }
    const circuits = currents.map((current, k) => ({ current, flux: reportedCopies * fluxes[k] }));
    return { circuits, magneticEnergy: reportedCopies * energy, ...(harmonics && { harmonics }) };
  }

  saveState(): SavedState {
    const latest = this.readings.get(this.model.blend().parts[0].solution) ?? [];
    const bare = Object.entries(this.bare?.saveState() ?? {}).map(([name, values]) => [BARE + name, values]);
    return {
      magnetPeak: Float64Array.from(this.atPeak),
      magnetLatest: Float64Array.from(latest),
      turns: this.turns.state,
      ...(Object.fromEntries(bare) as SavedState),
    };
  }

  restoreState(state: SavedState): void {
    this.atPeak = [...state.magnetPeak];
    this.turns.state.set(state.turns);
    if (state.magnetLatest.length > 0)
      this.readings.set(this.model.blend().parts[0].solution, [...state.magnetLatest]);
    const bare = Object.entries(state).filter(([name]) => name.startsWith(BARE));
    this.bare?.restoreState(
      Object.fromEntries(bare.map(([name, values]) => [name.slice(BARE.length), values])),
    );
  }

  close(): void {
    this.bare?.close();
  }

  /** `added` is the strands' share or, with no strands, all. */
  private harmonicsAt(t: number, amplitudes: Amplitudes, added: number[]): MagnetReading['harmonics'] {
    if (!this.harmonics) return undefined;
    const bare = this.bare?.harmonicsAt(t, amplitudes);
    const total = bare ? added.map((value, term) => value + bare[term]) : added;
    const halves = (terms: number[]): Multipoles => ({
      normal: terms.slice(0, terms.length / 2),
      skew: terms.slice(terms.length / 2),
    });
    return {
      ...halves(total),
      main: total[this.mainTerm],
      strands: halves(bare ? added : added.map(() => 0)),
    };
  }

  private fieldsOf({ solution, trials }: Blend['parts'][number]): ElementFields {
    const alone = { amplitudes: solution.amplitudes, parts: [{ weight: 1, solution, trials }] };
    return new FieldView(this.model.discretization, () => alone).elementFields();
  }

  private readingOf(part: Blend['parts'][number]): number[] {
    const { solution } = part;
    const known = this.readings.get(solution);
    if (known) return known;
    const { t, amplitudes } = solution;
    const fields = this.fieldsOf(part);
    this.turns.observe(amplitudes, fields.b);
    const bare = this.bare?.harmonicsAt(t, amplitudes);
    const terms =
      this.harmonics?.ofState(amplitudes, fields).map((value, term) => value - (bare?.[term] ?? 0)) ?? [];
    const reading = [...this.gauge.ofMedia(amplitudes, fields), ...terms];
    this.readings.set(solution, reading);
    return reading;
  }
}
