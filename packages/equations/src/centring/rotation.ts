import type { Expression } from "@curvesmith/core";
import { call, chain, difference, flatten, mentions, named, negate, product, sum } from "../syntax/expression.js";
import { printExpression } from "../syntax/print.js";
import { centreTerm, productWithout, type Rewriting } from "./rewrite.js";

/** A term amplitude*cos(angle)*others or amplitude*sin(angle)*others, if it is one. Partners have the same `key`. */
function readWave(term: Expression, rewriting: Rewriting) {
  const factors = flatten("product", term);
  const wave = factors.find(
    ({ inverse, node }) => !inverse && node.kind === "call" && ["sin", "cos"].includes(node.name),
  );
  const amplitude = factors.find(({ inverse, node }) => !inverse && rewriting.isFree(node, "moved"));
  if (wave?.node.kind !== "call" || amplitude?.node.kind !== "name") return undefined;
  const { name, args } = wave.node;
  return {
    name,
    angle: args[0],
    amplitude: amplitude.node.name,
    key: `${printExpression(args[0])};${printExpression(productWithout(factors, wave, amplitude))}`,
    withAngle: (angle: Expression) =>
      chain(
        "product",
        factors.map((item) => (item === wave ? { ...item, node: call(name, angle) } : item)),
      ),
  };
}

/** Measures the angle of each pair a*cos(w*x) + b*sin(w*x) from the middle of the data, which rotates (a, b). */
export function centreWavePairs(node: Expression, rewriting: Rewriting): Expression {
  const terms = flatten("sum", node);
  const waves = terms.map((term) => readWave(term.node, rewriting));
  const before = rewriting.changes.length;
  waves.forEach((cosine, i) => {
    if (cosine?.name !== "cos") return;
    const j = waves.findIndex((other) => other?.name === "sin" && other.key === cosine.key);
    const sine = waves[j];
    // A known frequency is as well conditioned at any origin.
    const isFitted = mentions(cosine.angle, rewriting.scope.coefficients);
    const result = sine && isFitted && centreTerm(cosine.angle, rewriting, true);
    if (!result) return;
    const [a, b] = [named(cosine.amplitude), named(sine.amplitude)];
    const rotate = (angle: Expression) =>
      new Map([
        [cosine.amplitude, sum(product(a, call("cos", angle)), product(b, call("sin", angle)))],
        [sine.amplitude, difference(product(b, call("cos", angle)), product(a, call("sin", angle)))],
      ]);
    const turn = terms[i].inverse === terms[j].inverse ? result.lost : negate(result.lost);
    rewriting.changes.push({ toOld: rotate(negate(turn)), toNew: rotate(turn) });
    terms[i] = { ...terms[i], node: cosine.withAngle(result.centred) };
    terms[j] = { ...terms[j], node: sine.withAngle(result.centred) };
    waves[j] = undefined;
  });
  return rewriting.changes.length > before ? chain("sum", terms) : node;
}
