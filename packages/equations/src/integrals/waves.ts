import type { Expression } from "@curvesmith/core";
import { type Area, type Integrands, over, type Rule, shortInterval, type TermReader } from "./integrator.js";

const rules = {
  sin: (u0, _, du) => 2 * Math.sin(du / 2) * Math.sin(u0 + du / 2),
  cos: (u0, _, du) => 2 * Math.sin(du / 2) * Math.cos(u0 + du / 2),
} satisfies Record<string, Rule>;

/** exp(u)*sin(v) or exp(u)*cos(v): a part of exp(u + iv), whose antiderivative is that over u' + iv'. */
function dampedWave(read: TermReader, envelope: Expression, wave: Expression): Area | undefined {
  if (envelope.kind !== "call" || envelope.name !== "exp" || wave.kind !== "call") return undefined;
  const [u, v, { name }] = [read.line(envelope.args[0]), read.line(wave.args[0]), wave];
  if (!u || !v || (name !== "sin" && name !== "cos")) return undefined;
  const [modulus, angle] = [Math.hypot(u.slope, v.slope), Math.atan2(v.slope, u.slope)];
  const at = (x: number) => Math.exp(u.at(x)) && (Math.exp(u.at(x)) * Math[name](v.at(x) - angle)) / modulus;
  return (from, to) => {
    const [middle, turn] = [(from + to) / 2, modulus * (to - from)];
    if (!(Math.abs(turn) < shortInterval)) return at(to) - at(from);
    const bend = ((turn * turn) / 24) * Math[name](v.at(middle) + 2 * angle);
    return (to - from) * Math.exp(u.at(middle)) * (Math[name](v.at(middle)) + bend);
  };
}

/** sin(u) and cos(u), alone or times exp(v). */
export const integrateWaves: Integrands = (read, { node, inverse }, second) => {
  if (inverse || second?.inverse) return undefined;
  if (second) return dampedWave(read, node, second.node) ?? dampedWave(read, second.node, node);
  if (node.kind !== "call" || (node.name !== "sin" && node.name !== "cos")) return undefined;
  return over(read.line(node.args[0]), rules[node.name]);
};
