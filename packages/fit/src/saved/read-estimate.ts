import type { CentredForm, Frame, Model, Range, Warning } from "@curvesmith/core";
import { ascends } from "@curvesmith/core/internal";
import type { Ending, Estimate } from "../estimate/types.js";
import type { Scale } from "../result/record.js";
import { constantProfile, mostSavedKnots, type VarianceProfile } from "../result/variance-profile.js";
import { damaged, type Field } from "./field.js";
import { readRange } from "./read-common.js";
import { probe } from "./save.js";

/** Far above what two JavaScript engines differ by, and far below any change of meaning. */
const tolerance = 1e-7;

function sameCurve(now: Float64Array, saved: Float64Array): boolean {
  const size = Math.max(0, ...saved.filter(Number.isFinite).map(Math.abs));
  return saved.every((value, i) => !Number.isFinite(value) || Math.abs(now[i] - value) <= tolerance * size);
}

/** Whether the centred coefficients still stand for the public ones, allowing for cancellation on the way. */
function standsFor(centred: CentredForm, working: Float64Array, coefficients: Float64Array): boolean {
  const count = working.length;
  const now = new Float64Array(count);
  const change = new Float64Array(count * count);
  centred.toPublic(working, now);
  centred.publicJacobian(working, change);
  return coefficients.every((value, i) => {
    const size = working.reduce((sum, p, j) => sum + Math.abs(change[i * count + j] * p), Math.abs(value));
    return !(Math.abs(now[i] - value) > tolerance * size);
  });
}

function readCoefficients(field: Field, { coefficients: names }: Model): Float64Array {
  const saved = Object.keys(field.record());
  if (saved.length !== names.length || !names.every((name) => saved.includes(name))) {
    throw damaged(`it has the coefficients ${saved.slice(0, 20).join(", ")}, and its model has ${names.join(", ")}`);
  }
  return Float64Array.from(names, (name) => field.at(name).number());
}

function readCentred(field: Field, model: Model) {
  const count = model.coefficients.length;
  const frame: Frame = {
    ranges: field.at("frame").at("ranges").list(model.independent.length).map(readRange),
    keep: field
      .at("frame")
      .at("keep")
      .list(count)
      .map((keep) => keep.word("value", "sign", "none")),
  };
  const working = field.at("working").numbers(count);
  const factor = field.at("factor").numbers(count * count);
  const centred = model.centred?.(frame);
  return centred && { form: { functions: centred, centred, frame }, working, factor };
}

const changed: Warning = {
  code: "model-changed",
  message:
    "The model no longer gives the curve that was saved: its plugin has changed, or the file was edited. Fit the data again.",
};

/**
 * The estimate of a saved fit, for a model with its constants set. If the model's centred form is no longer the one that
 * was saved, the public coefficients stand in; if they miss the saved curve too, the estimate has a warning.
 */
export function readEstimate(file: Field, model: Model, ranges: readonly Range[], ending: Ending): Estimate {
  const state = file.at("state");
  const count = model.coefficients.length;
  const coefficients = readCoefficients(file.at("coefficients"), model);
  const savedCurve = state.at("probe").numbers(5);
  const plain: Estimate = {
    ...ending,
    form: { functions: model, centred: undefined, frame: { ranges, keep: model.coefficients.map(() => "none") } },
    working: coefficients,
    coefficients,
    factor: state.at("factor").numbers(count * count),
    status: state
      .at("status")
      .list(count)
      .map((status) => status.word("free", "fixed", "bound")),
    undetermined: state
      .at("undetermined")
      .list()
      .map((index) => index.count(count - 1)),
    sse: file.at("gof").at("sse").number(),
    robustWeights: undefined,
    warnings: [],
  };
  const field = state.optional("centred");
  const inner = field && readCentred(field, model);
  if (
    inner &&
    standsFor(inner.form.centred, inner.working, coefficients) &&
    sameCurve(probe(inner.form.centred, inner.working, ranges), savedCurve)
  ) {
    return { ...plain, ...inner };
  }
  return sameCurve(probe(model, coefficients, ranges), savedCurve) ? plain : { ...plain, warnings: [changed] };
}

/** The scale of a saved fit's intervals. */
export function readScale(field: Field, count: number): Scale {
  const size = (name: keyof Scale) => field.at(name).numberThat((value) => !(value < 0), "0 or more");
  return {
    variance: size("variance"),
    dfe: size("dfe"),
    numparam: field.at("numparam").count(count),
  };
}

/** The saved profile of 1/w. Version 1 has a constant in its place: 1, or the mean of sigma². */
export function readProfile(file: Field, predictors: number): VarianceProfile {
  const size = (field: Field) => field.numberThat((value) => value >= 0, "0 or more");
  const state = file.at("state");
  if (file.at("version").value === 1) {
    const hasSigma = file.at("weighting").value === "sigma";
    return constantProfile(hasSigma ? size(state.at("scale").at("observationVariance")) : 1, predictors);
  }
  const [places, values] = [state.at("profile").at("x"), state.at("profile").at("variance")];
  const variance = Float64Array.from(values.list(), size);
  if (!variance.length || variance.length > mostSavedKnots) values.refuse(`a list of 1 to ${mostSavedKnots}`);
  const x = places
    .list(predictors)
    .map((column) => Float64Array.from(column.list(variance.length), (at) => at.finite()));
  return ascends(x[0], false) ? { x, variance } : places.refuse("in ascending order");
}
