import { dataSetOf } from "./series.js";
import type { Project, ProjectRule } from "./types.js";

/**
 * In version 1 a rule's `indices` name no data set. Each set that is fitted with the rule gets them as its own, so every
 * fit keeps its rows. If no fit uses the rule, each set that has those rows gets them.
 */
export function migrateRule(
  project: Project,
  { indices, ...rule }: ProjectRule & { readonly indices?: readonly number[] },
): ProjectRule {
  if (!indices) return rule;
  const fitted = project.fits.filter((fit) => fit.rule === rule.name).map((fit) => dataSetOf(project, fit.data));
  const owners = project.data.filter((set) =>
    fitted.length ? fitted.includes(set) : indices.every((row) => row < set.columns[0].values.length),
  );
  return { ...rule, picked: (owners.length ? owners : project.data).map(({ name }) => ({ data: name, indices })) };
}
