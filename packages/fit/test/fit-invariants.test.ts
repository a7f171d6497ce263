import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cfit, fit, type Fit, fitoptions, loadFit } from "@curvesmith/toolbox";
import { expectClose, noise, sample, saying } from "./support.js";

/** Each of these can absorb a change of the units of x and of y. */
const truths: [model: string, coefficients: number[]][] = [
  ["poly3", [0.02, -0.3, 1, 2]],
  ["exp1", [3, -0.3]],
  ["exp2", [5, -1.5, 2, -0.1]],
  ["gauss2", [3, 3, 1, 2, 7, 1.5]],
  ["fourier1", [1, 2, -1, 1.3]],
  ["sin1", [2, 1.7, 0.4]],
  ["power2", [2, 0.6, 1]],
  ["rat11", [5, 1, 2]],
  ["a*exp(-x/tau) + c", [4, 1, 2.5]],
  ["a/(1 + exp(-b*(x - c)))", [4, 1.2, 5]],
];
const seeds = fc.integer({ min: 1, max: 1e6 });
const codes = ({ warnings }: Fit) => warnings.map(({ code }) => code).filter((code) => code !== "unrepresentable");
const values = ({ coefficients }: Fit) => Object.values(coefficients);

function check<Values extends [unknown, ...unknown[]]>(property: fc.IProperty<Values>, numRuns = 4): void {
  fc.assert(property, { seed: 7, numRuns, endOnFailure: true });
}

describe.each(truths)("%s", (model, truth) => {
  const draw = (seed: number, size = 0.02) => {
    const curve = cfit(model, truth);
    return sample((x) => curve.evaluate(x), { from: 0.25, seed, size });
  };

  it("gives back the coefficients of exact data", () => {
    check(
      fc.property(fc.array(fc.double({ min: 0.85, max: 1.15, noNaN: true }), { minLength: 6 }), (factors) => {
        const wanted = truth.map((value, j) => value * factors[j]);
        const { x } = draw(1);
        const result = fit(x, cfit(model, wanted).evaluate(x), model);
        expectClose(values(result), wanted, 1e-9);
        expect(result.warnings).toEqual([]);
      }),
    );
  });

  it("does not depend on the order of the rows", () => {
    const rows = Array.from({ length: 40 }, (_, i) => i);
    check(
      fc.property(seeds, fc.shuffledSubarray(rows, { minLength: 40 }), (seed, order) => {
        const { x, y } = draw(seed);
        const shuffle = (column: ArrayLike<number>) => order.map((i) => column[i]);
        const [plain, shuffled] = [fit(x, y, model), fit(shuffle(x), shuffle(y), model)];
        expectClose(values(shuffled), values(plain), 1e-8);
        expectClose(shuffled.output.residuals, shuffle(plain.output.residuals), 1e-6);
      }),
    );
  });

  it("takes a weight of 2 as a doubled row", () => {
    check(
      fc.property(seeds, fc.nat(39), (seed, row) => {
        const { x, y } = draw(seed);
        const weighted = fit(x, y, model, { weights: x.map((_, i) => (i === row ? 2 : 1)) });
        expectClose(values(weighted), values(fit([...x, x[row]], [...y, y[row]], model)), 1e-8);
      }),
    );
  });

  it("keeps within bounds that cut off the best fit", () => {
    check(
      fc.property(seeds, fc.nat(truth.length - 1), (seed, j) => {
        const { x, y } = draw(seed);
        const lower = truth.map((value, k) => value + (k === j ? 0.2 : -0.5) * Math.abs(value));
        const upper = truth.map((value) => value + 0.5 * Math.abs(value));
        const result = fit(x, y, model, { lower, upper });
        expect(values(result).filter((value, k) => !(value >= lower[k] && value <= upper[k]))).toEqual([]);
        expect(codes(result)).toContain("at-bound");
      }),
    );
  });

  it("gives the same curve, bounds and warnings in any units", () => {
    const power = fc.integer({ min: -9, max: 9 }).map((exponent) => 10 ** exponent);
    check(
      fc.property(seeds, power, power, (seed, across, up) => {
        const { x, y } = draw(seed);
        const scale = (column: ArrayLike<number>, factor: number) => Array.from(column, (value) => value * factor);
        const [plain, scaled] = [fit(x, y, model), fit(scale(x, across), scale(y, up), model)];
        const [wanted, found] = [plain.predint(x), scaled.predint(scale(x, across))];
        expectClose(found.value, scale(wanted.value, up), 1e-8);
        expectClose(found.upper, scale(wanted.upper, up), 1e-7);
        expect([codes(plain), codes(scaled)]).toEqual([[], []]);
      }),
      10,
    );
  });

  it("loads to the same values and intervals, to the bit", () => {
    check(
      fc.property(seeds, fc.boolean(), fc.constantFrom("weights", "sigma", "none"), (seed, robust, weighting) => {
        const { x, y } = draw(seed);
        const columns = weighting === "none" ? {} : { [weighting]: x.map((value) => 0.1 + value / 50) };
        const result = fit(x, y, model, { ...columns, robust: robust ? "bisquare" : "off" });
        const loaded = loadFit(JSON.stringify(result));
        const answers = (each: Fit) => [
          each.confint(0.9),
          each.predint(x, { simultaneous: true }),
          each.differentiate(x, 2),
          each.integrate(x, 1),
          each.toJSON(),
        ];
        expect(answers(loaded)).toEqual(answers(result));
      }),
    );
  });

  it("gives the same bits every time, also with its default options spelled out, and changes no input", () => {
    const { x, y } = draw(3);
    const [typedX, typedY] = [Float64Array.from(x), Float64Array.from(y)];
    const first = fit(typedX, typedY, model);
    expect([[...typedX], [...typedY]]).toEqual([x, y]);
    typedX.fill(0);
    typedY.fill(0);
    const again = fit(Object.freeze(x), Object.freeze(y), model, Object.freeze(fitoptions(model)));
    const answers = (each: Fit) => [each.coefficients, each.covariance, each.gof, each.output.residuals];
    expect(answers(again)).toEqual(answers(first));
  });
});

describe("data that hold no curve", () => {
  const models = ["poly2", "exp2", "gauss1", "sin1", "a*exp(-x/tau) + c"];
  const x = Array.from({ length: 50 }, (_, i) => i + 1);
  const complaint = /^(Warnings|Notes):/m;

  it.each(models)("%s on pure noise says so in the report", (model) => {
    expect(fit(x, x.map(noise(5)), model).toString()).toMatch(complaint);
  });

  it.each(models)("%s on a constant y says so in the report", (model) => {
    const result = fit(x, new Array(50).fill(7), model);
    expect(result.toString()).toMatch(complaint);
    expect(result.gof.rsquare).toBeNaN();
  });

  it.each(models)("%s on a single x warns that the coefficients cannot be told apart", (model) => {
    const result = fit(new Array(50).fill(3), sample(() => 5, { count: 50 }).y, model);
    expect(result.warnings).toContainEqual(saying("redundant"));
    expect(Object.values(result.standardErrors)).toContain(Infinity);
  });

  it("keeps a pattern in the residuals out of the warnings, and puts it in the report", () => {
    const { x, y } = sample((value) => value * value);
    const result = fit(x, y, "poly1");
    expect(result.warnings).toEqual([]);
    expect(result.toString()).toMatch(/Notes:\n.*pattern/);
  });
});
