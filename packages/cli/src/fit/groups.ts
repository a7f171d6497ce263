import { type Cell, type Column, csvChunks, findColumn, groupRows, type OutputColumn } from "@curvesmith/io";
import { type BatchResult, type BatchSeries, dateOfCount, type Fit } from "@curvesmith/toolbox";
import { addFigure, figureOptions } from "../output/figure.js";
import { jsonText } from "../output/files.js";
import { oneLine } from "../output/printable.js";
import { hasNotConverged } from "../output/report.js";
import { counted } from "../output/text-table.js";
import { answer, type Answers } from "./answers.js";
import { axisLabels, fitOptionsOf, type Job, residualTable } from "./job.js";
import { droppedRows, located } from "./places.js";
import { predictorsFor, seriesOf } from "./rows.js";

/** One group of rows, and what became of it. */
interface Group {
  readonly label: string;
  readonly rows: readonly number[];
  readonly fit?: Fit;
  readonly answers?: Answers;
  readonly error?: { readonly code: string; readonly message: string };
}

/** Fewer rows than this are fitted before a thread could start. */
const rowsForThreads = 5000;
const mostComplaints = 20;

function fitEach(job: Job, series: readonly BatchSeries[]): Promise<BatchResult[]> {
  const { flags, models, toolbox, selection, terminal } = job;
  return toolbox.fitMany(series, models[0], {
    ...fitOptionsOf(job),
    plugins: flags.plugin,
    workers: flags.workers ?? (selection.table.rowCount < rowsForThreads ? 0 : undefined),
    onProgress: ({ done, total }) => terminal.progress(`Fitting ${counted(total, "group")}`, done / total),
  });
}

/** A row for each group: its coefficients with their standard errors, what the flags asked, and how well it fits. */
function groupTable({ flags }: Job, by: Column, groups: readonly Group[]): OutputColumn[] {
  // As text, -5 would get the apostrophe that keeps a formula from running.
  const cellOf = ({ label, rows: [row] }: Group) =>
    by.kind === "number" && !Number.isNaN(by.values[row]) ? by.values[row] : label;
  const columns: OutputColumn[] = [{ name: by.name, values: groups.map(cellOf) }];
  const add = (heading: string, of: (fit: Fit, answers: Answers) => Cell) =>
    columns.push({ name: heading, values: groups.map(({ fit, answers }) => fit && of(fit, answers!)) });
  const sample = groups.find(({ fit }) => fit);

  for (const coefficient of Object.keys(sample?.fit?.coefficients ?? {})) {
    add(coefficient, (fit) => fit.coefficients[coefficient]);
    add(`${coefficient}_se`, (fit) => fit.standardErrors[coefficient]);
    if (!sample?.answers?.confint) continue;
    add(`${coefficient}_lower`, (_, { confint }) => confint![coefficient][0]);
    add(`${coefficient}_upper`, (_, { confint }) => confint![coefficient][1]);
  }
  for (const [derived] of flags.derive ?? []) {
    const parts = { value: "", standardError: "_se", lower: "_lower", upper: "_upper" };
    for (const [part, suffix] of Object.entries(parts))
      add(derived + suffix, (_, all) => all.derived![derived][part as "value"]);
  }
  for (const y of flags.solve ?? []) {
    const at = (answers: Answers | undefined) => answers?.solutions?.filter((solution) => solution.y === y) ?? [];
    const most = groups.reduce((count, { answers }) => Math.max(count, at(answers).length), 1);
    for (let k = 0; k < most; k++) {
      for (const part of ["x", "lower", "upper"] as const) {
        add(`x${most > 1 ? k + 1 : ""}_at_${y}${part === "x" ? "" : `_${part}`}`, (fit, answers) => {
          const x = at(answers)[k]?.[part];
          return fit.time && Number.isFinite(x) ? dateOfCount(x, fit.time) : x;
        });
      }
    }
  }
  // Each group is centred on its own rows, and its coefficients mean nothing without that.
  sample?.fit?.predictors.forEach(({ variable, time, normalization }, k) => {
    if (time) add(`${variable}_origin`, (fit) => new Date(fit.predictors[k].time!.origin));
    for (const part of normalization ? (["mean", "std"] as const) : []) {
      add(`${variable}_${part}`, (fit) => fit.predictors[k].normalization![part]);
    }
  });
  add("numobs", (fit) => fit.output.numobs);
  for (const figure of ["sse", "rsquare", "rmse"] as const) add(figure, (fit) => fit.gof[figure]);
  add("warnings", (fit) => fit.warnings.map(({ code }) => code).join(" ") || undefined);
  return [...columns, { name: "error", values: groups.map(({ error }) => error?.code) }];
}

function complain({ selection, terminal }: Job, groups: readonly Group[], alreadySaid: readonly string[]): void {
  const dropped = droppedRows(selection);
  const lostRows = ({ fit }: Group) => !fit || fit.warnings.some(({ code }) => code === "rows-dropped");
  if (dropped && groups.some(lostRows)) terminal.warn([dropped]);
  const complaints = groups.flatMap(({ label, fit, error }) => {
    if (error) return `Error (${error.code}): ${oneLine(label)}: ${error.message}`;
    const own = fit!.warnings.filter(({ code, message }) => code !== "rows-dropped" && !alreadySaid.includes(message));
    return own.map(({ code, message }) => `Warning (${code}): ${oneLine(label)}: ${message}`);
  });
  for (const complaint of complaints.slice(0, mostComplaints)) terminal.note(complaint);
  if (complaints.length > mostComplaints) terminal.note(`The table has ${complaints.length - mostComplaints} more.`);
}

/** Fits each group of rows: apart, or with `--shared` as one global fit. */
export async function fitGroups(job: Job, by: string): Promise<number> {
  const { flags, selection, models, toolbox, outputs, terminal } = job;
  const column = findColumn(selection.table, by);
  const found = groupRows(column);
  const series = found.map(({ label, rows }) => {
    const own = seriesOf(selection, flags, toolbox, terminal, rows);
    const given = Object.entries(own).filter(([, value]) => value !== undefined);
    return { ...Object.fromEntries(given), name: label, x: predictorsFor(models[0], own, selection.x), y: own.y };
  });
  const global = flags.shared && toolbox.fitGlobal(series, models[0], { ...fitOptionsOf(job), shared: flags.shared });
  const results: readonly BatchResult[] = global ? global.fits.map((fit) => ({ fit })) : await fitEach(job, series);
  const groups = results.map(({ fit, error }, i): Group => {
    if (fit) return { ...found[i], fit, answers: answer(fit, flags) };
    return {
      ...found[i],
      error: { code: error.code, message: (located(error, selection, found[i].rows) as Error).message },
    };
  });

  const fitted = groups.flatMap(({ fit, rows, label }) => (fit ? { fit, rows, label } : []));
  if (fitted.length) {
    const base = { ...axisLabels(job), curves: fitted.map(({ label }) => ({ label })) };
    const options = figureOptions(flags, base, fitted.length, fitted.length);
    await addFigure(flags, outputs, terminal, ({ plotFit }) =>
      plotFit(
        fitted.map(({ fit }) => fit),
        options,
      ),
    );
  }
  if (flags.residuals !== undefined) outputs.addTable(flags.residuals, residualTable(job, fitted));
  await outputs.write();
  if (flags.residuals !== "-") {
    if (flags.json) {
      const each = groups.map(({ label, fit, answers, error }) => ({
        group: label,
        ...fit?.toJSON(),
        ...answers,
        error,
      }));
      await terminal.print(jsonText(global ? { ...global.toJSON(), fits: each } : each));
    } else {
      await terminal.print(csvChunks(groupTable(job, column, groups)));
    }
  }
  const globalWarnings = global?.warnings.filter(({ code }) => code !== "rows-dropped") ?? [];
  terminal.warn(globalWarnings);
  complain(
    job,
    groups,
    globalWarnings.map(({ message }) => message),
  );
  return groups.some(({ fit }) => !fit || hasNotConverged(fit)) || (global && hasNotConverged(global)) ? 1 : 0;
}
