import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { midnight } from "../src/cells/date.js";
import type { ReadOptions } from "../src/index.js";
import { refusal, seeded, series } from "./helpers.js";

const tableOf = (cells: string, header = "t") =>
  `${header}\ty\n${cells
    .split("|")
    .map((cell, i) => `${cell}\t${i + 5}\n`)
    .join("")}`;
const xOf = async (cells: string, options?: ReadOptions, header?: string) =>
  (await series(tableOf(cells, header), options))[0];
const daysOf = async (cells: string, options?: ReadOptions, header?: string) =>
  (await xOf(cells, options, header)).map((time) => new Date(time).toISOString().slice(0, 10)).join("|");

describe("dates", () => {
  it.each([
    ["Nov-99|Dec-99|Jan-00", "1999-11-01|1999-12-01|2000-01-01"],
    ["Okt-21|Nov-21|Dez-21|Mrz-22", "2021-10-01|2021-11-01|2021-12-01|2022-03-01"],
    ["30. April 2024|1. Mai 2024", "2024-04-30|2024-05-01"],
    ["mardi 1er août 2023|2 déc. 2023", "2023-08-01|2023-12-02"],
    ["5 de enero de 2020|6 de enero de 2020", "2020-01-05|2020-01-06"],
    ["3 марта 2021 г.|4 мая 2021 г.", "2021-03-03|2021-05-04"],
    ["2021. március 3.|2021. május 4.", "2021-03-03|2021-05-04"],
    ["2021年3月|2021年4月", "2021-03-01|2021-04-01"],
    ["202211|202212|202301", "2022-11-01|2022-12-01|2023-01-01"],
    ["20-Mar-45|20-Mar-55|20-Mar-75", "1945-03-20|1955-03-20|1975-03-20"],
    ["20/3/40|20/3/70|20/3/95|20/3/20", "1940-03-20|1970-03-20|1995-03-20|2020-03-20"],
  ])("%s", async (cells, days) => {
    expect(await daysOf(cells)).toBe(days);
  });

  it("are read in any language that Intl knows", async () => {
    const days = [Date.UTC(2021, 1, 14), Date.UTC(2021, 7, 3), Date.UTC(2021, 11, 25)];
    for (const language of ["fi", "pl", "el", "is", "sw"]) {
      const format = new Intl.DateTimeFormat(language, { dateStyle: "long", timeZone: "UTC" });
      expect(await xOf(days.map((day) => format.format(day)).join("|"))).toEqual(days);
    }
  }, 30_000);

  it("are not labels such as set 12", async () => {
    expect(await xOf("set 12|set 13")).toEqual([1, 2]);
  });

  it("keep their microseconds", async () => {
    const [first, second] = await xOf("14/03/2021 10:00:00.000100|14/03/2021 10:00:00.000350");
    expect(second - first).toBeCloseTo(0.25, 3);
  });

  it("in two digits come back whole from any run of under 50 years that ends by 2049", async () => {
    const years = fc.tuple(fc.integer({ min: 1950, max: 2049 }), fc.array(fc.nat(49), { maxLength: 6 }));
    await fc.assert(
      fc.asyncProperty(years, async ([last, before]) => {
        const all = [...before.map((gap) => last - gap), last];
        expect(await daysOf(all.map((year) => `5-Jul-${String(year).slice(2)}`).join("|"))).toBe(
          all.map((year) => `${year}-07-05`).join("|"),
        );
      }),
      seeded,
    );
  });
});

describe("times count in seconds", () => {
  it.each<[string, number[], string?]>([
    ["01:30.5|02:00.0", [90.5, 120]],
    ["59:59.0|59:59.5|00:00.0", [3599, 3599.5, 3600]],
    ["59:00|59:30|1:00:00", [3540, 3570, 3600]],
    ["01:30|02:00", [90, 120], "t (mm:ss)"],
    ["01:30|02:00", [5400, 7200], "t [hh:mm]"],
    ["11:30 PM|12:30 AM", [84_600, 88_200]],
    ["23:00|23:30|00:00", [82_800, 84_600, 86_400]],
    ["00:30:00|00:00:00|23:30:00", [88_200, 86_400, 84_600]],
    ["0:00:00|1:00:00|13:00:00|0:00:00", [0, 3600, 46_800, 0], "restart"],
    ["23:59:59|1.00:00:01|2:01:00:00", [86_399, 86_401, 176_400]],
    ["-00:00:30|-1 days +23:59:50|00:00:10", [-30, -10, 10]],
    ["PT0.5S|PT1H30M|P1DT2H|P1W", [0.5, 5400, 93_600, 604_800]],
  ])("%s", async (cells, seconds, header) => {
    expect(await xOf(cells, header === "restart" ? { midnight: "restart" } : {}, header)).toEqual(seconds);
  });
});

it.each<[string, keyof ReadOptions, string | number, number]>([
  ["10:30|12:30", "clock", "minutes", 750],
  ["10:30|12:30", "clock", "hours", 45_000],
  ["0:00:00|8:00:00|16:00:00|0:00:00", "midnight", "continue", 86_400],
  ["0:00:00|8:00:00|16:00:00|0:00:00", "midnight", "restart", 0],
  ["2021-03-04T10:00Z|2021-03-04 13:00", "zone", "+02:00", Date.UTC(2021, 2, 4, 11)],
  ["14/3/21 10:00 +01:00|14/3/22 13:00|15/3/22 13:00", "zone", "UTC", Date.UTC(2022, 2, 15, 13)],
  ["1-May-10|1-May-75|1-May-40|1-May-95", "firstYear", 1900, Date.UTC(1995, 4, 1)],
  ["Jan-22|Jan-23", "firstYear", 2000, Date.UTC(2023, 0, 1)],
])("%s is refused until %s is %s", async (cells, option, value, last) => {
  const dateOrder = "dmy";
  expect((await refusal(tableOf(cells), { dateOrder })).problem.option).toBe(option);
  expect((await xOf(cells, { dateOrder, [option]: value })).at(-1)).toBe(last);
});

it("counts the days of any date as the calendar of Date does", () => {
  const dates = fc.tuple(
    fc.integer({ min: 100, max: 9999 }),
    fc.integer({ min: 1, max: 12 }),
    fc.integer({ min: 1, max: 28 }),
  );
  fc.assert(
    fc.property(dates, ([year, month, day]) => midnight(year, month, day) === Date.UTC(year, month - 1, day)),
    seeded,
  );
  expect([midnight(2000, 2, 29), midnight(1900, 2, 29)]).toEqual([Date.UTC(2000, 1, 29), NaN]);
});
