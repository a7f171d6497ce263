import {
  counted,
  CurvesmithError,
  defineInterpolant,
  type FitOptions,
  limits,
  mention,
  phrase,
  type ScatteredFunctions,
  type ScatteredResult,
  type Sites,
  type Tables,
  type Warning,
} from "@curvesmith/core";
import { blockedCholesky, extent, solveUpper, solveUpperTransposed } from "@curvesmith/numerics";
import { gcvScore } from "../smoothing/gcv-score.js";
import { commonLength, width } from "../surface/tables.js";
import { bendingEnergy, openThinPlate } from "./functions.js";
import { cellMeans, hullArea, type Points, spreadKnots } from "./points.js";
import { ridgePath } from "./ridge.js";
import { fullSystem, type PlateSystem, posteriorVariance, reducedSystem } from "./systems.js";

/**
 * Smoothing has a knot at each site up to `full` sites. Above that it has `knots`, and fits the means of at most `cells`
 * groups of neighbouring sites. Either takes a few seconds at most. Its bands then come from `pooled` groups.
 * The counts of groups are powers of 2.
 */
const most = { full: 1000, knots: 500, cells: 8192, pooled: 1024 };
/** A μ that stands for an infinite one, which a table cannot hold. */
const stiffest = 1e100;
/** A fit that uses more than this share of its knots' degrees of freedom is limited by them. Empirical. */
const crowdedShare = 0.8;
/** The squared bias at d from the nearest site is about this many times d⁴ times the mean bending. Set by simulated holes. */
const biasPerBending = 0.05;
/** The most by which an interpolating plate may miss a site, as a share of the range of y. */
const greatestMiss = 1e-6;

function illConditioned(): CurvesmithError {
  return new CurvesmithError(
    "bad-data",
    phrase`Some points are too close together, beside the range of the data, for a thin plate through them. If the predictors are in unlike units, set ${mention.option("normalize")}. Otherwise let thinplatespline smooth them.`,
  );
}

/** The sites about their middle, with the longer side, the range of y and the mean weight all 1. */
function scaled({ x: [u, v], y, weights }: Sites) {
  const [originU, originV, originZ] = [u, v, y].map((column) => extent(column).reduce((a, b) => a / 2 + b / 2));
  const unit = Math.max(width(u), width(v));
  const unitZ = width(y) || 1;
  const unitWeight = weights ? weights.reduce((sum, weight) => sum + weight / y.length, 0) : 1;
  const points: Points = {
    u: u.map((value) => (value - originU) / unit),
    v: v.map((value) => (value - originV) / unit),
    z: y.map((value) => (value - originZ) / unitZ),
    weights: y.map((_, i) => (weights ? weights[i] / unitWeight : 1)),
  };
  return {
    points,
    unitWeight,
    unitSquares: unitWeight * unitZ * unitZ,
    muPerLambda: (8 * Math.PI) / (unitWeight * unit * unit),
    /** Solves the system at μ, which uses up its matrix. */
    tables({ b, z, knots, plate }: PlateSystem, mu: number): Tables {
      const a = new Float64Array(z.length);
      if (mu < Infinity) {
        for (let k = 0; k < z.length; k++) b[k * (z.length + 1)] += mu;
        if (!blockedCholesky(b, z.length)) throw illConditioned();
        a.set(z);
        solveUpperTransposed(b, z.length, a);
        solveUpper(b, z.length, a);
      }
      const { coefs, plane } = plate(a);
      return {
        frame: Float64Array.of(originU, originV, unit),
        u: knots.u,
        v: knots.v,
        coefs: coefs.map((value) => value * unitZ),
        plane: plane.map((value, k) => value * unitZ + (k ? 0 : originZ)),
      };
    },
  };
}

function interpolate(sites: Sites): Tables {
  const { x, y } = sites;
  if (y.length > limits.thinPlateSites) {
    throw new CurvesmithError(
      "too-large",
      `A thin plate through ${counted(y.length, "point")} takes time as the cube of their count, and the limit is ` +
        `${counted(limits.thinPlateSites, "point")}. Use cubicinterp to pass through them, or let thinplatespline smooth them.`,
    );
  }
  const { points, tables } = scaled({ ...sites, weights: undefined });
  const plate = tables(fullSystem(points), 0);
  const fitted = new Float64Array(y.length);
  openThinPlate(plate).evaluate(x, fitted);
  const allowed = greatestMiss * width(y);
  if (fitted.every((value, i) => Math.abs(value - y[i]) <= allowed + 4 * Number.EPSILON * Math.abs(value)))
    return plate;
  throw illConditioned();
}

const tooFewKnots = (): Warning => ({
  code: "few-knots",
  message:
    `Above ${counted(most.full, "point")} the thin plate has ${most.knots} knots, and this surface needs about all of them, ` +
    "so fine detail may be lost. Use loess with a small span, or cubicinterp.",
});

function smooth(sites: Sites, p: FitOptions["smoothingParam"]): ScatteredResult {
  const given = typeof p === "number" ? (1 - p) / p : typeof p === "object" ? p.lambda : undefined;
  if (given === 0) return { tables: interpolate(sites), smoothingParam: 1, lambda: 0 };
  const { points, unitWeight, unitSquares, muPerLambda, tables } = scaled(sites);
  const isFull = sites.y.length <= most.full;
  const means = cellMeans(points, most.cells);
  const system = isFull ? fullSystem(points) : reducedSystem(means, spreadKnots(means, most.knots));
  if (!system) throw illConditioned();

  const path = ridgePath(system.b, system.z);
  const rank = system.z.length + 3;
  // The scatter within a cell holds some of the surface, so it is no part of the score.
  const [rows, scatter] = means === points ? [sites.rows, sites.scatter / unitSquares] : [most.cells, 0];
  const residualAt = (mu: number) => {
    const { squares, df } = path.residual(mu);
    return [scatter + system.floor + squares, rows - rank + df] as const;
  };
  const mu =
    given === undefined
      ? path.best((mu) => gcvScore(...residualAt(mu), rows, 3))
      : Math.max(given * muPerLambda, path.least);
  const numparam = mu < Infinity ? rank - path.residual(mu).df : 3;
  const lambda = given ?? mu / muPerLambda;
  const pooled = cellMeans(points, most.pooled);
  const plate = tables(system, mu);
  const [sse, dfe] = residualAt(Math.min(mu, stiffest));
  const area = hullArea(pooled);
  const bias = sse > 0 ? (biasPerBending * bendingEnergy(plate, width(sites.y) || 1) * dfe) / (area * sse) : 0;
  const penalty = Float64Array.of(Math.min(mu, stiffest), unitWeight, bias, area / pooled.u.length);
  const spread = { rowU: pooled.u, rowV: pooled.v, rowWeights: pooled.weights, penalty };
  return {
    tables: { ...plate, ...spread },
    numparam,
    smoothingParam: typeof p === "number" ? p : 1 / (1 + lambda),
    lambda,
    warnings: !isFull && numparam > crowdedShare * most.knots ? [tooFewKnots()] : [],
  };
}

/**
 * The factorisation that bands need is large, so it is not saved, but made again on first use. Wahba's variance is too small
 * far from the sites, since a smooth surface keeps bending one way, so a squared bias is added there.
 */
function openWithBands(tables: Tables): ScatteredFunctions {
  const plate = openThinPlate(tables);
  if (!("penalty" in tables)) return plate;
  if (commonLength(tables, "rowU", "rowV", "rowWeights") > most.pooled) throw new RangeError("Too many rows.");
  const {
    rowU: u,
    rowV: v,
    rowWeights: weights,
    penalty: [mu, unitWeight, bias = 0, areaPerRow = 0],
    frame: [originU, originV, unit],
  } = tables;
  let at: ReturnType<typeof posteriorVariance> | undefined;
  return {
    ...plate,
    variance([atU, atV], out) {
      at ??= posteriorVariance({ u, v, weights }, mu);
      for (let i = 0; i < out.length; i++) {
        const [a, b] = [(atU[i] - originU) / unit, (atV[i] - originV) / unit];
        let square = Infinity;
        for (let k = 0; k < u.length; k++) square = Math.min(square, (a - u[k]) ** 2 + (b - v[k]) ** 2);
        out[i] = (at(a, b) + bias * square * Math.max(0, square - areaPerRow)) / unitWeight;
      }
    },
  };
}

/** The surface through the points that has the least bending energy: r² log r about each, and a plane (Duchon, 1977). */
export const thinplateinterp = /* @__PURE__ */ defineInterpolant({
  apiVersion: 1,
  name: "thinplateinterp",
  title: "Thin-plate interpolant",
  description: "The surface through the points that bends least, for two predictors",
  package: "@curvesmith/interp",
  scattered: { build: (sites) => ({ tables: interpolate(sites) }), open: openThinPlate },
});

/**
 * The surface that minimises P * (the weighted sum of squares) + (1 - P) * (the integral of fuu² + 2 fuv² + fvv²). P is
 * `smoothingParam`, which generalised cross-validation chooses by default.
 */
export const thinplatespline = /* @__PURE__ */ defineInterpolant({
  apiVersion: 1,
  name: "thinplatespline",
  title: "Thin-plate smoothing spline",
  description: "A surface that trades closeness to the points for less bending, for two predictors",
  package: "@curvesmith/interp",
  smoothing: true,
  options: {
    smoothingParam: {
      type: "proportion",
      description: "From 0, a plane, to 1, through every point; by default cross-validation chooses it",
      choices: ["gcv"],
    },
  },
  scattered: { build: (sites, { smoothingParam }) => smooth(sites, smoothingParam), open: openWithBands },
});
