// Columns of y that the model's text defines are its responses.
import { badOption, mention, type ModelSpec, phrase, splitList } from "@curvesmith/core";
import { definedNames, responseNames } from "@curvesmith/equations";
import { findColumn, numericColumn, type Table } from "@curvesmith/io";
import { tableOf } from "../data/series.js";
import type { WideSeries } from "../steps/stack.js";
import { nameFor } from "./models.js";
import { refuse, type SetRequest } from "./request.js";

/** The name that a typed model has for each of these columns, if it defines them all. */
export function responsesOf(table: Table, columns: readonly string[] | undefined, text: string | undefined) {
  if (!columns || text === undefined) return undefined;
  const [all, last] = [definedNames(text), responseNames(text).at(0)];
  const names = columns.map((column) => nameFor(findColumn(table, column), all));
  if (names.length === 1) return names[0] && last && last !== "y" && last !== names[0] ? [names[0]] : undefined;
  if (names.every((name) => name !== undefined)) return names;
  const known = names.find((name) => name !== undefined && name !== last);
  if (known === undefined) return undefined;
  throw badOption(
    phrase`The model defines ${known} as a response, and not "${columns[names.indexOf(undefined)]}". Define each column of ${mention.option("y")}.`,
  );
}

/** A series for each response, with its own column of `sigma` or `weights` where those list one for each. */
export function responseSeries(
  table: Table,
  columns: readonly string[],
  names: readonly string[],
  request: SetRequest,
): WideSeries[] {
  refuse(request, ["replicates", "smooth", "transformY", "unknowns"], "does not apply to several responses");
  const ownOf = (input: "sigma" | "weights", k: number) => {
    const items = splitList(request[input] ?? "");
    if (items.length < 2) return {};
    if (items.length !== names.length)
      throw badOption(phrase`${mention.option(input)} lists ${items.length}, and there are ${names.length} responses.`);
    const isValue = Number.isFinite(Number(items[k])) && !table.columns.some(({ name }) => name === items[k]);
    return { [input]: isValue ? { all: Number(items[k]) } : numericColumn(table, items[k]).name };
  };
  return names.map((name, k) => ({
    name,
    columns: [findColumn(table, columns[k]).name],
    ...ownOf("sigma", k),
    ...ownOf("weights", k),
  }));
}

/** The model with these responses. One alone is simply the definition or state that is fitted. */
export function withResponses(model: ModelSpec, responses: readonly string[] | undefined): ModelSpec {
  if (!responses) return model;
  const spec = typeof model === "string" ? { equation: model } : model;
  return { ...spec, responses, ...(responses.length === 1 && { dependent: responses[0] }) };
}

/** An equation with the measured series of these names as its responses, if it defines them. Any other model is unchanged. */
export function modelOfSeries(model: ModelSpec, names: readonly string[]): ModelSpec {
  if (typeof model === "string" || !("equation" in model) || model.dependent !== undefined) return model;
  const table = tableOf(names.map((name) => ({ name, kind: "number", values: new Float64Array() })));
  return withResponses(model, responsesOf(table, names, model.equation));
}
