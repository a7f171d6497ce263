import { CurvesmithError } from "@curvesmith/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTable, type ReadOptions } from "../src/index.js";
import { refusal, seeded, series } from "./helpers.js";

const trace = [
  [-0.2, -0.1, 0, 0.1],
  [1.5, 2.5, 4, 3],
];
const rows = (row: (x: number, y: number, i: number) => string) =>
  trace[0].map((x, i) => `${row(x, trace[1][i], i)}\n`).join("");
const columnsOf = async (text: string, options?: ReadOptions) =>
  (await readTable(text, options)).columns.map(({ name, unit, values }) => [name, unit, ...values]);

const settings = ["Record Length,4,Points", "Sample Interval,0.1,s", "Source,CH1,", ",,"];
const lvmTop = "LabVIEW Measurement\t\nSeparator\tTab\n***End_of_Header***\t\n\n";
const segment = (start: string, data: string) =>
  `Channels\t1\t\nY_Unit_Label\tVolts\t\nX_Dimension\tTime\t\nX0\t${start}\t\nDelta_X\t0.1\t\n***End_of_Header***\t\t\nX_Value\tForce\tComment\n${data}`;
const lvm =
  lvmTop +
  segment(
    "-2.0E-1",
    rows((_, y) => `\t${y}`),
  );
const jcamp = (records: string) => `##TITLE=test\n##JCAMP-DX=5.01 $$ remark\n${records}\n##END=\n`;
const spectrum = jcamp(
  "##XFACTOR=0.1\n##YFACTOR=0.5\n##FIRSTX=-0.2\n##LASTX=0.1\n##NPOINTS=4\n##XYDATA=(X++(Y..Y))\n-2CK\n-1ELk\n1F",
);

it.each([
  [
    "Rigol, with a sequence",
    `X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-2.0e-01,1.0e-01\n${rows((_, y, i) => `${i},${y},0,`)}`,
  ],
  [
    "Rigol, from a later sample",
    `X,CH1,Start,Increment,\nSequence,Volt,-1.2,0.1\n${rows((_, y, i) => `${i + 10},${y},`)}`,
  ],
  ["Rigol, with no x", `CH1,Start,Increment,\nVolt,-0.2,0.1\n${rows((_, y) => `${y},`)}`],
  ["Rigol, with t0 in the header", `CH1(V),CH2(V),t0 = -0.2s, tInc = 0.1,\n${rows((_, y) => `${y},0,,`)}`],
  ["Rigol, with t0 and times", `Time(s),CH1(V),t0 =-0.2, tInc = 0.1\n${rows((x, y) => `${x},${y}`)}`],
  ["a start and an increment above one column", `Start,-0.2\nIncrement,0.1\nVolts\n${rows((_, y) => `${y}`)}`],
  ["Tektronix, with settings beside", rows((x, y, i) => `${settings[i]},  ${x},  ${y},`)],
  ["Tektronix, with settings to the last row", rows((x, y, i) => `Setting ${i},7,,${x},${y}`)],
  ["Tektronix, with two channels", rows((x, y, i) => `${settings[i]},${x},${y},,${settings[i]},${x},0`)],
  [
    "Tektronix, with settings above",
    `Model,MSO54\nSample Interval,0.1\nRecord Length,4\n,\nTIME,CH1\n${rows((x, y) => `${x},${y}`)}`,
  ],
  ["LabVIEW, with no x", lvm],
  ["LabVIEW, with decimal commas", lvm.replaceAll(".", ",")],
  ["LabVIEW, with commas between", lvm.replaceAll("\t", ",")],
  [
    "LabVIEW, with x and a comment",
    lvmTop +
      segment(
        "0",
        rows((x, y, i) => `${x}\t${y}${i ? "" : "\tbegin"}`),
      ),
  ],
  [
    "LabVIEW, in segments that go on",
    `${lvmTop}${segment("-0.2", "\t1.5\n\t2.5\n")}\n***Start_Special***\n7\t8\n***End_Special***\n${segment("0", "\t4\n\t3\n")}`,
  ],
  ["JCAMP-DX, in differences", spectrum],
  ["JCAMP-DX, in free form", jcamp("##FIRSTX=-0.2\n##DELTAX=0.1\n##XYDATA=(X++(Y..Y))\n-0.2 1.5E+00,0.25E1\n0+4+3")],
  ["JCAMP-DX, in pairs", jcamp("##Y_FACTOR=0.5\n##PEAK TABLE=(XY..XY)\n-0.2,3; -0.1,5\n0, 8 0.1, 6")],
])("reads %s", async (_, text) => {
  expect(await series(text)).toEqual(trace);
  expect(await series(text.replaceAll("\n", "\r\n"))).toEqual(trace);
});

it("names Rigol's channels from the row above its units", async () => {
  expect(await columnsOf("X,CH2,Start,Increment,\nSequence,Volt,1,0.5\n0,7,\n1,8,\n")).toEqual([
    ["X", "s", 1, 1.5],
    ["CH2", "Volt", 7, 8],
  ]);
});

describe("LabVIEW", () => {
  it("gives a channel of another rate its own x", async () => {
    const text = `${lvmTop}Channels\t2\nY_Unit_Label\tV\tA\nX0\t0\t1\nDelta_X\t1\t2\nX_Value\ta\\2Cb\tc\tComment\n\t5\t6\n\t7\t8\n`;
    expect(await columnsOf(text)).toEqual([
      ["X_Value", undefined, 0, 1],
      ["a,b", "V", 5, 7],
      ["X_Value (3)", undefined, 1, 3],
      ["c", "A", 6, 8],
    ]);
  });

  it("takes segments that start again as blocks", async () => {
    const text = lvm + segment("-0.2", "\t8\n\t9\n");
    expect((await refusal(text)).problem.option).toBe("block");
    expect((await series(text, { block: 2 }))[1]).toEqual([8, 9]);
  });
});

describe("JCAMP-DX", () => {
  it("reads the pages of NTUPLES as columns", async () => {
    const page = (symbol: string, data: string) =>
      `##PAGE=N=1\n##DATA TABLE= (X++(${symbol}..${symbol})), XYDATA\n${data}\n`;
    const head =
      "##NTUPLES=FID\n##VAR_NAME=TIME,REAL,IMAG\n##SYMBOL=X,R,I\n##VAR_DIM=2,2,2\n##UNITS=S,,\n##FIRST=0,,\n##LAST=4,,\n##FACTOR=1,2,3\n";
    expect(await columnsOf(jcamp(head + page("R", "0AB") + page("I", "0ab")))).toEqual([
      ["TIME", "S", 0, 4],
      ["REAL", undefined, 2, 4],
      ["IMAG", undefined, -3, -6],
    ]);
  });

  it("takes linked spectra as blocks", async () => {
    const text = jcamp(`##BLOCKS=2\n${spectrum}${jcamp("##XYPOINTS=(XY..XY)\n7,8 9,10")}`);
    expect((await refusal(text)).problem.option).toBe("block");
    expect((await series(text, { block: 2 }))[1]).toEqual([8, 10]);
  });

  it.each([
    ["-1ELk", "-1FLk", /Line 10: the check value/],
    ["NPOINTS=4", "NPOINTS=5", /4 points.*declares 5/],
    ["CK", "CKs99999999999", /more points/],
  ])("refuses %s changed to %s", async (good, bad, message) => {
    expect((await refusal(spectrum.replace(good, bad))).message).toMatch(message);
  });

  it("unpacks any values from differences and repeats", async () => {
    const lettered = (value: number, up: string, down: string) =>
      (value < 0 ? down : up)[+String(Math.abs(value))[0]] + String(Math.abs(value)).slice(1);
    function line(values: number[], x: number): string {
      const steps = values.slice(1).map((value, i) => `${lettered(value - values[i], "%JKLMNOPQR", "%jklmnopqr")} `);
      const packed = steps
        .join("")
        .replace(/(\S+ )\1+/g, (run, step: string) => step + lettered(run.length / step.length, " STUVWXYZs", ""));
      return x + lettered(values[0], "@ABCDEFGHI", "@abcdefghi") + packed.replaceAll(" ", "");
    }
    const value = fc.oneof(fc.integer({ min: -50_000, max: 50_000 }), fc.constant(0), fc.constant(0), fc.constant(55));
    await fc.assert(
      fc.asyncProperty(
        fc.array(value, { minLength: 2, maxLength: 60, size: "max" }),
        fc.integer({ min: 1, max: 25 }),
        async (ys, width) => {
          const lines = ys.flatMap((_, i) =>
            i % width || i === ys.length - 1 ? [] : line(ys.slice(i, i + width + 1), i),
          );
          const text = jcamp(
            `##FIRSTX=0\n##LASTX=${ys.length - 1}\n##NPOINTS=${ys.length}\n##XYDATA=(X++(Y..Y))\n${lines.join("\n")}`,
          );
          expect(await series(text, { keepFill: true })).toEqual([ys.map((_, i) => i), ys]);
        },
      ),
      seeded,
    );
  });
});

it.each([
  ["LabVIEW", lvm + segment("0", "1\t8\n2\t9\n")],
  ["JCAMP-DX", spectrum + jcamp("##XYPOINTS=(XY..XY)\n7,8 9,10")],
  ["Rigol", "X,CH1,Start,Increment,\nSequence,Volt,-1,0.5\n0,1,\n1,2,\n2,4,\n"],
  ["a typed table", 'g,t,y\nA,23:30,5\n",00:10,-999\nMean,,6\n\n\ng,u,v\nB,3. Mai 21,1+2i\nB,Jan-22,7\n'],
])("answers any damage to %s with a table or a CurvesmithError", async (_, text) => {
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(12),
    fc.constantFrom("", ...'\n\t,"#=-9EsJ?', "\n\n\n", "1e999", "X_Value\n"),
  );
  const options = fc.record(
    { block: fc.constantFrom(1, 2, "all" as const), transpose: fc.boolean(), header: fc.boolean() },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), options, async (edits, given) => {
      const damaged = edits.reduce(
        (whole, [at, cut, added]) => whole.slice(0, at) + added + whole.slice(at + cut),
        text,
      );
      const table = await readTable(damaged, given).catch((error: unknown) => {
        if (!(error instanceof CurvesmithError)) throw error;
      });
      return !table || table.columns.every(({ values }) => values.length === table.rowCount);
    }),
    { ...seeded, numRuns: 400 },
  );
});
