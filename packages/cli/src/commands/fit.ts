import { CommandError, refuseFlags } from "../errors.js";
import { modelsOf, typedTexts } from "../fit/models.js";
import { select } from "../fit/rows.js";
import { fitWhole } from "../fit/whole.js";
import { type FitFlags, plainOptions } from "../flags/fit.js";
import { openTable } from "../input/tables.js";
import { openToolbox } from "../input/toolbox.js";
import { checkFigure, plannedFigure } from "../output/figure.js";
import { Outputs } from "../output/files.js";
import type { Terminal } from "../output/terminal.js";

/** A flag that would do nothing is a mistake, and is never passed over. */
function checkFlags(flags: FitFlags): void {
  const models = (flags.model?.length ?? 0) + (flags.terms ? 1 : 0);
  if (!models) {
    const perModel = plainOptions.filter((name) => !["normalize", "robust", "timeUnit"].includes(name));
    refuseFlags(flags, [...perModel, "trace", "by"], "needs --model");
  }
  if (flags.by === undefined) refuseFlags(flags, ["shared", "workers"], "needs --by COLUMN");
  else if (models > 1) throw new CommandError("--by takes one model.");
  else refuseFlags(flags, ["save"], "keeps one fit. With --by, --json prints them all");
  if (flags.smooth === undefined) refuseFlags(flags, ["span", "degree"], "needs --smooth METHOD");
  if (flags.intervalMethod !== "bootstrap")
    refuseFlags(flags, ["seed", "samples"], "needs --interval-method bootstrap");
  if (!flags.solve) refuseFlags(flags, ["interval"], "needs --solve. For the figure's band, use --band");
  checkFigure(flags);
}

/** `curvesmith fit`. */
export async function fit(file: string, flags: FitFlags, terminal: Terminal): Promise<number> {
  checkFlags(flags);
  const outputs = await Outputs.plan(
    [[flags.save, "fit"], plannedFigure(flags), [flags.residuals, "table"]],
    [file],
    flags,
    terminal,
  );
  const toolbox = await openToolbox(flags);
  const texts = typedTexts(flags, toolbox);
  if (!texts.length) refuseFlags(flags, ["coefficients", "independent", "dependent"], "needs an equation or --terms");
  // A wrong name is found before a large file is read.
  for (const name of flags.model ?? []) if (!texts.includes(name)) toolbox.fittype(name);

  const selection = select(await openTable(file, flags, terminal), flags, toolbox, terminal);
  const job = { flags, selection, models: modelsOf(flags, selection.x, toolbox), toolbox, outputs, terminal };
  if (flags.by === undefined) return fitWhole(job);
  return (await import("../fit/groups.js")).fitGroups(job, flags.by);
}
