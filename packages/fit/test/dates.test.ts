import { describe, expect, test } from "vitest";
import { analyze, excludeData, fit, fitGlobal, loadFit } from "@curvesmith/toolbox";
import { expectClose, sample, saying } from "./support.js";

const origin = Date.UTC(2024, 2, 1);
const dateOf = (days: number) => new Date(origin + days * 86_400_000);

describe("a global fit on dates", () => {
  const counted = [3, 0].map((from, k) =>
    sample((t) => (k + 1) * Math.exp(-((t - 6) ** 2)), { from, to: from + 10, count: 41, seed: k }),
  );
  const dated = counted.map(({ x, y }) => ({ x: x.map(dateOf), y }));
  const options = { shared: ["b1", "c1"] };

  test("counts every series from the earliest date of all", () => {
    const result = fitGlobal(dated, "gauss1", options);
    expect(result.fits.map(({ time }) => time?.origin)).toEqual([origin, origin]);
    expectClose(Object.values(result.shared), Object.values(fitGlobal(counted, "gauss1", options).shared), 1e-12);
    expect(result.warnings).toEqual([]);
    expect(String(result)).toContain("where x is in days since 2024-03-01");
  });

  test("gives fits that open again with their own rows", () => {
    const [later] = fitGlobal(dated, "gauss1", options).fits;
    expect(loadFit(JSON.stringify(later), dated[0]).output.residuals).toEqual(later.output.residuals);
  });

  test("refuses dates in one series and numbers in another", () => {
    expect(() => fitGlobal([dated[0], counted[1]], "gauss1", options)).toThrow(
      saying("bad-data", "dates in series 0 and numbers in series 1"),
    );
  });
});

describe("Unix milliseconds, where x holds dates", () => {
  const { x: days, y } = sample((t) => 2 * t);
  const x = days.map(dateOf);
  const stamp = dateOf(5).getTime();

  test.each(["days", "seconds", "milliseconds"] as const)("are refused by a fit that counts %s", (timeUnit) => {
    const result = fit(x, y, "poly1", { timeUnit });
    for (const call of [
      () => result.evaluate(stamp),
      () => result.predint([1, stamp]),
      () => result.differentiate(stamp),
      () => result.integrate(1, stamp),
      () => analyze(result, String(stamp)),
      () => fit(x, y, "linearinterp", { timeUnit }).evaluate(stamp),
    ]) {
      expect(call).toThrow(
        saying("bad-data", `counts ${timeUnit} since 2024-03-01 here. Give it as a date (2024-03-06)`),
      );
    }
  });

  test("are refused as the limits of an exclusion, where a huge number still leaves a side open", () => {
    const refusal = saying("bad-option", "Unix milliseconds");
    expect(() => fit(x, y, "poly1", { exclude: { domain: [0, stamp] } })).toThrow(refusal);
    expect(() => excludeData(x, y, { box: [stamp, Infinity, 0, 1] })).toThrow(refusal);
    expect(excludeData(x, y, { domain: [-1e99, 1e9] })).not.toContain(true);
  });

  test("are not mistaken for the counts of decades in milliseconds", () => {
    const decades = days.map((t) => new Date(Date.UTC(1980, 0) + t * 1.5e11));
    expect(fit(decades, y, "poly1", { timeUnit: "milliseconds" }).evaluate(1.8e12)).toBeCloseTo(24, 0);
  });
});
