import { formatCsv } from "@curvesmith/io";
import {
  analyze,
  compareFits,
  type Fit,
  loadProject,
  type ProjectAnalysis,
  type ProjectRun,
} from "@curvesmith/toolbox";
import { CommandError, explain, refuseFlags } from "../errors.js";
import { answer, describeAnswers } from "../fit/answers.js";
import type { QuestionFlags } from "../flags/fit.js";
import type { FigureFlags, OutputFlags, PluginFlags, ReadFlags } from "../flags/shared.js";
import { readSaved } from "../input/saved.js";
import { openTable, readFlagNames } from "../input/tables.js";
import { openToolbox } from "../input/toolbox.js";
import { analysisTable, columnsByName } from "../output/analysis.js";
import { addFigure, checkFigure, figureOptions, plannedFigure } from "../output/figure.js";
import { jsonText, Outputs } from "../output/files.js";
import { oneLine } from "../output/printable.js";
import { hasNotConverged, paragraphs } from "../output/report.js";
import type { Terminal } from "../output/terminal.js";

interface RunFlags extends ReadFlags, FigureFlags, OutputFlags, PluginFlags {
  readonly data?: string;
  readonly into?: string;
  readonly json?: boolean;
}

/** What the project asks of one of its fits, as text and as JSON. */
function analysed(fit: Fit, wanted: ProjectAnalysis, level = wanted.level): { text: string; json: object } {
  const { at, band = "none", simultaneous, derivative, secondDerivative, integral, solve, derived } = wanted;
  const questions: QuestionFlags = {
    level,
    solve: solve?.length ? solve : undefined,
    derive: derived?.length ? derived.map((expression) => [expression, expression]) : undefined,
  };
  const answers = answer(fit, questions);
  const bounds = band !== "none" && !fit.pp && { interval: band, simultaneous, level };
  const derivatives = secondDerivative ? 2 : derivative ? 1 : 0;
  const table = at ? analysisTable(fit, analyze(fit, at, { bounds, derivatives, integral })) : undefined;
  return {
    text: [...describeAnswers(fit, answers, questions), ...(table ? ["Values:", formatCsv(table)] : [])].join("\n"),
    json: { ...answers, values: table && columnsByName(table) },
  };
}

/** A table for each set of fits that can be ranked together. */
function comparisons({ fits }: ProjectRun, rules: ReadonlyMap<string, string | undefined>): string[] {
  const sets = new Map<string, ProjectRun["fits"][number][]>();
  for (const entry of fits.filter(({ fit }) => fit)) {
    const key = JSON.stringify([
      entry.data,
      rules.get(entry.name),
      entry.fit!.options.robust?.replace(/^on$/, "bisquare") ?? "off",
    ]);
    sets.set(key, [...(sets.get(key) ?? []), entry]);
  }
  return [...sets.values()]
    .filter((set) => set.length > 1)
    .map((set) => `== Fits of ${oneLine(set[0].data)} compared ==\n${compareFits(set.map(({ fit }) => fit!))}`);
}

/** `curvesmith run`. */
export async function runProject(file: string, flags: RunFlags, terminal: Terminal): Promise<number> {
  if (flags.data === undefined) refuseFlags(flags, ["into", ...readFlagNames], "needs --data FILE");
  checkFigure(flags);
  const outputs = await Outputs.plan([plannedFigure(flags)], [file, flags.data], flags, terminal);
  const project = loadProject(await readSaved(file, "a project that the workbench saved", terminal));
  if (!project.fits.length) throw new CommandError("The project has no fits. Add one in the workbench.", "bad-file", 1);
  const toolbox = await openToolbox(flags);
  const data = flags.data === undefined ? undefined : await openTable(flags.data, flags, terminal);
  const run = toolbox.runProject(project, { data, into: flags.into });

  const failures = run.fits.flatMap(({ name, error }) => (error ? { name, error: error as unknown } : []));
  const results = run.fits.map((entry) => {
    try {
      const isAsked = entry.fit && project.analysis?.fit === entry.name;
      return { ...entry, analysis: isAsked ? analysed(entry.fit, project.analysis, flags.level) : undefined };
    } catch (error) {
      failures.push({ name: entry.name, error });
      return { ...entry, analysis: undefined };
    }
  });

  const { fits, options } = run.figure;
  if (fits.length) {
    await addFigure(flags, outputs, terminal, ({ plotFit }) =>
      plotFit(fits, figureOptions(flags, options, fits.length, options.data.length)),
    );
  } else if (flags.plot) terminal.note("No figure was drawn, as the project shows no fit that succeeded.");
  await outputs.write();

  if (flags.json) {
    const each = results.map(({ name, data: set, fit, error, analysis }) => {
      return {
        name,
        data: set,
        ...fit?.toJSON(),
        ...analysis?.json,
        error: error && { code: error.code, message: error.message },
      };
    });
    await terminal.print(jsonText({ fits: each, warnings: run.warnings }));
  } else {
    const reports = results.flatMap(({ name, data: set, fit, analysis }) =>
      fit
        ? `== ${oneLine(name)}, on ${oneLine(set)} ==\n${fit.toString({ level: flags.level }).trimEnd()}\n${analysis?.text ?? ""}`
        : [],
    );
    const rules = new Map(project.fits.map(({ name, rule }) => [name, rule]));
    if (reports.length) await terminal.print(paragraphs([...reports, ...comparisons(run, rules)]));
  }

  terminal.warn(run.warnings);
  if (!terminal.showsResults || flags.json)
    for (const { name, fit } of run.fits) terminal.warn(fit?.warnings ?? [], name);
  for (const { name, error } of failures) terminal.note(explain(error, name).message);
  return failures.length || run.fits.some(({ fit }) => fit && hasNotConverged(fit)) ? 1 : 0;
}
