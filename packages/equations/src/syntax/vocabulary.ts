import type { Expression, FunctionName } from "@curvesmith/core";
import { call, number, power, quotient, sum } from "./expression.js";

/** A function that may be typed: how many arguments it takes, and the tree that stands for it. */
export interface Word {
  readonly fewest: number;
  readonly most: number;
  build(...args: Expression[]): Expression;
}

function buildVocabulary(): Map<string, Word> {
  const words = new Map<string, Word>();
  const add = (name: string, build: Word["build"], fewest = 1, most = fewest) =>
    words.set(name, { fewest, most, build });
  const reciprocal = (node: Expression) => quotient(number(1), node);

  const own: FunctionName[] = ["exp", "log", "log10", "log2", "sqrt", "abs", "sign", "erf", "erfc", "gamma"];
  for (const name of [...own, "expm1", "log1p", "cbrt"] as const) add(name, (u) => call(name, u));
  const circular = [
    ["sin", "csc"],
    ["cos", "sec"],
    ["tan", "cot"],
    ["sinh", "csch"],
    ["cosh", "sech"],
    ["tanh", "coth"],
  ] as const;
  for (const [name, over] of circular) {
    add(name, (u) => call(name, u));
    add(over, (u) => reciprocal(call(name, u)));
    for (const prefix of ["a", "arc"]) {
      add(prefix + name, (u) => call(`a${name}`, u));
      add(prefix + over, (u) => call(`a${name}`, reciprocal(u)));
    }
  }
  add("ln", (u) => call("log", u));
  add("heaviside", (u) => quotient(sum(number(1), call("sign", u)), number(2)));
  add("pow", power, 2);
  add("atan2", (...args) => call("atan2", ...args), 2);
  for (const name of ["min", "max"] as const) add(name, (...args) => call(name, ...args), 2, Infinity);
  return words;
}

let known: Map<string, Word> | undefined;

/** Every function that may be typed, by name. */
export function vocabulary(): ReadonlyMap<string, Word> {
  return (known ??= buildVocabulary());
}
