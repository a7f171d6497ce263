import type { Column } from "@curvesmith/io";
import type { Warning } from "@curvesmith/toolbox";
import { CommandError } from "../errors.js";
import { placesOf } from "../input/tables.js";
import { counted } from "../output/text-table.js";
import type { Selection } from "./rows.js";

// The library counts rows from 0. People who have a file want its lines.

/** The library's `rows-dropped`, in terms of the file. `undefined` if no row lacks a value. */
export function droppedRows({ table, x, y, response, weights, sigma, sigmaX }: Selection): Warning | undefined {
  const columns = [...x, y, weights, sigma, sigmaX].filter((column) => typeof column === "object");
  const rows: number[] = [];
  let missing = 0;
  for (let row = 0; row < table.rowCount; row++) {
    const isMissing = columns.some(({ values }) => !Number.isFinite(values[row]));
    if (!isMissing && Number.isFinite(response.y[row])) continue;
    if (isMissing) missing++;
    rows.push(row);
  }
  if (!rows.length) return undefined;
  const causes = [
    ...(missing ? ["a missing value"] : []),
    ...(missing < rows.length ? ["a y that --transform-y cannot take"] : []),
  ];
  const message = `Left out ${counted(rows.length, "row")} with ${causes.join(" or ")}: ${placesOf(table, rows)}.`;
  return { code: "rows-dropped", message };
}

/** A warning from the library, with lines of the file in place of any indices. */
export function inFileTerms(warning: Warning, selection: Selection): Warning {
  return (warning.code === "rows-dropped" && droppedRows(selection)) || warning;
}

/** A complaint about one weight or sigma as bad data at its line. Any other error is returned as it is. */
export function located(error: unknown, selection: Selection, rows?: readonly number[]): unknown {
  const match = error instanceof Error && /^(weights|sigma|sigmaX)\[(\d+)\] (.*)$/s.exec(error.message);
  if (!match) return error;
  const { name } = selection[match[1] as "weights"] as Column;
  const row = rows?.[Number(match[2])] ?? Number(match[2]);
  return new CommandError(`On ${placesOf(selection.table, [row])}, "${name}" ${match[3]}`, "bad-data", 1);
}
