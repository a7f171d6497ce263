import {
  type ConfintOptions,
  type DerivedValue,
  type Diagnostics,
  type Fit,
  type FitSummary,
  type LevelOptions,
  type ReportOptions,
  type Model,
  type Prediction,
  type PredintOptions,
  type SavedFit,
  type Solution,
  type WorkingFormula,
  type XPoint,
  type XPoints,
} from "@curvesmith/core";
import { type DiagnosticsInput, intervalFactor } from "@curvesmith/stats";
import type { Task } from "../estimate/types.js";
import type { Quantity } from "../inference/derived.js";
import { type BandRequest, readBand } from "../request/band.js";
import { checkOptions, checkValue, confidenceLevel, numberThat, oneOf } from "../request/check.js";
import { saveFit, stateOf } from "../saved/save.js";
import { BaseFit, levelOf } from "./base-fit.js";
import type { Extras } from "./extras.js";
import { jacobianOf } from "./gradients.js";
import { byName, identityOf, workingFormula } from "./identity.js";
import { leftOut } from "./left-out.js";
import { spreadOverInput } from "./output.js";
import { readPoints } from "./points.js";
import type { Context, FitRecord } from "./record.js";
import { modelShape, type Shape } from "./shape.js";
import { bandOf, covarianceOf, standardErrorsOf, unscaledVariances } from "./uncertainty.js";

const confintRules = {
  method: /* @__PURE__ */ oneOf("asymptotic", "profile", "bootstrap"),
  seed: /* @__PURE__ */ numberThat((seed) => Number.isSafeInteger(seed), "a whole number"),
  samples: /* @__PURE__ */ numberThat(
    (count) => Number.isInteger(count) && count >= 20 && count <= 1e6,
    "a whole number from 20 to 1000000",
  ),
};

/** The least-squares fit of a model. */
export class ModelFit extends BaseFit implements Fit {
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly #model: Model;
  readonly #record: FitRecord;
  readonly #extras: Extras | undefined;
  #shape: Shape | undefined;
  #covariance: number[][] | undefined;
  #leverage: Float64Array | undefined;
  #quantities: Fit["quantities"] | undefined;

  /** `model` is the one that was given, before its constants were set. */
  constructor(model: Model, record: FitRecord, context: Context, extras: Extras | undefined) {
    super(identityOf(model, record.estimate.coefficients, context.options.problem), context, record.estimate.sse);
    this.#model = model;
    this.#record = record;
    this.#extras = extras;
    this.standardErrors = byName(model.coefficients, standardErrorsOf(record));
  }

  /** What a fit was made from, or `undefined` for an interpolant. */
  static recordOf(fit: Fit): FitRecord | undefined {
    return #record in fit ? (fit as ModelFit).#record : undefined;
  }

  protected get shape(): Shape {
    const { estimate, ranges } = this.#record;
    const { form, working, coefficients } = estimate;
    return (this.#shape ??= modelShape(
      form.functions,
      working,
      this.#extras?.numericalCalculus(form.functions, working, ranges[0], coefficients),
    ));
  }

  get working(): WorkingFormula | undefined {
    const { form, working } = this.#record.estimate;
    return workingFormula(form.functions, working, this.problem);
  }

  get pp(): undefined {
    return undefined;
  }

  get covariance(): number[][] {
    return (this.#covariance ??= covarianceOf(this.#record));
  }

  get quantities(): Fit["quantities"] {
    return (this.#quantities ??= this.#quantitiesAt(0.95));
  }

  #taskFor(what: string): Task {
    this.sampleFor(what);
    return this.#record.task!;
  }

  #leverages(): Float64Array {
    if (this.#leverage) return this.#leverage;
    const { x, weights } = this.sampleFor("leverages").rows;
    const leverage = unscaledVariances(this.#record, x);
    if (weights) for (let i = 0; i < leverage.length; i++) leverage[i] *= weights[i];
    return (this.#leverage = leverage);
  }

  protected summary(): FitSummary {
    const { estimate, numobs, scale } = this.#record;
    const { exitflag, iterations, funcCount, algorithm, message, robustScale } = estimate;
    return { numobs, numparam: scale.numparam, exitflag, iterations, funcCount, algorithm, message, robustScale };
  }

  protected outputColumns() {
    const { estimate, scale } = this.#record;
    return {
      standardizedResiduals: () => {
        const { rows, series } = this.sampleFor("residuals");
        const leverage = this.#leverages();
        // A row of leverage 1 is fitted exactly whatever its y, so its residual has no scale.
        const standardize = (r: number, i: number) =>
          leverage[i] < 1 - 1e-12
            ? r * Math.sqrt((rows.weights?.[i] ?? 1) / (scale.variance * (1 - leverage[i])))
            : NaN;
        return spreadOverInput(this.usedResiduals("residuals").map(standardize), series);
      },
      jacobian: () => jacobianOf(this.#record, this.sampleFor("Jacobian").rows.x),
      robustWeights: () => {
        if ((this.options.robust ?? "off") === "off") return undefined;
        const { series } = this.sampleFor("robust weights");
        return estimate.robustWeights && spreadOverInput(estimate.robustWeights, series);
      },
    };
  }

  protected diagnose(input: DiagnosticsInput): Diagnostics {
    const { model } = this.#record;
    return (this.#extras ?? leftOut("diagnostics")).diagnose({
      ...input,
      leverage: this.#leverages(),
      covariance: this.covariance,
      robust: this.#taskFor("diagnostics").robust !== "off",
      nonlinear: (model.linear?.length ?? 0) < model.coefficients.length,
    });
  }

  confint(level: number = 0.95, options?: ConfintOptions): Record<string, [number, number]> {
    checkValue("The confidence level", level, confidenceLevel);
    checkOptions("confint", options, confintRules);
    const { model, estimate, scale } = this.#record;
    const names = model.coefficients;
    const reach = intervalFactor(level, scale.dfe);
    const method = options?.method ?? "asymptotic";
    if (method === "asymptotic") {
      const bounds = names.map((name, j): [number, number] => {
        const half = reach * this.standardErrors[name];
        return half === Infinity ? [-half, half] : [estimate.coefficients[j] - half, estimate.coefficients[j] + half];
      });
      return byName(names, bounds);
    }
    const { refittedIntervals } = this.#extras ?? leftOut(`${method} intervals`);
    const task = this.#taskFor(`${method} intervals`);
    return byName(names, refittedIntervals(task, this.#record, this.#leverages(), level, options!));
  }

  predint(x: XPoint, options?: PredintOptions): Prediction<number>;
  predint(x: XPoints, options?: PredintOptions): Prediction;
  predint(x: XPoints | XPoint, options?: PredintOptions): Prediction<number> | Prediction {
    const { columns, single } = readPoints(x, this.predictors);
    const request = readBand("predint", options, columns[0].length);
    const band = bandOf(this.#record, request)(columns, this.shape.evaluate(columns));
    return single ? { value: band.value[0], lower: band.lower[0], upper: band.upper[0] } : band;
  }

  protected crossings(y: number, request: BandRequest): Solution[] {
    const { solveCurve } = this.#extras ?? leftOut("solve");
    const band = bandOf(this.#record, request);
    const { estimate, ranges, numobs } = this.#record;
    const landmarks = [...estimate.coefficients, ...(estimate.form.functions.poles?.(estimate.working, ranges) ?? [])];
    return solveCurve((x) => band([x], this.shape.evaluate([x])), ranges[0], y, { rows: numobs, landmarks });
  }

  #derive(quantity: Quantity, level: number): DerivedValue {
    const { estimate, scale } = this.#record;
    const { deriveValue } = this.#extras ?? leftOut("derived quantities");
    return deriveValue(quantity, estimate, scale.variance, intervalFactor(level, scale.dfe));
  }

  derived(expression: Parameters<Fit["derived"]>[0], options?: LevelOptions): DerivedValue {
    const level = levelOf("derived", options);
    const { quantityOf, compile } = this.#extras ?? leftOut("derived quantities");
    return this.#derive(quantityOf(expression, this, this.#record, compile), level);
  }

  #quantitiesAt(level: number): Fit["quantities"] {
    const quantities = Object.entries(this.#record.model.quantities ?? {});
    return Object.fromEntries(quantities.map(([name, quantity]) => [name, this.#derive({ value: quantity }, level)]));
  }

  toString({ terms, ...options }: ReportOptions = {}): string {
    const level = levelOf("toString", options);
    const { status } = this.#record.estimate;
    if (this.#extras)
      return this.#extras.modelReport(this, this.#model, status, this.#quantitiesAt(level), level, terms);
    const values = Object.entries(this.coefficients).map(([name, value]) => `${name} = ${value}`);
    return [this.formula, ...values, ...this.warnings.map(({ message }) => message)].join("\n");
  }

  toJSON(): SavedFit {
    return saveFit(this, this.#model.package, stateOf(this.#record));
  }
}
