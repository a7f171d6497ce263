import { CurvesmithError, defineModel, isPlugin, limits, type Model } from "@curvesmith/core";
import { added, blockMaps } from "./sum/add.js";
import { shareOf, withoutClashes, type Part } from "./sum/parts.js";

function checkTerms(models: readonly Model[]): void {
  if (
    !Array.isArray(models) ||
    models.length === 0 ||
    !models.every((model) => isPlugin(model) && model.kind === "model")
  ) {
    throw new CurvesmithError(
      "bad-option",
      'sumOf takes a list of one or more models. From a family, pass one member, such as gauss.model("gauss2").',
    );
  }
}

/** Predictors go by position. The sum takes the names of the first term that has names of its own. */
function predictorsOf(models: readonly Model[]): readonly string[] {
  const { independent } = models.find((model) => model.independent.join() !== "x") ?? models[0];
  const misfit = models.find(
    (model) =>
      model.independent.length !== independent.length ||
      model.independent.some((name, j) => independent.includes(name) && independent[j] !== name),
  );
  if (!misfit) return independent;
  throw new CurvesmithError(
    "bad-option",
    `One term of the sum takes the predictors (${independent.join(", ")}) and another (${misfit.independent.join(", ")}). Give every term the same ones, in the same order.`,
  );
}

function partsOf(models: readonly Model[], independent: readonly string[], problem: readonly string[]): Part<Model>[] {
  const lists = withoutClashes(
    models.map((model) => model.coefficients),
    [...independent, ...problem],
  );
  let to = 0;
  return models.map((model, k) => {
    const renamed = [...lists[k], ...independent];
    const names = new Map([...model.coefficients, ...model.independent].map((name, j) => [name, renamed[j]]));
    return { functions: model, label: model.name, from: to, to: (to += lists[k].length), names };
  });
}

function quantitiesOf(parts: readonly Part<Model>[], coefficients: readonly string[]): Model["quantities"] {
  const names = withoutClashes(
    parts.map(({ functions }) => Object.keys(functions.quantities ?? {})),
    coefficients,
  );
  const entries = parts.flatMap((part, k) =>
    Object.values(part.functions.quantities ?? {}).map(
      (quantity, j) => [names[k][j], (p: Float64Array) => quantity(shareOf(part, p))] as const,
    ),
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function withConstants(model: Model, problem: readonly string[], values: readonly number[]): Model {
  return model.withProblem?.((model.problem ?? []).map((name) => values[problem.indexOf(name)])) ?? model;
}

function build(terms: readonly Model[], values?: readonly number[]): Model {
  const independent = predictorsOf(terms);
  const problem = [...new Set(terms.flatMap((model) => model.problem ?? []))];
  const models = values ? terms.map((model) => withConstants(model, problem, values)) : terms;
  const parts = partsOf(models, independent, problem);
  const functions = added(parts);
  return defineModel({
    apiVersion: 1,
    preservesInput: true,
    name: "sum",
    description: `The sum of ${terms.map((model) => model.name).join(" and ")}`,
    spec: { sum: terms.map((model) => model.spec ?? model.name) },
    independent,
    dependent: terms.find((model) => model.dependent && model.dependent !== "y")?.dependent,
    warnings: models.flatMap((model) => model.warnings ?? []),
    quantities: quantitiesOf(parts, functions.coefficients),
    ...functions,
    // The guess of a sum fits each term alone, on some of the rows.
    ...(models.some((model) => model.wholeColumns) && { wholeColumns: true, guess: undefined }),
    ...(problem.length > 0 && { problem, withProblem: (given) => build(terms, given) }),
    domain: (ranges) => models.map((model) => model.domain?.(ranges)).find(Boolean),
    centred(frame) {
      const forms = parts.map(({ functions: model, from, to }) =>
        model.centred?.({ ...frame, keep: frame.keep.slice(from, to) }),
      );
      const centred = forms.flatMap((form, k) => (form ? [{ ...parts[k], functions: form }] : []));
      if (centred.length === 0) return undefined;
      return {
        ...added(parts.map((part, k) => ({ ...part, functions: forms[k] ?? part.functions }))),
        ...blockMaps(centred),
      };
    },
  });
}

/**
 * The sum of models, as one model: peaks on a baseline, say. A coefficient or quantity whose name is in two terms takes
 * its term's position as a prefix (`m1_a1`, `m2_a1`), and the others keep their names.
 */
export function sumOf(models: readonly Model[]): Model {
  checkTerms(models);
  const count = models.reduce((total, { coefficients }) => total + coefficients.length, 0);
  if (count > limits.coefficients) {
    throw new CurvesmithError(
      "too-large",
      `The sum has ${count} coefficients, and the limit is ${limits.coefficients}. Add fewer terms.`,
    );
  }
  return build([...models]);
}
