import type { FunctionName } from "@curvesmith/equations";
import { floatLiteral, flowed, indented, type Language, type LimitText, minus } from "./program.js";
import { millisecondsIn } from "../recipe.js";

/** What NumPy lacks. Python's own gamma raises an error where the fit's is infinite or undefined. */
const helpers: Partial<Record<FunctionName, readonly string[]>> = {
  erf: ["erf = np.vectorize(math.erf, otypes=[float])"],
  erfc: ["erfc = np.vectorize(math.erfc, otypes=[float])"],
  gamma: [
    "@np.vectorize",
    "def gamma(x):",
    "    if x > 171.62 or x == 0:",
    "        return math.inf",
    "    return math.nan if x < 0 and x % 1 == 0 else math.gamma(x)",
  ],
};

function functionName(name: FunctionName): string {
  if (name in helpers) return name;
  if (name === "min" || name === "max") return `np.${name}imum`;
  return `np.${name.replace(/^a(?=sin|cos|tan)/, "arc")}`;
}

/** A function of numbers, dates or arrays of them. It uses NumPy, where an overflow is infinite, as it is in the fit. */
export const python: Language = {
  comment: "#",
  reserved:
    /^(?:False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield|np|math|float|erfc?|gamma|starts|coefs|piece|offset|value|column)$/,
  times: " * ",
  over: " / ",
  power: "**",
  powerBeforeMinus: true,
  pi: "np.pi",
  // Python's integers have no size limit, and NumPy refuses large ones.
  number: (value) => (Math.abs(value) < 10 ? String(value) : floatLiteral(value)),
  call: (name, args) => `${functionName(name)}(${args.join(", ")})`,

  prepare: (x, time) => [
    ...(time
      ? [
          `if np.asarray(${x}).dtype.kind in "MOU":`,
          `    ${x} = np.asarray(${x}, dtype="datetime64[ms]").astype(float)`,
          `    ${x} = (${minus(x, time.origin, python)}) / ${millisecondsIn(time)}`,
        ]
      : []),
    `${x} = np.asarray(${x}, dtype=float)`,
  ],
  constant: (name, value) => `${name} = ${value}`,
  assign: (name, value) => `${name} = ${value}`,
  result(value, limits) {
    if (!limits.length) return [`return ${value}`];
    const condition = ({ at }: LimitText) => at.map((pair) => `(${pair.join(" == ")})`).join(" & ");
    return [
      'with np.errstate(divide="ignore", invalid="ignore"):',
      `    value = ${value}`,
      ...limits.map((limit) => `value = np.where(${condition(limit)}, ${limit.value}, value)`),
      // An array with no dimensions becomes a number.
      "return value[()]",
    ];
  },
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
  assemble: ({ name, parameters, comments, tables, body, calls }) => [
    ...comments,
    ...([...calls].some((called) => called in helpers) ? ["import math"] : []),
    "import numpy as np",
    "",
    ...[...calls].flatMap((called) => (helpers[called] ? [...helpers[called], ""] : [])),
    ...tables,
    "",
    `def ${name}(${parameters.join(", ")}):`,
    ...indented(body, 4),
  ],
};
