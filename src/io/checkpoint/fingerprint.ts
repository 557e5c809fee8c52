/** Hashes of what decides a run's result, part by part, so that a refusal can say which part changed. */
export interface Fingerprint {
  /** For a round strand, of its diameter. */
  mesh: string;
  materials: string;
  boundary: string;
  /** Of the times of rows 0 to `steps`. */
  times: string;
  /** Of the applied field at those times. */
  field: string;
  /** Of how the field is written: tells a changed field from changed steps. */
  fieldDefinition: string;
  probes: string;
  fieldOutput: string;
  /** Of the run that this one starts from. */
  start: string;
  solver: string;
  steps: number;
}
