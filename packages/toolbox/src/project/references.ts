import { didYouMean } from "@curvesmith/core/internal";
import { badProject, shown } from "./faults.js";
import type { Project } from "./types.js";

type Named = { readonly name: string };

function addName(names: Set<string>, name: string, place: string): void {
  if (names.has(name)) throw badProject(place, `is named ${shown(name)}, which is taken. Rename one of the two.`);
  names.add(name);
}

function namesOf(items: readonly Named[], place: string): Set<string> {
  const names = new Set<string>();
  items.forEach(({ name }, i) => addName(names, name, `${place}[${i}]`));
  return names;
}

function checkReference(names: Set<string>, name: string | undefined, place: string, kind: string): void {
  if (name === undefined || names.has(name)) return;
  const hint = didYouMean(name, names) || " Correct the name.";
  throw badProject(place, `is ${shown(name)}, and there is no such ${kind}.${hint}`);
}

/** Refuses a name that is used twice, one that refers to nothing, and columns of unequal length. */
export function checkReferences(project: Project): void {
  const sets = namesOf(project.data, "data");
  project.data.forEach((data, i) => {
    const columns = namesOf(data.columns, `data[${i}].columns`);
    for (const use of ["x", "y", "weights", "sigma"] as const) {
      checkReference(columns, data[use], `data[${i}].${use}`, "column");
    }
    const rows = data.columns[0].values.length;
    const odd = data.columns.findIndex(({ values }) => values.length !== rows);
    if (odd < 0) return;
    const fault = `has ${data.columns[odd].values.length} values, and the first column has ${rows}.`;
    throw badProject(`data[${i}].columns[${odd}]`, `${fault} Write null for a missing one.`);
  });
  project.rules.forEach(({ picked = [] }, i) => {
    const seen = new Set<string>();
    picked.forEach(({ data }, j) => {
      const place = `rules[${i}].picked[${j}].data`;
      checkReference(sets, data, place, "data set");
      if (seen.has(data)) throw badProject(place, `is ${shown(data)} a second time. Join the two lists of rows.`);
      seen.add(data);
    });
  });
  project.smoothed.forEach(({ name, source }, i) => {
    checkReference(sets, source, `smoothed[${i}].source`, "data set before it");
    addName(sets, name, `smoothed[${i}]`);
  });
  const rules = namesOf(project.rules, "rules");
  project.fits.forEach(({ data, rule }, i) => {
    checkReference(sets, data, `fits[${i}].data`, "data set");
    checkReference(rules, rule, `fits[${i}].rule`, "exclusion rule");
  });
  namesOf(project.equations, "equations");
  checkReference(namesOf(project.fits, "fits"), project.analysis?.fit, "analysis.fit", "fit");
}
