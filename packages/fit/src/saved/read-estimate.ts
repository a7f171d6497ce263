import type { Model, Range, Warning } from "@curvesmith/core";
import { nearestTurn, periodOf } from "../problem/constraint.js";
import { publicJacobian, toPublic } from "../problem/change.js";
import {
  type ConstrainedModel,
  strictFrame,
  type MapStage,
  type ParameterMap,
  parameterMap,
} from "../problem/parameter-map.js";
import type { Estimate } from "../problem/task.js";
import type { IntervalScale } from "../result/record.js";
import type { VarianceProfile } from "../result/variance-profile.js";
import { probe } from "./save.js";
import { functionsOfFormula, inHornerForm, tangentChange } from "./saved-form.js";
import { damaged, type FitFile, readSaved, savedNumber, stateSchema } from "./schema.js";

/** Far above what two JavaScript engines differ by, and far below any change of meaning. */
const tolerance = 1e-7;

function sameCurve(now: Float64Array, saved: Float64Array): boolean {
  const size = Math.max(0, ...saved.filter(Number.isFinite).map(Math.abs));
  return saved.every((value, i) => !Number.isFinite(value) || Math.abs(now[i] - value) <= tolerance * size);
}

/** Whether the working coefficients still stand for the public ones, allowing for cancellation on the way. */
function standsFor(map: ParameterMap, working: Float64Array, coefficients: Float64Array): boolean {
  const count = working.length;
  const now = toPublic(map, working);
  const change = publicJacobian(map, working);
  return coefficients.every((value, i) => {
    const size = working.reduce((sum, p, j) => sum + Math.abs(change[i * count + j] * p), Math.abs(value));
    return !(Math.abs(nearestTurn(now[i], value, periodOf(map, i)) - value) > tolerance * size);
  });
}

function readCoefficients(values: FitFile["coefficients"], { coefficients: names }: Model): Float64Array {
  const saved = Object.keys(values);
  if (saved.length !== names.length || !names.every((name) => saved.includes(name))) {
    throw damaged(`it has the coefficients ${saved.slice(0, 20).join(", ")}, and its model has ${names.join(", ")}`);
  }
  return Float64Array.from(names, (name) => readSaved(savedNumber, values[name], `coefficients.${name}`));
}

const changed: Warning = {
  code: "model-changed",
  message:
    "The model no longer gives the curve that was saved: its plugin has changed, or the file was edited. Fit the data again.",
};

/**
 * What a saved fit holds of its estimate. If the stages no longer give the parameter map that was saved, the saved
 * formula or the public coefficients stand in; if they miss the saved curve too, the estimate has a warning.
 */
export function readEstimate(
  file: FitFile,
  given: ConstrainedModel,
  ranges: readonly Range[],
  stages: readonly MapStage[],
): { estimate: Estimate; scale: IntervalScale; profile: VarianceProfile } {
  const { model } = given;
  const coefficients = readCoefficients(file.coefficients, model);
  const state = readSaved(stateSchema(coefficients.length, ranges.length), file.state, "state");
  const { status, undetermined, factor, centred, scale, profile } = state;
  const { sse } = file.gof;
  const own = parameterMap(given, strictFrame(given, ranges), []);
  const plain = {
    ...file.output,
    map: own,
    working: coefficients,
    coefficients,
    factor,
    status,
    undetermined,
    alternatives: file.alternatives?.map((other) => readCoefficients(other.coefficients, model)),
    sse,
    cost: state.cost ?? sse,
  };
  const givesCurve = ({ functions }: ParameterMap, p: Float64Array) =>
    sameCurve(probe(functions, p, ranges), state.probe);

  /** The estimate in the first of these ways of computing it that gives the saved curve. */
  function reopened(): Pick<Estimate, "map" | "working" | "factor"> | undefined {
    const map = centred && parameterMap(given, centred.frame, stages);
    if (centred && map?.change && standsFor(map, centred.working, coefficients) && givesCurve(map, centred.working))
      return { map, working: centred.working, factor: centred.factor };

    // A formula stands for a model only if the model promises that it computes one, and still has the same.
    const isSameModel = model.expression !== undefined && model.formula === file.formula;
    const mapOfFormula = (formula: string) => {
      const functions = isSameModel && functionsOfFormula(formula, model, file.options.problem);
      return functions ? { ...own, functions, isSaved: true } : undefined;
    };
    if (centred?.formula && centred.jacobian && centred.formula !== map?.functions.formula) {
      const saved = mapOfFormula(centred.formula);
      const change = tangentChange(centred.working, coefficients, centred.jacobian);
      if (saved && givesCurve(saved, centred.working))
        return { map: { ...saved, change }, working: centred.working, factor: centred.factor };
    }
    if (givesCurve(own, coefficients)) return plain;
    const nested = file.version === 1 && file.formula ? mapOfFormula(inHornerForm(file.formula)) : undefined;
    return nested && givesCurve(nested, coefficients)
      ? { ...plain, map: { ...nested, functions: { ...nested.functions, integral: model.integral } } }
      : undefined;
  }
  const found = reopened();
  return { estimate: { ...plain, ...found, warnings: found ? [] : [changed] }, scale, profile };
}
