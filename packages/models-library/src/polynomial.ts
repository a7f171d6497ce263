import { checkValue, defineUnguardedModel, type Model, rule } from "@curvesmith/core";
import { horner } from "@curvesmith/numerics";
import type { UpTo } from "./members/member.js";
import { centredPolynomial, polynomialNames } from "./shared/chebyshev-form.js";
import { polynomialText } from "./shared/polynomials.js";

/** The names of the coefficients, where the degree is written out and at most 9. */
type NamesOfDegree<Degree extends number> = [Degree] extends [0 | UpTo<9>]
  ? `p${UpTo<[1, 2, 3, 4, 5, 6, 7, 8, 9, 10][Degree]> & number}`
  : `p${number}`;

/**
 * `polyN` without the compiler of formulas, for `linearFit` and a small bundle. It has the same name, coefficients and
 * centred form.
 */
export function polynomial<Degree extends number>(degree: Degree): Model<NamesOfDegree<Degree>>;
export function polynomial(degree: number): Model {
  checkValue("degree", degree, rule.count);
  const names = polynomialNames(degree);
  return defineUnguardedModel({
    apiVersion: 1,
    name: `poly${degree}`,
    package: "@curvesmith/models-library",
    formula: polynomialText(names, "x"),
    coefficients: names,
    linear: names,
    evaluate([x], p, out) {
      for (let i = 0; i < x.length; i++) out[i] = horner(p, x[i]);
    },
    jacobian([x], _, columns) {
      columns[degree].fill(1);
      for (let j = degree - 1; j >= 0; j--) for (let i = 0; i < x.length; i++) columns[j][i] = columns[j + 1][i] * x[i];
    },
    centred: (frame) => centredPolynomial(names, frame),
  });
}
