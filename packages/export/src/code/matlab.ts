import { indented, type Language, minus } from "./program.js";
import { millisecondsIn } from "../recipe.js";

/** A function file that works element by element, on numbers or datetimes. */
export const matlab: Language = {
  comment: "%",
  reserved:
    /^(?:arguments|break|case|catch|classdef|continue|do|else|elseif|end|endif|endfor|function|global|if|for|otherwise|parfor|persistent|return|spmd|switch|try|until|while|nargin|nargout|varargin|varargout|pi|exp|expm1|log(?:1p|10|2)?|sqrt|nthroot|abs|sign|min|max|a?(?:sin|cos|tan)h?|atan2|erfc?|gamma|isa|posixtime|ppval|mkpp|starts|coefs|fitted)$/,
  times: " .* ",
  over: " ./ ",
  power: " .^ ",
  powerBeforeMinus: true,
  pi: "pi",
  number: String,
  call: (name, args) => (name === "cbrt" ? `nthroot(${args[0]}, 3)` : `${name}(${args.join(", ")})`),

  prepare: (x, time) =>
    time
      ? [
          `if isa(${x}, 'datetime')`,
          `    ${x} = (${minus(`1000 * posixtime(${x})`, time.origin, matlab)}) / ${millisecondsIn(time)};`,
          "end",
        ]
      : [],
  constant: (name, value) => `${name} = ${value};`,
  assign: (name, value) => `${name} = ${value};`,
  result: (value, limits) => [
    `fitted = ${value};`,
    ...limits.map((limit) => `fitted(${limit.at.map((pair) => pair.join(" == ")).join(" & ")}) = ${limit.value};`),
  ],
  tables: ({ starts, coefs }) => [
    "starts = [",
    ...starts.map((start) => `    ${start}`),
    "];",
    "coefs = [",
    ...coefs.map((row) => `    ${row.join(", ")}`),
    "];",
  ],
  // ppval continues the last piece, so where it ends does not matter.
  lookUp: (x) => [`fitted = ppval(mkpp([starts; Inf], coefs), ${x});`],
  assemble: ({ name, parameters, comments, tables, body }) => [
    `function fitted = ${name}(${parameters.join(", ")})`,
    ...indented([...comments, ...tables, ...body], 4),
    "end",
  ],
};
