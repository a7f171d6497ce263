import { badOption, CurvesmithError } from "@curvesmith/core";
import { flatColumns, problemLine, tableText, statusOf } from "@curvesmith/export";
import { numericColumn, type Table, readSettingNames } from "@curvesmith/io";
import { tableFormatOf } from "@curvesmith/io/node";
import { answerErrors, answerTable, ask, type NewObservation, readSource, type Subject } from "@curvesmith/jobs";
import { refuseFlags } from "../errors.js";
import type { QuestionFlags } from "../flags/fit.js";
import type { OutputFlags, PluginFlags, ReadFlags } from "../flags/shared.js";
import { readNewRows } from "../input/new-rows.js";
import { chosenResponse, curveWarnings, readSaved } from "../input/saved.js";
import { openToolbox } from "../input/toolbox.js";
import { questionsOf } from "../job/questions.js";
import { holdsTables, Outputs } from "../output/files.js";
import { answersJson, jsonText } from "../output/json.js";
import type { Terminal } from "../output/terminal.js";

interface EvalFlags extends QuestionFlags, ReadFlags, OutputFlags, PluginFlags {
  readonly at?: readonly string[];
  readonly data?: string;
  readonly response?: string;
  readonly x?: readonly string[];
  readonly bounds?: "observation" | "functional";
  readonly simultaneous?: boolean;
  readonly sigma?: string;
  readonly weight?: string;
  readonly grid?: boolean;
  readonly derivative?: boolean;
  readonly secondDerivative?: boolean;
  readonly integral?: true | string;
  readonly json?: boolean;
  readonly output?: string;
}

const intervalOf = ({ interval, bounds, sigma, weight }: EvalFlags) =>
  interval ?? bounds ?? ((sigma ?? weight) === undefined ? undefined : "observation");

function checkFlags(flags: EvalFlags): void {
  if ((flags.at ?? flags.data) !== undefined) {
    refuseFlags(
      flags,
      ["solve", "solveDomain", "derive"],
      "prints no table, so ask for it in a call without --at or --data",
    );
  } else if (flags.solve ?? flags.derive) {
    refuseFlags(flags, ["grid", "bounds", "simultaneous", "derivative", "secondDerivative", "integral"], "needs --at");
  } else throw badOption("Say where to evaluate the fit, as in --at 2000:10:2050, --at 1,2.5,4 or --data FILE.");
  if (flags.data === undefined) refuseFlags(flags, ["x", ...readSettingNames], "needs --data FILE");
  if (intervalOf(flags) === "functional" || (flags.at ?? flags.data ?? flags.solve) === undefined) {
    refuseFlags(flags, ["sigma", "weight"], "describes a new observation, and needs its bounds or --solve");
  }
}

/** The error of a new observation: a number, or a column of the new rows. */
function observationOf(flags: EvalFlags, table?: Table) {
  const [sigma, weight] = (["sigma", "weight"] as const).map((name) => {
    const text = flags[name];
    if (text === undefined) return undefined;
    if (text.trim() && !Number.isNaN(Number(text))) return Number(text);
    if (table) return numericColumn(table, text).values;
    throw badOption(`--${name} takes a number, or with --data the name of a column.`);
  });
  return { sigma, weight };
}

function valuesTable(subject: Subject, rows: Table | undefined, flags: EvalFlags, terminal: Terminal) {
  const { level, simultaneous, derivative, secondDerivative, integral: from } = flags;
  const band = intervalOf(flags) ?? ((simultaneous ?? level) === undefined ? "none" : "observation");
  const integral = typeof from === "string" ? { from } : from;
  const answer = ask(
    {
      kind: "values",
      grid: flags.grid,
      band,
      level,
      simultaneous,
      derivative,
      secondDerivative,
      integral,
      ...observationOf(flags, rows),
    },
    subject,
  );
  if (answer.error) throw answer.error;
  const table = answerTable(answer)!;
  if (band !== "none" && !table.bounds)
    throw new CurvesmithError(
      "unsupported",
      `${subject.fit.name} has no prediction bounds here. Those need the scatter of rows about a fit, and a curve that passes through its rows, or was not fitted, has none.`,
    );
  if (subject.transformY && flags.grid) terminal.note(`The fit is of ${subject.transformY}, and so are the values.`);
  else if (subject.transformY) {
    const usual = answerTable({ ...answer, subject: { fit: subject.fit } })!.read(0, 0);
    const own = flatColumns(table.read(0, 0).slice(usual.length)).map(({ name }) => name);
    const rest = own.length ? `. In y's own units: ${own.join(", ")}` : ", as it cannot be inverted";
    terminal.note(`The fit is of ${subject.transformY}, and so are these values${rest}.`);
  }
  return table;
}

/** `curvesmith eval`. */
export async function evaluate(file: string, flags: EvalFlags, terminal: Terminal): Promise<number> {
  checkFlags(flags);
  const { at, data, level, output = "-" } = flags;
  const wantsTable = (at ?? data) !== undefined;
  const json = flags.json || tableFormatOf(output) === "json";
  const asTables = !json && holdsTables(output);
  const [tableFormat, answersFormat] = json ? (["json", "json-answers"] as const) : (["table", "answers"] as const);
  const outputs = await Outputs.plan(
    [[output, wantsTable || asTables ? tableFormat : answersFormat]],
    [file, data],
    flags,
    terminal,
  );
  const saved = await readSaved(file, "a fit that `curvesmith fit --save` wrote", terminal);
  const fit = (await openToolbox(flags)).loadFit(chosenResponse(saved, flags.response));
  const source = readSource(saved.source);
  terminal.warn(curveWarnings(fit));
  if (!fit.predint) refuseFlags(flags, ["solve", "derive"], "needs a fit, and this is a curve from cfit");

  if (wantsTable) {
    const rows = data === undefined ? undefined : await readNewRows(data, fit, source, flags, terminal);
    const table = valuesTable(
      { ...source, fit, at: rows?.x ?? at!.join(at![0].includes("=") ? ";" : ",") },
      rows?.table,
      flags,
      terminal,
    );
    const headers = [...(source.x ?? []), source.y, ...(rows?.table.columns.map(({ name }) => name) ?? [])];
    await outputs.addTable(
      output,
      table,
      headers.filter((name) => typeof name === "string"),
    );
    await outputs.write();
    return 0;
  }
  if (source.transformY) terminal.note(`The fit is of ${source.transformY}, and so are these values.`);
  const questions = questionsOf({ ...flags, interval: intervalOf(flags) }, observationOf(flags) as NewObservation);
  const answers = questions.map((question) => ask({ ...question, level }, { ...source, fit }));
  const tables = answers.flatMap((answer) => answerTable(answer) ?? []);
  const text = tables.flatMap((table) => [...tableText(table)]);
  if (text.length && asTables) await outputs.addTables(output, tables);
  else if (text.length) outputs.add(output, json ? jsonText(answersJson(answers, terminal.terms)) : text);
  await outputs.write();
  const problems = answers.flatMap(answerErrors).map(({ problem }) => problem);
  for (const problem of problems) terminal.note(problemLine("Error", problem, terminal.terms));
  return Math.max(0, ...problems.map(statusOf));
}
