// The AICc of robust fits takes their loss at a scale common to the fits compared: the least of their own.
import type { ProjectFit } from "@curvesmith/toolbox";
import { Jobs } from "../work/jobs.js";
import { fitJobs, question, summaries } from "./results.js";
import { project } from "./store.js";

function scaleOf({ name }: ProjectFit): number {
  const summary = summaries.get(name);
  return (summary?.status === "done" ? summary.value!.robustScale : undefined) ?? Infinity;
}

const comparable = (a: ProjectFit, b: ProjectFit) =>
  a.data === b.data && a.rule === b.rule && a.options?.robust === b.options?.robust;

/** The AICc of each robust fit whose own scale is not the least. */
const rescored = new Jobs(() =>
  project.value.fits.flatMap((fit) => {
    const least = Math.min(...project.value.fits.filter((other) => comparable(fit, other)).map(scaleOf));
    if (scaleOf(fit) === least || scaleOf(fit) === Infinity) return [];
    return [[fit.name, question(fitJobs.value.get(fit.name)!, "aicc", { robustScale: least })] as const];
  }),
);

/** The AICc of a fit, or `NaN` while it is not known. */
export function aiccOf({ name }: ProjectFit): number {
  const state = rescored.get(name);
  return (state ? state.value : summaries.get(name)?.value?.gof.aicc) ?? NaN;
}
