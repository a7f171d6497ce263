import type { Normalization, TimeScale } from "@curvesmith/core";
import type { FunctionName } from "@curvesmith/equations";
import { type Notation, printInfix } from "../infix.js";
import { limitsOf } from "../limits.js";
import { commentText, createNamer } from "../names.js";
import { describeTime, type Recipe, type Spline } from "../recipe.js";

/** How a programming language writes a function. Each method that returns a list returns lines. */
export interface Language extends Notation {
  /** What starts a line comment. */
  readonly comment: string;
  /** Words that a user's name may not be: keywords, and all that the generated code itself uses. */
  readonly reserved: RegExp;
  /** Statements that make an argument ready for arithmetic, counting its dates if there is a time scale. */
  prepare(x: string, time: TimeScale | undefined): string[];
  constant(name: string, value: string): string;
  assign(name: string, value: string): string;
  /** Statements that give `value` as the result, except at the points that have a limit. */
  result(value: string, limits: readonly LimitText[]): string[];
  /** Declares `starts` and `coefs`. */
  tables(spline: Spline): string[];
  /** Statements that give the result at `x` from those tables. */
  lookUp(x: string, spline: Spline): string[];
  /** The whole text, with the imports and helpers that it needs. */
  assemble(parts: Parts): string[];
}

/** A point at which the formula is 0/0, as each parameter with its value there, and the limit to give. */
export interface LimitText {
  readonly at: readonly (readonly [parameter: string, value: string])[];
  readonly value: string;
}

/** The pieces of a program, none of them indented yet. */
export interface Parts {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly comments: readonly string[];
  readonly tables: readonly string[];
  readonly body: readonly string[];
  /** The functions that `body` calls. */
  readonly calls: ReadonlySet<FunctionName>;
}

/** Lines, moved to the right. */
export function indented(lines: readonly string[], width: number): string[] {
  return lines.map((line) => line && " ".repeat(width) + line);
}

/** Items joined by commas, in lines of a width that people can read. */
export function flowed(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + item.length < 96) lines[last] += ` ${item},`;
    else lines.push(`${item},`);
  }
  return lines;
}

/** A number that is never read as an integer. */
export function floatLiteral(value: number): string {
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

/** `x - 3` or `x + 3`. */
export function minus(x: string, value: number, notation: Pick<Notation, "number">): string {
  return `${x} ${value < 0 ? "+" : "-"} ${notation.number(Math.abs(value))}`;
}

/** `(x - mean)/std`. */
export function normalized(x: string, { mean, std }: Normalization, notation: Notation): string {
  return `(${minus(x, mean, notation)})${notation.over}${notation.number(std)}`;
}

/** The curve as one self-contained function. */
export function writeProgram(
  { title, transform, predictors, body }: Recipe,
  language: Language,
  wantedName: string,
): string {
  const identifier = createNamer((name) => language.reserved.test(name));
  const name = identifier(wantedName);
  const names = new Map(predictors.map(({ variable }) => [variable, identifier(variable)]));
  const parameters = [...names.values()];

  const notes = [`Fitted by Curvesmith: ${commentText(title)}`];
  if (transform) notes.push(`It returns ${commentText(transform)}, which is what was fitted.`);
  const lines: string[] = [];
  predictors.forEach(({ name: column, variable, time, normalization }, i) => {
    const x = parameters[i];
    if (column !== variable || x !== variable) notes.push(`${x} is ${commentText(column)}.`);
    if (time) notes.push(`As a number, ${x} counts ${describeTime(time)}.`);
    lines.push(...language.prepare(x, time));
    if (normalization) lines.push(language.assign(x, normalized(x, normalization, language)));
  });

  const calls = new Set<FunctionName>();
  let tables: string[] = [];
  if ("tree" in body) {
    if (body.centred) notes.push("Centred on the data to keep every digit, so the constants differ from the report's.");
    for (const [constant, value] of body.values) {
      names.set(constant, identifier(constant));
      lines.push(language.constant(names.get(constant)!, language.number(value)));
    }
    const call: Notation["call"] = (called, args) => (calls.add(called), language.call(called, args));
    const limits = limitsOf(body, predictors).map(({ at, value }) => ({
      at: at.map((x, k) => [parameters[k], language.number(x)] as const),
      value: language.number(value),
    }));
    if (limits.length) notes.push("Where the formula is 0/0, it returns the limit.");
    const formula = printInfix(body.tree, { ...language, call }, (used) => names.get(used)!);
    lines.push(...language.result(formula, limits));
  } else {
    notes.push("Each row of coefs is a polynomial in the distance from its start, highest power first.");
    tables = [...language.tables(body), ""];
    lines.push(...language.lookUp(parameters[0], body));
  }
  const comments = notes.map((note) => `${language.comment} ${note}`);
  return `${language.assemble({ name, parameters, comments, tables, body: lines, calls }).join("\n")}\n`;
}
