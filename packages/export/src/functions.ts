import { CurvesmithError, type FunctionName } from "@curvesmith/core";

const targets = ["js", "python", "matlab", "c", "excel", "latex"] as const;

/** What a curve can be written as. */
export type Target = (typeof targets)[number];

/**
 * Each function in each target, in the order above: a name to call, or a template in which `$1` and `$2` are the
 * arguments. It must give `NaN`, or an error, wherever ours does. Names that a language lacks are among its `helpers`.
 */
// prettier-ignore
const spellings: Partial<Record<FunctionName, readonly [string, string, string, string, string, string]>> = {
  exp:   ["Math.exp",   "np.exp",     "exp",                        "exp",     "EXP",   "\\exp"],
  log:   ["Math.log",   "np.log",     "log(within($1, 0, Inf))",    "log",     "LN",    "\\ln"],
  log10: ["Math.log10", "np.log10",   "log10(within($1, 0, Inf))",  "log10",   "LOG10", "\\log_{10}"],
  log2:  ["Math.log2",  "np.log2",    "log2(within($1, 0, Inf))",   "log2",    "LOG($1,2)", "\\log_{2}"],
  sqrt:  ["Math.sqrt",  "np.sqrt",    "sqrt(within($1, 0, Inf))",   "sqrt",    "SQRT",  "\\sqrt{$1}"],
  cbrt:  ["Math.cbrt",  "np.cbrt",    "nthroot($1, 3)",             "cbrt",    "(SIGN($1)*ABS($1)^(1/3))", "\\sqrt[3]{$1}"],
  abs:   ["Math.abs",   "np.abs",     "abs",                        "fabs",    "ABS",   "\\left|$1\\right|"],
  sign:  ["Math.sign",  "np.sign",    "sign",                       "sign_of", "SIGN",  "\\operatorname{sign}"],
  min:   ["Math.min",   "np.minimum", "min_of",                     "min_of",  "MIN",   "\\min"],
  max:   ["Math.max",   "np.maximum", "max_of",                     "max_of",  "MAX",   "\\max"],
  sin:   ["Math.sin",   "np.sin",     "sin",                        "sin",     "SIN",   "\\sin"],
  cos:   ["Math.cos",   "np.cos",     "cos",                        "cos",     "COS",   "\\cos"],
  tan:   ["Math.tan",   "np.tan",     "tan",                        "tan",     "TAN",   "\\tan"],
  asin:  ["Math.asin",  "np.arcsin",  "asin(within($1, -1, 1))",    "asin",    "ASIN",  "\\arcsin"],
  acos:  ["Math.acos",  "np.arccos",  "acos(within($1, -1, 1))",    "acos",    "ACOS",  "\\arccos"],
  atan:  ["Math.atan",  "np.arctan",  "atan",                       "atan",    "ATAN",  "\\arctan"],
  atan2: ["Math.atan2", "np.arctan2", "atan2",                      "atan2",   "ATAN2($2,$1)", "\\operatorname{atan2}"],
  sinh:  ["Math.sinh",  "np.sinh",    "sinh",                       "sinh",    "SINH",  "\\sinh"],
  cosh:  ["Math.cosh",  "np.cosh",    "cosh",                       "cosh",    "COSH",  "\\cosh"],
  tanh:  ["Math.tanh",  "np.tanh",    "tanh",                       "tanh",    "TANH",  "\\tanh"],
  asinh: ["Math.asinh", "np.arcsinh", "asinh",                      "asinh",   "ASINH", "\\operatorname{asinh}"],
  acosh: ["Math.acosh", "np.arccosh", "acosh(within($1, 1, Inf))",  "acosh",   "ACOSH", "\\operatorname{acosh}"],
  atanh: ["Math.atanh", "np.arctanh", "atanh(within($1, -1, 1))",   "atanh",   "ATANH", "\\operatorname{atanh}"],
  erf:   ["erf",        "erf",        "erf",                        "erf",     "ERF",   "\\operatorname{erf}"],
  erfc:  ["erfc",       "erfc",       "erfc",                       "erfc",    "ERFC",  "\\operatorname{erfc}"],
  gamma: ["gamma",      "gamma",      "gamma_of",                   "tgamma",  "GAMMA", "\\Gamma"],
  // The identities for Excel keep their digits near 0, as the functions that they stand for do.
  expm1: ["Math.expm1", "np.expm1",   "expm1",                      "expm1",   "(TANH(($1)/2)*(EXP($1)+1))", "\\operatorname{expm1}"],
  log1p: ["Math.log1p", "np.log1p",   "log1p(within($1, -1, Inf))", "log1p",   "IF(ABS($1)<0.5,2*ATANH(($1)/(2+($1))),LN(1+($1)))", "\\operatorname{log1p}"],
};

/** The name or the template of a function in a target. */
export function spellingOf(name: FunctionName, target: Target): string {
  const spelling = spellings[name]?.[targets.indexOf(target)];
  if (spelling) return spelling;
  throw new CurvesmithError("unsupported", `The function ${name} cannot be exported.`);
}

/** The call that a name or a template makes of these arguments. */
export function fillCall(spelling: string, args: readonly string[]): string {
  if (!spelling.includes("$")) return `${spelling}(${args.join(", ")})`;
  return spelling.replace(/\$(\d)/g, (_, place: string) => args[Number(place) - 1]);
}
