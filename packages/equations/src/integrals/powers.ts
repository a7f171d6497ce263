import type { Expression } from "@curvesmith/core";
import { type Area, type Integrands, over, type Rule, shortInterval, type TermReader } from "./integrator.js";

const logRatio: Rule = (u0, u1, du) => (Math.abs(du / u0) < 0.5 ? Math.log1p(du / u0) : Math.log(u1 / u0));
const xLogX = (u: number) => (u === 0 ? 0 : u * Math.log(u));
const logRule: Rule = (u0, u1, du) =>
  (u0 && u1 ? du * Math.log(u1) + u0 * logRatio(u0, u1, du) : xLogX(u1) - xLogX(u0)) - du;

function powerRule(n: number): Rule {
  return (u0, u1, du) => {
    // The interval may hold a pole.
    if (n < 0 && Math.sign(u0) * Math.sign(u1) < 0) return NaN;
    const [m, growth] = [n + 1, logRatio(u0, u1, du)];
    if (m === 0) return growth;
    // In extreme units u^m overflows or underflows, although the term with its coefficient does not.
    const reach = Math.max(Math.abs(u0), Math.abs(u1));
    if (reach < Infinity && !(Math.abs(m * Math.log2(reach)) < 1000)) return NaN;
    return (Math.abs(m * growth) < 1 ? u0 ** m * Math.expm1(m * growth) : u1 ** m - u0 ** m) / m;
  };
}

/** u/v, as a constant plus a multiple of 1/v. */
function ratio(read: TermReader, top: Expression, bottom: Expression): Area | undefined {
  const [u, v] = [read.line(top), read.line(bottom)];
  if (!u || !v) return undefined;
  const [quotient, reciprocal] = [u.slope / v.slope, over(v, powerRule(-1))!];
  return (from, to) => {
    const [whole, z] = [quotient * (to - from), (v.slope * (to - from)) / v.at(from)];
    if (Math.abs(z) < shortInterval)
      return u.at(from) * reciprocal(from, to) + whole * z * (1 / 2 - z * (1 / 3 - z * (1 / 4 - z / 5)));
    return whole + (u.at(from) - quotient * v.at(from)) * reciprocal(from, to);
  };
}

/** u^n, 1/u^n, u/v and log(u). */
export const integratePowers: Integrands = (read, { node, inverse }, second) => {
  if (second?.inverse === inverse) return undefined;
  if (second) return inverse ? ratio(read, second.node, node) : ratio(read, node, second.node);
  if (!inverse && node.kind === "call" && node.name === "log") return over(read.line(node.args[0]), logRule);
  const sign = inverse ? -1 : 1;
  if (node.kind !== "power") return over(read.line(node), powerRule(sign));
  if (read.varies(node.exponent)) return undefined;
  return over(read.line(node.base), powerRule(sign * read.constant(node.exponent)));
};
