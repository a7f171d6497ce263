import { columnData, findColumn, numericColumn, type Table } from "@curvesmith/io";
import { tableFormatOf } from "@curvesmith/io/node";
import { analyze, type Fit, type FitSource, type XValues } from "@curvesmith/toolbox";
import { CommandError, refuseFlags } from "../errors.js";
import { answer, describeAnswers } from "../fit/answers.js";
import type { QuestionFlags } from "../flags/fit.js";
import type { OutputFlags, PluginFlags, ReadFlags } from "../flags/shared.js";
import { readSaved } from "../input/saved.js";
import { sourceOf } from "../input/source.js";
import { openTable, predictorNames, readFlagNames } from "../input/tables.js";
import { openToolbox } from "../input/toolbox.js";
import { analysisTable } from "../output/analysis.js";
import { jsonText, Outputs } from "../output/files.js";
import { curveWarnings } from "../output/report.js";
import type { Terminal } from "../output/terminal.js";

interface EvalFlags extends QuestionFlags, ReadFlags, OutputFlags, PluginFlags {
  readonly at?: readonly string[];
  readonly data?: string;
  readonly x?: readonly string[];
  readonly bounds?: "observation" | "functional";
  readonly simultaneous?: boolean;
  readonly derivative?: boolean;
  readonly secondDerivative?: boolean;
  readonly integral?: true | string;
  readonly json?: boolean;
  readonly output?: string;
}

function has(table: Table, name: string | number): boolean {
  try {
    return Boolean(findColumn(table, name));
  } catch {
    return false;
  }
}

/** The predictors from a table: the columns of `-x`, or those that were fitted, or the only ones there are. */
function predictorsFrom(table: Table, { predictors }: Fit, source: FitSource, flags: EvalFlags): XValues {
  const numeric = table.columns.filter(({ kind }) => kind !== "text").map(({ name }) => name);
  const fitted = [source.x, predictors.map(({ name }) => name)].find((names) =>
    names?.every((name) => has(table, name)),
  );
  const names = predictorNames(table, flags.x) ?? fitted ?? numeric;
  if (names.length !== predictors.length) {
    throw new CommandError(
      `The fit is a function of ${predictors.map(({ name }) => name).join(", ")}. Name a column for each with -x.`,
    );
  }
  return Object.fromEntries(predictors.map(({ name }, k) => [name, columnData(numericColumn(table, names[k]))]));
}

/** `curvesmith eval`. */
export async function evaluate(file: string, flags: EvalFlags, terminal: Terminal): Promise<number> {
  const { at, data, level, simultaneous, integral, output = "-" } = flags;
  const wantsTable = at !== undefined || data !== undefined;
  if (wantsTable)
    refuseFlags(flags, ["solve", "derive"], "prints no table, so ask for it in a call without --at or --data");
  else if (flags.solve ?? flags.derive) {
    refuseFlags(flags, ["bounds", "simultaneous", "derivative", "secondDerivative", "integral"], "needs --at");
  } else throw new CommandError("Say where to evaluate the fit, as in --at 2000:10:2050, --at 1,2.5,4 or --data FILE.");
  if (data === undefined) refuseFlags(flags, ["x", ...readFlagNames], "needs --data FILE");
  const json = flags.json || tableFormatOf(output) === "json";
  const [tableFormat, answersFormat] = json ? (["json", "json-answers"] as const) : (["table", "answers"] as const);
  const outputs = await Outputs.plan(
    [[output, wantsTable ? tableFormat : answersFormat]],
    [file, data],
    flags,
    terminal,
  );
  const saved = await readSaved(file, "a fit that `curvesmith fit --save` wrote", terminal);
  const fit = (await openToolbox(flags)).loadFit(saved);
  const source = sourceOf(saved);
  terminal.warn(curveWarnings(fit));
  if (source.transformY) terminal.note(`The fit is of ${source.transformY}, and so are these values.`);

  if (!wantsTable) {
    const answers = answer(fit, flags);
    outputs.add(output, json ? jsonText(answers) : `${describeAnswers(fit, answers, flags).join("\n")}\n`);
    await outputs.write();
    return 0;
  }
  const x = at
    ? at.join(at[0].includes("=") ? ";" : ",")
    : predictorsFrom(await openTable(data!, flags, terminal), fit, source, flags);
  const interval = flags.interval ?? flags.bounds;
  const analysis = analyze(fit, x, {
    bounds: (interval ?? simultaneous ?? level) !== undefined && { interval, simultaneous, level },
    derivatives: flags.secondDerivative ? 2 : flags.derivative ? 1 : 0,
    integral: typeof integral === "string" ? { from: integral } : integral,
  });
  const table = analysisTable(fit, analysis);
  outputs.addTable(output, table);
  await outputs.write();
  return 0;
}
