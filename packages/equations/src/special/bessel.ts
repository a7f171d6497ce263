import { besselJ, besselY, scaledBesselI, scaledBesselK } from "@curvesmith/numerics";
import { exponential, narrow } from "../compile/wide.js";
import type { SpecialFunction, Step } from "./special-function.js";

/** The slope is half of `below` times the order below plus `above` times the order above. The order itself has none. */
function bessel(name: SpecialFunction["name"], below: number, above: number, step: Step): SpecialFunction {
  const partial: Step["partial"] = (graph, { args: [n, x] }, which) => {
    const neighbour = (shift: number, sign: number) =>
      graph.multiply(graph.constant(sign), graph.apply(name, graph.add(n, graph.constant(shift)), x));
    return which ? [graph.add(neighbour(-1, below), neighbour(1, above)), graph.constant(0.5)] : [graph.constant(0)];
  };
  return { name, argumentCount: 2, steps: () => ({ [name]: { ...step, partial } }) };
}

/** A function that is `scaled` times exp(sign·|x|). */
function modified(scaled: (n: number, x: number) => number, sign: number): Step {
  return {
    // In two halves, because the exponential overflows before the function does.
    value: (n, x) => scaled(n, x) * Math.exp((sign * Math.abs(x)) / 2) * Math.exp((sign * Math.abs(x)) / 2),
    wide: (n, x) => exponential(sign * Math.abs(narrow(x)), scaled(narrow(n), narrow(x))),
  };
}

/** `besselj`, `bessely`, `besseli` and `besselk`, which take a whole order and then x. */
export function besselFunctions(): SpecialFunction[] {
  return [
    bessel("besselj", 1, -1, { value: besselJ }),
    bessel("bessely", 1, -1, { value: besselY }),
    bessel("besseli", 1, 1, modified(scaledBesselI, 1)),
    bessel("besselk", -1, -1, modified(scaledBesselK, -1)),
  ];
}
