// A density with a gamma function in it, such as m^x*exp(-m)/gamma(x + 1), underflows on every row unless its coefficients
// are nearly right, so a search has no slope to follow. Its logarithm is finite and smooth everywhere, and is fitted first.
import type { Expression, ModelFunctions } from "@curvesmith/core";
import type { Scope } from "./compile/graph.js";
import { type Derivations, deriveFunctions } from "./functions.js";
import { linearCoefficients } from "./linear.js";
import { call, countNames, flatten, named, number, substitute, sum } from "./syntax/expression.js";

/** Rows under this share of the greatest y are mostly noise or background. Empirical. */
const leastShare = 0.1;
/** The name of the logarithm of the amplitude, which no equation can use. */
const offset = "log amplitude";

/** Whether a product has a gamma function among its factors. */
export function isDensity(node: Expression): boolean {
  return flatten("product", node).some((factor) => factor.node.kind === "call" && factor.node.name === "gamma");
}

/** The `guess` of a tree that has one density among its terms. */
export function densityGuess(
  tree: Expression,
  { independent, coefficients }: Scope,
  derivations: Derivations,
): ModelFunctions["guess"] {
  const densities = flatten("sum", tree).filter(({ node }) => isDensity(node));
  if (densities.length !== 1) return undefined;
  const linear = linearCoefficients(tree, coefficients);
  const shape = substitute(densities[0].node, new Map(linear.map((name) => [name, number(1)])));
  const names = coefficients.filter((name) => countNames(shape).has(name));
  const scope = { independent, coefficients: [...names, offset] };
  const logarithm = deriveFunctions(sum(call("log", shape), named(offset)), scope, derivations)();
  return function* (x, y, _weights, { refine }) {
    const top = y.reduce((best, value, i) => (value > y[best] ? i : best), 0);
    const high = (column: Float64Array) => column.filter((_, i) => y[i] > leastShare * y[top]);
    const rows = { x: x.map(high), y: high(y).map(Math.log), weights: high(y).map((value) => (value / y[top]) ** 2) };
    if (rows.y.length <= names.length) return;
    // Each coefficient is a share, a count, a place or a rate.
    const sizes = [0.5, 2 * x[0][top], 1 / x[0][top]];
    const found = Array.from({ length: sizes.length ** Math.min(names.length, 2) }, (_, k) => {
      const start = scope.coefficients.map((_name, j) => sizes[Math.floor(k / sizes.length ** (j % 2)) % sizes.length]);
      return refine(logarithm, rows, start, { maxIter: 100, tolerance: 1e-6 });
    });
    for (const { p } of found.filter(({ sse }) => sse < Infinity).sort((a, b) => a.sse - b.sse))
      yield Object.fromEntries(names.map((name, j) => [name, p[j]]));
  };
}
