import type { Layout, Parameters, TableScaling } from './parameters.js';
import type { TrialStrand } from './trialStrand.js';

/** The outputs of a strand: μ0·m along x and y, then μ0 times the hysteresis, coupling and eddy energy densities. */
export const OUTPUTS: number = 5;
export const ENERGY: number = 2;

/**
 * The derivatives of a `TrialStrand` with respect to all unknowns, carried forward step by step. Each array holds
 * one derivative for each unknown. Where the field stays along x, the y parts are 0 and are skipped.
 */
export class Sensitivity {
  private readonly size: number;
  private readonly hx: Float64Array;
  private readonly hy: Float64Array;
  private readonly beta: Float64Array;
  private readonly hysteresis: Float64Array;
  private readonly coupling: Float64Array;
  private readonly eddy: Float64Array;
  private readonly hRevX: Float64Array[];
  private readonly hRevY: Float64Array[];
  /** For each cell, how the unknowns would change its move s if h, β and h_rev stayed as they are. */
  private readonly direct: Float64Array[];
  /** Of the scalings at this step's β, one for each drop. */
  private readonly fKappa: Float64Array;
  private readonly fChi: Float64Array;

  constructor(
    private readonly layout: Layout,
    private readonly parameters: Parameters,
    private readonly strand: TrialStrand,
    private readonly collinear: boolean,
  ) {
    const perUnknown = (): Float64Array => new Float64Array(layout.size);
    this.size = layout.size;
    this.hx = perUnknown();
    this.hy = perUnknown();
    this.beta = perUnknown();
    this.hysteresis = perUnknown();
    this.coupling = perUnknown();
    this.eddy = perUnknown();
    this.hRevX = parameters.cells.map(perUnknown);
    this.hRevY = collinear ? [] : parameters.cells.map(perUnknown);
    this.direct = parameters.cells.map(perUnknown);
    this.fKappa = new Float64Array(layout.knots.length - 1);
    this.fChi = new Float64Array(layout.knots.length - 1);
  }

  /** Follows the step that the strand has just made. */
  step(): void {
    const { strand, hx, hy, beta, size } = this;
    scalingGradient(this.parameters.fKappa, strand.beta, strand.fKappa.value, this.fKappa);
    scalingGradient(this.parameters.fChi, strand.beta, strand.fChi.value, this.fChi);
    // b + h does not depend on the unknowns, so the derivative of h is minus that of b. The cells' moves change it.
    for (let k = 0; k < strand.count; k++) {
      if (strand.s[k] === 0) continue;
      this.findDirectMove(k);
      this.subtractMove(k);
    }
    const { compliance, nx, ny } = strand;
    for (let p = 0; p < size; p++) {
      const x = compliance[0] * hx[p] + compliance[1] * hy[p];
      const y = compliance[2] * hx[p] + compliance[3] * hy[p];
      hx[p] = x;
      hy[p] = y;
      beta[p] = -nx * x - ny * y;
    }
    for (let k = 0; k < strand.count; k++) if (strand.s[k] !== 0) this.moveCell(k);
    this.addLossOfScalings();
  }

  /** Writes the gradient of each output, one after another. */
  write(target: Float64Array, at: number): void {
    const { size, strand, layout } = this;
    [this.hx, this.hy, this.hysteresis, this.coupling, this.eddy].forEach((gradient, output) => {
      const start = at + output * size;
      const factor = output < ENERGY ? -2 : 1;
      for (let p = 0; p < size; p++) target[start + p] = factor * gradient[p];
      // A weight grows at the cost of all the others.
      let sum = 0;
      for (let k = 0; k < strand.count; k++) sum += target[start + layout.alpha + k];
      for (let k = 0; k < strand.count; k++) target[start + layout.alpha + k] -= strand.alpha[k] * sum;
    });
  }

  private findDirectMove(k: number): void {
    const { strand, layout, fKappa, fChi } = this;
    const direct = this.direct[k];
    const byKappa = -strand.slope[k] * strand.kappa[k];
    direct[layout.kappa + k] = byKappa * strand.fKappa.value;
    for (let j = 0; j < fKappa.length; j++) direct[layout.fKappa + j] = byKappa * fKappa[j];
    if (!layout.dynamic) return;
    const byChi = strand.saturated[k] ? -strand.slope[k] * strand.chi[k] : 0;
    const byTau = (-strand.slope[k] * strand.s[k]) / strand.dt;
    direct[layout.chi + k] = byChi * strand.fChi.value;
    for (let j = 0; j < fChi.length; j++) direct[layout.fChi + j] = byChi * fChi[j];
    direct[layout.tauEddy + k] = byTau * strand.tauEddy[k];
    direct[layout.tauCoupling + k] = strand.saturated[k] ? 0 : byTau * strand.tauCoupling[k];
  }

  /** Takes off the change of b that the cell's move would make at fixed h. */
  private subtractMove(k: number): void {
    const { strand, hx, hy, size } = this;
    const direct = this.direct[k];
    const hRevX = this.hRevX[k];
    const slope = strand.slope[k];
    const ux = strand.ux[k];
    const uy = strand.uy[k];
    const alpha = strand.alpha[k];
    hx[this.layout.alpha + k] -= alpha * strand.s[k] * ux;
    hy[this.layout.alpha + k] -= alpha * strand.s[k] * uy;
    if (this.collinear) {
      const byHistory = alpha * slope;
      const byDirect = alpha * ux;
      for (let p = 0; p < size; p++) hx[p] += byHistory * hRevX[p] - byDirect * direct[p];
      return;
    }
    const hRevY = this.hRevY[k];
    const across = strand.s[k] / strand.r[k];
    for (let p = 0; p < size; p++) {
      const along = (slope - across) * (ux * hRevX[p] + uy * hRevY[p]) - direct[p];
      hx[p] += alpha * (across * hRevX[p] + along * ux);
      hy[p] += alpha * (across * hRevY[p] + along * uy);
    }
  }

  private moveCell(k: number): void {
    const { strand, layout, hx, hy, beta, hysteresis, coupling, eddy, size } = this;
    const direct = this.direct[k];
    const hRevX = this.hRevX[k];
    const alpha = strand.alpha[k];
    const slope = strand.slope[k];
    const s = strand.s[k];
    const ux = strand.ux[k];
    const uy = strand.uy[k];
    const saturated = strand.saturated[k] === 1;
    const kappa = strand.kappa[k] * strand.fKappa.value;
    const chi = saturated ? strand.chi[k] * strand.fChi.value : 0;
    const byBeta =
      -slope * (strand.kappa[k] * strand.fKappa.slope + (saturated ? strand.chi[k] * strand.fChi.slope : 0));
    const couplingEnergy = strand.cellEnergy[3 * k + 1];
    const eddyEnergy = strand.cellEnergy[3 * k + 2];
    const hysteresisByMove = alpha * (kappa + chi);
    const couplingByMove = saturated ? 0 : (2 * couplingEnergy) / s;
    const eddyByMove = (2 * eddyEnergy) / s;
    if (this.collinear) {
      const byField = slope * ux - byBeta * strand.nx;
      const byHistory = slope * ux;
      for (let p = 0; p < size; p++) {
        const move = byField * hx[p] - byHistory * hRevX[p] + direct[p];
        hRevX[p] += move * ux;
        hysteresis[p] += hysteresisByMove * move;
        coupling[p] += couplingByMove * move;
        eddy[p] += eddyByMove * move;
      }
    } else {
      const hRevY = this.hRevY[k];
      const across = s / strand.r[k];
      for (let p = 0; p < size; p++) {
        const dx = hx[p] - hRevX[p];
        const dy = hy[p] - hRevY[p];
        const stretch = ux * dx + uy * dy;
        const move = slope * stretch + byBeta * beta[p] + direct[p];
        hRevX[p] += across * dx + (move - across * stretch) * ux;
        hRevY[p] += across * dy + (move - across * stretch) * uy;
        hysteresis[p] += hysteresisByMove * move;
        coupling[p] += couplingByMove * move;
        eddy[p] += eddyByMove * move;
      }
    }

    // The cell's own parameters also enter its losses directly.
    hysteresis[layout.alpha + k] += strand.cellEnergy[3 * k];
    coupling[layout.alpha + k] += couplingEnergy;
    eddy[layout.alpha + k] += eddyEnergy;
    hysteresis[layout.kappa + k] += alpha * kappa * s;
    if (!layout.dynamic) return;
    eddy[layout.tauEddy + k] += eddyEnergy;
    coupling[layout.tauCoupling + k] += saturated ? -couplingEnergy : couplingEnergy;
    if (!saturated) return;
    hysteresis[layout.tauCoupling + k] += couplingEnergy;
    hysteresis[layout.chi + k] += alpha * chi * s - 2 * couplingEnergy;
    coupling[layout.chi + k] += 2 * couplingEnergy;
  }

  /** The scalings enter the losses through κ and χ, and change with β as well as with their own unknowns. */
  private addLossOfScalings(): void {
    const { strand, layout, beta, hysteresis, coupling, fKappa, fChi, size } = this;
    let hysteresisByKappa = 0;
    let hysteresisByChi = 0;
    let couplingByChi = 0;
    for (let k = 0; k < strand.count; k++) {
      const move = strand.alpha[k] * strand.s[k];
      hysteresisByKappa += move * strand.kappa[k];
      if (move === 0 || !strand.saturated[k]) continue;
      const shifted = (2 * strand.cellEnergy[3 * k + 1]) / strand.fChi.value;
      hysteresisByChi += move * strand.chi[k] - shifted;
      couplingByChi += shifted;
    }
    const hysteresisByBeta = hysteresisByKappa * strand.fKappa.slope + hysteresisByChi * strand.fChi.slope;
    const couplingByBeta = couplingByChi * strand.fChi.slope;
    for (let p = 0; p < size; p++) {
      hysteresis[p] += hysteresisByBeta * beta[p];
      coupling[p] += couplingByBeta * beta[p];
    }
    for (let j = 0; j < fKappa.length; j++) {
      hysteresis[layout.fKappa + j] += hysteresisByKappa * fKappa[j];
      if (!layout.dynamic) continue;
      hysteresis[layout.fChi + j] += hysteresisByChi * fChi[j];
      coupling[layout.fChi + j] += couplingByChi * fChi[j];
    }
  }
}

/** How a table's value at β changes with each drop of ln f: a drop lowers all the knots after it. */
function scalingGradient({ b, f }: TableScaling, beta: number, value: number, gradient: Float64Array): void {
  for (let j = 0; j < gradient.length; j++) {
    if (beta >= b[j + 1]) gradient[j] = -value;
    else gradient[j] = beta > b[j] ? (-f[j + 1] * (beta - b[j])) / (b[j + 1] - b[j]) : 0;
  }
}
