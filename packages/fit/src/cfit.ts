import {
  checkOptions,
  type CoefficientValues,
  type Curve,
  type Model,
  rule,
  type WorkingFormula,
} from "@curvesmith/core";
import { readAll, setProblem } from "./request/coefficients.js";
import { BaseCurve } from "./result/base-curve.js";
import { type CurveFunctions, curveFunctionsOf } from "./result/curve-functions.js";
import { identityOf, workingFormula } from "./result/identity.js";
import { curveReport } from "./result/report.js";

class ModelCurve extends BaseCurve {
  readonly working: WorkingFormula | undefined;
  readonly #curveFunctions: CurveFunctions;
  readonly #model: Model;

  constructor(model: Model, p: Float64Array, problem: unknown) {
    const range = [-Infinity, Infinity] as const;
    super(
      identityOf(model, p, problem),
      model.independent.map((name) => ({ name, variable: name, range })),
    );
    const functions = setProblem(model, problem);
    this.#curveFunctions = curveFunctionsOf(functions, p, range, p);
    this.working = workingFormula(functions, p, this.problem);
    this.#model = model;
  }

  protected get curveFunctions(): CurveFunctions {
    return this.#curveFunctions;
  }

  toString(): string {
    return curveReport(this, this.#model);
  }
}

/** A model at coefficients that you give, by name or in order. It has no data, and so no intervals. */
export function cfit(
  model: Model,
  coefficients: CoefficientValues | ArrayLike<number>,
  options?: { readonly problem?: CoefficientValues },
): Curve {
  checkOptions("cfit", options, { problem: rule.anything });
  const values = readAll(coefficients, "coefficients", model.coefficients, "coefficient");
  return new ModelCurve(model, Float64Array.from(values), options?.problem);
}
