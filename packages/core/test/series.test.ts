import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cleanSeries, excludeData, limits, readColumn, type RowOptions } from "../src/index.js";

const clean = (x: unknown, y: unknown, options: RowOptions = {}, variables = ["x"]) =>
  cleanSeries(x, y, variables, options);
const failure = (code: string, words: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

describe("a column", () => {
  it("keeps each finite value, marks the rest as missing, and finds the range", () => {
    const missing = fc.constantFrom(null, NaN, Infinity, -Infinity);
    const value = fc.oneof({ arbitrary: fc.double(), weight: 60 }, { arbitrary: missing, weight: 1 });
    fc.assert(
      fc.property(fc.array(value, { size: "large" }), fc.boolean(), fc.nat(120), (drawn, typed, sorted) => {
        const values = [...drawn.slice(0, sorted).sort((a, b) => a! - b!), ...drawn.slice(sorted)];
        const source = typed ? Float64Array.from(values, (value) => value ?? NaN) : values;
        const column = readColumn(source, "y");
        const finite = values.filter((value): value is number => Number.isFinite(value));
        expect([...column.values]).toEqual(values.map((value) => (Number.isFinite(value) ? value : NaN)));
        expect(column.values).not.toBe(source);
        expect(column.complete).toBe(finite.length === values.length);
        if (finite.length)
          expect([column.min + 0, column.max + 0]).toEqual([Math.min(...finite) + 0, Math.max(...finite) + 0]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.each([[new Int16Array([1, 2])], [new Float32Array([1, 2])], [new BigInt64Array([1n, 2n])]])(
    "reads %o",
    (source) => {
      expect([...readColumn(source, "y").values]).toEqual([1, 2]);
    },
  );

  it.each([
    [[1, "2"], 'y[1] is "2"'],
    [[true], "y[0] is true"],
    [[[1, 2]], "flat column"],
    [[new Date(0)], "y[0] is a Date"],
    ["123", "must be an array"],
    [undefined, "it is undefined"],
    [new Set([1]), "must be an array"],
  ])("refuses %o and names the place", (source, words) => {
    expect(() => readColumn(source, "y")).toThrow(failure("bad-data", words));
  });

  it("refuses too many rows", () => {
    expect(() => readColumn(new Array(limits.rows + 1), "y")).toThrow(failure("too-large", String(limits.rows)));
  });
});

describe("a series", () => {
  it("uses the rows that are complete, not excluded and of positive weight", () => {
    const series = clean([0, 1, null, 3, 4, 5, 6], [0, Infinity, 2, 3, 4, 5, 6], {
      weights: [1, 1, 1, 2, 0, 3, NaN],
      exclude: { indices: [0] },
    });
    expect([...series.indices!]).toEqual([3, 5]);
    expect([...series.rows.weights!]).toEqual([2, 3]);
    expect(series.ranges).toEqual([[3, 5]]);
    expect(series.warnings).toEqual([failure("rows-dropped", "3 rows of 7")]);
  });

  it("turns sigma into weights, also one sigma for all rows", () => {
    expect([...clean([1, 2], [1, 2], { sigma: [0.5, 2] }).rows.weights!]).toEqual([4, 0.25]);
    expect([...clean([1, 2], [1, 2], { sigma: 0.5 }).rows.weights!]).toEqual([4, 4]);
  });

  it("counts dates from the earliest, in the time unit", () => {
    const x = [new Date("2024-01-02"), new Date(NaN), new Date("2024-01-01"), null];
    const series = clean(x, [1, 2, 3, 4], { timeUnit: "hours" });
    expect([...series.data.x[0]]).toEqual([24, NaN, 0, NaN]);
    expect(series.times).toEqual([{ origin: Date.UTC(2024, 0, 1), unit: "hours" }]);
  });

  it("finds predictors by name, or else in order", () => {
    expect(clean({ v: [1], extra: [2], u: [3] }, [0], {}, ["u", "v"]).ranges.flat()).toEqual([3, 3, 1, 1]);
    expect(clean({ heat: [1], load: [3] }, [0], {}, ["u", "v"]).names).toEqual(["heat", "load"]);
    expect(() => clean({ v: [1], w: [3] }, [0], {}, ["u", "v"])).toThrow(failure("bad-data", "function of u, v"));
  });

  it.each<[object, string, string]>([
    [{ weights: [1, -1] }, "bad-option", "weights[1] is -1"],
    [{ weights: [1] }, "length-mismatch", "weights has 1"],
    [{ sigma: [1, 0] }, "bad-option", "sigma[1] is 0"],
    [{ sigma: NaN }, "bad-option", "sigma is NaN"],
    [{ sigmaX: [-1, 0] }, "bad-option", "sigmaX[0]"],
    [{ sigma: [1, 1], weights: [1, 1] }, "bad-option", "not both"],
    [{ timeUnit: "day" }, "bad-option", 'Did you mean "days"'],
    [{ exclude: [true] }, "length-mismatch", "indices"],
    [{ exclude: [0, 5] }, "bad-option", "indices"],
    [{ exclude: { indices: [2] } }, "bad-option", "from 0 to 1"],
    [{ exclude: { domian: [0, 1] } }, "bad-option", 'Did you mean "domain"'],
    [{ exclude: { domain: [1, 0] } }, "bad-option", "backwards"],
    [{ exclude: { range: [NaN, 0] } }, "bad-option", "must be numbers"],
    [{ exclude: { box: [0, 1] } }, "bad-option", "[xmin, xmax, ymin, ymax]"],
  ])("refuses %j", (options, code, words) => {
    expect(() => clean([1, 2], [1, 2], options)).toThrow(failure(code, words));
  });

  it("refuses dates mixed with numbers", () => {
    expect(() => clean([new Date(0), 5], [1, 2])).toThrow(failure("bad-data", "x[1] is a number"));
  });
});

describe("excludeData", () => {
  it("keeps rows on the edge and missing values, and marks the union of its keys", () => {
    const [x, y] = [
      [0, 1, 2, 3, NaN, 4],
      [0, 0, 9, 0, 0, 0],
    ];
    expect(excludeData(x, y, { domain: [1, 3] })).toEqual([true, false, false, false, false, true]);
    expect(excludeData(x, y, { box: [1, Infinity, 0, 5], indices: [3] })).toEqual([
      true,
      false,
      true,
      true,
      false,
      false,
    ]);
  });

  it("takes limits on dates as dates, ISO text or counts", () => {
    const x = [1, 2, 3].map((day) => new Date(Date.UTC(2024, 0, day)));
    for (const from of [x[1], "2024-01-02", 1]) {
      expect(excludeData(x, [0, 0, 0], { domain: [from, Infinity] })).toEqual([true, false, false]);
    }
  });
});
