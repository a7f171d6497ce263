import { fit, loadFit, smooth } from "@curvesmith/toolbox";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { plotFit, type PlotOptions, plotSmooth } from "../src/index.js";
import { pathsOf, pixelsOf, readOff, textsOf } from "./read-svg.js";

const x = Array.from({ length: 12 }, (_, i) => i + 1);
const y = x.map((at) => 40 * Math.exp(-at / 4) + 2 + 0.5 * Math.sin(at * at));
const decay = fit(x, y, "decay1");
const near = (values: ArrayLike<number>) => Array.from(values, (value) => expect.closeTo(value, 1));

describe("read against its own axes, a figure gives back", () => {
  it.each([false, true])("the data and the curve (log axes: %s)", (log) => {
    const svg = plotFit(decay, { logX: log, logY: log });
    const toData = log ? readOff(svg, Math.log, Math.exp) : readOff(svg);
    expect(pixelsOf(pathsOf(svg, "points")[0]).map(toData)).toEqual(x.map((at, i) => near([at, y[i]])));
    const curve = pixelsOf(pathsOf(svg, "line")[0]).map(toData);
    expect(curve.length).toBeGreaterThan(8);
    expect(curve.map(([, value]) => value)).toEqual(near(decay.evaluate(curve.map(([at]) => at))));
  });

  it.each<PlotOptions>([{}, { band: "functional", level: 0.99 }, { simultaneous: true }])(
    "the band of %j",
    (options) => {
      const svg = plotFit(decay, options);
      const outline = pixelsOf(pathsOf(svg, "band")[0]).map(readOff(svg));
      const { band, ...rest } = options;
      const { lower, upper } = decay.predint([1], { ...rest, interval: band as "functional" });
      expect([outline[0][1], outline.at(-1)![1]]).toEqual(near([lower[0], upper[0]]));
    },
  );

  it("error bars of one sigma", () => {
    const svg = plotFit(fit(x, y, "decay1", { sigma: 2 }));
    const ends = pixelsOf(pathsOf(svg, "error-bars")[0]).map(readOff(svg));
    expect(ends.map(([, value]) => value)).toEqual(near(y.flatMap((value) => [value - 2, value + 2])));
  });

  it("excluded points, apart from the rest", () => {
    const result = fit(x, y, "decay1", { exclude: { indices: [3] } });
    const svg = plotFit(result);
    const [used, excluded] = pathsOf(svg, "points").map(pixelsOf);
    expect([used.length, excluded.map(readOff(svg))]).toEqual([11, [near([4, y[3]])]]);
    expect(textsOf(svg)).toContain("Excluded");
    expect(textsOf(plotFit(result, { excluded: false }))).not.toContain("Excluded");
  });

  it("smoothed values", () => {
    const smoothed = smooth(y, { span: 5 });
    const svg = plotSmooth({ y, smoothed });
    const corners = pixelsOf(pathsOf(svg, "line")[0]).map(readOff(svg));
    expect(corners).toEqual(x.map((at, i) => near([at, smoothed[i]])));
  });
});

it("draws shared data once under several fits, with the residuals of each", () => {
  const svg = plotFit([decay, fit(x, y, "poly2")], { residuals: "standardized" });
  expect(pathsOf(svg, "points")).toHaveLength(3);
  expect(textsOf(svg)).toEqual(expect.arrayContaining(["Data", "decay1", "poly2", "Std. residual"]));
});

it("draws a band that does not depend on the scale of relative weights", () => {
  const [small, large] = [1, 1024].map((scale) => plotFit(fit(x, y, "poly2", { weights: x.map((at) => scale * at) })));
  expect(textsOf(small)).toContain("95% prediction band");
  expect(pathsOf(large, "band")).toEqual(pathsOf(small, "band"));
});

it("draws a saved fit without its rows", () => {
  const svg = plotFit(loadFit(decay.toJSON()));
  expect(["points", "line", "band"].map((name) => pathsOf(svg, name).length)).toEqual([0, 1, 1]);
});

it("breaks the curve at a pole", () => {
  const svg = plotFit(
    fit(
      x,
      x.map((at) => 1 / (at - 6.4)),
      "rat01",
    ),
  );
  expect(pathsOf(svg, "line")[0].match(/M/g)).toHaveLength(2);
});

it("labels dates, with each year once", () => {
  const texts = textsOf(
    plotFit(
      fit(
        x.map((month) => new Date(Date.UTC(2023, 5 + month))),
        y,
        "poly1",
      ),
    ),
  );
  expect(texts).toEqual(expect.arrayContaining(["Date", "Jul", "Jan"]));
  expect(texts.filter((text) => /^20\d\d$/.test(text))).toEqual(["2023", "2024"]);
});

it("says how many points a log axis cannot show", () => {
  expect(textsOf(plotFit(fit(x, y.with(2, -1), "poly1"), { logY: true }))).toContain("1 point ≤ 0 not shown");
});

it("breaks a long caption in two, and loses no word", () => {
  const yLabel = "Population of the United States of America (millions of people, rounded)";
  const texts = textsOf(plotFit(decay, { yLabel }));
  expect(texts).not.toContain(yLabel);
  expect(texts.join(" ")).toContain(yLabel);
});

it("keeps a million points in a small file, with a lone outlier still there", () => {
  const many = Float64Array.from({ length: 1e6 }, (_, i) => i / 1e5);
  const noisy = many.map((at, i) => (i === 500_000 ? 40 : at + Math.sin(i * i)));
  const svg = plotFit(fit(many, noisy, "poly1"));
  expect(svg.length).toBeLessThan(100_000);
  expect(pixelsOf(pathsOf(svg, "points")[0]).map(readOff(svg))).toEqual([near([5, 40])]);
});

it("refuses more fits than could be told apart", () => {
  expect(() => plotFit(Array.from({ length: 2001 }, () => decay))).toThrow(
    expect.objectContaining({ code: "too-large" }),
  );
});

describe("given sets", () => {
  const other = y.map((value) => value / 2 + 20);
  const smoothed = smooth(other, { span: 5 });
  const sets = [
    { x, y, fits: [0] },
    { x, y: other },
    { x, y: smoothed, smoothed: true },
  ];
  const data = [{ label: "May" }, { label: "June" }, { label: "Trend" }];

  it("draws those with no fit as points, and smoothed ones as lines", () => {
    const svg = plotFit(decay, { sets, data, residuals: "none" });
    const read = (d: string) => pixelsOf(d).map((pixel) => readOff(svg)(pixel)[1]);
    expect(pathsOf(svg, "points").map(read)).toEqual([near(y), near(other)]);
    expect(read(pathsOf(svg, "line")[0])).toEqual(near(smoothed));
    expect(textsOf(svg).slice(-5)).toEqual(["May", "June", "Trend", "decay1", "95% prediction band"]);
  });

  it("needs no fit, and takes dates as milliseconds", () => {
    const days = x.map((day) => Date.UTC(2024, 0, day));
    expect(textsOf(plotFit([], { sets: [{ x: days, y, dates: true }] }))).toEqual(
      expect.arrayContaining(["Date", "2024"]),
    );
  });

  it("keeps apart two sets with the same values", () => {
    const svg = plotFit([decay, decay], { sets: [0, 1].map((k) => ({ x, y, fits: [k] })), data });
    expect(textsOf(svg)).toEqual(expect.arrayContaining(["May", "June"]));
  });

  it("leaves a hidden set out of the legend, and keeps its residuals", () => {
    const svg = plotFit(decay, { sets: sets.slice(0, 1), data: { label: "May", marker: "none" } });
    expect(textsOf(svg)).not.toContain("May");
    expect(pathsOf(svg, "points")).toHaveLength(1);
  });

  it.each<[PlotOptions["sets"], string]>([
    [[{ x, y: y.slice(1) }], "sets[0].x has 12 values, and its y has 11"],
    [[{ y: y.slice(1), fits: [0] }], "A fit of sets[0] has 12 values"],
    [[{ x, y, fits: [1] }], "sets.fits is"],
    [[{ x, y, dates: true }], "Draw them apart"],
  ])("refuses bad ones (%#)", (bad, message) => {
    expect(() => plotFit(decay, { sets: bad })).toThrow(message);
  });
});

it("gives a band to just the fit that asks for one", () => {
  const fits = [decay, fit(x, y, "poly2")];
  expect(pathsOf(plotFit(fits), "band")).toHaveLength(0);
  expect(pathsOf(plotFit(fits, { curves: [{}, { band: true }] }), "band")).toHaveLength(1);
  expect(pathsOf(plotFit(fits, { level: 0.9, curves: [{ band: false }] }), "band")).toHaveLength(1);
});

it("joins rows in ascending x, whatever their order", () => {
  const shuffled = x.map((_, i) => (5 * i) % 12);
  const draw = (rows: number[]) => {
    const values = Float64Array.from(rows, (i) => y[i]);
    return pathsOf(plotSmooth({ x: rows.map((i) => x[i]), y: values, smoothed: values }), "line");
  };
  expect(draw(shuffled)).toEqual(draw([...x.keys()]));
});

it("shows a peak that is far narrower than its samples are apart", () => {
  const many = Float64Array.from({ length: 50_001 }, (_, i) => i);
  const svg = plotFit(
    fit(
      many,
      many.map((at) => Number(at === 31_234)),
      "linearinterp",
    ),
  );
  const heights = pixelsOf(pathsOf(svg, "line")[0]).map((pixel) => readOff(svg)(pixel)[1]);
  expect(Math.max(...heights)).toBeCloseTo(1, 2);
});

it("names a wrong option as data, for a front end to word", () => {
  expect(() => plotFit(decay, { data: { color: "tael" } })).toThrow(
    expect.objectContaining({ problem: expect.objectContaining({ option: "data.color" }) }),
  );
});

it("takes null for the default", () => {
  expect(plotFit(decay, { width: null, xLabel: null, curves: { color: null } } as never)).toBe(plotFit(decay));
});

it.each<[object, string]>([
  [{ xlabel: "t" }, 'Did you mean "xLabel"?'],
  [{ curves: { color: 'red" onload="x' } }, "must be a CSS colour"],
  [{ width: 5 }, "from 200 to 10000"],
  [{ logX: true, xLimits: [0, 5] }, "must be above 0"],
  [{ curves: { colour: "red" } }, 'Did you mean "curves.color"?'],
  [{ yLimits: [3, 3] }, "Move them apart"],
])("refuses %j", (options, message) => {
  expect(() => plotFit(decay, options)).toThrow(
    expect.objectContaining({ code: "bad-option", message: expect.stringContaining(message) }),
  );
});

it("no text adds markup, or a character that XML forbids", () => {
  const tagsOf = (svg: string) => new Set(svg.match(/<\/?[^\s>]*/g));
  const plain = tagsOf(plotFit(decay, { title: "A" }));
  const piece = fc.oneof(
    fc.constantFrom("</text><script>", "&", '"', "]]>", "\0", "\ud800", " "),
    fc.string({ unit: "binary" }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      const text = pieces.join("");
      const svg = plotFit(decay, { title: text, xLabel: text, yLabel: text, curves: { label: text }, band: "none" });
      expect(tagsOf(svg)).toEqual(plain);
      expect(svg).not.toMatch(/&(?!#\d+;)|(?!\n)[\p{Cc}\p{Cs}]/u);
    }),
    { seed: 5, numRuns: 40 },
  );
});

it("in any units, every point is on the page and no two ticks read alike", () => {
  const scale = fc.integer({ min: -100, max: 100 }).map((power) => 10 ** power);
  const offset = fc.constantFrom(0, -7, 1e4, 1.7e9);
  fc.assert(
    fc.property(scale, offset, scale, offset, (xScale, xOffset, yScale, yOffset) => {
      const values = Float64Array.from(y, (value) => yScale * (value + yOffset));
      const svg = plotSmooth({ x: x.map((at) => xScale * (at + xOffset)), y: values, smoothed: values });
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      expect(pixelsOf(pathsOf(svg, "points")[0])).toHaveLength(12);
      for (const [group] of svg.matchAll(/class="[xy]-ticks".*?<\/g>/g)) {
        const labels = textsOf(group);
        expect(labels.length).toBeGreaterThan(2);
        expect(new Set(labels).size).toBe(labels.length);
      }
    }),
    { seed: 5, numRuns: 200 },
  );
});
