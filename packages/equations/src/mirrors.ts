// Where another set of coefficients may give the same curve. Two patterns are read from the tree: terms of one form, which
// change places whole, and two parts of one form within a term, such as its two exponentials, which exchange their values.
import type { Expression, Mirrors } from "@curvesmith/core";
import type { Scope } from "./compile/graph.js";
import { scalar } from "./compile/scalar.js";
import { once } from "./memo.js";
import { childrenOf, countNames, flatten, mentions } from "./syntax/expression.js";

type Move = (p: Float64Array) => Float64Array;

/** With more exchanges than this to try, each of which costs a small fit, none is tried. Four rates have six. */
export const mostExchanges = 12;

/** A text that is the same for two trees that differ only in these names, and in the order of terms and factors. */
function formOf(node: Expression, names: readonly string[]): string {
  if (node.kind === "name") return names.includes(node.name) ? `#${names.indexOf(node.name)}` : node.name;
  if (node.kind === "number") return String(node.value);
  const parts =
    node.kind === "sum" || node.kind === "product"
      ? flatten(node.kind, node)
          .map((item) => `${item.inverse ? "~" : ""}${formOf(item.node, names)}`)
          .sort()
      : childrenOf(node).map((child) => formOf(child, names));
  return `${node.kind === "call" ? node.name : node.kind}(${parts.join()})`;
}

/** Sorts terms of one form, each given as its own coefficients, by the first of those. */
function ordering(terms: readonly number[][]): Move {
  return (p) => {
    const q = p.slice();
    const sorted = terms.toSorted((a, b) => p[b[0]] - p[a[0]]);
    terms.forEach((term, k) => term.forEach((j, i) => (q[j] = p[sorted[k][i]])));
    return q;
  };
}

/** The smallest subtrees that hold both a predictor and a coefficient, with the call around each if there is one. */
function sitesIn(node: Expression, { independent, coefficients }: Scope): Expression[] {
  if (!mentions(node, independent) || !mentions(node, coefficients)) return [];
  const below = childrenOf(node).flatMap((child) => sitesIn(child, { independent, coefficients }));
  return node.kind === "call" || below.length === 0 ? [...below, node] : below;
}

/** For a rate that is linear in coefficient `j` or in its reciprocal, the value of that coefficient which gives a wanted rate. */
function rateSetter(rate: (p: Float64Array) => number, j: number, trial: Float64Array) {
  const rise = (p: Float64Array, factor: number) => rate(p.with(j, factor * p[j])) - rate(p);
  // The ratio is 3 for a + b p, and 3/2 for a + b/p.
  const power = [1, -1].find((n) => Math.abs(rise(trial, 4) / rise(trial, 2) - 1 - 2 ** n) < 1e-9);
  if (!power) return undefined;
  return (p: Float64Array, wanted: number) => {
    const own = rise(p, 2) / (2 ** power - 1);
    return p[j] * ((wanted - (rate(p) - own)) / own) ** power;
  };
}

/** The moves after which u has the value of v and v that of u, through one coefficient of each. */
export function exchanges(
  u: Expression,
  v: Expression,
  scope: Scope,
  nonlinear: readonly string[],
): [key: string, Move][] {
  const ownTo = (node: Expression, other: Expression) =>
    nonlinear.filter((name) => mentions(node, [name]) && !mentions(other, [name]));
  const isSameCall = u.kind === "call" && v.kind === "call" && u.name === v.name;
  const [first, second] = [u, v].map((node) => scalar(isSameCall ? childrenOf(node)[0] : node, scope));
  const [here, there] = [0.83, 1.91].map((value) => new Float64Array(scope.independent.length).fill(value));
  const trial = Float64Array.from(scope.coefficients, (_, j) => 1 / (j + 2.3));
  const ratio = (p: Float64Array, x = here) => second(x, p) / first(x, p);
  const isProportional = isSameCall && Math.abs(ratio(trial) / ratio(trial, there) - 1) < 1e-9;
  return ownTo(u, v).flatMap((one) =>
    ownTo(v, u).flatMap((other): [string, Move][] => {
      const [i, j] = [one, other].map((name) => scope.coefficients.indexOf(name));
      const key = [i, j].sort((a, b) => a - b).join();
      if (formOf(u, [one]) === formOf(v, [other])) return [[key, (p) => p.with(i, p[j]).with(j, p[i])]];
      // Rates may be spelled differently, as ka, CL/V and k1 + k2 are.
      const setU = isProportional && rateSetter((p) => first(here, p), i, trial);
      const setV = setU && rateSetter((p) => second(here, p), j, trial);
      return setV ? [[key, (p) => p.with(i, setU(p, second(here, p))).with(j, setV(p, first(here, p)))]] : [];
    }),
  );
}

/** The `mirrors` of a model. The tree is read when they are first wanted. */
export function mirrorsOf(tree: Expression, scope: Scope, linear: readonly string[]): Mirrors {
  const { coefficients } = scope;
  const counts = countNames(tree);
  const indicesOf = (names: Iterable<string>) =>
    [...names].map((name) => coefficients.indexOf(name)).filter((j) => j >= 0);
  const nonlinear = coefficients.filter((name) => !linear.includes(name));

  function findMoves() {
    const forms = new Map<string, number[][]>();
    const sites = flatten("sum", tree).flatMap(({ node, inverse }) => {
      const own = [...countNames(node)].flatMap(([name, count]) =>
        count === counts.get(name) && coefficients.includes(name) ? name : [],
      );
      const form = inverse + formOf(node, own);
      if (own.length) forms.set(form, [...(forms.get(form) ?? []), indicesOf(own)]);
      const amplitude = own.find((name) => linear.includes(name));
      return sitesIn(node, { ...scope, coefficients: nonlinear }).map((site) => ({ site, amplitude }));
    });
    const pairs = new Map<string, Move>();
    for (const [k, u] of sites.entries()) {
      // Terms with amplitudes of their own are only relabelled by an exchange.
      for (const v of sites
        .slice(k + 1)
        .filter(({ amplitude }) => !amplitude || !u.amplitude || amplitude === u.amplitude)) {
        for (const [key, move] of exchanges(u.site, v.site, scope, nonlinear)) pairs.set(key, move);
        if (pairs.size > mostExchanges) break;
      }
      if (pairs.size > mostExchanges) break;
    }
    const orderings = [...forms.values()].filter((terms) => terms.length > 1);
    const swaps = [...(pairs.size > mostExchanges ? [] : pairs)].map(([key, move]) => {
      const names = key.split(",").map((j) => coefficients[Number(j)]);
      return { move, relabels: formOf(tree, names) === formOf(tree, names.toReversed()) };
    });
    return [...orderings.map((terms) => ({ move: ordering(terms), relabels: true })), ...swaps];
  }

  const moves = once(findMoves);
  return {
    order: indicesOf(counts.keys()),
    moves: (p) => moves().map(({ move, relabels }) => ({ moved: move(p), relabels })),
  };
}
