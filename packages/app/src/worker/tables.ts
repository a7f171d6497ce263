import type { ResultColumn, ResultTable } from "@curvesmith/jobs";

/** A table of results with its rows read, so that it can be posted to the page. */
export interface PostedTable extends Omit<ResultTable, "read"> {
  readonly columns: readonly ResultColumn[];
}

/** Reads all of a table. */
export function posted({ read, ...heading }: ResultTable): PostedTable {
  return { ...heading, columns: read() };
}
