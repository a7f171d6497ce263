import { numericColumn, type Table } from "@curvesmith/io";
import { type FitSource, transformRows, untransformY } from "@curvesmith/toolbox";
import { CommandError } from "../errors.js";

/** The flags of `eval` that describe a new observation. */
export interface SpreadFlags {
  readonly sigma?: string;
  readonly weight?: string;
}

function valuesOf(name: keyof SpreadFlags, text: string, table: Table | undefined): number | Float64Array {
  if (text.trim() && !Number.isNaN(Number(text))) return Number(text);
  if (table) return numericColumn(table, text).values;
  throw new CommandError(`--${name} takes a number, or with --data the name of a column.`);
}

/**
 * The option `sigma` or `weight` for new observations at these values of the curve. The flags describe y itself, so they
 * are carried through any transform, as the fit's own were.
 */
export function newSpread(
  flags: SpreadFlags,
  curve: () => Float64Array,
  { transformY, yRange }: FitSource,
  table?: Table,
): { sigma?: number | Float64Array; weight?: number | Float64Array } {
  const name = flags.sigma === undefined ? "weight" : "sigma";
  if (flags[name] === undefined) return {};
  const given = valuesOf(name, flags[name], table);
  if (!transformY) return { [name]: given };
  const y = untransformY({ value: curve() }, transformY, yRange)?.value;
  if (!y) throw new CommandError(`--${name} cannot be carried through ${transformY}, which has no inverse.`);
  const option = name === "sigma" ? name : "weights";
  const spread = typeof given === "number" ? y.map(() => given) : given;
  const carried = transformRows(y, transformY, { [option]: spread });
  return { [name]: carried[option]!.map((value, row) => (Number.isNaN(carried.y[row]) ? NaN : value)) };
}
