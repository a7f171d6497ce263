// An exponential is centred by scaling its amplitude, which in c - a*(1 - exp(-k*x)) is part of the constant as well. Such an
// expression is multiplied out and gathered by its functions of x, as a*exp(-k*x) + (c - a). Then one coefficient of each
// amplitude is made to stand for all of it, as in Gaussian elimination, which leaves a*exp(-k*x) + c.
import type { Expression } from "@curvesmith/core";
import type { Scope } from "../compile/graph.js";
import { chain, childrenOf, countNames, flatten, mapChildren, mentions, named, plain } from "../syntax/expression.js";
import {
  collected,
  constant,
  expand,
  exponentOf,
  factor,
  keyOf,
  type Monomial,
  most,
  times,
  treeOf,
} from "./monomials.js";
import type { Change, Gathered } from "./rewrite.js";

/** A function of x, and what multiplies it. */
interface Term {
  readonly carrier: Monomial;
  amplitude: Monomial[];
}

/** Whether only sums and products lie above some exp(k*x), b^x or x^n with a coefficient in it. */
function hasExponential(node: Expression, scope: Scope): boolean {
  if (node.kind === "power" || node.kind === "call") {
    const isExponential = node.kind === "call" ? node.name === "exp" : node.exponent.kind !== "number";
    return isExponential && mentions(node, scope.independent) && mentions(node, scope.coefficients);
  }
  return childrenOf(node).some((child) => hasExponential(child, scope));
}

/** One term for each function of x. A bracket such as x - m, with x in it and no exponential, stays closed. */
function termsOf(node: Expression, scope: Scope): Term[] {
  const varies = (part: Expression) => mentions(part, scope.independent);
  const terms = new Map<string, Term>();
  for (const { multiplier, powers } of expand(node, (sum) => !varies(sum) || hasExponential(sum, scope))) {
    const part = (is: boolean) => new Map([...powers].filter(([, [base]]) => varies(base) === is));
    const carrier = { multiplier: 1, powers: part(true) };
    const term = terms.get(keyOf(carrier)) ?? { carrier, amplitude: [] };
    term.amplitude.push({ multiplier, powers: part(false) });
    terms.set(keyOf(carrier), term);
  }
  return [...terms.values()];
}

/** Whether a coefficient is at most a plain factor of each amplitude's monomials, and in no function of x. */
function isLinearIn(terms: readonly Term[], name: string): boolean {
  const isPlain = ({ powers }: Monomial) =>
    [...powers].every(([key, [base, exponent]]) => (key === name ? exponent === 1 : !mentions(base, [name])));
  return terms.every(({ carrier, amplitude }) => isPlain(carrier) && amplitude.every(isPlain));
}

const holding = ({ amplitude }: Term, name: string) => amplitude.filter((monomial) => exponentOf(monomial, name));

/** Makes a coefficient stand for the whole amplitude of `own`, in which one monomial has it. */
function eliminate(terms: readonly Term[], own: Term, name: string): Change | undefined {
  const [unknown, [pivot]] = [factor(named(name)), holding(own, name)];
  const cofactor = times(pivot, unknown, -1);
  const rest = own.amplitude.filter((monomial) => monomial !== pivot).map((monomial) => times(monomial, constant(-1)));
  const old = [unknown, ...rest].map((monomial) => times(monomial, cofactor, -1));
  const [toOld, toNew] = [old, own.amplitude].map(treeOf);
  if (!toOld || !toNew) return undefined;
  const substituted = (monomial: Monomial) =>
    exponentOf(monomial, name) ? old.map((part) => times(times(monomial, unknown, -1), part)) : monomial;
  for (const term of terms) term.amplitude = term === own ? [unknown] : collected(term.amplitude.flatMap(substituted));
  return { toOld: new Map([[name, toOld]]), toNew: new Map([[name, toNew]]) };
}

/** Gives each term a coefficient of its own as its amplitude, as far as those in `movable` allow. */
function separate(terms: readonly Term[], movable: readonly string[]): Change[] {
  const changes: Change[] = [];
  let open = movable;
  // The constant comes last, since it is the one amplitude that centring need not scale.
  for (const term of terms.toSorted((a, b) => b.carrier.powers.size - a.carrier.powers.size)) {
    const spread = (name: string) => terms.flatMap((other) => holding(other, name)).length;
    const [name] = open
      .filter((one) => holding(term, one).length === 1 && isLinearIn(terms, one))
      .sort((a, b) => spread(a) - spread(b));
    const isSeparate = term.amplitude.length === 1 && term.amplitude[0].powers.size === 1;
    const change = name && !isSeparate && eliminate(terms, term, name);
    if (change) changes.push(change);
    open = open.filter((one) => !holding(term, one).length);
  }
  return changes;
}

/** The tree with its exponentials gathered, or `undefined` if none shares its amplitude. Only `movable` coefficients change. */
export function gatherExponentials(tree: Expression, scope: Scope, movable: readonly string[]): Gathered | undefined {
  const counts = countNames(tree);
  const changes: Change[] = [];
  let isChanged = false;
  function visit(node: Expression): Expression {
    const isShort = (node.kind === "sum" || node.kind === "product") && flatten("sum", node).length <= most.terms;
    const terms = isShort && hasExponential(node, scope) ? termsOf(node, scope) : [];
    const isShared = (name: string) => terms.filter((term) => holding(term, name).length).length > 1;
    if (terms.length < 2 || !scope.coefficients.some(isShared)) return mapChildren(node, visit);
    const own = countNames(node);
    const made = separate(
      terms,
      movable.filter((name) => own.get(name) === counts.get(name)),
    );
    const products = terms.map(({ amplitude, carrier }) =>
      [amplitude, ...(carrier.powers.size ? [[carrier]] : [])].map(treeOf),
    );
    if (products.flat().includes(undefined)) return node;
    changes.push(...made);
    isChanged = true;
    return chain(
      "sum",
      products.map((factors) =>
        plain(
          chain(
            "product",
            factors.map((one) => plain(one!)),
          ),
        ),
      ),
    );
  }
  const gathered = visit(tree);
  return isChanged ? { tree: gathered, changes } : undefined;
}
