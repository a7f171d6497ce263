// The explicit pair of orders 5 and 4 of Dormand and Prince, J. Comput. Appl. Math. 6 (1980), with Shampine's continuous
// solution of order 4 and his test for stiffness: Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, II.5-6.
import { type Flow, polynomialTerms, type Stepper } from "./stepper.js";

export class DormandPrince implements Stepper {
  readonly order = 5;
  readonly cost: number;
  /** The derivatives at the seven stages. The last of one step is the first of the next. */
  private readonly k: Float64Array[];
  private readonly stage: Float64Array;

  constructor(private readonly flow: Flow) {
    this.k = Array.from({ length: 7 }, () => new Float64Array(flow.width));
    this.stage = new Float64Array(flow.width);
    this.cost = 6 * (flow.width + 4);
  }

  restart(x: number): void {
    const { rates, y, p } = this.flow;
    rates(x, y, p, this.k[0]);
  }

  // prettier-ignore
  attempt(x: number, h: number): void {
    const { rates, y, p, next, error, width } = this.flow;
    const { k, stage } = this;
    const k1 = k[0], k2 = k[1], k3 = k[2], k4 = k[3], k5 = k[4], k6 = k[5], k7 = k[6];
    for (let i = 0; i < width; i++) stage[i] = y[i] + h * (1 / 5) * k1[i];
    rates(x + h / 5, stage, p, k2);
    for (let i = 0; i < width; i++) stage[i] = y[i] + h * (3 / 40 * k1[i] + 9 / 40 * k2[i]);
    rates(x + 0.3 * h, stage, p, k3);
    for (let i = 0; i < width; i++) stage[i] = y[i] + h * (44 / 45 * k1[i] - 56 / 15 * k2[i] + 32 / 9 * k3[i]);
    rates(x + 0.8 * h, stage, p, k4);
    for (let i = 0; i < width; i++)
      stage[i] = y[i] + h * (19372 / 6561 * k1[i] - 25360 / 2187 * k2[i] + 64448 / 6561 * k3[i] - 212 / 729 * k4[i]);
    rates(x + 8 / 9 * h, stage, p, k5);
    for (let i = 0; i < width; i++)
      stage[i] = y[i] + h * (9017 / 3168 * k1[i] - 355 / 33 * k2[i] + 46732 / 5247 * k3[i] + 49 / 176 * k4[i] - 5103 / 18656 * k5[i]);
    rates(x + h, stage, p, k6);
    for (let i = 0; i < width; i++)
      next[i] = y[i] + h * (35 / 384 * k1[i] + 500 / 1113 * k3[i] + 125 / 192 * k4[i] - 2187 / 6784 * k5[i] + 11 / 84 * k6[i]);
    rates(x + h, next, p, k7);
    for (let i = 0; i < width; i++)
      error[i] = h * (71 / 57600 * k1[i] - 71 / 16695 * k3[i] + 71 / 1920 * k4[i] - 17253 / 339200 * k5[i] + 22 / 525 * k6[i] - k7[i] / 40);
  }

  /** The size of the largest eigenvalue of df/dy, estimated from the two stages at the end of the last attempt. */
  fastestRate(): number {
    const { size, next, peak } = this.flow;
    const { k, stage } = this;
    let change = 0;
    let distance = 0;
    for (let i = 0; i < size; i++) {
      if (peak[i] === 0) continue;
      change = Math.max(change, Math.abs(k[6][i] - k[5][i]) / peak[i]);
      distance = Math.max(distance, Math.abs(next[i] - stage[i]) / peak[i]);
    }
    return distance > 0 ? change / distance : 0;
  }

  // prettier-ignore
  accept(h: number, out: Float64Array, offset: number): void {
    const { y, next, width } = this.flow;
    const { k } = this;
    const k1 = k[0], k3 = k[2], k4 = k[3], k5 = k[4], k6 = k[5], k7 = k[6];
    for (let i = 0, at = offset; i < width; i++, at += polynomialTerms) {
      // Hermite's cubic, plus `bulge` times θ²(1 − θ)².
      const bulge = h * (
        -12715105075 / 11282082432 * k1[i] + 87487479700 / 32700410799 * k3[i] - 10690763975 / 1880347072 * k4[i] +
        701980252875 / 199316789632 * k5[i] - 1453857185 / 822651844 * k6[i] + 69997945 / 29380423 * k7[i]);
      const rise = next[i] - y[i], first = h * k1[i], last = h * k7[i];
      out[at] = y[i];
      out[at + 1] = first;
      out[at + 2] = 3 * rise - 2 * first - last + bulge;
      out[at + 3] = first + last - 2 * rise - 2 * bulge;
      out[at + 4] = bulge;
      out[at + 5] = 0;
    }
    k[0] = k7;
    k[6] = k1;
  }
}
