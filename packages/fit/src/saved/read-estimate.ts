import type { Model, Range, Warning } from "@curvesmith/core";
import {
  type ConstrainedModel,
  frameOf,
  type MapStage,
  type ParameterMap,
  parameterMap,
  publicJacobian,
  toPublic,
} from "../problem/parameter-map.js";
import type { Estimate } from "../problem/task.js";
import type { IntervalScale } from "../result/record.js";
import type { VarianceProfile } from "../result/variance-profile.js";
import { probe } from "./save.js";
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
    return !(Math.abs(now[i] - value) > tolerance * size);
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
 * What a saved fit holds of its estimate. If the stages no longer give the parameter map that was saved, the public
 * coefficients stand in; if they miss the saved curve too, the estimate has a warning.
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
  const own = parameterMap(given, frameOf(given, ranges), []);
  const plain = {
    ...file.output,
    map: own,
    working: coefficients,
    coefficients,
    factor,
    status,
    undetermined,
    sse,
    cost: state.cost ?? sse,
  };
  const givesCurve = ({ functions }: ParameterMap, p: Float64Array) =>
    sameCurve(probe(functions, p, ranges), state.probe);

  const map = centred && parameterMap(given, centred.frame, stages);
  const estimate =
    centred && map?.change && standsFor(map, centred.working, coefficients) && givesCurve(map, centred.working)
      ? { ...plain, map, working: centred.working, factor: centred.factor, warnings: [] }
      : { ...plain, warnings: givesCurve(own, coefficients) ? [] : [changed] };
  return { estimate, scale, profile };
}
