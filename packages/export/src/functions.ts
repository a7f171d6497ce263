import { CurvesmithError, type FunctionName } from "@curvesmith/core";

const targets = ["js", "python", "matlab", "c", "excel", "latex"] as const;

/** What a curve can be written as. */
export type Target = (typeof targets)[number];

/**
 * Each function in each target, in the order above: a name to call, or a template in which `$1` and `$2` are the
 * arguments. It must give `NaN`, or an error, wherever ours does. Names that a language lacks are among its `helpers`.
 * It is empty where a spreadsheet has no way to compute the function.
 */
// prettier-ignore
const spellings: Readonly<Record<FunctionName, readonly [string, string, string, string, string, string]>> = {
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
  if: ["when", "when", "when", "when", "IF", "\\begin{cases} $2 & \\text{if } $1 \\\\ $3 & \\text{otherwise} \\end{cases}"],
  less: ["less", "less", "less", "less", "IF($1<$2,1,0)", "$1 < $2"],
  atMost: ["at_most", "at_most", "at_most", "at_most", "IF($1<=$2,1,0)", "$1 \\le $2"],
  greater: ["greater", "greater", "greater", "greater", "IF($1>$2,1,0)", "$1 > $2"],
  atLeast: ["at_least", "at_least", "at_least", "at_least", "IF($1>=$2,1,0)", "$1 \\ge $2"],
  equal: ["equal", "equal", "equal", "equal", "IF($1=$2,1,0)", "$1 = $2"],
  unequal: ["unequal", "unequal", "unequal", "unequal", "IF($1<>$2,1,0)", "$1 \\ne $2"],
  and: ["both", "both", "both", "both", "IF($1,IF($2,1,0),0)", "$1 \\land $2"],
  or: ["either", "either", "either", "either", "IF($1,1,IF($2,1,0))", "$1 \\lor $2"],
  real: ["($1)", "($1)", "($1)", "($1)", "($1)", "\\operatorname{Re}"],
  conj: ["($1)", "($1)", "($1)", "($1)", "($1)", "\\overline{$1}"],
  imag: ["(0 * ($1))", "(0 * ($1))", "(0 * ($1))", "(0 * ($1))", "(0*($1))", "\\operatorname{Im}"],
  angle: ["Math.atan2(0, $1)", "np.arctan2(0, $1)", "atan2(0, $1)", "atan2(0.0, $1)", "IF($1<0,PI(),0)", "\\arg"],
  besselj: ["besselj", "jv", "real(besselj($1, $2))", "besselj", "((-1)^MIN($1,0)*BESSELJ($2,ABS($1)))", "J_{$1}\\left($2\\right)"],
  bessely: ["bessely", "yv", "bessely_of", "bessely", "((-1)^MIN($1,0)*BESSELY($2,ABS($1)))", "Y_{$1}\\left($2\\right)"],
  besseli: ["besseli", "iv", "real(besseli($1, $2))", "besseli", "BESSELI($2,ABS($1))", "I_{$1}\\left($2\\right)"],
  besselk: ["besselk", "kv", "besselk_of", "besselk", "BESSELK($2,ABS($1))", "K_{$1}\\left($2\\right)"],
  erfcx: ["erfcx", "erfcx", "erfcx", "erfcx", "IF($1<26,EXP(($1)^2)*ERFC($1),SERIESSUM(1/2/($1)^2,0,1,{1,-1,3,-15,105,-945})/($1)/SQRT(PI()))", "\\operatorname{erfcx}"],
  erfinv: ["erfinv", "erfinv", "erfinv", "erfinv", "(SIGN($1)*SQRT(GAMMAINV(ABS($1),0.5,1)))", "\\operatorname{erf}^{-1}"],
  lgamma: ["log_gamma", "gammaln", "log_gamma", "log_gamma", "IF($1>0,GAMMALN($1),LN(ABS(GAMMA($1))))", "\\ln\\Gamma"],
  beta: ["beta_of", "beta_of", "beta_of", "beta_of", "IF(MIN($1,$2)>0,EXP(GAMMALN($1)+GAMMALN($2)-GAMMALN($1+($2))),GAMMA($1)*GAMMA($2)/GAMMA($1+($2)))", "\\mathrm{B}"],
  gammainc: ["gammainc", "gammainc", "gammainc_of", "gammainc", "GAMMADIST($2,$1,1,TRUE)", "\\mathrm{P}"],
  expint: ["expint", "exp1", "real(expint(within($1, 0, Inf)))", "expint", "", "\\mathrm{E}_{1}"],
  lambertw: ["lambertw", "lambertw", "lambert_w", "lambertw", "", "\\mathrm{W}"],
  voigt: ["voigt", "voigt", "voigt", "voigt", "", "\\mathrm{V}"],
  sinc: ["sinc", "np.sinc", "sinc_of", "sinc", "IF($1=0,1,SIN(PI()*($1))/(PI()*($1)))", "\\operatorname{sinc}"],
  normcdf: ["normcdf", "normcdf", "normal_cdf", "normcdf", "NORMDIST($1,$2,$3,TRUE)", "\\Phi"],
  normpdf: ["normpdf", "normpdf", "normal_pdf", "normpdf", "NORMDIST($1,$2,$3,FALSE)", "\\mathcal{N}"],
  hypot: ["Math.hypot", "np.hypot", "hypot", "hypot", "SQRT(SUMSQ($1,$2))", "\\operatorname{hypot}"],
  floor: ["Math.floor", "np.floor", "floor", "floor", "INT", "\\left\\lfloor $1\\right\\rfloor"],
  ceil: ["Math.ceil", "np.ceil", "ceil", "ceil", "(-INT(-($1)))", "\\left\\lceil $1\\right\\rceil"],
  round: ["nearest", "nearest", "round", "round", "ROUND($1,0)", "\\operatorname{round}"],
  mod: ["modulo", "np.mod", "modulo", "modulo", "MOD", "\\operatorname{mod}"],
};

/** The name or the template of a function in a target. */
export function spellingOf(name: FunctionName, target: Target): string {
  const spelling = spellings[name][targets.indexOf(target)];
  if (spelling) return spelling;
  throw new CurvesmithError(
    "unsupported",
    `A spreadsheet has no function for ${name}. Paste a table of the curve's values, or export to another language.`,
  );
}

/** The call that a name or a template makes of these arguments. */
export function fillCall(spelling: string, args: readonly string[]): string {
  if (!spelling.includes("$")) return `${spelling}(${args.join(", ")})`;
  return spelling.replace(/\$(\d)/g, (_, place: string) => args[Number(place) - 1]);
}
