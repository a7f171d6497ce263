import { columnLabel } from "@curvesmith/io";
import { compareFits, type Fit, type ModelSpec } from "@curvesmith/toolbox";
import { addFigure, figureOptions } from "../output/figure.js";
import { jsonText } from "../output/files.js";
import { oneLine } from "../output/printable.js";
import { hasNotConverged, paragraphs } from "../output/report.js";
import { counted } from "../output/text-table.js";
import { answer, describeAnswers } from "./answers.js";
import { axisLabels, fitOptionsOf, type Job, residualTable, responseLabel } from "./job.js";
import { inFileTerms, located } from "./places.js";
import { describeRanking, rankingOf } from "./ranking.js";
import { predictorsFor, seriesOf, sourceToSave } from "./rows.js";
import { shareOut } from "./share-out.js";

/** The fits that are reported in full, the one that is saved, and what sets them side by side. */
interface Outcome {
  readonly fits: readonly Fit[];
  readonly best: Fit;
  readonly before?: string;
  readonly after?: string;
  readonly json?: object;
}

const slowToRank = 50_000;

function fitAll(job: Job): Outcome {
  const { flags, selection, models, toolbox, terminal } = job;
  const series = seriesOf(selection, flags, toolbox, terminal);
  const { x: _, y, ...rowOptions } = series;
  const options = { ...fitOptionsOf(job), ...rowOptions };
  if (!models.length) {
    if (y.length > slowToRank)
      terminal.note(`Trying every model on ${counted(y.length, "row")}. Name one with --model to save time.`);
    const suggestions = toolbox.suggest(predictorsFor(undefined, series, selection.x), y, options);
    const ranking = rankingOf(suggestions);
    const best = suggestions[0].fit;
    return { fits: [best], best, before: describeRanking(ranking), json: { ranking } };
  }
  const x = models.map((model) => predictorsFor(model, series, selection.x));
  const typeOf = (model: ModelSpec, i: number) =>
    toolbox.fittype(model, selection.x.length > 1 ? { independent: Object.keys(x[i]) } : {});
  const each = models.length > 1 ? shareOut(options, models.map(typeOf)) : [options];
  const fits = models.map((model, i) => toolbox.fit(x[i], y, model, each[i]));
  if (flags.trace && fits.every(({ output }) => output.iterations <= 1)) terminal.note(fits[0].output.message);
  if (fits.length === 1) return { fits, best: fits[0] };
  const comparison = compareFits(fits);
  return { fits, best: fits[comparison.best], after: comparison.toString(), json: { comparison } };
}

/** The columns that were taken, and what was done to y. */
function preparation(job: Job): string {
  const { flags, selection } = job;
  const { table, x } = selection;
  const predictors = table.columns.includes(x[0]) ? x.map(columnLabel).join(", ") : "the row number";
  const smoothing = flags.smooth === undefined ? "" : `, smoothed by ${flags.smooth}`;
  return oneLine(`x is ${predictors}, and y is ${responseLabel(job)}${smoothing}.`);
}

function reportOf({ flags, selection }: Job, fit: Fit): string {
  return fit.warnings.reduce(
    (text, warning) => text.replace(warning.message, () => inFileTerms(warning, selection).message),
    fit.toString({ level: flags.level }).trimEnd(),
  );
}

function warn({ selection, terminal }: Job, fits: readonly Fit[]): void {
  const dropped = fits[0].warnings.filter(({ code }) => code === "rows-dropped");
  terminal.warn(dropped.map((warning) => inFileTerms(warning, selection)));
  for (const { warnings, name } of fits) {
    terminal.warn(
      warnings.filter(({ code }) => code !== "rows-dropped"),
      fits.length > 1 ? name : undefined,
    );
  }
}

/** Fits the whole table: one model, several to compare, or all to rank. */
export async function fitWhole(job: Job): Promise<number> {
  const { flags, selection, outputs, terminal } = job;
  let outcome: Outcome;
  try {
    outcome = fitAll(job);
  } catch (error) {
    throw located(error, selection);
  }
  const { fits, best, before = [], after = [] } = outcome;
  const answers = fits.map((fit) => answer(fit, flags));

  await addFigure(flags, outputs, terminal, ({ plotFit }) =>
    plotFit(fits, figureOptions(flags, axisLabels(job), fits.length, 1)),
  );
  if (flags.save !== undefined) {
    outputs.add(flags.save, jsonText({ ...best.toJSON(), source: sourceToSave(selection, flags, best) }));
  }
  if (flags.residuals !== undefined) outputs.addTable(flags.residuals, residualTable(job, [{ fit: best }]));
  await outputs.write();
  if (fits.length > 1 && (flags.save ?? flags.residuals) !== undefined) {
    terminal.note(`Of the ${fits.length} fits, the one that was written out is the best by AICc: ${best.name}.`);
  }

  const prints = flags.save !== "-" && flags.residuals !== "-";
  if (prints) {
    if (flags.json) {
      const each = fits.map((fit, i) => ({ ...fit.toJSON(), ...answers[i] }));
      await terminal.print(
        jsonText({ ...each[fits.indexOf(best)], ...outcome.json, ...(fits.length > 1 && { fits: each }) }),
      );
    } else {
      const reports = fits.map((fit, i) => [reportOf(job, fit), ...describeAnswers(fit, answers[i], flags)].join("\n"));
      await terminal.print(paragraphs([preparation(job), before, reports, after].flat()));
    }
  }
  // A report that is on the screen has the warnings already.
  if (!prints || flags.json || !terminal.showsResults) warn(job, fits);
  return fits.some(hasNotConverged) ? 1 : 0;
}
