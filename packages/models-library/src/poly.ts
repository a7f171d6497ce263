import type { CentredForm, Expression, ModelFamily } from "@curvesmith/core";
import { parseArithmetic, polynomialCentring, powerIntegrals } from "@curvesmith/equations";
import { type Axis, axisOf, middleOf } from "./shared/axis.js";
import { differentiateSeries, evaluateSeries, integrateSeries } from "./shared/chebyshev.js";
import { seriesNormalEquations } from "./shared/chebyshev-moments.js";
import { centredPolynomial, polynomialNames } from "./shared/chebyshev-form.js";
import { type Definition, libraryFamily, numbered } from "./shared/define.js";
import { polynomialText } from "./shared/polynomials.js";

/** Parsing takes longer than a small fit, so it waits until it is asked for. */
const lazyExpression = {
  enumerable: true,
  get(this: CentredForm): Expression {
    const { formula, coefficients } = this;
    // Term by term, since the whole text may be longer than an equation can be.
    const operands = formula!
      .split(/ \+ (?=p\d)/)
      .map((term) => ({ inverse: false, node: parseArithmetic(term, ["x", ...coefficients]) }));
    return operands.length > 1 ? { kind: "sum", operands } : operands[0].node;
  },
};

/** What a Chebyshev series can do faster or more exactly than the host. */
function shortcuts(axis: Axis): Pick<CentredForm, "normalEquations" | "derivative" | "integral"> {
  return {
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
  };
}

function polynomial(degree: number): Definition {
  const names = polynomialNames(degree);
  return {
    description: ["A constant", "A straight line", "A parabola"][degree] ?? `A polynomial of degree ${degree}`,
    formula: polynomialText(names, "x"),
    coefficients: names,
    centred(frame) {
      const form = centredPolynomial(names, frame);
      return (
        form &&
        Object.defineProperty(Object.assign(form, shortcuts(axisOf(frame.ranges[0]))), "expression", lazyExpression)
      );
    },
    origin: middleOf,
    derivations: [polynomialCentring, powerIntegrals],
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
