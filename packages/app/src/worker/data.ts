// Operations on data and models that need no fit.
import { columnData } from "@curvesmith/io";
import * as toolbox from "@curvesmith/toolbox";
import type { ModelSpec, Project, ProjectData, ProjectRule, SuggestOptions } from "@curvesmith/toolbox";

/** A set whose columns are named for their uses, and a rule to apply to it. */
interface Rows {
  readonly data: ProjectData;
  readonly rule?: ProjectRule;
}

function columnsOf({ columns }: ProjectData) {
  const [x, y, weights, sigma] = ["x", "y", "weights", "sigma"].map((use) => columns.find(({ name }) => name === use));
  return { x: columnData(x!), y: y!.values, weights: weights?.values, sigma: sigma?.values };
}

/** The families of curves in one predictor, and the smoothers. */
export function catalogue() {
  const families = new Map<string, string[]>();
  for (const { name, family, kind, smoothing, independent } of toolbox.listModels()) {
    const group = kind === "interpolant" && !smoothing ? kind : family;
    if (independent.length === 1) families.set(group, [...(families.get(group) ?? []), name]);
  }
  return {
    families: Array.from(families, ([name, members]) => ({ name, members })),
    smoothers: toolbox.defaultRegistry.plugins.flatMap((plugin) =>
      plugin.kind === "smoother"
        ? [{ name: plugin.name, description: plugin.description, span: plugin.span, degree: plugin.degree }]
        : [],
    ),
  };
}

/** Checks a model, and describes it. */
export function describe(model: ModelSpec) {
  return toolbox.fittype(model);
}

/** The first of these models that is valid, with its description. If none is, the first one's error is thrown. */
export function firstValid(models: readonly ModelSpec[]) {
  const errors: unknown[] = [];
  for (const model of models) {
    try {
      return { model, type: describe(model) };
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

/** The statistics of each column. */
export function statistics(columns: readonly Float64Array[]) {
  return columns.map((values) => toolbox.datastats(values));
}

/** A 1 for each row that the rule leaves out. */
export function exclusion({ data, rule }: Required<Rows>) {
  const { x, y } = columnsOf(data);
  const mask = toolbox.excludeData(x, y, toolbox.exclusionOf(rule));
  return { mask: Uint8Array.from(mask, Number), count: mask.reduce((count, excluded) => count + Number(excluded), 0) };
}

/** The y of a project's last smoothed set. */
export function smooth(project: Project) {
  const { series, error } = toolbox.runProject(project).data.at(-1)!;
  if (error) throw error;
  return { values: series!.y.values, warnings: series!.warnings };
}

/** The models that suit these rows best. */
export function suggest({
  data,
  rule,
  options,
}: Rows & { options: Pick<SuggestOptions, "robust" | "timeUnit" | "rawY"> }) {
  const { x, y, ...weighting } = columnsOf(data);
  return toolbox
    .suggest(x, y, { ...weighting, ...options, exclude: rule && toolbox.exclusionOf(rule), limit: 5 })
    .map(({ model, fit }) => ({
      model,
      formula: describe(model).formula,
      rmse: fit.gof.rmse,
      numparam: fit.output.numparam,
    }));
}
