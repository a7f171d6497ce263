import { CurvesmithError } from "@curvesmith/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { problemOf, readTable } from "../src/index.js";
import { matTypes, matVersion4, matWriter, sheetRows, workbook } from "./binary-files.js";
import { bytesOf, refusal, seeded, series } from "./helpers.js";

const [x, y] = [
  [1, 2, 3],
  [5, 6, 8],
];
const plain = sheetRows([
  ["x", "y"],
  [1, 5],
  [2, 6],
  [3, 8],
]);
const mat = matWriter(true);

describe("xlsx", () => {
  it("reads a table under a title, away from the corner, with units, numbers as text and a total", async () => {
    const shift = '<c r="B1" s="1"/>';
    const rows = [
      ["Title"],
      [],
      [shift, '<c t="s"><v>0</v></c>', "y"],
      [shift, "s", "mV"],
      [shift, 1, "5"],
      [shift, 2, '<c s="3"><f>1+5</f><v>6</v></c>'],
      [shift, 3, 8],
      [shift, "Total", 19],
    ];
    const bytes = workbook({ Data: sheetRows(rows) });
    const table = await readTable(bytes);
    expect(await series(bytes)).toEqual([x, y]);
    expect(table.columns.map(({ name, unit }) => [name, unit])).toEqual([
      ["a < b", "s"],
      ["y", "mV"],
    ]);
    expect(table.warnings[0].message).toContain("row 8");
  });

  it("reads dates from either epoch, and adds the times beside them", async () => {
    const rows = (serial: number) => sheetRows([[`<c s="1"><v>${serial}</v></c>`, '<c s="2"><v>0.75</v></c>', 1]]);
    const evening = [[Date.UTC(2021, 2, 14, 18)], [1]];
    expect(await series(workbook({ a: rows(44_269) }))).toEqual(evening);
    expect(await series(workbook({ a: rows(42_807) }, '<workbookPr date1904="1"/>'))).toEqual(evening);
  });

  it("passes over a cover sheet, tells of other sheets, and finds one by name or number", async () => {
    const bytes = workbook({
      Cover: sheetRows([["Report", 2021]]),
      First: plain,
      Second: sheetRows([
        [1, 0],
        [2, 0],
        [3, 0],
      ]),
    });
    const table = await readTable(bytes);
    expect([table.sheet, table.warnings[0].message]).toEqual(["First", expect.stringContaining('"Second", use sheet')]);
    for (const sheet of ["second", 3, "3"]) expect((await readTable(bytes, { sheet })).sheet).toBe("Second");
    expect(problemOf(await refusal(bytes, { sheet: "Frist" }))?.choices).toEqual(["Cover", "First", "Second"]);
  });

  it("reads namespace prefixes and CDATA, and leaves out a phonetic guide", async () => {
    const name = '<x:c t="inlineStr"><x:is><x:t><![CDATA[a<b]]></x:t><x:rPh><x:t>c</x:t></x:rPh></x:is></x:c>';
    const table = await readTable(workbook({ a: sheetRows([[name], [1], [2]]) }));
    expect(table.columns[0].name).toBe("a<b");
  });

  it("refuses a row past 16 MiB, and XML that is not well formed", async () => {
    const long = workbook({ a: sheetRows([[1, "a".repeat(18 << 20)]]) });
    expect((await refusal(long)).code).toBe("too-large");
    expect((await refusal(workbook({ a: "<row><c></row>" }))).message).toContain("not well formed");
  });

  it("says when formulas have no saved values", async () => {
    const rows = x.map((value) => [value, `<c><f>A${value}*2</f><v></v></c>`, 9]);
    expect((await refusal(workbook({ a: sheetRows([["x", "y", "z"], ...rows]) }))).message).toContain(
      "formula with no saved value",
    );
  });

  it.each<[string, number, number, string?]>([
    ["0 Hz", 2, 2],
    ["#,##0.0 days", 2, 2],
    ["General\\ \\s", 2, 2],
    ['0"%"', 2, 2],
    ["[Red]0.00E+00", 2, 2],
    ["0.0%", 0.07, 7, "%"],
    ["dd:hh:mm:ss", 61.5, 61.5 * 86_400, "s"],
    ['d "days" h:mm', 2, 172_800, "s"],
    ["[h]:mm", 20_000, 20_000 * 86_400, "s"],
    ["mm:ss.00", 0.001, 86.4, "s"],
    ["[$-409]mmm\\-yy;@", 44_256, Date.UTC(2021, 2, 1)],
    ["d/m h:mm AM/PM", 44_256.5, Date.UTC(2021, 2, 1, 12)],
  ])("follows the format %s", async (format, stored, value, unit) => {
    const [column] = (await readTable(workbook({ a: sheetRows([[`<c s="4"><v>${stored}</v></c>`]]) }, "", format)))
      .columns;
    expect([column.values[0], column.unit]).toEqual([value, unit]);
  });

  it("gives a merged cell to all its rows, and asks whether hidden rows count", async () => {
    const rows = sheetRows([
      ["x", "y"],
      [1, 5],
      ["<c/>", 6],
      [3, 8],
    ]).replace("<row><c><v>1", '<row hidden="1"><c><v>1');
    const bytes = workbook({ a: `${rows}<mergeCell ref="A2:A3"/>`, b: "" });
    expect((await refusal(bytes)).problem).toMatchObject({ option: "hiddenRows", choices: ["include", "exclude"] });
    expect(await series(bytes, { hiddenRows: "include" })).toEqual([[1, 1, 3], y]);
    expect((await series(bytes, { hiddenRows: "exclude" }))[0]).toEqual([1, 3]);
  });

  it("tells the 0 that a program saves for a formula from one that was calculated", async () => {
    const sheets = { a: sheetRows([["x", "y"], ...x.map((value) => [value, "<c><f>B9</f><v>0</v></c>"])]) };
    expect((await refusal(workbook(sheets, '<calcPr fullCalcOnLoad="1"/>'))).message).toContain("formula");
    expect((await series(workbook(sheets)))[1]).toEqual([0, 0, 0]);
  });

  it("reads the sheet that was open, and passes over any number of sheets of settings", async () => {
    const settings = sheetRows([
      ["gain", 1],
      ["rate", 2],
      ["runs", 3],
    ]);
    const sheets = {
      ...Object.fromEntries(Array.from({ length: 60 }, (_, k) => [`s${k}`, settings])),
      First: plain,
      Open: plain,
    };
    expect((await readTable(workbook(sheets))).sheet).toBe("First");
    expect((await readTable(workbook(sheets, '<workbookView activeTab="61"/>', "0", "other.xml"))).sheet).toBe("Open");
  });

  it("refuses a part that says it is huge, and one that is larger than it says", async () => {
    const withSize = (size: number) => {
      const bytes = Buffer.from(workbook({ a: plain }));
      bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
      return bytes;
    };
    expect((await refusal(withSize(500_000_000))).code).toBe("too-large");
    expect((await refusal(withSize(10))).message).toContain("larger than it says");
  });
});

describe("MAT-files", () => {
  it.each([true, false])(
    "reads every numeric class, plain and compressed (little-endian: %s)",
    async (littleEndian) => {
      const { file, vector, compressed } = matWriter(littleEndian);
      for (const type of matTypes)
        expect(await series(file(compressed(vector("x", x, type)), vector("y", y, type)))).toEqual([x, y]);
    },
  );

  it("reads a tall or a wide matrix, and the fields of a struct", async () => {
    const tall = mat.array("A", 6, [3, 2], [mat.numbers("Uint8", [...x, ...y])]);
    const wide = mat.array("A", 6, [2, 3], [mat.numbers("Float64", [1, 5, 2, 6, 3, 8])]);
    const struct = mat.struct("s", { rate: mat.vector("", [50]), x: mat.vector("", x), y: mat.vector("", y) });
    for (const variable of [tall, wide, struct]) expect(await series(mat.file(variable))).toEqual([x, y]);
  });

  it("gives the two parts of complex values as columns", async () => {
    const bytes = mat.file(mat.array("z", 0x806, [3, 1], [mat.numbers("Float64", x), mat.numbers("Float64", y)]));
    expect(await series(bytes)).toEqual([x, y]);
    expect((await readTable(bytes)).columns.map(({ name }) => name)).toEqual(["z_re", "z_im"]);
  });

  it("asks which variable to read when no two are of one length", async () => {
    const bytes = mat.file(mat.vector("x", [1, 2, 3, 4]), mat.vector("y", y));
    expect((await refusal(bytes)).message).toMatch(/x \(4 values\), y \(3 values\).*sheet/);
    expect(await series(bytes, { sheet: "y" })).toEqual([x, y]);
  });

  it.each([true, false])("reads version 4 (little-endian: %s)", async (littleEndian) => {
    for (const type of ["Float64", "Int16"] as const)
      expect(await series(matVersion4(littleEndian, { x, y }, type))).toEqual([x, y]);
  });

  it("unpacks only the variables that it needs, and finds them by the columns asked for", async () => {
    const start = mat.array("A", 6, [9000, 9000], []).subarray(8);
    const buffer = mat.compressed(Buffer.concat([mat.packed("Uint32", [14, 648_000_000]), start, Buffer.alloc(1000)]));
    const bytes = mat.file(
      buffer,
      ...Object.entries({ u: [...y, 1], v: [...x, 1], x, y }).map(([name, values]) =>
        mat.compressed(mat.vector(name, values)),
      ),
    );
    expect((await readTable(bytes)).sheet).toBe("u, v");
    expect(await series(bytes, { columns: ["x", "y"] })).toEqual([x, y]);
    expect((await refusal(bytes, { columns: ["x", "v"] })).message).toContain('"x" has 3 values and "v" has 4');
  });

  it("refuses a small file that would unpack to a huge one", async () => {
    const start = mat.array("A", 6, [250_000_000, 1], []).subarray(8);
    const bomb = mat.compressed(
      Buffer.concat([mat.packed("Uint32", [14, 2_000_000_000]), start, Buffer.alloc(100_000)]),
    );
    for (const columns of [undefined, ["A"]])
      expect((await refusal(mat.file(bomb), { columns })).code).toBe("too-large");
  });
});

it.each([
  [bytesOf("MATLAB 7.3 MAT-file, Platform: GLNXA64"), "'-v7'"],
  [bytesOf('<?xml version="1.0"?>\n<GraphPadPrismFile>'), "Prism"],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), "Save it as .xlsx"],
  [Uint8Array.from({ length: 600 }, (_, i) => (i * i) % 251), "not a table"],
])("says how to save a format that it cannot read, case %#", async (bytes, advice) => {
  expect((await refusal(bytes)).message).toContain(advice);
});

it("answers any sheet with a table or a CurvesmithError", async () => {
  const cell = fc.constantFrom<string | number>(
    0,
    1,
    2.5,
    -9999,
    "x",
    "Total",
    "<c/>",
    '<c s="4"><v>0.5</v></c>',
    '<c s="4"><v>1e999</v></c>',
    "<c><f>A1</f><v>0</v></c>",
  );
  const range = fc.constantFrom("A1:A3", "B2:C9", "A0:A99999999999", "ZZ3", "", "A3:A1");
  const format = fc.string({ unit: fc.constantFrom(...'dhmsy0#%[]";\\:. '), maxLength: 8 });
  const sheet = fc.tuple(
    fc.array(fc.array(cell, { maxLength: 5 }), { maxLength: 7 }),
    fc.array(range, { maxLength: 3 }),
    format,
  );
  await fc.assert(
    fc.asyncProperty(sheet, async ([rows, ranges, code]) => {
      const xml =
        sheetRows(rows).replace("</row><row>", '</row><row hidden="1">') +
        ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join("");
      const bytes = workbook({ a: xml }, '<calcPr fullCalcOnLoad="1"/>', code);
      const outcome = await series(bytes, { hiddenRows: "exclude" }).catch((error: unknown) => error);
      if (!(outcome instanceof CurvesmithError)) expect(outcome).toEqual(expect.any(Array));
    }),
    { ...seeded, numRuns: 300 },
  );
});

it("answers any change to a version 4 MAT-file with a table or a CurvesmithError", async () => {
  const bytes = matVersion4(true, { x, y });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 3 }),
      fc.nat(30),
      async (changes, cut) => {
        const changed = Uint8Array.from(bytes);
        for (const [at, byte] of changes) changed[at] = byte;
        const outcome = await series(changed.subarray(0, bytes.length - (cut % 3 ? 0 : cut))).catch(
          (error: unknown) => error,
        );
        return outcome instanceof CurvesmithError || Array.isArray(outcome);
      },
    ),
    { ...seeded, numRuns: 500 },
  );
});

describe("damaged files", () => {
  const struct = mat.struct("s", { x: mat.vector("", x), y: mat.vector("", y) });
  const files = {
    xlsx: workbook({ a: plain }),
    "compressed MAT": mat.file(mat.compressed(struct)),
    MAT: mat.file(struct),
  };

  it.each(Object.entries(files))("every truncation of %s is bad-file", async (_, bytes) => {
    for (let length = 20; length < bytes.length; length++)
      expect((await refusal(bytes.subarray(0, length))).code).toBe("bad-file");
  });

  it.each(Object.entries(files))("changed bytes in %s never crash, nor get past a checksum", async (kind, bytes) => {
    const change = fc.tuple(
      fc.integer({ min: kind === "xlsx" ? 4 : 126, max: bytes.length - 1 }),
      fc.integer({ min: 0, max: 255 }),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 3 }), async (changes) => {
        const changed = Uint8Array.from(bytes);
        for (const [at, byte] of changes) changed[at] = byte;
        const outcome = await series(changed).catch((error: unknown) => error);
        if (outcome instanceof CurvesmithError) expect(["bad-file", "too-large"]).toContain(outcome.code);
        else expect(outcome).toEqual(kind === "MAT" ? expect.any(Array) : [x, y]);
      }),
      { ...seeded, numRuns: 1000 },
    );
  });
});
