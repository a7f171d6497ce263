import type { Fit, XValues } from "@curvesmith/core";
import type { ObjectEntries } from "valibot";
import type { ColumnOf, ResultTable } from "../tables/table.js";

/** What every question has. */
export interface QuestionBase {
  /** The name of the fit to ask. Default: every fit. */
  readonly fit?: string;
  /** Of its bounds. Default: the job's. */
  readonly level?: number;
}

/** What a question is put to. */
export interface Subject {
  readonly fit: Fit;
  /** The expression in y that was fitted, if it was not y itself. */
  readonly transform?: string;
  /** The x of a table of values, in place of the question's own. */
  readonly at?: XValues | string;
}

/** The answer of one group's fit. */
export interface GroupAnswer<Result> {
  readonly fit: Fit;
  readonly result: Result;
}

/** One kind of question. */
export interface QuestionKind<Question extends QuestionBase, Result> {
  /** The schema of the members that it adds to `QuestionBase`. */
  members(): ObjectEntries;
  answer(question: Question, subject: Subject): Result;
  /** The answer as a table, if it has anything to show. */
  table(question: Question, result: Result, subject: Subject): ResultTable | undefined;
  /** The columns that it adds to a table of groups, given the answers of them all. */
  groupColumns?(question: Question, answers: readonly GroupAnswer<Result>[]): ColumnOf<GroupAnswer<Result>>[];
}
