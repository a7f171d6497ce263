import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { cfit, type Curve, defaultRegistry, defineModel, fit, listModels, type Model } from "@curvesmith/toolbox";
import { exportFit } from "../src/index.js";

const folder = mkdtempSync(join(tmpdir(), "curvesmith-export-"));
afterAll(() => rmSync(folder, { recursive: true }));

const python = [process.env.PEER_PYTHON, "python3"].find(
  (name) => name && spawnSync(name, ["-c", "import numpy"]).status === 0,
);
const compiler = ["cc", "gcc"].find((name) => spawnSync(name, ["--version"]).status === 0);

const u = Array.from({ length: 40 }, (_, i) => (i + 1) / 40);
const wobble = (i: number) => 0.01 * Math.sin(i * i);
const bump = u.map((value, i) => 2 * Math.exp(-(((value - 0.4) / 0.1) ** 2)) + value + wobble(i));
const stamps = u.map((value) => 1.7e9 + 3600 * value);
const dates = u.map((_, i) => new Date(Date.UTC(2024, 0, 1 + i)));
const between = [-0.1, 0.025, 0.3, 0.4125, 0.77, 1, 1.2];
const everyFunction =
  "a*erf(3*x) + erfc(2*x + 1) + gamma(3*x + 0.5) + gamma(-x - 0.26)/100 + expm1(x) - log1p(x) + log10(x) + log2(x) + " +
  "sqrt(x)*cbrt(-x) + abs(0.5 - x)*sign(0.5 - x) + min(x, 0.3, a) + max(x, 0.5) + tan(x) + asin(x/2) + acos(x/2) + " +
  "atan(x) + atan2(x, -a) + sinh(x) + cosh(x) + tanh(x) + asinh(x) + acosh(x + 1) + atanh(x/2) + sec(x) + ln(pi*x)";
const hostileNames =
  "lambda*x + double*x^2 + function/(1 + x) + τ*x^3 + Math + np*exp(-x) + NAN*x^4 + __proto__*x^5 + tau + curve";

/** The smallest and the largest member of each family, and every model or interpolant that stands alone. */
const members = listModels().filter(
  ({ family }, k, all) => family !== all[k - 1]?.family || family !== all[k + 1]?.family,
);

/** Fitted with one iteration, because any curve will do, and fitting brings in the centred forms. */
function memberCases({ name, family, kind, independent, coefficients }: (typeof members)[number]) {
  const make = (x: number[]) => (): [Curve, number[][]] => {
    if (independent.length > 1)
      return [fit({ p: x, q: u.map((_, i) => wobble(i)) }, bump, name), [x, u.map((_, i) => wobble(i + 1))]];
    const quick = { search: false, maxIter: coefficients.length > 5 ? 0 : 1 };
    return [fit(x, bump, name, kind === "model" ? quick : {}), [x]];
  };
  // A model with a domain, such as log, is tied to its origin: on timestamps, one rounding in log(x) shows in it.
  const isShiftable = !(defaultRegistry.model(name, independent.length) as Model).domain;
  return Object.entries({
    [`${family}: ${name}`]: make(u),
    ...(isShiftable && { [`${family}: ${name} on timestamps`]: make(stamps) }),
  });
}

/** A curve, and the columns of x at which to compare it. */
const cases: Record<string, () => [Curve, number[][]]> = {
  ...Object.fromEntries(members.flatMap(memberCases)),
  "a polynomial on timestamps": () => [fit(stamps, bump, "poly5"), [stamps]],
  "an exponential on timestamps": () => [
    fit(
      stamps,
      u.map((value, i) => Math.exp(2 * value) + wobble(i)),
      "exp1",
    ),
    [stamps],
  ],
  "a wave on timestamps": () => [
    fit(
      stamps,
      u.map((value, i) => Math.sin(9 * value) + wobble(i)),
      "fourier2",
    ),
    [stamps],
  ],
  "a normalised sum": () => [fit(u, bump, "gauss1+poly1", { normalize: true }), [between]],
  "a fit of dates": () => [fit(dates, bump, "poly3", { timeUnit: "weeks" }), [between]],
  "problem constants": () => [fit(u, bump, { equation: "a*x^n + b", problem: "n" }, { problem: { n: -1.5 } }), [u]],
  "a surface": () => [fit({ "first one": u, second: bump }, u.map(Math.exp), "poly22"), [u, bump]],
  "a smoothing spline": () => [fit(u, bump, "smoothingspline", { normalize: true }), [between]],
  "a cubic spline on timestamps": () => [fit(stamps, bump, "cubicinterp"), [stamps.map((stamp) => stamp + 17)]],
  "nearest neighbours": () => [fit(u, bump, "nearestinterp"), [between]],
  "a single segment": () => [fit([0, 1], [3, 5], "linearinterp"), [between]],
  "signs, powers and whole numbers": () => [
    cfit("-x^2 + 1/2*a - -x + 2^-x + (-x)^2 + (x^2)^3 - a/(x/3) + 10^25/10^24", [-3]),
    [between],
  ],
  "every function": () => [cfit(everyFunction, [0.7]), [u]],
  "0/0 at 0": () => [cfit("a*sin(k*x)/x", [2, 3]), [[0, 0.5]]],
  "0/0 at a coefficient": () => [cfit("a*sin(x - c)^2/(x - c)^2", [2, 0.3]), [[0, 0.3, 1]]],
  "0/0 at a ratio, and a pole": () => [cfit("a*sin(k*x - 3)/(k*x - 3)/(x + 1)", [2, 4]), [[0, 0.75]]],
  "0 times infinity": () => [cfit("a*x*log(x) + b", [2, 3]), [[0, 0.5]]],
  "0/0 at the mean of a normalised fit": () => [
    fit([1, 2, 3, 4, 5], [1, 3, 4, 3, 1.1], "a*sin(x)/x + b", { normalize: true }),
    [[2, 3]],
  ],
  "0/0 at one point of a surface": () => [
    cfit("f(u, v) = a*u*v/(u + v) + 1", [2]),
    [
      [0, 0, 1],
      [0, 1, 2],
    ],
  ],
  "Euler's number": () => [cfit("a*e^(-b*x)", [2, 3]), [between]],
  "a listed e": () => [cfit({ equation: "a*e^x", coefficients: ["a", "e"] }, [2, 3]), [between]],
  "gamma past its range": () => [cfit("a/gamma(x)", [2]), [[0.5, 3, 200]]],
  "reserved and foreign names": () => [cfit(hostileNames, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]), [between]],
};
const built = Object.entries(cases).map(([title, make], k) => {
  const [curve, columns] = make();
  const points = columns[0].map((_, i) => columns.map((column) => column[i]));
  const expected = curve.evaluate(Object.fromEntries(curve.predictors.map(({ name }, j) => [name, columns[j]])));
  return { title, name: `curve${k}`, curve, columns, points, expected };
});

function expectAgreement(results: readonly (readonly number[])[]): void {
  expect(results.map(({ length }) => length)).toEqual(built.map(({ expected }) => expected.length));
  built.forEach(({ title, expected }, k) => {
    const size = Math.max(...expected.map(Math.abs));
    const error = Math.max(...expected.map((value, i) => Math.abs(results[k][i] - value)));
    expect.soft(error / size, title).toBeLessThan(1e-12);
  });
}

function save(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const load = async (name: string, code: string) => import(pathToFileURL(save(`${name}.mjs`, code)).href);

describe("exported code, when run, agrees with evaluate", () => {
  it("in JavaScript", async () => {
    const results = built.map(async ({ name, curve, points }) => {
      const module = await load(name, exportFit(curve, "js"));
      return points.map((point) => module.curve(...point));
    });
    expectAgreement(await Promise.all(results));
  });

  it("in Python", ({ skip }) => {
    if (!python) return skip("no Python with NumPy here");
    for (const { name, curve } of built) save(`${name}.py`, exportFit(curve, "python"));
    const lines = built.map(
      ({ name, columns }) => `import ${name}; print(${name}.curve(*${JSON.stringify(columns)}).tolist())`,
    );
    const output = execFileSync(python, ["-W", "error", save("main.py", lines.join("\n"))], { encoding: "utf8" });
    expectAgreement(
      output
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    );
  });

  it("in C", ({ skip }) => {
    if (!compiler) return skip("no C compiler here");
    const calls = built.flatMap(({ name, points }) => [
      ...points.map((point) => `printf("%.17g ", ${name}(${point}));`),
      'puts("");',
    ]);
    const functions = built.map(({ name, curve }) => exportFit(curve, "c", { name }));
    const source = save(
      "main.c",
      `#include <stdio.h>\n${functions.join("")}int main(void) {\n${calls.join("\n")}\n}\n`,
    );
    execFileSync(compiler, ["-std=c99", "-Wall", "-Werror", source, "-lm", "-o", join(folder, "main")]);
    const output = execFileSync(join(folder, "main"), { encoding: "utf8" });
    expectAgreement(
      output
        .trim()
        .split("\n")
        .map((line) => line.trim().split(" ").map(Number)),
    );
  });

  it("in JavaScript, on Dates", async () => {
    const result = fit(dates, bump, "poly2", { normalize: true });
    const { curve } = await load("dates", exportFit(result, "js"));
    expect(curve(dates[7])).toBeCloseTo(result.evaluate(dates[7]), 13);
  });

  it("in JavaScript, for any nesting of operators", () => {
    const { expression } = fc.letrec<{ expression: string }>((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("x", "2", "3", "0.5"),
        tie("expression").map((inner) => `(-${inner})`),
        fc
          .tuple(tie("expression"), fc.constantFrom(..."+-*/"), tie("expression"))
          .map((parts) => `(${parts.join("")})`),
        fc.tuple(tie("expression"), fc.constantFrom("2", "-1", "3")).map(([base, power]) => `(${base}^${power})`),
      ),
    }));
    const agrees = (text: string) => {
      const curve = cfit(`a*x + ${text}`, [-2]);
      // oxlint-disable-next-line typescript/no-implied-eval
      const exported = new Function(`${exportFit(curve, "js").replace("export ", "")}; return curve`)();
      fc.pre(Number.isFinite(curve.evaluate(1.37)));
      expect(Math.abs(exported(1.37) - curve.evaluate(1.37))).toBeLessThan(
        1e-11 * (1 + Math.abs(curve.evaluate(1.37))),
      );
    };
    fc.assert(fc.property(expression, agrees), { seed: 5, numRuns: 200 });
  });
});

describe("formulas", () => {
  const curve = cfit("a*exp(-x^2/b) + c*atan2(x, 2) + log(x)", [-1.5, 2e-9, -3]);

  it("bracket what Excel would bind differently, and use its names and order of arguments", () => {
    expect(exportFit(curve, "excel")).toBe("=-1.5*EXP(-(A2^2)/2E-9)-3*ATAN2(2,A2)+LN(A2)\n");
  });

  it("give the limit at 0/0, and in Excel wherever it would divide by 0", () => {
    expect(exportFit(cfit("a*x/expm1(x)", [2]), "matlab")).toContain("fitted(x == 0) = 2;");
    expect(exportFit(cfit("a/(1 + (c/x)^2)", [2, 3]), "excel")).toBe("=IF(A2=0,0,2/(1+(3/A2)^2))\n");
    expect(exportFit(cfit("a/x", [2]), "excel")).toBe("=2/A2\n");
  });

  it("are refused where a whole region needs the limit", () => {
    expect(() => exportFit(cfit("f(u, v) = a*v*sin(u)/u", [2]), "c")).toThrow(/whole region, as at u = 0,/);
    const step = fit(u, bump, "a*exp(2000*x)/(1 + exp(2000*x))");
    expect(() => exportFit(step, "python")).toThrow(/overflows/);
  });

  it("count Excel's dates from its own epoch", () => {
    expect(exportFit(fit(dates, bump, "poly1", { timeUnit: "hours" }), "excel")).toContain("((A2-45292)*24)");
  });

  it("refuse a spline that is too long for a cell", () => {
    const x = Array.from({ length: 500 }, (_, i) => i);
    expect(() => exportFit(fit(x, x.map(Math.sin), "cubicinterp"), "excel")).toThrow(/Excel takes 8192/);
  });

  it("work element by element in MATLAB", () => {
    expect(exportFit(curve, "matlab")).toContain("fitted = a .* exp(-x .^ 2 ./ b) + c .* atan2(x, 2) + log(x);");
  });

  it("have fractions and powers of ten in LaTeX", () => {
    expect(exportFit(curve, "latex")).toContain(
      String.raw`y &= -1.5\,\exp\left(\frac{-x^{2}}{2 \times 10^{-9}}\right)`,
    );
  });
});

describe("exportFit", () => {
  it("says in the code that the curve is that of a transformed y", () => {
    const code = exportFit(cfit("poly1", [1, 2]), "python", { source: { transformY: "log(y)" } });
    expect(code).toContain("# It returns log(y)");
  });

  it.each(["js", "python", "matlab", "c", "excel", "latex", "script"] as const)(
    "keeps a column's name inert in %s",
    (language) => {
      const name = '</script>\nboom(); "\\';
      const code = exportFit(fit({ [name]: u, "=1+1": bump }, u.map(Math.exp), "poly11"), language);
      expect(code).not.toMatch(/<\/script|^\s*boom|=1\+1(?!")/m);
    },
  );

  it("writes a plugin's model from its formula, and says so when it has none", () => {
    const line = {
      apiVersion: 1,
      name: "slope",
      coefficients: ["m"],
      evaluate: ([x]: readonly Float64Array[], [m]: Float64Array, out: Float64Array) =>
        out.set(x.map((value) => m * value)),
    } as const;
    expect(exportFit(cfit(defineModel({ ...line, formula: "m*x" }), [2]), "excel")).toBe("=2*A2\n");
    expect(() => exportFit(cfit(defineModel(line), [2]), "js")).toThrow(/has no formula/);
  });

  it("suggests the nearest language, and asks for a saved fit to be loaded", () => {
    const result = fit(u, bump, "poly1");
    expect(() => exportFit(result, "pyton" as never)).toThrow(/Did you mean "python"/);
    expect(() => exportFit(result.toJSON() as never, "js")).toThrow(/loadFit/);
  });
});
