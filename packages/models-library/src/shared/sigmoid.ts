import { exp } from "@curvesmith/numerics";

/** 1/(1 + exp(-s)). */
export function sigmoid(s: number): number {
  return 1 / (1 + exp(-s));
}

/** log(1 + exp(s)), without overflow. */
export function softplus(s: number): number {
  return Math.max(s, 0) + Math.log1p(exp(-Math.abs(s)));
}
