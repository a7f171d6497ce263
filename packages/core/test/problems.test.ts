import { describe, expect, it } from "vitest";
import {
  checkOptions,
  counted,
  createProblem,
  CurvesmithError,
  errorOf,
  mention,
  phrase,
  problemOf,
  rule,
  toError,
  wordProblem,
} from "../src/index.js";

const thrownBy = (call) => {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
};

describe("a problem", () => {
  const rows = [1, 3, 5, 7, 9, 11, 13];
  const problem = createProblem(
    "odd",
    phrase`See ${mention.rows(rows)}, or raise ${mention.option("maxIter")} to ${9}.`,
  );

  it("has the library's words, and the option and rows that it mentions", () => {
    expect(problem).toMatchObject({
      message: "See indices 1, 3, 5, 7, 9 and 2 more, or raise maxIter to 9.",
      option: "maxIter",
      rows: [1, 3, 5, 7, 9],
    });
  });

  it("is worded in a front end's terms, also after a trip through JSON", () => {
    const terms = { option: ({ option }) => `--${option}`, rows: ({ total }) => `${total} lines` };
    expect(wordProblem(JSON.parse(JSON.stringify(problem)), terms)).toBe("See 7 lines, or raise --maxIter to 9.");
  });

  it("falls back on the library's terms", () => {
    expect(wordProblem(problem, { option: () => undefined })).toBe(problem.message);
  });

  it("leaves a user's text alone, even where it reads like an option", () => {
    const named = createProblem("odd", phrase`There is no column ${'"maxIter"'}.`);
    expect(named).toEqual({ code: "odd", message: 'There is no column "maxIter".' });
  });

  it("puts a caret under the place in an excerpt, passing over combining marks", () => {
    expect(createProblem("odd", phrase`Here.${mention.excerpt("x\u0304 + (", 5)}`).message).toBe(
      "Here.\n  x\u0304 + (\n      ^",
    );
  });

  it("comes back as an error with its fields, and with words in front", () => {
    const error = errorOf({ ...problem, coefficients: ["a"] }, "In B: ");
    expect(error).toBeInstanceOf(CurvesmithError);
    expect(error.message).toBe(`In B: ${problem.message}`);
    expect(problemOf(error)).toMatchObject({ code: "odd", option: "maxIter", coefficients: ["a"] });
  });

  it("is made of a foreign error, with the code failed", () => {
    const cause = new TypeError("no");
    expect(problemOf(cause)).toBeUndefined();
    expect(toError(cause)).toMatchObject({ code: "failed", cause });
  });
});

describe("checkOptions", () => {
  const rules = { span: rule.count, method: rule.oneOf("moving", "lowess") };

  it("names the option whose value is wrong, and the nearest word", () => {
    expect(thrownBy(() => checkOptions("smooth", { method: "lowes" }, rules)).problem).toMatchObject({
      code: "bad-option",
      option: "method",
      message: 'method is "lowes", and must be one of "moving", "lowess". Did you mean "lowess"?',
    });
  });

  it("suggests our name for another tool's", () => {
    expect(() => checkOptions("smooth", { Window: 3 }, rules, { window: "span" })).toThrow('Did you mean "span"?');
  });

  it("takes null for the default", () => {
    expect(() => checkOptions("smooth", { span: null, method: undefined }, rules)).not.toThrow();
  });
});

it("counts with separators and plurals", () => {
  expect([1, 0, 1234567, 7.75].map((count) => counted(count, "row"))).toEqual([
    "1 row",
    "0 rows",
    "1,234,567 rows",
    "7.75 rows",
  ]);
});
