import type { ReadOptions } from "@curvesmith/io";
import type { FigureOptions, LineStyle, Marker, PlotOptions } from "@curvesmith/plot";
import { type Command, Option } from "commander";
import { type Limit, limits, list, number, repeated, wholeNumber } from "./values.js";

/** A flag that takes one of a few words. */
export function choice(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, description).choices(words);
}

/** The flags that settle how a file is read. */
export type ReadFlags = Omit<ReadOptions, "onProgress">;

/** Adds `ReadFlags`. */
export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup("Reading a file (each is found from the content unless given):")
    .option("--sheet <name>", "a workbook's sheet, by name or number")
    .option("--delimiter <mark>", "a character, or tab, comma, semicolon or space")
    .addOption(choice("--decimal <mark>", "the decimal mark", [".", ","]))
    .addOption(choice("--date-order <order>", "day, month and year", ["dmy", "mdy", "ymd"]))
    .option("--header", "the first row names the columns")
    .option("--no-header", "the first row is data")
    .option("--skip <lines>", "pass over these lines first", wholeNumber(0))
    .option("--encoding <name>", "such as windows-1252 or shift_jis")
    .option("--missing <word>", "a word or number, such as -999, that marks a missing value; repeatable", repeated);
}

/** The flag that loads plugins. */
export interface PluginFlags {
  readonly plugin?: readonly string[];
}

/** Adds `PluginFlags`. */
export function addPluginFlag(command: Command): Command {
  return command.option("--plugin <specifier>", "load plugins from a file or a package; repeatable", repeated);
}

/** The flag of every command that writes files. */
export interface OutputFlags {
  readonly force?: boolean;
}

/** The arguments of `option` that add `OutputFlags`. */
export const forceFlag = ["--force", "let an output replace a file of another kind, though never an input"] as const;

/** The flags of a figure. */
export interface FigureFlags
  extends
    Pick<FigureOptions, "width" | "height" | "title" | "xLabel" | "yLabel" | "logX" | "logY" | "legend" | "grid">,
    Pick<PlotOptions, "residualStyle" | "band" | "simultaneous" | "level"> {
  readonly plot?: string;
  readonly dpi?: number;
  readonly xLimits?: [Limit, Limit];
  readonly yLimits?: [Limit, Limit];
  readonly residualPanel?: FigureOptions["residuals"];
  readonly color?: string[];
  readonly line?: LineStyle[];
  readonly lineWidth?: number;
  readonly marker?: Marker[];
  readonly markerSize?: number;
  readonly label?: string[];
  readonly dataColor?: string[];
  readonly dataLabel?: string[];
  readonly hideErrorBars?: boolean;
  readonly hideExcluded?: boolean;
}

/** Adds the `FigureFlags` that every figure takes. */
export function addFigureFlags(command: Command): Command {
  return command
    .optionsGroup("Figure:")
    .option("--plot <file>", "draw a figure, as .svg or .png")
    .option("--width <pixels>", "default: 640", number)
    .option("--height <pixels>", "default: in proportion", number)
    .option("--dpi <dots>", "of a PNG, at 96 pixels to the inch; default: 300", wholeNumber(24, 2400))
    .option("--title <text>", "above the axes")
    .option("--x-label <text>", "default: the column's name")
    .option("--y-label <text>", "default: the column's name")
    .option("--x-limits <min,max>", "the ends of the x axis", limits("MIN,MAX"))
    .option("--y-limits <min,max>", "the ends of the y axis", limits("MIN,MAX"))
    .option("--log-x", "a logarithmic x axis")
    .option("--log-y", "a logarithmic y axis")
    .option("--grid", "faint lines at the ticks")
    .option("--legend <place>", "auto, top-left, top-right, bottom-left, bottom-right, above or none")
    .addOption(choice("--residual-panel <kind>", "beneath the curves", ["plain", "standardized", "none"]))
    .addOption(choice("--residual-style <style>", "how they are drawn", ["points", "line"]))
    .option("--color <colors>", "of each curve, as in navy,#c04000", list)
    .option("--line <styles>", "of each curve: solid, dashed, dotted, dashdot or none", list)
    .option("--line-width <pixels>", "of the curves", number)
    .option("--label <text>", "of a curve in the legend; repeatable", repeated)
    .option("--data-color <colors>", "of each data set", list)
    .option("--marker <shapes>", "of each data set: circle, square, diamond, triangle, cross, plus, dot or none", list)
    .option("--marker-size <pixels>", "of the points", number)
    .option("--data-label <text>", "of a data set in the legend; repeatable", repeated);
}

/** Adds all the `FigureFlags`, for a figure of fits. */
export function addFitFigureFlags(command: Command): Command {
  return addFigureFlags(command)
    .addOption(choice("--band <kind>", "the prediction band", ["observation", "functional", "none"]))
    .option("--simultaneous", "a band that holds for all x at once")
    .option("--hide-error-bars", "leave out the bars that --sigma draws")
    .option("--hide-excluded", "leave out the excluded points");
}

/** Ends a command's help with examples. */
export function addExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  curvesmith ${line}`).join("\n")}`);
}
