import { CurvesmithError, type Predictor } from "@curvesmith/core";
import { type Notation, printInfix } from "../infix.js";
import { inlineValues } from "./inline.js";
import { limitsOf } from "../limits.js";
import { commentText } from "../names.js";
import { minus, normalized } from "../code/program.js";
import { millisecondsIn, type Formula, type Recipe, type Spline } from "../recipe.js";

const longestFormula = 8192;
const millisecondsInDay = 86_400_000;
/** The serial number of 1 January 1970. */
const unixEpoch = 25_569;

const excel: Notation = {
  times: "*",
  over: "/",
  power: "^",
  pi: "PI()",
  number: (value) => String(value).toUpperCase(),
  call(name, args) {
    const [u, v] = args;
    switch (name) {
      case "log":
        return `LN(${u})`;
      case "log2":
        return `LOG(${u},2)`;
      case "atan2":
        return `ATAN2(${v},${u})`;
      case "cbrt":
        return `(SIGN(${u})*ABS(${u})^(1/3))`;
      // These two identities keep their digits near 0, as the functions that they stand for do.
      case "expm1":
        return `(TANH((${u})/2)*(EXP(${u})+1))`;
      case "log1p":
        return `ASINH((${u})*(1+1/(1+(${u})))/2)`;
      default:
        return `${name.toUpperCase()}(${args.join(",")})`;
    }
  },
};

function columnLetters(index: number): string {
  return (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** The model's variable, from a cell in row 2 that holds a number or a date. */
function cellValue({ time, normalization }: Predictor, index: number): string {
  let value = `${columnLetters(index)}2`;
  if (time) {
    const days = `(${minus(value, unixEpoch + time.origin / millisecondsInDay, excel)})`;
    const unit = millisecondsIn(time);
    if (unit === millisecondsInDay) value = days;
    else
      value =
        unit < millisecondsInDay ? `(${days}*${millisecondsInDay / unit})` : `(${days}/${unit / millisecondsInDay})`;
  }
  return normalization ? `(${normalized(value, normalization, excel)})` : value;
}

function lookUp(x: string, { starts, coefs }: Spline): string {
  const list = (values: readonly number[]) => values.map((value) => excel.number(value)).join(",");
  const terms = coefs[0].map((_, j) => `INDEX(coefs,piece,${j + 1})`);
  return (
    `LET(starts,{${list(starts)}},coefs,{${coefs.map(list).join(";")}},piece,IFERROR(MATCH(${x},starts,1),1),` +
    `past,${x}-INDEX(starts,piece),${terms.reduce((sum, term) => `(${sum})*past+${term}`)})`
  );
}

function closedForm(body: Formula, predictors: readonly Predictor[]): string {
  const cells = predictors.map(cellValue);
  const cellOf = (name: string) => cells[predictors.findIndex(({ variable }) => variable === name)];
  return limitsOf(body, predictors, true).reduceRight(
    (otherwise, { at, value }) => {
      const tests = at.map((x, k) => `${cells[k]}=${excel.number(x)}`);
      return `IF(${tests.length > 1 ? `AND(${tests.join(",")})` : tests[0]},${excel.number(value)},${otherwise})`;
    },
    printInfix(inlineValues(body.tree, body.values), excel, cellOf),
  );
}

/** A formula for row 2 of a sheet that has the predictors in columns A, B and so on. */
export function writeExcel({ transform, predictors, body }: Recipe): string {
  const formula = "tree" in body ? closedForm(body, predictors) : lookUp(cellValue(predictors[0], 0), body);
  // N of text is 0, which is how a formula carries a comment.
  const note = transform ? `+N("returns ${commentText(transform)}")` : "";
  if (formula.length + note.length < longestFormula) return `=${formula.replaceAll(" ", "")}${note}\n`;
  throw new CurvesmithError(
    "too-large",
    `The formula has ${formula.length} characters, and Excel takes ${longestFormula}. ` +
      "Paste a table of values from `curvesmith eval`, or export to another language.",
  );
}
