import type { CurvesmithError } from "@curvesmith/core";
import * as v from "valibot";
import { attempt } from "../attempt.js";
import { field } from "../file/fields.js";
import { estimateColumn, type NamedValue, namedValueColumns } from "../tables/fits.js";
import { defaultLevel, rowProblems, tableOfItems, through } from "../tables/table.js";
import type { QuestionBase, QuestionKind } from "./question.js";

/** Asks for functions of the coefficients, with their bounds. */
export interface DerivedQuestion extends QuestionBase {
  readonly kind: "derived";
  /** An expression that is given as text is its own name. */
  readonly expressions: readonly (string | { readonly name: string; readonly expression: string })[];
}

/** A value for each expression. One that failed has an `error`, and its numbers are `NaN`. */
export interface DerivedAnswer {
  readonly derived: readonly (NamedValue & { readonly expression: string; readonly error?: CurvesmithError })[];
}

const named = ({ expressions }: DerivedQuestion) =>
  expressions.map((item) => (typeof item === "string" ? { name: item, expression: item } : item));

const unknown = { value: NaN, standardError: NaN, lower: NaN, upper: NaN };

export const derivedQuestion: QuestionKind<DerivedQuestion, DerivedAnswer> = {
  members() {
    const item = v.strictObject({ name: field.name(), expression: v.string() });
    return { expressions: v.array(v.union([v.string(), item], 'text, or an object with "name" and "expression"')) };
  },
  answer: (question, { fit }) => ({
    derived: named(question).map((item) => {
      const { found, error } = attempt(() => ({ found: fit.derived(item.expression, { level: question.level }) }));
      return { ...item, ...(found ?? { ...unknown, error }) };
    }),
  }),
  table({ level = defaultLevel }, { derived }) {
    const heading = { kind: "derived", title: "Derived", bounds: { level, kind: "confidence" } };
    return tableOfItems({ ...heading, problems: rowProblems(derived) }, derived, namedValueColumns());
  },
  groupColumns: (question) =>
    named(question).map(({ name }, k) => through(estimateColumn(name), ({ result }) => result.derived[k])),
};
