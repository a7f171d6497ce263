import { badOption } from "@curvesmith/core";
import { flatColumns, tableFile, tableMat, tablesMat } from "@curvesmith/export";
import type { TableFormat } from "@curvesmith/io";
import {
  checkOutputPath,
  destinationOf,
  type OutputFormat,
  type OutputOptions,
  tableFormatOf,
  writeOutput,
} from "@curvesmith/io/node";
import type { ResultTable } from "@curvesmith/jobs";
import type { OutputFlags, PluginFlags } from "../flags/shared.js";
import type { Terminal } from "./terminal.js";

/** A path from a flag, and what goes there. The format of a `"table"` is that of its extension. */
export type Planned = readonly [path: string | undefined, format: OutputFormat | "table"];
type Content = string | Uint8Array | Iterable<string>;

/** The language of a format whose tables are rounded for a document. */
function markupOf(format: OutputFormat): "markdown" | "latex" | undefined {
  return format === "markdown" ? format : format === "latex-table" ? "latex" : undefined;
}

/** Whether the file at this path can hold several tables. */
export function holdsTables(path: string): boolean {
  const format = tableFormatOf(path);
  return format === "mat" || markupOf(format) !== undefined;
}

/** The files that one run writes. None is written until all have passed the guard. */
export class Outputs {
  readonly #options = new Map<string, OutputOptions>();
  readonly #pending: { path: string; content: Content; options: OutputOptions }[] = [];
  readonly #inputs: string[];
  readonly #terminal: Terminal;

  private constructor(inputs: string[], terminal: Terminal) {
    this.#inputs = inputs;
    this.#terminal = terminal;
  }

  /** Checks the paths before the work starts, so that none of it is done in vain. */
  static async plan(
    planned: readonly Planned[],
    files: readonly (string | undefined)[],
    { force, plugin }: OutputFlags & PluginFlags,
    terminal: Terminal,
  ): Promise<Outputs> {
    const inputs = files.filter((path) => path !== undefined);
    if (inputs.filter((path) => path === "-").length > 1) {
      throw badOption("Only one file can come from standard input.");
    }
    const plugins = plugin && (await (await import("../input/whole-toolbox.js")).pluginPaths(plugin));
    const outputs = new Outputs(inputs, terminal);
    const destinations = new Set<string>();
    for (const [path, format] of planned) {
      if (path === undefined) continue;
      const options = { format: format === "table" ? tableFormatOf(path) : format, inputs, plugins, force };
      if (path !== "-") checkOutputPath(path, options);
      const destination = path === "-" ? path : destinationOf(path);
      if (destinations.has(destination)) throw badOption(`"${path}" is named for two outputs. Give each its own file.`);
      destinations.add(destination);
      outputs.#options.set(path, options);
    }
    return outputs;
  }

  /** Guards more inputs, such as those that a project turned out to name. */
  protect(files: readonly (string | undefined)[]): void {
    this.#inputs.push(...files.filter((path) => path !== undefined));
    for (const [path, options] of this.#options) if (path !== "-") checkOutputPath(path, options);
  }

  /** Whether one of the outputs takes standard output, which then has no room for a report. */
  get prints(): boolean {
    return this.#options.has("-");
  }

  /** Sets what goes to a planned path, or to standard output for `-`. */
  add(path: string, content: Content): void {
    this.#pending.push({ path, content, options: this.#options.get(path)! });
  }

  /** The same for tables, at a path that holds several. */
  async addTables(path: string, tables: readonly ResultTable[]): Promise<void> {
    if (this.#options.get(path)!.format === "mat") return this.add(path, tablesMat(tables));
    const { tablesMarkup } = await import("./documents.js");
    this.add(path, tablesMarkup(tables, markupOf(this.#options.get(path)!.format)!));
  }

  /** The same for a table in any format. `dataHeader` names the columns of the data that it was made from. */
  async addTable(path: string, table: ResultTable, dataHeader?: readonly string[]): Promise<void> {
    const { format } = this.#options.get(path)!;
    if (format === "mat") return this.add(path, tableMat(table));
    if (markupOf(format)) return this.addTables(path, [table]);
    const header = flatColumns(table.read(0, 0)).map(({ name }) => name);
    const options = { ...this.#options.get(path)!, header, dataHeader };
    if (path !== "-") checkOutputPath(path, options);
    this.#pending.push({ path, content: tableFile(table, format as TableFormat), options });
  }

  async write(): Promise<void> {
    for (const { path, content, options } of this.#pending.splice(0)) {
      const isPrinted = (path === "-" || path === "/dev/stdout") && !(content instanceof Uint8Array);
      await (isPrinted ? this.#terminal.print(content) : writeOutput(path, content, options));
    }
  }
}
