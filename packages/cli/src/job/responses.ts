// Columns of -y that the model's text defines are its responses.
import { badOption, type ModelSpec } from "@curvesmith/core";
import { definedNames, responseNames } from "@curvesmith/equations";
import { findColumn, numericColumn, type Table } from "@curvesmith/io";
import type { WideSeries } from "@curvesmith/jobs";
import { refuseFlags } from "../errors.js";
import type { FitFlags } from "../flags/fit.js";
import { nameFor } from "./models.js";

/** The name that the one typed model has for each of these columns, if it defines them all. */
export function responsesOf(
  table: Table,
  columns: readonly string[] | undefined,
  texts: readonly string[],
  flags: FitFlags,
) {
  if (!columns || texts.length !== 1 || flags.model?.length !== 1) return undefined;
  const [all, last] = [definedNames(texts[0]), responseNames(texts[0]).at(0)];
  const names = columns.map((column) => nameFor(findColumn(table, column), all));
  if (names.length === 1) return names[0] && last && last !== "y" && last !== names[0] ? [names[0]] : undefined;
  if (names.every((name) => name !== undefined)) return names;
  const known = names.find((name) => name !== undefined && name !== last);
  if (known === undefined) return undefined;
  throw badOption(
    `The model defines ${known} as a response, and not "${columns[names.indexOf(undefined)]}". Define each column of -y.`,
  );
}

/** A series for each response, with its own column of `--sigma` or `--weights` where those list one for each. */
export function responseSeries(
  table: Table,
  columns: readonly string[],
  names: readonly string[],
  flags: FitFlags,
): WideSeries[] {
  refuseFlags(
    flags,
    ["by", "shared", "compare", "replicates", "smooth", "transformY", "unknowns"],
    "does not apply to several responses",
  );
  const ownOf = (flag: "sigma" | "weights", k: number) => {
    const items = flags[flag]?.split(",").map((item) => item.trim()) ?? [];
    if (items.length < 2) return {};
    if (items.length !== names.length)
      throw badOption(`--${flag} lists ${items.length}, and there are ${names.length} responses.`);
    const isValue = Number.isFinite(Number(items[k])) && !table.columns.some(({ name }) => name === items[k]);
    return { [flag]: isValue ? { all: Number(items[k]) } : numericColumn(table, items[k]).name };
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
