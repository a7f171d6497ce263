import { exportFit, type ExportLanguage, type Fit, loadProject, type Project, type Toolbox } from "@curvesmith/toolbox";
import { checkLanguage } from "@curvesmith/toolbox/internal";
import { CommandError, refuseFlags } from "../errors.js";
import type { OutputFlags, PluginFlags } from "../flags/shared.js";
import { readSaved } from "../input/saved.js";
import { sourceOf } from "../input/source.js";
import { openToolbox } from "../input/toolbox.js";
import { Outputs } from "../output/files.js";
import { curveWarnings } from "../output/report.js";
import type { Terminal } from "../output/terminal.js";

interface ExportFlags extends OutputFlags, PluginFlags {
  readonly to: ExportLanguage;
  readonly name?: string;
  readonly fit?: string;
  readonly output?: string;
}

/** The project with only the fit of this name, or its only one. */
function narrowed(project: Project, name: string | undefined): Project {
  const fits = project.fits.filter((fit) => name === undefined || fit.name === name);
  if (fits.length === 1) return { ...project, fits, analysis: undefined };
  const names = project.fits.map((fit) => `"${fit.name}"`).join(", ");
  throw new CommandError(names ? `Choose one of the project's fits with --fit: ${names}.` : "The project has no fits.");
}

function fromProject(project: Project, flags: ExportFlags, toolbox: Toolbox): Project | Fit {
  if (flags.to === "script") return flags.fit === undefined ? project : narrowed(project, flags.fit);
  const [{ fit, error }] = toolbox.runProject(narrowed(project, flags.fit)).fits;
  if (fit) return fit;
  throw error;
}

/** `curvesmith export`. */
export async function exportCode(file: string, flags: ExportFlags, terminal: Terminal): Promise<number> {
  const { to, name, plugin: plugins, output = "-" } = flags;
  checkLanguage(to);
  const outputs = await Outputs.plan([[output, to]], [file], flags, terminal);
  const saved = await readSaved(file, "a fit that `curvesmith fit --save` wrote, or a project", terminal);
  const toolbox = await openToolbox(flags);
  const isProject = saved.format === "curvesmith-project";
  if (!isProject) refuseFlags(flags, ["fit"], "chooses among a project's fits, and this is one saved fit");
  const subject = isProject ? fromProject(loadProject(saved), flags, toolbox) : toolbox.loadFit(saved);
  const source = isProject ? {} : sourceOf(saved);
  outputs.add(output, exportFit(subject, to, { name, source, plugins }));
  await outputs.write();
  if (to === "script") return 0;
  if (to === "excel") terminal.note("Paste it in row 2 of a sheet that has x in column A, and fill down.");
  if (source.transformY) terminal.note(`The fit is of ${source.transformY}, and so is what this computes.`);
  if ("warnings" in subject) terminal.warn(curveWarnings(subject));
  return 0;
}
