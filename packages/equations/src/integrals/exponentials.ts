import { type Integrands, over, type Rule, scaled } from "./integrator.js";

const softplus = (u: number) => Math.max(u, 0) + Math.log1p(Math.exp(-Math.abs(u)));
const expRule: Rule = (u0, u1, du) => (du > 0 ? -Math.exp(u1) : Math.exp(u0)) * Math.expm1(-Math.abs(du));
/** 1/(1 + exp(u)). */
const logisticRule: Rule = (u0, u1, du) =>
  Math.abs(du) < 1 ? -Math.log1p(Math.expm1(-du) / (1 + Math.exp(u0))) : softplus(-u0) - softplus(-u1);

/** exp(u) and 1/(c + exp(u)). */
export const integrateExponentials: Integrands = (read, { node, inverse }, second) => {
  if (second) return undefined;
  if (!inverse) {
    const exponential = read.exponential(node);
    return exponential && over(read.line(...exponential), expRule);
  }
  const raised = read.raisedTerm(node);
  if (!raised) return undefined;
  const [term, c] = raised;
  if (term.kind !== "call" || term.name !== "exp") return undefined;
  return scaled(1 / c, over(read.line(term.args[0], 1, -Math.log(c)), logisticRule));
};
