import type { Sample } from '../../fem/stepper.js';

/**
 * Writes one kind of output as a run goes. A resumed run makes a new recorder and gives it only the rows after the
 * checkpoint, so a recorder keeps what it must remember in its files, and writes each of them atomically.
 */
export interface Recorder {
  /** Called once the solver holds the state of `row`; row 0 is the start. */
  record(sample: Sample, row: number): void;
  /** Called when the run ends, also when it stops early. */
  finish(): void;
}
