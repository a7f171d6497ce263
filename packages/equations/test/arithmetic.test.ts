import fc from "fast-check";
import { expect, it } from "vitest";
import { arithmeticModel, parseArithmetic, voigtFunction } from "../src/index.js";
import { parseFormula } from "../src/syntax/formula.js";

const variables = ["x", "a", "b_2"];

const { text: texts } = fc.letrec<{ text: string }>((tie) => ({
  text: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...variables, "pi", "2", "0.5", ".5", "3.", "1e-7", "2.5E+21"),
    fc.tuple(tie("text"), fc.constantFrom("+", " - ", "*", " / "), tie("text")).map((parts) => parts.join("")),
    fc.tuple(tie("text"), tie("text")).map(([base, exponent]) => `((${base})^-(${exponent}))`),
    fc.tuple(fc.constantFrom("-", "exp", "log10", "acosh"), tie("text")).map(([name, inner]) => `${name}(${inner})`),
    fc.tuple(tie("text"), tie("text")).map(([first, second]) => `max(${first}, 1, voigt(x, a, ${second}))`),
  ),
}));

it("reads plain arithmetic as the standard notation does", () => {
  fc.assert(
    fc.property(texts, (text) => {
      expect(parseArithmetic(text, variables, [voigtFunction])).toEqual(parseFormula(text, variables, [voigtFunction]));
    }),
    { seed: 1 },
  );
});

it.each([
  ["", 1],
  ["a*x > 1", 5],
  ["a*x^2^3", 6],
  ["a*(x", 3],
  ["a*x +", 6],
  ["a*2i", 4],
  ["a*1e999", 3],
  ["a×x", 2],
  ["a*tan(x)", 3],
  ["a*exp(x, 1)", 3],
  ["a*x + c", 7],
])("refuses %j, and names character %i", (formula, place) => {
  const definition = { apiVersion: 1, name: "mine", formula, coefficients: ["a"], preservesInput: true } as const;
  expect(() => arithmeticModel(definition)).toThrow(`plain arithmetic at character ${place}. Try leanFormulaModel.`);
});
