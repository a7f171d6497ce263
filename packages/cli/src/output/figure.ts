import type { PlotOptions, SeriesStyle } from "@curvesmith/plot";
import { CommandError, refuseFlags } from "../errors.js";
import type { FigureFlags } from "../flags/shared.js";
import type { Outputs } from "./files.js";
import type { Terminal } from "./terminal.js";

type Plot = typeof import("@curvesmith/plot");

const sameNames = [
  "width",
  "height",
  "title",
  "xLabel",
  "yLabel",
  "xLimits",
  "yLimits",
  "logX",
  "logY",
  "legend",
  "grid",
  "residualStyle",
  "band",
  "simultaneous",
] as const;
const styleNames = ["color", "line", "lineWidth", "label", "dataColor", "marker", "markerSize", "dataLabel"] as const;

const defined = <Value extends object>(value: Value): Partial<Value> =>
  Object.fromEntries(Object.entries(value).filter(([, member]) => member !== undefined)) as Partial<Value>;

/** Refuses a figure that could not be written, and its flags without one. */
export function checkFigure(flags: FigureFlags): void {
  if (flags.plot === undefined) {
    refuseFlags(
      flags,
      [...sameNames, ...styleNames, "dpi", "residualPanel", "hideErrorBars", "hideExcluded"],
      "needs --plot FILE",
    );
  } else if (!/\.(?:svg|png)$/i.test(flags.plot)) {
    throw new CommandError(`The figure "${flags.plot}" must end in .svg or .png.`);
  }
}

/** A style for each of `count` series. One value serves all, except that a label is one series' own. */
function styles(base: PlotOptions["curves"], count: number, lists: { [Key in keyof SeriesStyle]: SeriesStyle[Key][] }) {
  const defaults = [base ?? []].flat();
  return Array.from({ length: count }, (_, i): SeriesStyle => {
    const own = Object.entries(lists).map(([key, list]) => [key, list?.[list.length === 1 && key !== "label" ? 0 : i]]);
    return { ...defaults[i], ...defined(Object.fromEntries(own)) };
  });
}

/** The options of a figure of so many curves and data sets: `base`, with what the flags say on top. */
export function figureOptions(flags: FigureFlags, base: PlotOptions, curves: number, dataSets: number): PlotOptions {
  const { color, line, lineWidth, label, dataColor, marker, markerSize, dataLabel } = flags;
  return {
    ...base,
    ...defined({
      ...Object.fromEntries(sameNames.map((name) => [name, flags[name]])),
      level: flags.level,
      residuals: flags.residualPanel,
      errorBars: flags.hideErrorBars ? false : undefined,
      excluded: flags.hideExcluded ? (false as const) : undefined,
    }),
    curves: styles(base.curves, curves, { color, line, label, lineWidth: [lineWidth] }),
    data: styles(base.data, dataSets, { color: dataColor, marker, label: dataLabel, markerSize: [markerSize] }),
  };
}

/** The path of `--plot`, with its format. */
export function plannedFigure({ plot }: FigureFlags): [path: string | undefined, format: "svg" | "png"] {
  return [plot, /\.png$/i.test(plot ?? "") ? "png" : "svg"];
}

/** Draws the figure and adds it to the outputs, if `--plot` asks for one. */
export async function addFigure(
  flags: FigureFlags,
  outputs: Outputs,
  terminal: Terminal,
  draw: (plot: Plot) => string,
): Promise<void> {
  if (flags.plot === undefined) return;
  const svg = draw(await import("@curvesmith/plot"));
  if (plannedFigure(flags)[1] === "svg") return outputs.add(flags.plot, svg);
  const { png, hasText } = await (await import("./png.js")).rasterize(svg, flags.dpi ?? 300);
  outputs.add(flags.plot, png);
  const message = "This computer has no fonts, so the PNG has no text. Install one, such as DejaVu Sans, or use .svg.";
  if (!hasText) terminal.warn([{ code: "no-fonts", message }]);
}
