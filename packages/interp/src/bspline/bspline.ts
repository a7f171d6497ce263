import {
  badOption,
  counted,
  CurvesmithError,
  defineInterpolant,
  type Knots,
  limits,
  mention,
  phrase,
} from "@curvesmith/core";
import { extrapolationOf, extrapolationOption } from "../extrapolation.js";
import {
  chooseFlexibility,
  flexibilityByGcv,
  type SmoothingRequest,
  smoothingOptions,
} from "../smoothing/flexibility.js";
import { allowingForGaps } from "../smoothing/gaps.js";
import { checkUnits, type ScaledKnots, scaleKnots } from "../smoothing/scaled-knots.js";
import { Basis } from "./basis.js";
import { listedBreaks, quantileBreaks, undetermined, withoutNearTies } from "./breaks.js";
import { coefficientsOf, piecesOf, varianceOf } from "./curve.js";
import { foldedSites } from "./period.js";
import { SplineProblem } from "./problem.js";
import { shapes, signsOf, solveShaped } from "./shape.js";

/** The most inner knots. A shape takes time as their square: a few seconds for its most. */
const mostKnots = { free: 100_000, shaped: 3200 };
/**
 * A penalised spline starts with this many inner knots, as R's smooth.spline has for thousands of rows, and takes `growth`
 * times as many while the fit uses over `usedShare` of them, so that the penalty and not the knots sets its smoothness.
 */
const penalisedKnots = { first: 200, growth: 4, usedShare: 0.5 };

/** Rows within this share of their spread from the stiffest spline lie on a line, to the rounding of its solve. */
const lineRounding = 1e-11;

interface Form {
  readonly degree: number;
  readonly periodic: boolean;
}

/** The most inner knots that the rows can determine. The ends of a period are one place. */
function knotsWithin(x: Float64Array, { degree, periodic }: Form): number {
  return x.length - 1 - (periodic ? 1 : degree);
}

function checkCount(sites: Knots, form: Form, inner: number, most: number): void {
  const room = knotsWithin(sites.x, form);
  const [knots, distinct] = [mention.option("knots"), sites.x.length - Number(form.periodic)];
  const where = form.periodic ? " in a period" : "";
  if (inner > room) {
    const remedy = room < 0 ? phrase`Lower ${mention.option("degree")}` : phrase`Give ${knots} at most ${room}`;
    throw new CurvesmithError(
      "too-few-points",
      phrase`This spline needs at least ${distinct + inner - room} different values of x${where}, and the rows that are used have ${distinct}. ${remedy}.`,
    );
  }
  if (inner > most)
    throw new CurvesmithError(
      "too-large",
      phrase`${knots} asks for ${inner} knots, and the limit for this spline is ${most}.`,
    );
}

function problemOn(scaled: ScaledKnots, breaks: Float64Array, { degree, periodic }: Form): SplineProblem {
  const problem = new SplineProblem(scaled, new Basis(breaks, degree, periodic));
  checkUnits({ ...scaled, xUnit: (breaks[breaks.length - 1] - breaks[0]) / (breaks.length - 1) }, degree);
  return problem;
}

function flexibilityOf(problem: SplineProblem, request: SmoothingRequest) {
  const { scaled, basis } = problem;
  const measure = (q: number) => {
    const solution = problem.solve(q);
    const squares = problem.squares(solution);
    const isRounding = q === 0 && squares < scaled.knots.x.length * lineRounding ** 2;
    return { squares: isRounding ? 0 : squares, residualDf: basis.free - problem.trace(solution) };
  };
  const leastDf = Math.min(basis.free, basis.periodic ? 1 : 2);
  return chooseFlexibility({ scaled, leastDf, mostDf: basis.free, measure }, request, flexibilityByGcv);
}

/** Knots at quantiles, with at least two values of x to each, and the penalty on them. Too few x lower the degree. */
function penalised(scaled: ScaledKnots, { degree, periodic }: Form, request: SmoothingRequest) {
  const x = withoutNearTies(scaled.knots.x);
  const form = { degree: Math.min(degree, x.length - 1), periodic };
  const most = Math.min(Math.max(0, (x.length >> 1) - 2), knotsWithin(x, form), mostKnots.shaped);
  for (let inner = penalisedKnots.first; ; inner *= penalisedKnots.growth) {
    const enough = penalisedKnots.usedShare * inner;
    if (inner < most && (request.df ?? 0) > enough) continue;
    const problem = problemOn(scaled, quantileBreaks(x, Math.min(inner, most)), form);
    const smoothing = flexibilityOf(problem, request);
    if (inner >= most || problem.trace(problem.solve(smoothing.q)) <= enough) return { problem, smoothing };
  }
}

/** The caller's knots, with a penalty only if one is asked for. */
function onKnots(
  scaled: ScaledKnots,
  form: Form,
  request: SmoothingRequest,
  knots: number | readonly number[],
  most: number,
) {
  const sites = scaled.knots;
  checkCount(sites, form, typeof knots === "number" ? knots : knots.length, most);
  const breaks = typeof knots === "number" ? quantileBreaks(sites.x, knots) : listedBreaks(sites, knots, form.degree);
  const problem = problemOn(scaled, breaks, form);
  const lacking = problem.firstUndetermined();
  if (lacking >= 0) throw undetermined(sites, problem.basis, lacking);
  const isPenalised = (request.smoothingParam ?? request.df) !== undefined;
  return { problem, smoothing: isPenalised ? flexibilityOf(problem, request) : undefined };
}

function objectiveOf(
  { breaks, degree, periodic }: Basis,
  shape: readonly string[],
  lambda: number | undefined,
): string {
  const penalty =
    lambda === undefined ? "" : `, plus λ = ${Number(lambda.toPrecision(6))} times the roughness of their coefficients`;
  const held = shape.length
    ? ` The curve was held ${shape.join(" and ")}, and its bounds have the width of the free spline's.`
    : "";
  const splines = `${periodic ? "periodic " : ""}B-splines of degree ${degree} on ${counted(breaks.length - 2, "inner knot")}`;
  return `The fit minimised the weighted sum of squared residuals over ${splines}${penalty}.${held}`;
}

/**
 * A regression spline: least squares on B-splines with the given `knots`, or without them on many knots with a penalty that
 * cross-validation sets. It may be periodic, or held to a `shape`. Time and memory are linear in the rows.
 */
export const bspline = /* @__PURE__ */ defineInterpolant({
  apiVersion: 1,
  preservesInput: true,
  name: "bspline",
  title: "Regression spline",
  description: "A least-squares spline on few knots, which may be monotone, convex or periodic",
  package: "@curvesmith/interp",
  smoothing: true,
  options: {
    knots: { type: "countOrNumbers", description: "The inner knots, or how many; without them it is penalised" },
    degree: { type: "integer", description: "The degree of the pieces", min: 0, max: 5, default: 3 },
    shape: { type: "choices", description: "What the curve is held to", choices: shapes },
    periodic: { type: "boolean", description: "Join the ends of the range of x smoothly", default: false },
    period: { type: "number", description: "Repeat after this much x, whatever its range", above: 0 },
    smoothingParam: smoothingOptions.smoothingParam,
    df: smoothingOptions.df,
    extrapolation: /* @__PURE__ */ extrapolationOption(),
  },
  build(sites, options) {
    const { knots, degree, period, shape = [] } = options;
    const periodic = options.periodic || period !== undefined;
    const signs = signsOf(shape, degree, periodic);
    if (periodic && degree === 0) {
      throw badOption(phrase`Steps cannot join at the ends of a period. Raise ${mention.option("degree")}.`);
    }
    const scaled = scaleKnots(period === undefined ? sites : foldedSites(sites, period));
    const form = { degree, periodic };
    const { problem, smoothing } =
      knots === undefined
        ? penalised(scaled, form, options)
        : onKnots(scaled, form, options, knots, signs ? mostKnots.shaped : mostKnots.free);
    const q = smoothing?.q ?? Infinity;
    const free = problem.solve(q);
    const best = signs ? solveShaped(problem, q, signs, free) : free;
    const isReported = !smoothing && problem.basis.free <= limits.coefficients;
    const extrapolation = extrapolationOf(options) ?? (periodic ? "periodic" : undefined);
    const curve = { ...piecesOf(problem, best), extrapolation };
    const df = q === Infinity ? best.subspace.size : problem.trace(best);
    const squares = problem.squares(best);
    return {
      ...curve,
      numparam: df,
      sse: squares * scaled.weightUnit * scaled.yUnit ** 2 + (scaled.knots.scatter - sites.scatter),
      variance() {
        // Bands that took the active constraints as known would be too narrow wherever the data rest on one.
        const variance = varianceOf(problem, free, extrapolation);
        return smoothing ? allowingForGaps(variance, { scaled, curve, squares, df }) : variance;
      },
      coefficients: isReported ? coefficientsOf(problem, best, free) : undefined,
      objective: objectiveOf(problem.basis, shape, smoothing?.lambda),
      smoothingParam: smoothing?.smoothingParam,
      lambda: smoothing?.lambda,
    };
  },
});
