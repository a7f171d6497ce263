import { chooseColumns, type Column, columnData, columnLabel, type Table } from "@curvesmith/io";
import type { TimeUnit, Warning } from "@curvesmith/toolbox";
import { CommandError } from "../errors.js";
import type { FigureFlags, OutputFlags, PluginFlags, ReadFlags } from "../flags/shared.js";
import { noteChoice, openTable, placesOf } from "../input/tables.js";
import { openToolbox } from "../input/toolbox.js";
import { addFigure, checkFigure, figureOptions, plannedFigure } from "../output/figure.js";
import { Outputs } from "../output/files.js";
import type { Terminal } from "../output/terminal.js";
import { counted } from "../output/text-table.js";

interface SmoothFlags extends ReadFlags, FigureFlags, OutputFlags, PluginFlags {
  readonly method?: string;
  readonly span?: number | "auto";
  readonly degree?: number;
  readonly derivative?: number;
  readonly timeUnit?: TimeUnit;
  readonly x?: string;
  readonly y?: string;
  readonly output?: string;
}

/** The warning about missing values, with where they are in the file. */
function withPlaces({ code, message }: Warning, table: Table, columns: readonly Column[]): Warning {
  const rows = [...table.lines.keys()].filter((row) => columns.some(({ values }) => !Number.isFinite(values[row])));
  return { code, message: `${message} See ${placesOf(table, rows)}.` };
}

/** `curvesmith smooth`. */
export async function smooth(file: string, flags: SmoothFlags, terminal: Terminal): Promise<number> {
  const { method, degree, derivative, timeUnit, output = "-" } = flags;
  checkFigure(flags);
  if (derivative && flags.plot)
    throw new CommandError("A derivative is not on the scale of the data: leave --plot out.");
  const outputs = await Outputs.plan([[output, "table"], plannedFigure(flags)], [file], flags, terminal);
  const toolbox = await openToolbox(flags);
  const table = await openTable(file, flags, terminal);
  const columns = chooseColumns(table, { x: flags.x, y: flags.y });
  if (flags.x === undefined || flags.y === undefined) noteChoice(table, columns.x, columns.y, 0, terminal);

  const [x, y] = [columnData(columns.x[0]), columns.y.values];
  const options = { x, method, degree, timeUnit };
  const span = flags.span === "auto" ? toolbox.chooseSpan(y, options) : flags.span;
  if (flags.span === "auto") terminal.note(`Cross-validation chose a span of ${counted(span!, "row")}.`);
  const smoothed = toolbox.smooth(y, {
    ...options,
    span,
    derivative,
    onWarning: (warning) =>
      terminal.warn([
        warning.code === "rows-dropped" ? withPlaces(warning, table, [columns.x[0], columns.y]) : warning,
      ]),
  });

  const base = { xLabel: columnLabel(columns.x[0]), yLabel: columnLabel(columns.y), curves: { label: method } };
  await addFigure(flags, outputs, terminal, ({ plotSmooth }) =>
    plotSmooth({ x, y, smoothed }, figureOptions(flags, base, 1, 1)),
  );
  const name = derivative ? `derivative${derivative > 1 ? derivative : ""}` : "smoothed";
  const dataHeader = table.columns.map((column) => column.name);
  outputs.addTable(output, [columns.x[0], columns.y, { name, values: smoothed }], dataHeader);
  await outputs.write();
  return 0;
}
