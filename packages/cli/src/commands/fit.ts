import { badOption, counted, type Iteration } from "@curvesmith/core";
import { exitStatus, runErrors, runMessages, runText } from "@curvesmith/export";
import { formatNumber } from "@curvesmith/fit";
import { type FitResult, type JobRun, residualTable, runJob, sourceOf } from "@curvesmith/jobs";
import { refuseFlags, statusOf } from "../errors.js";
import { type FitFlags, modelOptionNames } from "../flags/fit.js";
import { askingFor, openTable } from "../input/tables.js";
import { openToolbox } from "../input/toolbox.js";
import { fitJob } from "../job/fit.js";
import { typedTexts } from "../job/models.js";
import { Outputs } from "../output/files.js";
import { addJobFiles, plannedJobFiles } from "../output/job-files.js";
import { fitJson, jsonText } from "../output/json.js";
import type { Terminal } from "../output/terminal.js";

/** Ranking every model on more rows than this takes several seconds. */
const slowToRank = 50_000;

/** A flag that would do nothing is a mistake, and is never passed over. */
function checkFlags(flags: FitFlags): void {
  const models = (flags.model?.length ?? 0) + (flags.terms ? 1 : 0);
  if (!models) refuseFlags(flags, [...modelOptionNames(), "trace", "by"], "needs --model");
  if (flags.by === undefined) refuseFlags(flags, ["shared", "workers"], "needs --by COLUMN");
  else if (models > 1) throw badOption("--by takes one model.");
  else refuseFlags(flags, ["save"], "keeps one fit. With --by, --json prints them all");
  if (flags.smooth === undefined) refuseFlags(flags, ["span", "degree"], "needs --smooth METHOD");
  if (flags.intervalMethod !== "bootstrap")
    refuseFlags(flags, ["seed", "samples"], "needs --interval-method bootstrap");
  if (!flags.histogram) refuseFlags(flags, ["bins"], "needs --histogram");
  if (!flags.solve) refuseFlags(flags, ["interval"], "needs --solve. For the figure's band, use --band");
}

function tracer(terminal: Terminal): (step: Iteration) => void {
  const line = (cells: readonly string[]) => cells.map((cell, j) => cell.padStart([9, 11, 20][j] ?? 11)).join("  ");
  let names = "";
  return ({ iteration, funcCount, sse, coefficients }) => {
    const heading = line(["Iteration", "Evaluations", "SSE", ...Object.keys(coefficients)]);
    if (heading !== names) terminal.note((names = heading));
    terminal.note(
      line([`${iteration}`, `${funcCount}`, sse.toPrecision(13), ...Object.values(coefficients).map(formatNumber)]),
    );
  };
}

/** The result that is saved: of several, the best by AICc. */
function bestOf({ fits, comparisons: [compared] }: JobRun): FitResult | undefined {
  return compared ? compared.results[compared.comparison.best] : fits.find(({ error }) => !error);
}

/** `curvesmith fit`. */
export async function fit(file: string, flags: FitFlags, terminal: Terminal): Promise<number> {
  checkFlags(flags);
  const { save, residuals, workers, plugin: plugins } = flags;
  const outputs = await Outputs.plan(
    [[save, "fit"], ...plannedJobFiles(flags), [residuals, "table"]],
    [file, flags.yCovariance],
    flags,
    terminal,
  );
  const toolbox = await openToolbox(flags);
  const texts = typedTexts(flags, toolbox);
  if (!texts.length) refuseFlags(flags, ["coefficients", "independent", "dependent"], "needs an equation or --terms");
  // A wrong name is found before a large file is read.
  for (const name of flags.model ?? []) if (!texts.includes(name)) toolbox.fittype(name);

  const table = await openTable(
    file,
    askingFor(flags, flags.x, flags.y, flags.by, flags.weights, flags.sigma, flags.sigmaX, flags.trials),
    terminal,
  );
  const covariance = flags.yCovariance === undefined ? undefined : await openTable(flags.yCovariance, {}, terminal);
  const job = fitJob(file, table, flags, toolbox, terminal, covariance);
  if (job.fits[0].model === undefined && table.rowCount > slowToRank) {
    terminal.note(`Trying every model on ${counted(table.rowCount, "row")}. Name one with --model to save time.`);
  }
  const options = {
    workers,
    plugins,
    onIteration: flags.trace ? tracer(terminal) : undefined,
    onProgress: terminal.showFitting,
  };
  const run = await runJob(toolbox, { job, tables: new Map([[job.data[0].name, table]]) }, options);

  const best = bestOf(run);
  const wording = { terms: terminal.terms, unnamed: true };
  if (best) {
    if (flags.trace && best.fit && run.fits.every((result) => !(Number(result.fit?.output.iterations) > 1))) {
      terminal.note(best.fit.output.message);
    }
    await addJobFiles(run, flags, outputs, terminal);
    if (save !== undefined) outputs.add(save, jsonText({ ...best.fit!.toJSON(), source: sourceOf(run, best.name) }));
    if (residuals !== undefined) outputs.addTable(residuals, residualTable(best));
    await outputs.write();
    if (run.fits.length > 1 && (save ?? residuals) !== undefined) {
      terminal.note(`Of the ${run.fits.length} fits, the one that was written out is the best by AICc: ${best.name}.`);
    }
    if (!outputs.prints)
      await terminal.print(flags.json ? jsonText(fitJson(run, best, terminal.terms)) : runText(run, wording));
  }
  const onScreen = terminal.showsResults && !outputs.prints && !flags.json;
  for (const message of runMessages(run, { ...wording, onScreen })) terminal.note(message);
  return runErrors(run).some((problem) => statusOf(problem) === 2) ? 2 : exitStatus(run);
}
