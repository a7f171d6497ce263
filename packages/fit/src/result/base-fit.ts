import {
  checkOptions,
  CurvesmithError,
  type Fit,
  type FitData,
  type FitOutput,
  type FitSettings,
  type FitSummary,
  gather,
  type GoodnessOfFit,
  jsonColumns,
  type LevelOptions,
  mention,
  type Normalization,
  phrase,
  rule,
  type SavedFit,
  type TimeScale,
  type Warning,
} from "@curvesmith/core";
import { largestSize, unpooled } from "@curvesmith/numerics";
import { chiSquareTest, goodnessOfFit } from "@curvesmith/stats";
import { leastSquares } from "../estimator/estimator.js";
import { normalNoise } from "../noise/normal.js";
import type { Observations } from "../problem/observations.js";
import type { Parts } from "../problem/task.js";
import { normalized } from "../request/sample.js";
import { BaseCurve, type Identity } from "./base-curve.js";
import { likelihoodOf, totalSquares } from "./goodness.js";
import { LazyOutput, type OutputColumns, spreadOverInput, usedMask } from "./output.js";
import type { FitContext, Sample } from "./record.js";

/** Checks options that hold only a confidence level, and gives it. */
export function levelOf(owner: string, options: LevelOptions | undefined): number {
  checkOptions(owner, options, { level: rule.level });
  return options?.level ?? 0.95;
}

/** What the fit of a model and the fit of an interpolant have in common: all that comes from the rows and residuals. */
export abstract class BaseFit extends BaseCurve {
  declare readonly warnings: readonly Warning[];
  readonly options: FitSettings;
  readonly weighting: Fit["weighting"];
  readonly #context: FitContext;
  readonly #sse: number;
  #warnings: readonly Warning[] | (() => readonly Warning[]);
  #gof: GoodnessOfFit | undefined;
  #data: FitData | undefined;
  #output: FitOutput | undefined;

  /** `warnings` is a member of each fit itself, and not of its class, so that spreading and cloning take it along. */
  static readonly #lazyWarnings = {
    enumerable: true,
    get(this: BaseFit) {
      if (typeof this.#warnings === "function") this.#warnings = [...this.#context.warnings, ...this.#warnings()];
      return this.#warnings;
    },
  };

  /** `furtherWarnings` gives those that take a pass over the rows. It is called when the warnings are first read. */
  constructor(identity: Identity, context: FitContext, sse: number, furtherWarnings?: () => readonly Warning[]) {
    super(identity, context.predictors);
    this.#warnings = furtherWarnings ?? context.warnings;
    Object.defineProperty(this, "warnings", BaseFit.#lazyWarnings);
    this.options = context.options;
    this.weighting = context.weighting;
    this.#context = context;
    this.#sse = sse;
    this.#gof = context.gof;
  }

  protected abstract summary(): FitSummary;
  protected abstract outputColumns(): Omit<OutputColumns, "used" | "residuals" | "weightedResiduals">;

  abstract toJSON(): SavedFit;

  /** The rows, for something that cannot do without them. */
  protected sampleFor(what: string): Sample {
    const { sample } = this.#context;
    if (sample) return sample;
    throw new CurvesmithError(
      "unsupported",
      phrase`A saved fit does not keep its rows, so it has no ${what}. Fit the data again, or give ${mention.call("loadFit")} the rows.`,
    );
  }

  /** y − fit on the used rows, for the raw y if there is one. They are computed afresh, since the caller may have sorted `output.residuals`. */
  protected usedResiduals(what: string): Float64Array {
    const { indices, data } = this.sampleFor(what).series;
    return gather(this.#residuals(data.rawY), indices);
  }

  #residuals(rawY?: Float64Array): Float64Array {
    const { x, y } = this.sampleFor("residuals").series.data;
    const values = this.curveFunctions.evaluate(
      x.map((column, k) => normalized(column, this.predictors[k].normalization)),
    );
    const measured = rawY ?? y;
    for (let i = 0; i < values.length; i++) values[i] = measured[i] - values[i];
    return values;
  }

  get data(): FitData | undefined {
    const data = this.#context.sample?.series.data;
    return (this.#data ??= data && jsonColumns({ ...data, x: data.x.map(unpooled), y: unpooled(data.y) }));
  }

  get normalization(): Normalization | undefined {
    return this.predictors[0].normalization;
  }

  get time(): TimeScale | undefined {
    return this.predictors[0].time;
  }

  get gof(): GoodnessOfFit {
    if (this.#gof) return this.#gof;
    const { rows } = this.sampleFor("goodness of fit");
    const minimised = this.minimised(rows);
    const { noise } = minimised;
    const sums = goodnessOfFit(this.#sse, totalSquares(noise, rows), rows.y.length, this.summary().numparam);
    const maxError = largestSize(this.usedResiduals("goodness of fit"));
    const likelihood = likelihoodOf(minimised, minimised, noise.varianceFunction ? minimised.rows : rows);
    // On Node 20 a spread with further keys would give each result a shape of its own.
    return (this.#gof = Object.assign(sums, { maxError }, likelihood, noise.isScaleKnown ? chiSquareTest(sums) : {}));
  }

  /** What was minimised, on which rows, and its least value. */
  protected minimised(rows: Observations): Pick<Parts, "noise" | "estimator"> & { rows: Observations; cost: number } {
    return { noise: normalNoise(this.weighting === "sigma"), estimator: leastSquares, rows, cost: this.#sse };
  }

  get output(): FitOutput {
    return (this.#output ??= new LazyOutput(this.summary(), {
      used: () => usedMask(this.sampleFor("mask of used rows").series),
      residuals: () => this.#residuals(),
      weightedResiduals: () => {
        const { rows, series } = this.sampleFor("residuals");
        const weighted = this.usedResiduals("residuals").map((r, i) => r * Math.sqrt(rows.weights?.[i] ?? 1));
        return spreadOverInput(weighted, series);
      },
      ...this.outputColumns(),
    }));
  }
}
