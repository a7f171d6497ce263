// An overflow usually shows as a result that is not finite, and limits.ts mends it. But a small power, a logarithm or a huge
// numerator can undo it, and then the result is finite and wrong: (1 + exp(800))^(-1/400) gives 0 for 0.135. So can an
// underflow: (x^n + k^n)^(1/n) gives 0 for n = 40 in units of 1e-9.
import { type Columns, type Expression, leastNormal } from "@curvesmith/core";
import { childrenOf, flatten, mentions } from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";
import { generate, testedOutputs } from "./generate.js";
import { Graph, isExponential, type Node, type Scope, stepsFor } from "./graph.js";
import { evaluator } from "./interpret.js";
import { type Fallback, inWideNumbers } from "./limits.js";

/** A part of a formula whose overflow may not show in the result. */
interface Site {
  readonly part: Expression;
  /** The power that it is raised to. */
  readonly exponent?: Expression;
  /** Whether it is one term of a divisor, whose underflow either shows or does no harm. */
  readonly divides?: true;
}

/** With an exponent of this size or more, a base that overflows gives an infinity, or under 1e-19 for which 0 serves. */
const leastSafeExponent = 1 / 16;
/** The rows on which a part is evaluated together. */
const batch = 64;

function canOverflow(node: Expression): boolean {
  if (isExponential(node)) return true;
  if (node.kind === "call" && node.name !== "sqrt" && node.name !== "abs")
    return ["expm1", "sinh", "cosh"].includes(node.name);
  return childrenOf(node).some(canOverflow);
}

/** Whether a site has no ordinary term that keeps it from underflowing. */
function canUnderflow({ part, divides }: Site): boolean {
  const canVanish = (node: Expression) => canOverflow(node) && !(node.kind === "call" && node.name === "cosh");
  return !divides && flatten("sum", part).every((term) => canVanish(term.node));
}

/** The parts of a product whose overflow another huge factor may undo. */
function offsetParts(node: Expression): Site[] {
  const factors = flatten("product", node).filter((item) => canOverflow(item.node));
  if (factors.length < 2) return [];
  // A graph multiplies exponentials in logarithms, but forms a sum under a power.
  const sums = factors.flatMap(({ node: factor }) =>
    factor.kind === "power" && factor.base.kind === "sum" && canOverflow(factor.base) ? [{ part: factor.base }] : [],
  );
  if (factors.every((item) => isExponential(item.node))) return sums;
  const numerators = factors.filter((item) => !item.inverse).map((item) => printExpression(item.node));
  if (numerators.length === 0) return sums;
  // A term that is also in the numerator, as in exp(z)/(1 + exp(z)), overflows to NaN.
  const divisors = factors
    .flatMap((item) => (item.inverse ? flatten("sum", item.node).map((term) => term.node) : []))
    .filter((term) => canOverflow(term) && !numerators.includes(printExpression(term)));
  return [...sums, ...divisors.map((part): Site => ({ part, divides: true }))];
}

/** `passesOn` says that the whole formula is infinite where this node is. */
function sitesIn(node: Expression, passesOn: boolean, found: Site[]): Site[] {
  if (node.kind === "product") {
    found.push(...offsetParts(node));
    for (const item of node.operands) sitesIn(item.node, passesOn && !item.inverse, found);
    return found;
  }
  if (node.kind === "power" && canOverflow(node.base)) {
    const size = node.exponent.kind === "negate" ? node.exponent.operand : node.exponent;
    if (size.kind !== "number" || size.value < leastSafeExponent) found.push({ part: node.base, exponent: size });
  }
  if (node.kind === "call" && !passesOn && /^(log|asinh|acosh)/.test(node.name) && canOverflow(node.args[0]))
    found.push({ part: node.args[0] });
  for (const child of childrenOf(node))
    sitesIn(child, passesOn && (node.kind === "sum" || node.kind === "negate"), found);
  return found;
}

/** The steps behind some outputs of a tree that a kernel must test too, leaving the rows where they fail to `overflowMender`. */
export function overflowSteps(tree: Expression, outputs: readonly Node[]): Node[] {
  return sitesIn(tree, true, []).length > 0 ? testedOutputs(stepsFor(outputs).filter(({ args }) => args.length)) : [];
}

/** Whether a tree may hide an underflow, which no step shows by a value that is not finite. */
export function hidesUnderflow(tree: Expression): boolean {
  return sitesIn(tree, true, []).some(canUnderflow);
}

/** A function that adds the rows on which a site overflows or underflows to a list. */
function overflowFinder(site: Site, scope: Scope) {
  const { part, exponent } = site;
  const compiled = (tree: Expression) => {
    const nodes = [new Graph("fast").lower(tree, scope)];
    return evaluator(nodes, batch, generate(nodes));
  };
  const varies = (tree: Expression) => mentions(tree, scope.independent);
  const [partAt, exponentAt] = [compiled(part), exponent && compiled(exponent)];
  const [partVaries, exponentVaries] = [varies(part), exponent && varies(exponent)];
  const least = canUnderflow(site) ? leastNormal : 0;
  const isOutOfRange = (value: number) => Math.abs(value) === Infinity || Math.abs(value) < least;
  return (x: Columns, p: Float64Array, count: number, rows: number[]): void => {
    if (exponentAt && !exponentVaries && Math.abs(exponentAt(x, p, 1)[0][0]) >= leastSafeExponent) return;
    if (!partVaries && !isOutOfRange(partAt(x, p, 1)[0][0])) return;
    for (let first = 0; first < count; first += batch) {
      const length = Math.min(batch, count - first);
      const block = first ? x.map((column) => column.subarray(first)) : x;
      const [values] = partAt(block, p, length);
      const exponents = exponentVaries ? exponentAt!(block, p, length)[0] : undefined;
      for (let i = 0; i < length; i++) {
        if (isOutOfRange(values[i]) && !(exponents && Math.abs(exponents[i]) >= leastSafeExponent))
          rows.push(first + i);
      }
    }
  };
}

/** Computes the rows with a hidden overflow again, in wide numbers. `lower` adds the results to a graph. */
export function overflowMender(tree: Expression, scope: Scope, lower: (graph: Graph) => Node[]): Fallback | undefined {
  const finders = sitesIn(tree, true, []).map((site) => overflowFinder(site, scope));
  if (finders.length === 0) return undefined;
  let wide: { outputs: Node[]; steps: Node[] } | undefined;
  return (x, p, results) => {
    const rows: number[] = [];
    for (const find of finders) find(x, p, results[0].length, rows);
    if (rows.length === 0) return;
    if (!wide) {
      const outputs = lower(new Graph("guarded"));
      wide = { outputs, steps: stepsFor(outputs) };
    }
    for (const row of new Set(rows)) {
      const point = x.map((column) => column[row]);
      const values = inWideNumbers(wide.steps, wide.outputs, point, p);
      if (values?.every(Number.isFinite)) values.forEach((value, k) => (results[k][row] = value));
    }
  };
}
