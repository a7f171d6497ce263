import {
  coefficientTable,
  emptyJob,
  type Job,
  type JobColumn,
  type JobFit,
  loadProject,
  resultTables,
} from "@curvesmith/jobs";
import { fit, runProject } from "@curvesmith/toolbox";
import { expect, it } from "vitest";
import { renderReport, runTables, tableMarkup, tablesMarkup } from "../src/report/index.js";

const numbers = (name: string, values: readonly number[]): JobColumn => ({
  name,
  kind: "number",
  values: Float64Array.from(values),
});
const t = Array.from({ length: 24 }, (_, i) => i + 1);
const y = t.map((at) => 8 * Math.exp(-at / 5) + 1 + 0.1 * Math.sin(at * at));

function jobOf(model: JobFit["model"], more: Partial<Job> = {}, [xName, yName] = ["time (h)", "conc [mg/L]"]): Job {
  const columns = [numbers(xName, t), numbers(yName, y), numbers("private", t)];
  return {
    ...emptyJob,
    data: [{ name: "Data", columns, x: xName, y: yName }],
    fits: [{ name: "Fit", data: "Data", model }],
    ...more,
  };
}
const textOf = (page: string) => page.replace(/<(script|style)[^]*?<\/\1>|<[^>]*>/g, "").replaceAll("&#34;", '"');

it.each([
  ["a*exp(-k*x) + c", { a: "mg/L", c: "mg/L", k: "1/h" }],
  ["poly2", { p1: "(mg/L)/h²", p2: "(mg/L)/h", p3: "mg/L" }],
  ["a*(x - 3)^2 + b", { a: "(mg/L)/h²", b: "mg/L" }],
  ["a/(1 + (x/c)^n)", { a: "mg/L", c: "h" }],
  ["a*x^b", {}],
  ["a*(x + x^2)", {}],
  ["A' = -k*A; A(0) = a; y = A + c", { a: "mg/L", c: "mg/L", k: "1/h" }],
  ["A' = -k*A; A(0) = 100; y = A/V", { k: "1/h" }],
])("finds the units of %s from the headers", (model, units) => {
  const columns = resultTables(runProject(jobOf(model)).fits[0])[0].read();
  const found = Array.from(columns.find(({ name }) => name === "unit")!.values, (unit, k) => [
    columns[0].values[k],
    unit,
  ]);
  expect(Object.fromEntries(found.filter(([, unit]) => unit))).toEqual(units);
});

it("holds a job that gives the same page, with only the columns that it used", () => {
  const page = renderReport(runProject(jobOf("decay1")));
  expect(page).not.toContain("private");
  expect(renderReport(runProject(loadProject(page)))).toBe(page);
});

it("typesets definitions, conditions and derivatives under their own names", () => {
  const page = renderReport(runProject(jobOf("rate = 1/tau; A' = -rate*A; A(0) = a; y = if(x < 90, A + сдвиг, 0)")));
  const math = textOf(/<div class="equation">[^]*?<\/div>/.exec(page)![0]).replace(/[^\p{L}\p{N}=−]/gu, "");
  expect(math.normalize("NFKC")).toBe("rate=1τdAdx=−rateAA0=ay=Aсдвигifxlt900otherwise");
});

it("says which rows were left out, what the steps did, and how the bounds were found", () => {
  const text = textOf(
    renderReport(
      runProject(
        jobOf("poly1", {
          steps: [{ kind: "transform", name: "Log", source: "Data", y: "log(y)" }],
          rules: [{ name: "Early", domain: [null, 22] }],
          fits: [{ name: "Fit", data: "Log", model: "poly1", rule: "Early", options: { upper: { p1: 0 } } }],
          questions: [{ kind: "intervals", method: "profile" }],
        }),
      ),
    ),
  );
  for (const part of [
    "22 fitted, of 24",
    "(rows 23, 24)",
    "replaced by log(y)",
    "x above 22",
    "p1 ≤ 0",
    "95% profile bounds",
    "(profile intervals)",
  ])
    expect(text).toContain(part);
});

const hostile = '</script><img src=x onerror="a()"><!-- |*\\input{f}$%&_#';

it("keeps users' text as text, and loads nothing", () => {
  const job = jobOf("poly1", { figure: { title: hostile } }, [`x (${hostile})`, `y ${hostile}`]);
  const labels: JobColumn = {
    name: hostile,
    kind: "text",
    values: Float64Array.from(t, (i) => i % 2),
    labels: [hostile, "b"],
  };
  const run = runProject({
    ...job,
    data: [{ ...job.data[0], columns: [...job.data[0].columns!, labels] }],
    steps: [{ kind: "group", name: "Groups", source: "Data", by: hostile }],
    fits: [{ name: hostile, data: "Groups", model: "poly1", compare: ["p1"] }, job.fits[0]],
  });
  const page = renderReport(run);
  expect(page.match(/<(?:\/?script|img|!--|link)/g)).toEqual(["<!--", "<script", "</script"]);
  expect(page).not.toMatch(/<[^>]*\s(?:src|href)=|url\((?!#)|@import/);
  expect(loadProject(page).figure.title).toBe(hostile);
  const [markdown, latex] = (["markdown", "latex"] as const).map((language) =>
    [...tablesMarkup(runTables(run).slice(1), language)].slice(1).join(""),
  );
  expect(markdown).toContain(String.raw`\</script\>\<img src=x onerror="a()"\>\<\!-- \|\*\\input{f}\$%\&\_\#`);
  expect(latex).toContain(String.raw`$|${"$"}{*}\textbackslash{}input\{f\}\$\%\&\_\#`);
  expect(latex).not.toContain("\\input");
});

it("names the file of a large data set in place of its rows", () => {
  const x = Array.from({ length: 130_000 }, (_, i) => i);
  const columns = [
    numbers("x", x),
    numbers(
      "y",
      x.map((at) => at / 1e4 + Math.sin(at * at)),
    ),
  ];
  const run = runProject({ ...jobOf("poly1"), data: [{ name: "Data", columns, x: "x", y: "y" }] });
  const page = renderReport({ ...run, job: { ...run.job, data: [{ ...run.job.data[0], file: "big.csv" }] } });
  expect(page.length).toBeLessThan(1e6);
  expect(loadProject(page).data[0]).toMatchObject({ file: "big.csv", x: "x", y: "y" });
});

it.each([
  [1, "1.99 (1.80, 2.18) | 0.060", "$1.99$ $(1.80, 2.18)$"],
  [1000, "1990 (1800, 2180) | 60", "$1990$ $(1800, 2180)$"],
  [1e-9, "1.99e-9 (1.80e-9, 2.18e-9) | 6.0e-11", "$1.99 \\times 10^{-9}$"],
])("rounds a table by its uncertainty, at a scale of %d", (scale, markdown, latex) => {
  const table = coefficientTable(
    fit(
      [1, 2, 3, 4, 5],
      [2.1, 3.9, 6.2, 7.8, 10.1].map((value) => value * scale),
      "poly1",
    ),
  );
  expect(tableMarkup(table, "markdown")).toContain(markdown);
  expect(tableMarkup(table, "latex")).toContain(latex);
});
