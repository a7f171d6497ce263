import { dataSetOf } from "../project/series.js";
import type { Project } from "../project/types.js";

/** The project with only the sets, columns and rules that its fits read. */
export function trimProject(project: Project): Project {
  const sets = new Set(project.fits.map(({ data }) => data));
  // A set's source is listed before it.
  for (const { name, source } of project.smoothed.toReversed()) if (sets.has(name)) sets.add(source);
  const data = project.data
    .filter(({ name }) => sets.has(name))
    .map((set) => ({
      ...set,
      columns: set.columns.filter(({ name }) => [set.x, set.y, set.weights, set.sigma].includes(name)),
    }));
  const rules = project.rules.flatMap((rule) => {
    const ruled = project.fits.filter((fit) => fit.rule === rule.name).map((fit) => dataSetOf(project, fit.data).name);
    return ruled.length ? { ...rule, picked: rule.picked?.filter((rows) => ruled.includes(rows.data)) } : [];
  });
  return { ...project, data, smoothed: project.smoothed.filter(({ name }) => sets.has(name)), rules, equations: [] };
}
