import { mention, phrase } from "@curvesmith/core";
import { parseCell, textOf } from "../cells/cell.js";
import { isNumber, type RawRow } from "../cells/value.js";
import { badFile } from "../problems.js";

/** A first value belongs to its column if the step from it is at most this many times the largest other. Empirical. */
const largestFirstStep = 3;
const rowsCompared = 50;
/** So many rows, whose steps agree to this share, imply the row before them. Empirical. */
const [rowsImplying, rounding] = [4, 1e-3];

/** Whether a column's first value is the one that its next values imply, by equal steps or by equal ratios. */
function isImplied(values: readonly number[]): boolean {
  const head = values.slice(0, rowsImplying + 1);
  const isEven = (steps: number[]) => steps.every((step) => Math.abs(step - steps[0]) <= rounding * Math.abs(step));
  return (
    isEven(head.slice(1).map((value, i) => value - head[i])) || isEven(head.slice(1).map((value, i) => value / head[i]))
  );
}

/**
 * Whether the first row is the 0, 1, 2 with which pandas heads columns that have no names. Data may start so too, as a
 * decay from 1 does. It is a header if it is spelled unlike the rest or fits no column. It is data if pandas cannot
 * have written the rest, or the rest imply it. Otherwise the user must say.
 */
export function isNumberedHeader([first, ...rest]: readonly RawRow[], byProgram: boolean): boolean {
  const texts = Array.from(first.cells, textOf);
  const hasIndex = texts.length > 2 && texts[0] === "";
  if (!texts.every((text, j) => text === (hasIndex ? (j ? String(j - 1) : "") : String(j)))) return false;
  if (hasIndex || (byProgram && texts.length > 1)) return true;
  if (rest.length < 2) return false;

  const columns = texts.map((_, j) => rest.slice(0, rowsCompared).map(({ cells }) => cells[j]));
  const spellings = columns.map((cells) => cells.filter((cell) => typeof cell === "string" && cell.trim()).map(textOf));
  const hasMark = (text: string) => /[.,e]/i.test(text);
  // pandas writes 2.0 in a column of floats, so it did not write one that has both 2 and 4.1.
  if (spellings.some((cells) => cells.some(hasMark) && !cells.every(hasMark))) return false;
  const isPadded = spellings.map((cells) => cells.some((text) => /[.,]0$/.test(text)));
  const numbers = columns.map((cells) =>
    cells.map(parseCell).flatMap(({ tag, value }) => (isNumber(tag) ? value : [])),
  );
  const fits = numbers.map((values, j) => {
    const steps = values.map((value, i) => value - (values[i - 1] ?? j));
    const largest = Math.max(...steps.slice(1).map(Math.abs));
    return (
      Math.abs(steps[0]) <= largestFirstStep * largest &&
      (j > 0 || texts.length === 1 || steps.every((step) => step >= 0))
    );
  });
  if (texts.length === 1) return isPadded[0] && !fits[0];
  if (
    isPadded.includes(true, 1) ||
    /^0[.,]0$/.test(spellings[0][0]) ||
    !fits.includes(true) ||
    (texts.length > 2 && fits.includes(false))
  )
    return true;
  if (!isPadded[0] && numbers.every((values, j) => isImplied([j, ...values]))) return false;
  const message = phrase`Line ${first.line}, "${texts.join()}", could be data, or the header that pandas gives columns with no names. Give ${mention.option("header", true)} or ${mention.option("header", false)}.`;
  throw badFile(message, { line: first.line, choices: ["true", "false"] });
}
