import {
  type CentredForm,
  type Columns,
  CurvesmithError,
  type Expression,
  limits,
  type ModelFamily,
} from "@curvesmith/core";
import { integralTable, parseFormula, polynomialCentring } from "@curvesmith/equations";
import { affineMaps, type Axis, axisOf, type Entries, type Expansion, middleOf } from "./shared/axis.js";
import { seriesNormalEquations } from "./shared/chebyshev-moments.js";
import {
  chebyshevInPowers,
  chebyshevText,
  differentiateSeries,
  evaluateSeries,
  integrateSeries,
  powersInChebyshev,
} from "./shared/chebyshev.js";
import { type Definition, libraryFamily, numbered } from "./shared/define.js";
import { polynomialText } from "./shared/polynomials.js";

/** An expansion as the matrix between two lists of coefficients, each with the highest order first. */
function entriesOf(expansion: Expansion): Entries {
  const degree = expansion.length - 1;
  return (row, column) => (column < 0 || column > row ? 0 : expansion[degree - column][degree - row]);
}

/**
 * The polynomial as a Chebyshev series over the range of the data. It is by hand, because a formula has no recurrence:
 * compiled from its formula, the series takes twice as long at degree 5 and five times at degree 9, and from degree 7
 * its slope in x is wrong at the ends of the range, where the formula changes branch.
 */
function chebyshevForm(names: readonly string[], axis: Axis): CentredForm {
  const degree = names.length - 1;
  const { centre, scale } = axis;
  const shifted = centre === 0 ? "x" : `(x ${centre < 0 ? "+" : "-"} ${Math.abs(centre)})`;
  const terms = names.map(
    (name, j) => name + chebyshevText(degree - j, scale === 1 ? shifted : `(${shifted}*${scale})`),
  );
  function writeColumns(x: Float64Array, columns: Columns): void {
    columns[degree].fill(1);
    if (degree === 0) return;
    const first = columns[degree - 1];
    for (let i = 0; i < x.length; i++) first[i] = (x[i] - centre) * scale;
    for (let j = degree - 2; j >= 0; j--) {
      const [column, last, beforeLast] = [columns[j], columns[j + 1], columns[j + 2]];
      for (let i = 0; i < x.length; i++) column[i] = 2 * first[i] * last[i] - beforeLast[i];
    }
  }
  return {
    coefficients: names,
    linear: names,
    formula: terms.join(" + "),
    // Parsing takes longer than a small fit, so it waits until it is asked for.
    get expression(): Expression {
      const operands = terms.map((term) => ({ inverse: false, node: parseFormula(term, ["x", ...names]) }));
      return degree ? { kind: "sum", operands } : operands[0].node;
    },
    evaluate: ([x], p, out) => evaluateSeries(x, axis, p, out),
    jacobian: ([x], _, columns) => writeColumns(x, columns),
    normalEquations: (x, y, weights, gram, right) => seriesNormalEquations(axis, x[0], y, weights, gram, right),
    derivative([x], p, order, out) {
      const first = differentiateSeries(p, axis);
      evaluateSeries(x, axis, order === 1 ? first : differentiateSeries(first, axis), out);
    },
    integral([x], p, x0, out) {
      const series = integrateSeries(p, axis);
      const atStart = Float64Array.of(x0);
      evaluateSeries(atStart, axis, series, atStart);
      evaluateSeries(x, axis, series, out);
      for (let i = 0; i < x.length; i++) out[i] -= atStart[0];
    },
    ...affineMaps(
      () => entriesOf(chebyshevInPowers(degree, axis)),
      () => entriesOf(powersInChebyshev(degree, axis)),
    ),
  };
}

function polynomial(degree: number): Definition {
  if (degree >= limits.coefficients) {
    throw new CurvesmithError(
      "too-large",
      `A polynomial of degree ${degree} is over the limit of ${limits.coefficients} coefficients. Lower the degree, or use a spline.`,
    );
  }
  const names = numbered("p", degree + 1);
  return {
    description: ["A constant", "A straight line", "A parabola"][degree] ?? `A polynomial of degree ${degree}`,
    formula: polynomialText(names, "x"),
    coefficients: names,
    // The series mixes all the coefficients but the leading one, which it only scales. A shift keeps that one's value.
    centred: ({ ranges, keep }) =>
      keep.every((kept, j) => kept === "none" || (kept === "sign" && j === 0))
        ? chebyshevForm(names, axisOf(ranges[0]))
        : undefined,
    origin: middleOf,
    derivations: [polynomialCentring, integralTable],
  };
}

/** Polynomials of any degree N, named `polyN`: `p1*x^N + … + pN*x + p(N+1)`. */
export const poly: ModelFamily = /* @__PURE__ */ libraryFamily({
  name: "poly",
  description: "Polynomials of any degree",
  members: /* @__PURE__ */ numbered("poly", 9),
  pattern: /^poly(0|[1-9]\d*)$/,
  build: polynomial,
});
