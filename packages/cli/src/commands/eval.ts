import type { OutputColumn } from "@curvesmith/io";
import { tableFormatOf } from "@curvesmith/io/node";
import { type Analysis, analyze, type FitSource, untransformY } from "@curvesmith/toolbox";
import { CommandError, refuseFlags } from "../errors.js";
import { answer, describeAnswers } from "../fit/answers.js";
import type { QuestionFlags } from "../flags/fit.js";
import type { OutputFlags, PluginFlags, ReadFlags } from "../flags/shared.js";
import { readNewRows } from "../input/new-rows.js";
import { newSpread, type SpreadFlags } from "../input/new-spread.js";
import { readSaved } from "../input/saved.js";
import { sourceOf } from "../input/source.js";
import { readFlagNames } from "../input/tables.js";
import { openToolbox } from "../input/toolbox.js";
import { analysisTable } from "../output/analysis.js";
import { jsonText, Outputs } from "../output/files.js";
import { curveWarnings } from "../output/report.js";
import type { Terminal } from "../output/terminal.js";

interface EvalFlags extends QuestionFlags, SpreadFlags, ReadFlags, OutputFlags, PluginFlags {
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

/** After `--transform-y`, the value and any bounds in y's own units, under names that the table does not have yet. */
function ownUnits(analysis: Analysis, source: FitSource, table: readonly OutputColumn[]): OutputColumn[] {
  const own = source.transformY && untransformY(analysis, source.transformY, source.yRange);
  if (!own) return [];
  let name = typeof source.y === "string" ? source.y : "y";
  while (table.some((column) => column.name === name)) name += "_";
  const parts = { "": own.value, _lower: own.lower, _upper: own.upper };
  return Object.entries(parts).flatMap(([suffix, values]) => (values ? { name: name + suffix, values } : []));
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
  const isMeasured = (flags.sigma ?? flags.weight) !== undefined;
  const interval = flags.interval ?? flags.bounds ?? (isMeasured ? "observation" : undefined);
  if (interval === "functional" || !(wantsTable || flags.solve))
    refuseFlags(flags, ["sigma", "weight"], "describes a new observation, and needs its bounds or --solve");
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

  if (!wantsTable) {
    if (source.transformY) terminal.note(`The fit is of ${source.transformY}, and so are these values.`);
    const answers = answer(fit, { ...flags, interval }, (y) => {
      const { sigma, weight } = newSpread(flags, () => Float64Array.of(y), source);
      return {
        sigma: typeof sigma === "object" ? sigma[0] : sigma,
        weight: typeof weight === "object" ? weight[0] : weight,
      };
    });
    outputs.add(
      output,
      json ? jsonText(answers) : `${describeAnswers(fit, answers, { ...flags, interval }).join("\n")}\n`,
    );
    await outputs.write();
    return 0;
  }
  const rows = data === undefined ? undefined : await readNewRows(data, fit, source, flags, terminal);
  const x = rows?.x ?? at!.join(at![0].includes("=") ? ";" : ",");
  const spread = newSpread(flags, () => analyze(fit, x).value, source, rows?.table);
  const analysis = analyze(fit, x, {
    bounds: (interval ?? simultaneous ?? level) !== undefined && { interval, simultaneous, level, ...spread },
    derivatives: flags.secondDerivative ? 2 : flags.derivative ? 1 : 0,
    integral: typeof integral === "string" ? { from: integral } : integral,
  });
  const table = analysisTable(fit, analysis);
  const own = ownUnits(analysis, source, table);
  if (source.transformY) {
    const rest = own.length
      ? `. In y's own units: ${own.map(({ name }) => name).join(", ")}`
      : ", as it cannot be inverted";
    terminal.note(`The fit is of ${source.transformY}, and so are these values${rest}.`);
  }
  const dataHeader = [...(source.x ?? []), source.y, ...(rows?.table.columns.map(({ name }) => name) ?? [])];
  outputs.addTable(
    output,
    [...table, ...own],
    dataHeader.filter((name) => typeof name === "string"),
  );
  await outputs.write();
  return 0;
}
