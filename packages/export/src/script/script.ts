// A script is a job, in the form of a project file, and a call of `runScript`. Its first words are how the output guard
// knows an earlier script.
import type { Fit } from "@curvesmith/core";
import { checkJob, type FitSource, type Job, jobOfFit, saveProject } from "@curvesmith/jobs";
import { commentText } from "../names.js";
import { literal } from "./literal.js";
import { trimJob } from "./trim.js";

function writeScript(opening: readonly string[], job: Job, options: object, notes: readonly string[] = []): string {
  const members = Object.entries(JSON.parse(saveProject(job)) as object);
  const project = Object.fromEntries(members.filter(([, value]) => !/^(?:\[\]|\{\})$/.test(JSON.stringify(value))));
  return [
    ...opening.map((line) => `// ${line}`),
    'import { runScript } from "curvesmith/node";',
    "",
    `const project = ${literal(project)};`,
    "",
    ...notes.map((note) => `console.error(${literal(note)});`),
    `await runScript(project, ${literal(options)});`,
    "",
  ].join("\n");
}

const unlessEmpty = (plugins: readonly string[]) => (plugins.length ? plugins : undefined);

/** A program that makes the same fit of another file. */
export function writeFitScript(fit: Fit, source: FitSource, plugins: readonly string[]): string {
  const opening = [
    `Repeats a Curvesmith fit (${commentText(fit.name)}) on the data in a file.`,
    "Save it as refit.mts, and run: npx tsx refit.mts DATA [FIGURE.svg] [--force]",
  ];
  const notes = fit.options.exclude?.indices?.length
    ? ["The first fit left out rows that were picked in its data. No such rows are left out here."]
    : [];
  return writeScript(opening, jobOfFit(fit, source), { unnamed: true, plugins: unlessEmpty(plugins) }, notes);
}

/** A program that runs a whole project, on its own rows or another file's, and draws its figure. */
export function writeProjectScript(job: Job, plugins: readonly string[]): string {
  const opening = [
    "Repeats a Curvesmith project, and draws its figure. Save it as project.mts, and run:",
    "  npx tsx project.mts [DATA [FIGURE.svg [DATA-SET]]] [--force]",
  ];
  return writeScript(opening, trimJob(checkJob(job)), { figure: "figure.svg", plugins: unlessEmpty(plugins) });
}
