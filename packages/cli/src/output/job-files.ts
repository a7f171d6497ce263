// The files that any job can leave: its figure, and itself as a project.
import { badOption, createProblem } from "@curvesmith/core";
import { embedRows, figureOf, type JobPlot, type JobRun, saveProject } from "@curvesmith/jobs";
import { refuseFlags } from "../errors.js";
import { figureFlagNames, type FigureFlags } from "../flags/figure.js";
import { figureWith } from "../job/figure.js";
import type { Outputs, Planned } from "./files.js";
import type { Terminal } from "./terminal.js";

const isPng = (path: string) => /\.png$/i.test(path);

/** The paths of `--plot` and `--save-project`. It refuses a figure that could not be written, and its flags without one. */
export function plannedJobFiles(flags: FigureFlags): Planned[] {
  const { plot, saveProject: project } = flags;
  if (plot === undefined) refuseFlags(flags, project === undefined ? figureFlagNames() : ["dpi"], "needs --plot FILE");
  else if (!/\.(?:svg|png)$/i.test(plot)) throw badOption(`The figure "${plot}" must end in .svg or .png.`);
  return [
    [plot, isPng(plot ?? "") ? "png" : "svg"],
    [project, "project"],
  ];
}

type Draw = (plot: typeof import("@curvesmith/plot"), figure: JobPlot) => string;

const drawFits: Draw = ({ plotFit }, { fits, options }) => plotFit(fits, options);

/** Adds those files to the outputs. */
export async function addJobFiles(
  run: JobRun,
  flags: FigureFlags,
  outputs: Outputs,
  terminal: Terminal,
  draw = drawFits,
): Promise<void> {
  const { plot, saveProject: project } = flags;
  if (plot === undefined && project === undefined) return;
  const { fits, options } = run.figure;
  const job = { ...run.job, figure: figureWith(flags, run.job, fits.length, options.sets?.length ?? fits.length) };
  const figure = figureOf(job, run.data, run.fits);
  if (plot !== undefined && figure.isEmpty) terminal.note("No figure was drawn, as there is nothing to show.");
  else if (plot !== undefined) {
    const svg = draw(await import("@curvesmith/plot"), figure);
    const image = isPng(plot) ? await (await import("./png.js")).rasterize(svg, flags.dpi ?? 300) : undefined;
    outputs.add(plot, image?.png ?? svg);
    const advice = "This computer has no fonts, so the PNG has no text. Install one, such as DejaVu Sans, or use .svg.";
    if (image?.hasText === false) terminal.warn([createProblem("no-fonts", advice)]);
  }
  if (project !== undefined) outputs.add(project, saveProject(embedRows(job, run.tables)));
}
