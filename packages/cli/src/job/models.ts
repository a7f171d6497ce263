import { badOption } from "@curvesmith/core";
import { equationNames, responseNames } from "@curvesmith/equations";
import { type Column, findColumn, type Table } from "@curvesmith/io";
import type { ModelSpec, Toolbox } from "@curvesmith/toolbox";
import type { FitFlags } from "../flags/fit.js";

const identifier = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** Whether text is a name or a sum of registered names, and so no equation. */
function isNamed(text: string, { registry }: Toolbox): boolean {
  const parts = text.split("+").map((part) => part.trim());
  return (
    parts.every((part) => identifier.test(part)) && (parts.length === 1 || parts.some((part) => registry.model(part)))
  );
}

/** The typed equations and terms of all the models. */
export function typedTexts(flags: FitFlags, toolbox: Toolbox): string[] {
  return [...(flags.model ?? []).filter((text) => !isNamed(text, toolbox)), ...(flags.terms ?? [])];
}

/** The names in these texts that no flag has claimed for a coefficient or a constant. */
function freeNames(texts: readonly string[], flags: FitFlags): string[] {
  const claims = [flags.start, flags.lower, flags.upper, flags.fixed, flags.tie, flags.problem];
  const claimed = [...claims.flatMap((values) => Object.keys(values ?? {})), ...(flags.coefficients ?? [])];
  return [...new Set(texts.flatMap((text) => equationNames(text)))].filter((name) => !claimed.includes(name));
}

/** The name that stands for a column, if one does: its header, or failing that `time` for `Time (s)`. */
export function nameFor(column: Column, names: readonly string[]): string | undefined {
  if (names.includes(column.name)) return column.name;
  const folded = (name: string) => name.toLowerCase().replace(/[\s_-]+/g, "");
  const bare = column.name.replace(/\s*(?:\([^()]*\)|\[[^[\]]*\])\s*$/, "");
  return names.find((name) => name === bare) ?? names.find((name) => name.length > 1 && folded(name) === folded(bare));
}

/** The columns that an equation names as its response and its predictors, where `-x` and `-y` do not. */
export function columnsNamed(table: Table, texts: readonly string[], flags: FitFlags): { x?: string[]; y?: string } {
  const numeric = table.columns.filter(({ kind }) => kind !== "text");
  const left = [flags.dependent ?? [], texts.flatMap((text) => responseNames(text).slice(0, 1))].flat();
  const y = flags.y ?? numeric.find((column) => nameFor(column, left))?.name;
  const names = flags.independent ?? freeNames(texts, flags);
  let mentioned = numeric.filter(
    (column) => nameFor(column, names) && (y === undefined || column !== findColumn(table, y)),
  );
  // In a*exp(-t/b) + c, a column that happens to be called c is not meant. In a*t + b*c it must be.
  const letters = names.filter((name) => /^[a-dk]$/.test(name) && !mentioned.some((column) => column.name === name));
  const isFactor = (name: string) =>
    letters.some((letter) => texts.some((text) => new RegExp(`\\b${letter}\\s*[*/]\\s*${name}\\b`).test(text)));
  const isCoefficient = ({ name }: Column) => /^[a-dk]$/.test(name) && letters.length > 0 && !isFactor(name);
  if (!flags.independent && !mentioned.every(isCoefficient))
    mentioned = mentioned.filter((column) => !isCoefficient(column));
  if (flags.independent)
    mentioned.sort((a, b) => names.indexOf(nameFor(a, names)!) - names.indexOf(nameFor(b, names)!));
  // In a*x + b, columns that happen to be called a and b are not meant.
  const xIsDefault = names.includes("x") && !mentioned.some((column) => nameFor(column, ["x"]));
  const isComplete = !flags.independent || mentioned.length === names.length;
  if (!mentioned.length || xIsDefault || !isComplete) return { y };
  if (mentioned.length < numeric.length) return { x: mentioned.map(({ name }) => name), y };
  return names.includes("x") ? { x: ["x"], y } : { y };
}

/** What an equation calls each of these columns, or `undefined` for plain x. */
function variablesOf(texts: readonly string[], columns: readonly Column[], flags: FitFlags): string[] | undefined {
  const names = freeNames(texts, flags);
  if (columns.length === 1 && (names.includes("x") || texts.some((text) => responseNames(text).length > 1)))
    return undefined;
  const byHeader = columns.map((column) => nameFor(column, names));
  if (byHeader.every((name) => name !== undefined)) return byHeader;
  if (columns.length === 1) return undefined;
  const conventions = [columns.map((_, i) => `x${i + 1}`), ["x", "y"], ["u", "v"]];
  const usual = conventions.find((set) => set.length === columns.length && set.every((name) => names.includes(name)));
  if (usual) return usual;
  const unused = columns[byHeader.indexOf(undefined)].name;
  throw badOption(`The equation does not use the column "${unused}". Name its variables in order with --independent.`);
}

/** The models that the flags name, for these predictors. */
export function modelsOf(flags: FitFlags, columns: readonly Column[], toolbox: Toolbox): ModelSpec[] {
  const { coefficients, dependent, problem } = flags;
  if (flags.independent && flags.independent.length !== columns.length) {
    throw badOption(`--independent names ${flags.independent.length} variables. Give as many columns with -x.`);
  }
  const details = (texts: readonly string[]) => {
    const independent = flags.independent ?? variablesOf(texts, columns, flags);
    return {
      ...(independent && { independent }),
      ...(dependent !== undefined && { dependent }),
      ...(coefficients && { coefficients }),
      ...(problem && { problem: Object.keys(problem) }),
    };
  };
  const models = (flags.model ?? []).map((text): ModelSpec => {
    const more = isNamed(text, toolbox) ? {} : details([text]);
    return Object.keys(more).length ? { equation: text, ...more } : text;
  });
  return flags.terms ? [...models, { terms: flags.terms, ...details(flags.terms) }] : models;
}
