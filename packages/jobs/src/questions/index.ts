import type { CurvesmithError } from "@curvesmith/core";
import { attempt } from "../attempt.js";
import type { ResultTable } from "../tables/table.js";
import { type DerivedAnswer, type DerivedQuestion, derivedQuestion } from "./derived.js";
import { type IntervalsAnswer, type IntervalsQuestion, intervalsQuestion } from "./intervals.js";
import type { QuestionKind, Subject } from "./question.js";
import { type SolveAnswer, type SolveQuestion, solveQuestion } from "./solve.js";
import { type UnknownsAnswer, type UnknownsQuestion, unknownsQuestion } from "./unknowns.js";
import { type ValuesAnswer, type ValuesQuestion, valuesQuestion } from "./values.js";

// A new kind of question is a file beside this one, named in the three lists below.

/** Something to work out from a fit. */
export type Question = ValuesQuestion | SolveQuestion | DerivedQuestion | IntervalsQuestion | UnknownsQuestion;

/** The numbers that questions give. Each kind has a member of its own. */
export type AnswerValues = Partial<ValuesAnswer & SolveAnswer & DerivedAnswer & IntervalsAnswer & UnknownsAnswer>;

/** Each kind of question, by its name in a job. */
export const questionKinds = {
  values: valuesQuestion,
  solve: solveQuestion,
  derived: derivedQuestion,
  intervals: intervalsQuestion,
  unknowns: unknownsQuestion,
} as Readonly<Record<Question["kind"], QuestionKind<Question, AnswerValues>>>;

/** What came of one question: a `result`, or an `error` if none of it could be answered. */
export interface Answer {
  readonly question: Question;
  readonly subject: Subject;
  readonly result?: AnswerValues;
  readonly error?: CurvesmithError;
}

/** Puts a question to a fit. It never throws. */
export function ask(question: Question, subject: Subject): Answer {
  return { question, subject, ...attempt(() => ({ result: questionKinds[question.kind].answer(question, subject) })) };
}

/** An answer as a table. `undefined` if it failed, or has nothing to show. */
export function answerTable({ question, result, subject }: Answer): ResultTable | undefined {
  return result && questionKinds[question.kind].table(question, result, subject);
}

/** The errors of an answer: its own, or those of its rows. */
export function answerErrors({ result = {}, error }: Answer): CurvesmithError[] {
  const rows: { error?: CurvesmithError }[] = Object.values(result).filter(Array.isArray).flat();
  return [error, ...rows.map((row) => row.error)].filter((one) => one !== undefined);
}

/** The numbers of several answers together. Lists are joined, and of anything else the first is kept. */
export function mergeAnswers(answers: readonly Answer[]): AnswerValues & SolveAnswer & DerivedAnswer {
  const merged: Record<string, unknown> = { solved: [], derived: [] };
  for (const [key, value] of answers.flatMap(({ result = {} }) => Object.entries(result))) {
    merged[key] = Array.isArray(value) ? [merged[key] ?? [], value].flat() : (merged[key] ?? value);
  }
  return merged as never;
}
