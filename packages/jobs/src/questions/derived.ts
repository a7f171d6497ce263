import { badOption, type CurvesmithError, mention, phrase } from "@curvesmith/core";
import { namesSeries } from "@curvesmith/fit";
import * as v from "valibot";
import { attempt } from "../attempt.js";
import { field } from "../file/fields.js";
import { estimateColumn, type NamedValue, namedValueColumns } from "../tables/fits.js";
import { defaultLevel, rowProblems, tableOfItems, through } from "../tables/table.js";
import type { QuestionBase, QuestionKind, Subject } from "./question.js";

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

/** An expression that names series is put to their global fit. */
function ownerOf(expression: string, { fit, global }: Subject) {
  if (!namesSeries(expression)) return fit;
  if (global) return global;
  throw badOption(
    phrase`An expression that names a series needs one fit of all the groups: give ${mention.option("shared")} or ${mention.option("compare")}.`,
  );
}

export const derivedQuestion: QuestionKind<DerivedQuestion, DerivedAnswer> = {
  members() {
    const item = v.strictObject({ name: field.name(), expression: v.string() });
    return { expressions: v.array(v.union([v.string(), item], 'text, or an object with "name" and "expression"')) };
  },
  answer: (question, subject) => ({
    derived: named(question).map((item) => {
      const { found, error } = attempt(() => ({
        found: ownerOf(item.expression, subject).derived(item.expression, { level: question.level }),
      }));
      return { ...item, ...(found ?? { ...unknown, error }) };
    }),
  }),
  describe: () => "The bounds of derived values are by the delta method.",
  table({ level = defaultLevel }, { derived }) {
    const heading = { kind: "derived", title: "Derived", bounds: { level, kind: "confidence" } };
    return tableOfItems({ ...heading, problems: rowProblems(derived) }, derived, namedValueColumns());
  },
  groupColumns: (question) =>
    named(question).map(({ name }, k) => through(estimateColumn(name), ({ result }) => result.derived[k])),
};
