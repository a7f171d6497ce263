import { fit } from "@curvesmith/toolbox";
import { describe, expect, it } from "vitest";
import { codes, evenly, messages, sample } from "./samples.js";

const x = evenly(1, 10, 50);
const line = sample(x, (t) => 2 * t + 1, 0.1).y;
const decay = sample(x, (t) => 5 * Math.exp(-t / 3), 0.02).y;

describe("warnings", () => {
  it.each([
    ["v*exp(-x/(R*C))", "C and R", "v"],
    ["a*exp(b*x + c)", "a and c", "b"],
    ["(a + b)*exp(k*x)", "a and b", "k"],
  ])("name the coefficients of %s that the data cannot tell apart", (equation, names, sound) => {
    const result = fit(x, decay, equation);
    expect(codes(result)).toEqual(["redundant"]);
    expect(messages(result)).toContain(`cannot tell ${names} apart`);
    expect(result.standardErrors[names[0]]).toBe(Infinity);
    expect(result.standardErrors[sound]).toBeLessThan(0.1);
  });

  it("name a coefficient that ran off because the data never level out", () => {
    expect(messages(fit(x, sample(x, (t) => t + 0.002 * t * t, 0.01).y, "michaelis"))).toMatch(
      /km.* ran off towards infinity/,
    );
    expect(messages(fit(x, line, "a*exp(-x/tau) + c"))).toMatch(/tau ran off towards infinity/);
  });

  it("catch two terms that grow without end and cancel", () => {
    expect(
      codes(
        fit(
          x,
          x.map((t) => t * Math.exp(-t / 3)),
          "exp2",
        ),
      ),
    ).toContain("redundant");
    expect(codes(fit(x, line, "exp2"))).toContain("redundant");
  });

  it.each(["gompertz", "d + (a - d)*exp(-exp(-b*(x - c)))"])("catch %s on its way to a plain decay", (model) => {
    const times = evenly(0, 29 / 3, 30);
    for (const phase of [0, 2, 7, 15, 21]) {
      const y = times.map((t, i) => 5 * Math.exp(-t / 2.5) + 1 + 0.03 * Math.sin(i * i + phase));
      const result = fit(times, y, model);
      expect(messages(result)).toMatch(/d.* ran off towards infinity/);
      // Rounding errors must not pass for a better fit than the limit.
      expect(result.gof.sse / fit(times, y, "decay1").gof.sse).toBeCloseTo(1, 3);
    }
  });

  it.each(["a*(1 - exp(-k*x))", "a*log(1 + k*x)"])("catch %s on a line, whose rounding is no better fit", (model) => {
    for (const seed of [1, 2, 3, 4, 5]) {
      const { y } = sample(x, (t) => t, 0.1, seed);
      const exact = fit(x, y, model.includes("log") ? "a*log1p(k*x)" : "-a*expm1(-k*x)");
      for (const unit of [1e-7, 1, 1e8]) {
        const result = fit(
          x.map((t) => t * unit),
          y,
          model,
        );
        expect(result.gof.sse / exact.gof.sse).toBeCloseTo(1, 4);
        expect(codes(result)).toEqual(codes(exact));
      }
    }
  });

  it("say which row keeps a power from falling", () => {
    const from0 = evenly(0, 9, 10);
    const y = from0.map((t) => 5 * Math.exp(-t / 3));
    expect(messages(fit(from0, y, "power1"))).toMatch(/Exclude any row.*x = 0/);
  });

  it("catch a peak that rests on one row", () => {
    const spike = sample(x, () => 0, 0.01).y.with(20, 5);
    expect(codes(fit(x, spike, "a*exp(-((x - b)/c)^2) + d"))).toContain("redundant");
  });

  it("blame a start that makes a term vanish", () => {
    const result = fit(
      x.map((t) => 1000 * t),
      decay,
      "a*exp(-b*x) + c",
      { start: [1, 1, 1], search: false },
    );
    expect(messages(result)).toMatch(/do not determine a and b.*leave the start values out/);
  });

  it("stay quiet when a coefficient is merely near zero, or wide only in these units", () => {
    const around = evenly(-4, 4, 50);
    expect(codes(fit(around, sample(around, (t) => Math.exp(-t * t), 0.03).y, "a*exp(-((x - b)/c)^2) + d"))).toEqual(
      [],
    );
    const { y } = sample(x, (t) => 1 / (1 + (4 / t) ** 3), 0.04);
    for (const unit of [1e-9, 1, 1e9])
      expect(
        codes(
          fit(
            x.map((t) => t * unit),
            y,
            "v*x^n/(K + x^n)",
          ),
        ),
      ).toEqual([]);
  });

  it("give the place of a pole that the data do show", () => {
    expect(
      messages(
        fit(
          x,
          x.map((t) => 1 / (t - 4.25)),
          "rat01",
        ),
      ),
    ).toContain("x = 4.25");
  });
});
