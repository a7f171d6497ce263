import type { ListName } from "../state/edits.js";
import { summaries } from "../state/results.js";
import { madeSets, rowsBehind } from "../state/series.js";
import { project } from "../state/store.js";
import { problemText } from "../terms.js";
import { Icon } from "../ui/icon.js";

/** The error or the warnings of a fit or a step, in words. */
export function troublesOf(list: ListName, name: string): string[] {
  const fit = list === "fits" ? project.value.fits.find((one) => one.name === name) : undefined;
  const [made, step] = [fit && summaries.get(name), list === "steps" ? madeSets.get(name) : undefined];
  const [failure, series] = [(made ?? step)?.failure, rowsBehind(fit?.data ?? name)];
  if (failure) return [problemText(failure, series)];
  return (
    made?.value?.warnings.map(({ problem, group }) =>
      problemText(problem, series && { ...series, rows: group?.rows }),
    ) ??
    step?.value?.warnings.map((problem) => problemText(problem, series)) ??
    []
  );
}

/** A mark for a result that is under way, has failed, or has warnings. */
export function StatusMark({ list, name }: { list: ListName; name: string }) {
  const state = list === "fits" ? summaries.get(name) : list === "steps" ? madeSets.get(name) : undefined;
  if (state?.status === "running") return <span class="spinner late" role="img" aria-label="Working" />;
  const words = state?.status === "cancelled" ? "Cancelled" : troublesOf(list, name).at(0);
  return words ? (
    <span class={state?.failure ? "mark error" : "mark warning"} role="img" aria-label={words} title={words}>
      <Icon name="warning" />
    </span>
  ) : null;
}
