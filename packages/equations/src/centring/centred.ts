// On x far from 0, such as Unix time, the coefficients of m*x + c, a*exp(k*x) or sin(w*x + phi) are nearly dependent,
// and may overflow. Three rules rewrite such subtrees about a point in the data, wherever they stand in the equation.
// Fits of version 1 hold the rewritten coefficients without their formula, so what a rule does in a frame that lacks
// `respells` must never change.
import type { CentredForm, Expression, Frame, Range } from "@curvesmith/core";
import { gradient } from "../compile/differentiate.js";
import { flatScope, Graph, type Node, type Scope } from "../compile/graph.js";
import { interpret } from "../compile/interpret.js";
import {
  type CentredForms,
  type CoefficientMaps,
  type Derivations,
  type DerivedFunctions,
  deriveFunctions,
  withConstants,
} from "../functions.js";
import { lazily, recall } from "../memo.js";
import { type Phase, phasesOf, wrap } from "../phases.js";
import { countNames, mapChildren, named, substitute } from "../syntax/expression.js";
import { type Change, originsIn, type Rewriting, type Spelling } from "./rewrite.js";

/** How many rewritings of a tree are kept. A fit tries a few frames to find what it can keep, and a global fit twice as many. */
export const keptRewritings = 16;

/** Rewrites from the top down. A polynomial is expanded about the middle of the data, except where its sign matters. */
function rewrite(original: Expression, signMatters: boolean, rewriting: Rewriting): Expression {
  const { rules } = rewriting;
  let node = original;
  if (node.kind === "sum") {
    node = rules.centreWavePairs?.(node, rewriting) ?? node;
    for (const x of rewriting.scope.independent)
      node = rules.centrePolynomials?.(node, x, !signMatters, rewriting) ?? node;
  } else if (node.kind === "product") node = rules.centreExponentials?.(node, rewriting) ?? node;

  const divisors = node.kind === "product" ? node.operands.filter((item) => item.inverse).map((item) => item.node) : [];
  const below =
    node.kind === "call" ? !["sin", "cos", "tan"].includes(node.name) : signMatters || node.kind === "power";
  return mapChildren(node, (child) => rewrite(child, below || divisors.includes(child), rewriting));
}

/** Makes the changes one after another, and writes all the coefficients, or else their Jacobian. */
function conversion(changes: readonly ReadonlyMap<string, Expression>[], scope: Scope, differentiate = false) {
  const graph = new Graph("guarded");
  const flat = flatScope(scope);
  const inputs = scope.coefficients.map((_, index) => graph.input("coefficient", index));
  let values = new Map<string, Node>(scope.coefficients.map((name, index) => [name, inputs[index]]));
  for (const change of changes) {
    const before = values;
    values = new Map([
      ...before,
      ...[...change].map(([name, tree]) => [name, graph.lower(tree, flat, before)] as const),
    ]);
  }
  const outputs = [...values.values()].flatMap((value) => (differentiate ? gradient(graph, value, inputs) : value));
  const loop = interpret(outputs, 1);
  const results = new Float64Array(outputs.length);
  const [first, ...others] = outputs.map((_, k) => results.subarray(k, k + 1));
  const places = [...others.keys()];
  return (p: Float64Array, out: Float64Array) => {
    loop([], p, first.fill(0), others, places);
    out.set(results);
  };
}

/** The tree about the origins that `originOf` gives, and the changes of coefficients that keep its curve. */
export function rewriteTree(
  { tree, respells }: Omit<Spelling, "regroups">,
  scope: Scope,
  derivations: Derivations,
  keep: Frame["keep"],
  originOf: Rewriting["originOf"],
) {
  function rewritingOf(whole: Expression): Rewriting {
    const counts = countNames(whole);
    return {
      rules: derivations,
      scope,
      changes: [],
      respells,
      originOf,
      isFree(node, how): node is Extract<Expression, { kind: "name" }> {
        if (node.kind !== "name" || counts.get(node.name) !== 1) return false;
        const kept = keep[scope.coefficients.indexOf(node.name)];
        return kept === "none" || (kept === "sign" && how === "scaled");
      },
    };
  }
  const asGiven = rewritingOf(tree);
  const centred = rewrite(tree, false, asGiven);
  const movable = scope.coefficients.filter((_, j) => keep[j] === "none");
  const gathered = respells && derivations.gatherExponentials?.(tree, scope, movable);
  if (gathered) {
    const again = rewritingOf(gathered.tree);
    const other = rewrite(gathered.tree, false, again);
    // 1 - exp(-k*x) keeps more digits as it was typed, so it is opened only where less is then left uncentred.
    const uncentred = (whole: Expression, { changes }: Rewriting) =>
      scope.independent.reduce((count, x) => count + (countNames(whole).get(x) ?? 0), -changes.length);
    if (again.changes.length && uncentred(gathered.tree, again) < uncentred(tree, asGiven))
      return { centred: other, changes: [...gathered.changes, ...again.changes] };
  }
  return { centred, changes: asGiven.changes };
}

/** The functions of a centred tree with its changes, for any values of the scope's constants. */
export function centredFunctions(
  centred: Expression,
  changes: readonly Change[],
  phases: readonly Phase[],
  scope: Scope,
  derivations: Derivations,
) {
  const { coefficients } = scope;
  const [forwards, backwards] = [
    changes.map((change) => change.toNew),
    changes.map((change) => change.toOld).reverse(),
  ];
  const periods = coefficients.map(() => 0);
  for (const { name, index, turn } of phases) if (backwards.some((change) => change.has(name))) periods[index] = turn;
  const functionsFor = deriveFunctions(centred, scope, derivations);
  const [toPublic, fromPublic] = [backwards, forwards].map((steps) => lazily(() => conversion(steps, scope)));
  const publicJacobian = lazily(() => conversion(backwards, scope, true));
  return (constants: readonly number[] = []): DerivedFunctions & CoefficientMaps => {
    const extend = withConstants(coefficients.length, constants);
    const wrapping = (convert: typeof toPublic) => (p: Float64Array, out: Float64Array) => {
      convert(extend(p), out);
      periods.forEach((turn, j) => turn && (out[j] = wrap(out[j], turn)));
    };
    return Object.assign(functionsFor(constants), {
      periods,
      toPublic: wrapping(toPublic),
      fromPublic: wrapping(fromPublic),
      publicJacobian: (p: Float64Array, out: Float64Array) => publicJacobian(extend(p), out),
    });
  };
}

/**
 * The centred forms of a tree. With an `origin`, the tree is rewritten once, about a symbol, and each frame only gives
 * that symbol a value.
 */
export function centredForms(
  tree: Expression,
  scope: Scope,
  derivations: Derivations,
  origin: ((range: Range) => number) | undefined,
  keepFor: (frame: Frame) => Frame["keep"],
): CentredForms {
  // No typed name starts with #.
  const constants = scope.independent.map((x) => `#${x}`);
  const symbols = new Map(scope.independent.map((x, k) => [x, named(constants[k])]));
  const asTyped: Spelling = { tree, regroups: false, respells: false };
  let respelled: Spelling | undefined;
  function centre(spelling: Spelling, names: Scope, keep: Frame["keep"], originOf: Rewriting["originOf"]) {
    const { centred, changes } = rewriteTree(spelling, names, derivations, keep, originOf);
    if (!changes.length && !spelling.regroups) return undefined;
    const formFor = centredFunctions(centred, changes, phasesOf(spelling.tree, names), names, derivations);
    return { formFor, changeCount: changes.length };
  }
  const aboutSymbols = (keep: Frame["keep"]) =>
    centre({ ...asTyped, respells: !origin }, { ...scope, constants }, keep, (carrier) => substitute(carrier, symbols));
  const rewritings = new Map<string, ReturnType<typeof centre>>();
  const forms = new Map<string, CentredForm | undefined>();
  let mostChanges: number | undefined;

  return (frame, complete) => {
    const origins = origin && frame.ranges.map(origin);
    if (origins?.includes(0)) return undefined;
    mostChanges ??= aboutSymbols(scope.coefficients.map(() => "none"))?.changeCount ?? 0;
    const spelling =
      frame.respells && !origin ? (respelled ??= derivations.respell?.(tree, scope) ?? asTyped) : asTyped;
    if (!mostChanges && spelling.tree === tree) return undefined;
    return recall(forms, `${frame.ranges.join()} ${frame.keep.join()} ${frame.respells}`, keptRewritings, () => {
      const keep = keepFor(frame);
      const rewritten = origins
        ? recall(rewritings, keep.join(), keptRewritings, () => aboutSymbols(keep))
        : centre(spelling, scope, keep, originsIn(frame.ranges, scope));
      const sharedOrigin = rewritten?.changeCount === mostChanges ? origins?.[0] : undefined;
      return rewritten && complete(rewritten.formFor(origins), sharedOrigin);
    });
  };
}
