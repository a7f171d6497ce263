import { basename, dirname } from "node:path";
import { counted, wordProblem } from "@curvesmith/core";
import { exitStatus, runMessages, runText } from "@curvesmith/export";
import {
  bestOf,
  checkSizes,
  columnsToRead,
  type FitResult,
  jobOfRequest,
  peakTable,
  residualTable,
  runJob,
  sourceOf,
  tableOfFiles,
  typedTexts,
  withMarkedRows,
} from "@curvesmith/jobs";
import type { Toolbox } from "@curvesmith/toolbox";
import { basicTools, isBasicJob, isBasicModel } from "@curvesmith/toolbox/basic";
import { refuseFlags } from "../errors.js";
import { declaredOfFit } from "../flags/declared.js";
import { checkFlags, checkGroupFlags } from "../flags/fit-checks.js";
import { type FitFlags, fitOptionsOf } from "../flags/fit.js";
import { dataFiles, openFiles } from "../input/files.js";
import { openTable, originOf } from "../input/tables.js";
import { openToolbox } from "../input/toolbox.js";
import { questionsOf } from "../job/questions.js";
import { Outputs } from "../output/files.js";
import { groupPrinter } from "../output/group-rows.js";
import { addJobFiles, plannedJobFiles, showsFits } from "../output/job-files.js";
import { fitJson, jsonText } from "../output/json.js";
import type { Terminal } from "../output/terminal.js";
import { modelFile, modelText } from "../input/model-file.js";
import { tracer } from "../output/trace.js";

/** Ranking every model on more rows than this takes several seconds. */
const slowToRank = 50_000;

/** `curvesmith fit`. */
export async function fit(given: readonly string[], typed: FitFlags, terminal: Terminal): Promise<number> {
  checkFlags(typed);
  const flags = typed.model ? { ...typed, model: typed.model.map(modelText) } : typed;
  const { save, residuals, workers, plugin: plugins } = flags;
  const inputs = dataFiles(given);
  const outputs = await Outputs.plan(
    [[save, "fit"], ...plannedJobFiles(flags), [residuals, "table"], [flags.table, "table"]],
    [...inputs.paths, ...(typed.model ?? []).map(modelFile), flags.unknowns, flags.yCovariance],
    flags,
    terminal,
  );
  // Most jobs need only the basic tools, which load in less time.
  const startsBasic =
    !plugins && flags.smooth === undefined && !flags.declared?.length && flags.model?.every(isBasicModel);
  let toolbox = startsBasic ? (basicTools as Toolbox) : await openToolbox(flags);
  const declared = declaredOfFit(flags, toolbox.registry);
  const texts = typedTexts(flags, toolbox);
  if (!texts.length) refuseFlags(flags, ["coefficients", "independent", "dependent"], "needs an equation or --terms");
  // A wrong name is found before a large file is read.
  for (const name of flags.model ?? []) if (!texts.includes(name)) toolbox.fittype(name);

  const { table, files } = await openFiles(inputs, { ...flags, ...columnsToRead(flags) }, terminal);
  const covariance = flags.yCovariance === undefined ? undefined : await openTable(flags.yCovariance, {}, terminal);
  const yCovariance = covariance?.columns.flatMap(({ kind, values }) => (kind === "text" ? [] : [Array.from(values)]));
  const request = {
    ...flags,
    ...declared,
    options: { ...fitOptionsOf(flags), ...declared.options, ...(yCovariance && { yCovariance }) },
    questions: questionsOf(flags),
  };
  const origin = {
    ...originOf(inputs.paths[0], flags),
    ...(files && { name: nameOfFiles(inputs.paths), file: undefined, files: inputs.paths }),
  };
  const chosen = jobOfRequest(toolbox, table, request, origin);
  for (const note of chosen.notes) terminal.note(wordProblem(note, terminal.terms));
  let { job } = chosen;
  checkGroupFlags(flags, job);
  if (startsBasic && !isBasicJob(job)) toolbox = await openToolbox(flags);
  const rows = files ? tableOfFiles(job, job.data[0], files) : table;
  if (files) terminal.warn(rows.warnings);
  const tables = new Map([[job.data[0].name, rows]]);
  if (files) job = withMarkedRows(job, tables);
  checkSizes(
    toolbox,
    { job, tables },
    {
      project: flags.saveProject !== undefined,
      figure: flags.plot !== undefined,
      savedFits: flags.json || save !== undefined,
    },
  );
  if (flags.unknowns !== undefined) {
    const { unknownsOf } = await import("../job/unknowns.js");
    job = { ...job, questions: [await unknownsOf(flags.unknowns, flags, { job, tables }, terminal), ...job.questions] };
  }
  if (job.fits[0].model === undefined && !flags.peaks && table.rowCount > slowToRank) {
    terminal.note(`Trying every model on ${counted(table.rowCount, "row")}. Name one with --model to save time.`);
  }
  const isStreamed = job.fits.length === 1 && !showsFits(flags);
  const printer = isStreamed && !outputs.prints ? groupPrinter(job, flags.json === true, terminal) : undefined;
  const options = {
    workers,
    plugins,
    onIteration: flags.trace ? tracer(terminal) : undefined,
    onProgress: terminal.showFitting,
    onGroups: isStreamed ? (part: FitResult) => printer?.print(part) : undefined,
    keep: { residuals: residuals !== undefined, report: flags.report !== undefined },
  };
  const run = await runJob(toolbox, { job, tables }, options);
  const isPrinted = await printer?.finish();

  const best = bestOf(run);
  const onScreen = terminal.showsResults && !outputs.prints && !flags.json;
  const wording = { terms: terminal.terms, unnamed: true, onScreen };
  if (best) {
    if (flags.trace && best.fit && run.fits.every((result) => !(Number(result.fit?.output.iterations) > 1))) {
      terminal.note(best.fit.output.message);
    }
    await addJobFiles(run, flags, outputs, terminal);
    if (save !== undefined)
      outputs.add(
        save,
        jsonText({ ...(best.responses ?? best.fit!).toJSON(), source: best.fit && sourceOf(run, best.name) }),
      );
    if (residuals !== undefined) await outputs.addTable(residuals, residualTable(best));
    if (flags.table !== undefined) await outputs.addTable(flags.table, peakTable(best));
    await outputs.write();
    if (run.fits.length > 1 && (save ?? residuals) !== undefined) {
      terminal.note(`Of the ${run.fits.length} fits, the one that was written out is the best by AICc: ${best.name}.`);
    }
    if (!outputs.prints && !isPrinted)
      await terminal.print(flags.json ? jsonText(fitJson(run, best, terminal.terms)) : runText(run, wording));
  }
  for (const message of runMessages(run, wording)) terminal.note(message);
  return exitStatus(run);
}

/** Files are named after their folder, if they share one. */
function nameOfFiles(paths: readonly string[]): string {
  const folders = new Set(paths.map((path) => dirname(path)));
  const [folder] = folders;
  return (folders.size === 1 && /[^.]/.test(basename(folder)) && basename(folder)) || "files";
}
