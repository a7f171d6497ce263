import type { Expression } from "@curvesmith/core";
import { erf, erfc } from "@curvesmith/numerics";
import { type Integrands, type Line, over, type Rule, scaled, shortInterval, type TermReader } from "./integrator.js";

/** exp(-u²). Within one tail it is a difference of erfc. */
const gaussianRule: Rule = (u0, u1, du) => {
  const square = (u0 + du / 2) ** 2;
  if (Math.abs(du) < shortInterval) return du * Math.exp(-square) * (1 + ((2 * square - 1) * du * du) / 12);
  const side = Math.min(u0, u1) > 0.5 ? 1 : Math.max(u0, u1) < -0.5 ? -1 : 0;
  return (Math.sqrt(Math.PI) / 2) * (side ? side * (erfc(side * u0) - erfc(side * u1)) : erf(u1) - erf(u0));
};

/** 1/(1 + u²), as one angle. */
const lorentzianRule: Rule = (u0, u1, du) =>
  Number.isFinite(u0 * u1) ? Math.atan2(du, 1 + u0 * u1) : Math.atan(u1) - Math.atan(u0);

/** The line whose square is `factor` times the node. */
function root(read: TermReader, node: Expression, factor: number): Line | undefined {
  const [multiple, square, ...others] = read.factors(node);
  if (others.length || square.inverse || square.node.kind !== "power" || !(factor * multiple > 0)) return undefined;
  const { base, exponent } = square.node;
  return exponent.kind === "number" && exponent.value === 2 ? read.line(base, Math.sqrt(factor * multiple)) : undefined;
}

/** exp(-u²) and 1/(c + u²). */
export const integratePeaks: Integrands = (read, { node, inverse }, second) => {
  const found = second ? undefined : inverse ? read.raisedTerm(node) : read.exponential(node);
  if (!found) return undefined;
  const [square, constant] = found;
  if (!inverse) return over(root(read, square, -constant), gaussianRule);
  return scaled(1 / constant, over(root(read, square, 1 / constant), lorentzianRule));
};
