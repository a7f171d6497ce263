import { millisecondsIn } from "../recipe.js";
import { floatLiterals, flowed, indented, type Language } from "./program.js";

// Python's integers have no size limit, and NumPy refuses large ones.
const floatLiteral = floatLiterals("np.nan", "np.inf");

const helpers = {
  erf: "erf = np.vectorize(math.erf, otypes=[float])",
  erfc: "erfc = np.vectorize(math.erfc, otypes=[float])",
  gamma: `def scalar_gamma(x):
    try:
        return math.gamma(x)
    except (ValueError, OverflowError):
        return math.copysign(math.inf, x) if x > -1 else math.nan


gamma = np.vectorize(scalar_gamma, otypes=[float])`,
};

/** A function of numbers, dates or arrays of them. It uses NumPy, where an overflow is infinite, as it is in the fit. */
export const python: Language = {
  target: "python",
  comment: "#",
  reserved:
    /^(?:False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield|np|math|float|scalar_gamma|ValueError|OverflowError|starts|coefs|piece|offset|value|column)$/,
  times: " * ",
  over: " / ",
  power: "**",
  powerBeforeMinus: true,
  equals: "==",
  both: "($1) & ($2)",
  // The index turns an array with no dimensions into a number.
  choose: "np.where($1, $2, $3)[()]",
  pi: "np.pi",
  number: floatLiteral,
  helpers,

  prepare: (x, time) => [
    ...(time
      ? [
          `if np.asarray(${x}).dtype.kind in "MOU":`,
          `    ${x} = np.asarray(${x}, dtype="datetime64[us]") - np.datetime64(${time.origin}, "ms")`,
          `    ${x} = ${x} / np.timedelta64(${millisecondsIn(time)}, "ms")`,
        ]
      : []),
    `${x} = np.asarray(${x}, dtype=float)`,
  ],
  // Python's own floats raise an error at 1/0, and have complex powers.
  constant: (name, value) => `${name} = np.float64(${value})`,
  assign: (name, value) => `${name} = ${value}`,
  result: (value) => `return ${value}`,
  tables: ({ starts, coefs }) => [
    "starts = np.array([",
    ...indented(flowed(starts.map(floatLiteral)), 4),
    "])",
    "coefs = np.array([",
    ...coefs.map((row) => `    [${row.map(floatLiteral).join(", ")}],`),
    "])",
  ],
  lookUp: (x) => [
    `piece = np.maximum(np.searchsorted(starts, ${x}, side="right") - 1, 0)`,
    `offset = ${x} - starts[piece]`,
    "value = 0.0",
    "for column in coefs.T:",
    "    value = value * offset + column[piece]",
    "return value",
  ],
  assemble: ({ name, parameters, comments, tables, body, helpers: needed }) => [
    ...comments,
    ...(needed.length ? ["import math"] : []),
    "import numpy as np",
    "",
    ...needed.flatMap((source) => [source, ""]),
    ...tables,
    "",
    '@np.errstate(all="ignore")',
    `def ${name}(${parameters.join(", ")}):`,
    ...indented(body, 4),
  ],
};
