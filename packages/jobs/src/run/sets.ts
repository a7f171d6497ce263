import { CurvesmithError, quoted } from "@curvesmith/core";
import { attempt } from "../attempt.js";
import { type Step, stepKinds } from "../steps/index.js";
import type { StepContext } from "../steps/step.js";
import type { SetResult } from "./results.js";

/** What a step makes of its source. A source that failed passes its error on. */
export function runStep(
  context: StepContext,
  step: Step,
  { series, grouping, error }: SetResult,
): Omit<SetResult, "name"> {
  if (error || !series) return { error };
  const { apply, split } = stepKinds[step.kind];
  if (split) {
    if (!grouping) return attempt(() => ({ series, grouping: split(step, series) }));
    return { error: new CurvesmithError("unsupported", `The set ${quoted(step.source)} is in groups already.`) };
  }
  if (!grouping) return attempt(() => ({ series: apply!(step, series, context) }));
  const groups = grouping.groups.map(({ series: own, ...group }) =>
    own ? { ...group, ...attempt(() => ({ series: apply!(step, own, context) })) } : group,
  );
  return { series, grouping: { ...grouping, groups }, error: commonMistake(groups) };
}

/** The codes of a mistake in the job, as opposed to a fault in its rows. */
export const mistakeCodes: readonly string[] = [
  "bad-option",
  "unknown-model",
  "bad-equation",
  "bad-plugin",
  "unsupported",
];

/** A mistake in the job fails every group alike, and is then reported once. */
export function commonMistake(parts: readonly { readonly error?: CurvesmithError }[]): CurvesmithError | undefined {
  const first = parts[0]?.error;
  const isCommon =
    first && mistakeCodes.includes(first.code) && parts.every(({ error }) => error?.message === first.message);
  return isCommon ? first : undefined;
}
