import type { FunctionName } from "@curvesmith/equations";
import { floatLiteral, flowed, indented, type Language } from "./program.js";

const renamed: Partial<Record<FunctionName, string>> = { abs: "fabs", min: "fmin", max: "fmax", gamma: "tgamma" };

/** A C99 function, which is C++ too. Every literal is a double, so that `1/2` is not 0. */
export const c: Language = {
  comment: "//",
  // Names in capitals may be macros of <math.h>, as may "linux" and "unix" be of the compiler.
  reserved:
    /^(?:alignas|alignof|and|asm|auto|bool|break|case|catch|char|class|const|constexpr|continue|default|delete|do|double|else|enum|extern|false|float|for|friend|goto|if|inline|int|long|main|namespace|new|not|nullptr|operator|or|private|protected|public|register|restrict|return|short|signed|sizeof|static|struct|switch|template|this|throw|true|try|typedef|typeof|union|unsigned|using|virtual|void|volatile|while|xor|linux|unix|errno|math_errhandling|pow|exp|expm1|log(?:1p|10|2)?|sqrt|cbrt|fabs|sign|fmin|fmax|a?(?:sin|cos|tan)h?|atan2|erfc?|tgamma|starts|coefs|piece|high|middle|offset|value|j|(?:M|FP|HUGE|MATH)_\w*[^_]|[A-Z]{3,})$/,
  times: " * ",
  over: " / ",
  pi: "3.141592653589793",
  number: floatLiteral,
  call: (name, args) => `${renamed[name] ?? name}(${args.join(", ")})`,

  prepare: () => [],
  constant: (name, value) => `const double ${name} = ${value};`,
  assign: (name, value) => `${name} = ${value};`,
  result: (value, limits) => [
    ...limits.map((limit) => `if (${limit.at.map((pair) => pair.join(" == ")).join(" && ")}) return ${limit.value};`),
    `return ${value};`,
  ],
  tables: ({ starts, coefs }) => [
    `static const double starts[${starts.length}] = {`,
    ...indented(flowed(starts.map(floatLiteral)), 4),
    "};",
    `static const double coefs[${coefs.length}][${coefs[0].length}] = {`,
    ...coefs.map((row) => `    {${row.map(floatLiteral).join(", ")}},`),
    "};",
  ],
  lookUp: (x, { coefs }) => [
    "long piece = 0;",
    `for (long high = ${coefs.length - 1}; piece < high;) {`,
    "    const long middle = (piece + high + 1) / 2;",
    `    if (${x} >= starts[middle]) piece = middle;`,
    "    else high = middle - 1;",
    "}",
    `const double offset = ${x} - starts[piece];`,
    "double value = 0.0;",
    `for (int j = 0; j < ${coefs[0].length}; j++) value = value * offset + coefs[piece][j];`,
    "return value;",
  ],
  assemble: ({ name, parameters, comments, tables, body, calls }) => [
    ...comments,
    "#include <math.h>",
    "",
    ...(calls.has("sign") ? ["static double sign(double x) { return (x > 0) - (x < 0); }", ""] : []),
    `double ${name}(${parameters.map((parameter) => `double ${parameter}`).join(", ")})`,
    "{",
    ...indented([...tables, ...body], 4),
    "}",
  ],
};
