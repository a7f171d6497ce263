// What `--json` prints.
import { type CurvesmithError, type Terms, wordProblem } from "@curvesmith/core";
import { flatColumns } from "@curvesmith/export";
import {
  type Answer,
  answerTable,
  type FitResult,
  type JobRun,
  mergeAnswers,
  type Outcome,
  rankingTable,
  rowTerms,
} from "@curvesmith/jobs";

/** Indented JSON, with the non-finite numbers as text, as a saved fit has them. */
export function jsonText(value: unknown): string {
  const keep = (_: string, item: unknown) => (typeof item === "number" && !Number.isFinite(item) ? String(item) : item);
  return `${JSON.stringify(value, keep, 2)}\n`;
}

const errorJson = (error: CurvesmithError | undefined, terms: Terms) =>
  error && { code: error.code, message: wordProblem(error.problem, terms) };

/** The answers to the questions about one fit. */
export function answersJson(answers: readonly Answer[], terms: Terms) {
  const { confint, derived, solved } = mergeAnswers(answers);
  const questions = answers.map(({ question }) => question);
  const intervals = questions.find((question) => question.kind === "intervals");
  const values = answers.find(({ result }) => result?.table);
  const named = derived.map(({ name, value, standardError, lower, upper, error }) => [
    name,
    { value, standardError, lower, upper, error: errorJson(error, terms) },
  ]);
  return {
    level: intervals?.level,
    intervalMethod: intervals?.method,
    confint: confint && Object.keys(confint).length ? confint : undefined,
    derived: derived.length ? Object.fromEntries(named) : undefined,
    solutions: solved.length
      ? solved.flatMap(({ y, solutions }) => solutions.map((solution) => ({ y, ...solution })))
      : undefined,
    values:
      values &&
      Object.fromEntries(
        flatColumns(answerTable(values)!.read()).map((column) => [column.name, Array.from(column.values)]),
      ),
  };
}

function outcomeJson({ fit, answers, error, series }: Outcome, terms: Terms) {
  return {
    ...fit?.toJSON(),
    ...answersJson(answers, terms),
    error: errorJson(error, { ...rowTerms(series), ...terms }),
  };
}

function rankingJson({ suggestions }: FitResult) {
  const columns = suggestions && rankingTable(suggestions).read();
  return suggestions?.map((_, row) => {
    const { warnings, ...rank } = Object.fromEntries(columns!.map(({ name, values }) => [name, values[row]]));
    return { ...rank, warnings: warnings ? String(warnings).split(" ") : [] };
  });
}

/** One of a job's fits. Groups are a list, which is the `fits` of their global fit if they have one. */
function resultJson(result: FitResult, terms: Terms): object {
  const fits = result.groups?.map((group) => ({ group: group.label, ...outcomeJson(group, terms) }));
  if (fits) return result.global ? { ...result.global.toJSON(), fits } : fits;
  return { ...outcomeJson(result, terms), ranking: rankingJson(result) };
}

/** For `fit`: the best fit at the top level, and beside it any others. */
export function fitJson({ fits, comparisons }: JobRun, best: FitResult, terms: Terms): object {
  if (fits.length === 1) return resultJson(best, terms);
  const each = fits.map((result) => resultJson(result, terms));
  return { ...each[fits.indexOf(best)], comparison: comparisons[0]?.comparison, fits: each };
}

/** For `run`: every fit, under its name. */
export function runJson({ fits, comparisons, warnings }: JobRun): object {
  const each = fits.map((result) => {
    const json = resultJson(result, {});
    return { name: result.name, data: result.data, ...(Array.isArray(json) ? { fits: json } : json) };
  });
  const compared = comparisons.map(({ results, comparison }) => ({
    fits: results.map(({ name }) => name),
    ...comparison.toJSON(),
  }));
  return { fits: each, comparisons: compared, warnings };
}
