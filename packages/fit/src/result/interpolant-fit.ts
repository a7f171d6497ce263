import {
  CurvesmithError,
  type Diagnostics,
  type Fit,
  type FitSummary,
  type PiecewiseForm,
  type PiecewisePolynomial,
  type ReportOptions,
  type SavedFit,
  type Solution,
  type SolveOptions,
  type Range,
} from "@curvesmith/core";
import { findCrossings } from "../inference/roots.js";
import { solverRange } from "../request/sample.js";
import { diagnose } from "@curvesmith/stats";
import { solvePiecewise } from "../interpolant/solve.js";
import { saveFit } from "../saved/save.js";
import { BaseFit, levelOf } from "./base-fit.js";
import type { CurveFunctions } from "./curve-functions.js";
import { spreadOverInput } from "./output.js";
import type { FitContext } from "./record.js";
import { interpolantReport } from "./report.js";

/** A finished interpolant or smoothing spline. It needs no plugin, so a saved one opens anywhere. */
export interface InterpolantRecord {
  readonly name: string;
  readonly title: string;
  readonly package: string | undefined;
  readonly curve: PiecewisePolynomial;
  readonly sse: number;
  readonly summary: () => FitSummary;
}

function piecewiseFunctions(curve: PiecewisePolynomial): CurveFunctions {
  const tabulate = (x: Float64Array, derivative: number) => {
    const out = new Float64Array(x.length);
    curve.evaluate(x, out, derivative);
    return out;
  };
  return {
    evaluate: ([x]) => tabulate(x, 0),
    differentiate: tabulate,
    integrate(x, x0) {
      const out = new Float64Array(x.length);
      curve.integrate(x, x0, out);
      return out;
    },
  };
}

/** The fit of an interpolant or a smoothing spline: a curve without coefficients, and so without intervals. */
export class InterpolantFit extends BaseFit implements Fit {
  readonly standardErrors = {};
  readonly covariance = [];
  readonly quantities = {};
  readonly peaks = [];
  readonly alternatives = [];
  readonly working = undefined;
  readonly #record: InterpolantRecord;

  constructor(record: InterpolantRecord, context: FitContext) {
    const { name, curve } = record;
    const pieces = curve.breaks.length - 1;
    const formula = `piecewise polynomial of degree ${curve.order - 1} in ${pieces} piece${pieces > 1 ? "s" : ""}`;
    super({ spec: name, name, formula, dependent: "y", coefficients: {}, problem: {} }, context, record.sse);
    this.#record = record;
  }

  protected get curveFunctions(): CurveFunctions {
    return piecewiseFunctions(this.#record.curve);
  }

  get pp(): PiecewiseForm {
    return this.#record.curve.pp;
  }

  protected summary(): FitSummary {
    return this.#record.summary();
  }

  protected outputColumns() {
    return {
      // Every row is given the mean leverage.
      standardizedResiduals: () => {
        const { rows, series } = this.sampleFor("residuals");
        const { dfe, rmse } = this.gof;
        const deviation = (this.weighting === "sigma" ? 1 : rmse) * Math.sqrt(dfe / rows.y.length) || NaN;
        const standardize = (r: number, i: number) => (r * Math.sqrt(rows.weights?.[i] ?? 1)) / deviation;
        return spreadOverInput(this.usedResiduals("residuals").map(standardize), series);
      },
      jacobian: () => ({}),
      robustWeights: () => undefined,
    };
  }

  get diagnostics(): Diagnostics {
    return this.diagnosticsBy(diagnose);
  }

  solve(y: number, options?: SolveOptions): Solution[] {
    return this.solveBy(y, options, (_, domain) => {
      const { curve } = this.#record;
      const [min, max] = solverRange(this.predictors[0]);
      const [from, to] = domain ?? [min, max];
      const evaluate = (x: Float64Array) => this.curveFunctions.evaluate([x]);
      const beyond = (range: Range) =>
        range[0] < range[1]
          ? findCrossings(evaluate, range, y, { rows: 0, landmarks: [] }).filter((x) => x < min || x > max)
          : [];
      return [
        ...beyond([from, Math.min(to, min)]),
        ...solvePiecewise(curve, y).filter((x) => !domain || (x >= from && x <= to)),
        ...beyond([Math.max(from, max), to]),
      ].map((x) => ({ x, lower: NaN, upper: NaN }));
    });
  }

  #refuse(what: string): never {
    throw new CurvesmithError(
      "unsupported",
      `${this.name} has no coefficients, and so no ${what}. Fit a model for those.`,
    );
  }

  confint(): never {
    this.#refuse("confidence intervals");
  }

  predint(): never {
    this.#refuse("prediction bounds");
  }

  get components(): Fit["components"] {
    return [{ name: this.name, evaluate: this.evaluate, isPeak: false }];
  }

  peaksAt(): Fit["peaks"] {
    return this.peaks;
  }

  derived(): never {
    this.#refuse("derived quantities");
  }

  describeMethod(): ReturnType<Fit["describeMethod"]> {
    const { smoothingParam } = this.output;
    const objective =
      smoothingParam === undefined
        ? "The curve passes through the rows, so nothing was minimised."
        : `The fit minimised P Σ w (y − f)² + (1 − P) ∫ f''² dx, for the curve f and the weights w, with P = ${smoothingParam}.`;
    return { objective, intervals: "It has no coefficients, and so no intervals for them." };
  }

  toString({ terms, ...options }: ReportOptions = {}): string {
    levelOf("toString", options);
    return interpolantReport(this, this.#record.title, terms);
  }

  toJSON(): SavedFit {
    const { curve, title } = this.#record;
    return saveFit(this, this.#record, { title, pieces: curve.toJSON() });
  }
}
