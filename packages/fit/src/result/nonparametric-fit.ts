import {
  checkOptions,
  type Columns,
  type ConfintOptions,
  CurvesmithError,
  type Diagnostics,
  type Fit,
  type FitSummary,
  type InterpolantResult,
  mention,
  phrase,
  type Prediction,
  type PredintOptions,
  type Range,
  type ReportOptions,
  rule,
  type Side,
  type Solution,
  type SolveOptions,
  type XPoint,
  type XPoints,
} from "@curvesmith/core";
import { diagnose, intervalFactor } from "@curvesmith/stats";
import { boundCrossing, solveFor } from "../inference/inverse-prediction.js";
import { normalNoise } from "../noise/normal.js";
import type { BandRequest } from "../request/band.js";
import { solverRange } from "../request/sample.js";
import { BaseFit, levelOf } from "./base-fit.js";
import { diagnosticsOf } from "./diagnostics.js";
import { spreadOverInput } from "./output.js";
import type { FitContext, IntervalScale } from "./record.js";
import { interpolantReport } from "./report.js";
import { gradientOf, volumeOf } from "./surface-calculus.js";
import { type Band, bandAround, predintOf } from "./uncertainty.js";
import { profileOf, thinnedProfile, type VarianceProfile } from "./variance-profile.js";

/** What is known of any finished fit of an interpolant's plugin. */
export interface NonparametricRecord extends Pick<InterpolantResult, "coefficients" | "objective"> {
  readonly name: string;
  readonly title: string;
  readonly package: string | undefined;
  readonly sse: number;
  readonly summary: () => FitSummary;
  /** 1/w of a new observation, for a fit that was loaded. */
  readonly profile?: VarianceProfile;
}

/** A curve that leaves fewer degrees of freedom all but interpolates: Student's t is over 700. By default a spline leaves 0.5 or more. */
const leastDfe = 0.4;

/** A fit without a formula. It has bands if it knows its variance, and intervals if it reports coefficients. */
export abstract class NonparametricFit extends BaseFit implements Fit {
  readonly quantities = {};
  readonly peaks = [];
  readonly alternatives = [];
  readonly working = undefined;
  readonly #record: NonparametricRecord;
  #profile: VarianceProfile | undefined;
  #covariance: number[][] | undefined;
  #diagnostics: Diagnostics | undefined;

  constructor(formula: string, record: NonparametricRecord, context: FitContext) {
    const { name, sse } = record;
    super(
      { spec: name, name, formula, dependent: "y", coefficients: record.coefficients?.values ?? {}, problem: {} },
      context,
      sse,
    );
    this.#record = record;
  }

  abstract readonly pp: Fit["pp"];
  /** The variance of the curve at any x over that of a row of weight 1, if it is known. */
  protected abstract get variance(): ((x: Columns) => Float64Array) | undefined;
  /** Every x in the domain at which the curve is y, ascending. By default the domain is the range of the data. */
  protected abstract crossings(y: number, domain: Range | undefined): number[];

  get #scale(): IntervalScale {
    const { numparam } = this.output;
    if (this.weighting === "sigma") return { variance: 1, dfe: Infinity, numparam };
    return { variance: this.gof.rmse ** 2, dfe: this.gof.dfe, numparam };
  }

  #profileOfRows(): VarianceProfile {
    const { profile } = this.#record;
    return (this.#profile ??= profile && !this.data ? profile : profileOf(this.sampleFor("bands").rows));
  }

  /** What the saved state of every such fit holds. */
  protected commonState(hasVariance: boolean): object {
    const { title, objective, coefficients } = this.#record;
    const profile = hasVariance ? thinnedProfile(this.#profileOfRows()) : undefined;
    return { title, objective, profile, covariance: coefficients?.covariance() };
  }

  get covariance(): Fit["covariance"] {
    const { coefficients } = this.#record;
    if (!coefficients) return [];
    const { variance } = this.#scale;
    return (this.#covariance ??= coefficients.covariance().map((row) => row.map((entry) => variance * entry)));
  }

  get standardErrors(): Fit["standardErrors"] {
    return Object.fromEntries(
      Object.keys(this.coefficients).map((name, j) => [name, Math.sqrt(this.covariance[j][j])]),
    );
  }

  get hasBands(): boolean {
    return this.variance !== undefined && !this.#lacksScatter;
  }

  get #lacksScatter(): boolean {
    const { dfe } = this.#scale;
    return dfe > 0 && dfe < leastDfe;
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
    return (this.#diagnostics ??= diagnosticsOf(
      this,
      this.sampleFor("diagnostics"),
      this.usedResiduals("diagnostics"),
      diagnose,
    ));
  }

  gradient(x: XPoint): Record<string, number>;
  gradient(x: XPoints): Record<string, Float64Array>;
  gradient(x: XPoint | XPoints): object {
    return gradientOf(this.curveFunctions, this.predictors, x);
  }

  integrate2(u: Side, v: Side): number {
    return volumeOf(this.curveFunctions, this, [u, v]);
  }

  #refuse(what: string): never {
    const lacking = this.#record.coefficients ? "formula" : "coefficients";
    throw new CurvesmithError(
      "unsupported",
      `${this.name} has no ${lacking}, and so no ${what}. Fit a model for those.`,
    );
  }

  confint(level = 0.95, options?: ConfintOptions): ReturnType<Fit["confint"]> {
    if (!this.#record.coefficients) this.#refuse("confidence intervals");
    levelOf("confint", { level });
    checkOptions("confint", options, {
      method: rule.oneOf("asymptotic", "profile", "bootstrap"),
      seed: rule.anything,
      samples: rule.anything,
    });
    if (options?.method && options.method !== "asymptotic") this.#refuse(`${options.method} intervals`);
    const factor = intervalFactor(level, this.#scale.dfe);
    return Object.fromEntries(
      Object.entries(this.standardErrors).map(([name, error]) => {
        const value = this.coefficients[name];
        return [name, [value - factor * error, value + factor * error]];
      }),
    );
  }

  #band(request: BandRequest): Band {
    const { variance } = this;
    if (!variance) {
      throw new CurvesmithError(
        "unsupported",
        `This fit of ${this.name} has no variance, and so no prediction bounds. Fit a model, or a spline that smooths, for those.`,
      );
    }
    if (this.#lacksScatter) {
      throw new CurvesmithError(
        "unsupported",
        phrase`This fit of ${this.name} all but passes through the rows, which leaves no scatter to judge bounds by. Smooth more, or give ${mention.option("sigma")}.`,
      );
    }
    const scatter = {
      scale: this.#scale,
      profile: () => this.#profileOfRows(),
      ranges: this.predictors.map(solverRange),
      noise: normalNoise(this.weighting === "sigma"),
    };
    return bandAround(variance, scatter, request);
  }

  predint(x: XPoint, options?: PredintOptions): Prediction<number>;
  predint(x: XPoints, options?: PredintOptions): Prediction;
  predint(x: XPoints | XPoint, options?: PredintOptions): Prediction<number> | Prediction {
    const evaluate = (columns: Columns) => this.curveFunctions.evaluate(columns);
    return predintOf(this.predictors, evaluate, (request) => this.#band(request), x, options);
  }

  solve(y: number, options?: SolveOptions): Solution[] {
    return solveFor(this.onlyPredictor("solve"), y, options, (request, domain) => {
      const band = this.hasBands && this.#band(request);
      return this.crossings(y, domain).map((x) =>
        band
          ? boundCrossing((at) => band([at], this.curveFunctions.evaluate([at])), solverRange(this.predictors[0]), y, x)
          : { x, lower: NaN, upper: NaN },
      );
    });
  }

  describeMethod(): ReturnType<Fit["describeMethod"]> {
    const { numobs, numparam } = this.output;
    const { title, name, objective, coefficients } = this.#record;
    const quantiles =
      this.weighting === "sigma"
        ? "the given sigma and normal quantiles"
        : "the scatter of the residuals and Student's t";
    const bands = this.hasBands ? ` Its bands take the curve as linear in y, with ${quantiles}.` : "";
    return {
      objective:
        objective ??
        `${title} (${name}), with ${Number(numparam.toPrecision(6))} effective parameters for ${numobs} rows.`,
      intervals: coefficients
        ? `Intervals and bands are those of linear least squares, with ${quantiles}.`
        : `It has no coefficients, and so no intervals for them.${bands}`,
    };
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

  toString({ terms, ...options }: ReportOptions = {}): string {
    return interpolantReport(this, this.#record.title, levelOf("toString", options), terms);
  }
}
