import { minus } from "../infix.js";
import { millisecondsIn } from "../recipe.js";
import { floatLiterals, indented, type Language } from "./program.js";

const extremum = (name: "min" | "max") => `
function y = ${name}_of(a, b)
    % ${name} alone passes over NaN.
    y = ${name}(a, b);
    y(isnan(a) | isnan(b)) = NaN;
end`;

const helpers = {
  within: `
function x = within(x, low, high)
    % NaN outside a function's real domain, where it would make the whole array complex.
    x(x < low | x > high) = NaN;
end`,
  real_power: `
function y = real_power(a, b)
    % NaN where the power is not real.
    y = abs(a) .^ b;
    odd = a < 0 & mod(b, 2) == 1;
    y(odd) = -y(odd);
    y(a < 0 & a > -Inf & b ~= fix(b)) = NaN;
end`,
  min_of: extremum("min"),
  max_of: extremum("max"),
  gamma_of: `
function y = gamma_of(x)
    y = gamma(x);
    y(x < 0 & x == fix(x)) = NaN;
end`,
  choose: `
function y = choose(condition, a, b)
    condition = condition & true(size(a + b));
    a = a .* ones(size(condition));
    y = b .* ones(size(condition));
    y(condition) = a(condition);
end`,
};

const floatLiteral = floatLiterals("NaN", "Inf");

/** A function file that works element by element, on numbers or datetimes. */
export const matlab: Language = {
  target: "matlab",
  comment: "%",
  reserved:
    /^(?:arguments|break|case|catch|classdef|continue|do|else|elseif|end|function|global|if|for|otherwise|parfor|persistent|return|spmd|switch|try|until|while|nargin|nargout|varargin|varargout|pi|exp|expm1|log(?:1p|10|2)?|sqrt|nthroot|abs|sign|min|max|a?(?:sin|cos|tan)h?|atan2|erfc?|gamma|Inf|NaN|double|isnan|end(?:function|if|for|while|switch|parfor|_try_catch)|unwind_protect|isa|posixtime|ppval|mkpp|starts|coefs|fitted)$/,
  library: /^(?:mod|fix|size|ones|true)$/,
  times: " .* ",
  over: " ./ ",
  power: " .^ ",
  powerBeforeMinus: true,
  powerCall: (base = -1, exponent) => (base > 0 || Number.isInteger(exponent) ? undefined : "real_power"),
  equals: "==",
  both: "$1 & $2",
  choose: "choose",
  pi: "pi",
  number: (value) => floatLiteral(value).replace(/\.0$/, ""),
  helpers,

  prepare: (x, time) => [
    ...(time
      ? [
          `if isa(${x}, 'datetime')`,
          `    ${x} = (${minus(`1000 * posixtime(${x})`, time.origin)}) / ${millisecondsIn(time)};`,
          "end",
        ]
      : []),
    // Arithmetic with an integer rounds every result to that type.
    `${x} = double(${x});`,
  ],
  constant: (name, value) => `${name} = ${value};`,
  assign: (name, value) => `${name} = ${value};`,
  result: (value) => `fitted = ${value};`,
  tables: ({ starts, coefs }) => [
    "starts = [",
    ...starts.map((start) => `    ${start}`),
    "];",
    "coefs = [",
    ...coefs.map((row) => `    ${row.join(", ")}`),
    "];",
  ],
  // ppval continues the last piece, so where it ends does not matter.
  lookUp: (x) => [`fitted = ppval(mkpp([starts; Inf], coefs), ${x});`, `fitted(isnan(${x})) = NaN;`],
  assemble: ({ name, parameters, comments, tables, body, helpers: needed }) => [
    `function fitted = ${name}(${parameters.join(", ")})`,
    ...indented([...comments, ...tables, ...body], 4),
    "end",
    ...needed,
  ],
};
