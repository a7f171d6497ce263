import {
  checkOptions,
  type FitOptions,
  inOwnSpelling,
  isRecord,
  rule,
  type Rule,
  type Values,
  type XValues,
} from "@curvesmith/core";
import { fit, fitoptions } from "@curvesmith/fit";
import { withConstants } from "./models/constants.js";
import { describeModel, withCarriedOptions } from "./models/fittype.js";
import { keysOf, type ModelLike, type Resolver } from "./models/resolve.js";
import { withResponses } from "./models/responses.js";
import { arePoints, columnsOf } from "./points.js";
import type { Toolbox } from "./toolbox-type.js";

/** The rule for the names of a model's predictors. */
export const independent: Rule = (names) =>
  Array.isArray(names) && names.length && names.every((name) => typeof name === "string")
    ? undefined
    : 'a list of names, such as ["u", "v"].';

/** `fit` and `fittype`, for the models that this resolver finds. */
export function bindFitting(resolve: Resolver): Pick<Toolbox, "fit" | "fittype"> {
  const fitColumns = (x: XValues, y: Values, model: ModelLike, given?: FitOptions) => {
    const options = withCarriedOptions(model, given);
    const names = keysOf(y);
    const found = resolve(names ? withResponses(model, names) : model, keysOf(x));
    return fit(x, y, withConstants(found, options?.problem), options);
  };

  return {
    fit: ((x: XValues, y: Values, model: ModelLike, options?: FitOptions) =>
      arePoints(x, y)
        ? fitColumns(...columnsOf(x), y as unknown as ModelLike, model as FitOptions | undefined)
        : fitColumns(x, y, model, options)) as Toolbox["fit"],
    fittype(model, given) {
      checkOptions("fittype", given, { independent, options: rule.that(isRecord, "an object of the options of fit") });
      const options = inOwnSpelling(withCarriedOptions(model, given?.options));
      const found = withConstants(resolve(model, given?.independent), options?.problem);
      if (options) fitoptions(found, options);
      return describeModel(found, given?.independent, options);
    },
  };
}
