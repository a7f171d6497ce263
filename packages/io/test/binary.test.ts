import { CurvesmithError } from "@curvesmith/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { problemOf, readTable } from "../src/index.js";
import { matTypes, matWriter, sheetRows, workbook } from "./binary-files.js";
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

  it("gives the real part of complex values, with a warning", async () => {
    const bytes = mat.file(mat.array("z", 0x806, [3, 1], [mat.numbers("Float64", y), mat.numbers("Float64", x)]));
    expect(await series(bytes)).toEqual([x, y]);
    expect((await readTable(bytes)).warnings.map((warning) => warning.code)).toEqual(["complex"]);
  });

  it("asks which variable to read when no two are of one length", async () => {
    const bytes = mat.file(mat.vector("x", [1, 2, 3, 4]), mat.vector("y", y));
    expect((await refusal(bytes)).message).toMatch(/x \(4 values\), y \(3 values\).*sheet/);
    expect(await series(bytes, { sheet: "y" })).toEqual([x, y]);
  });

  it("refuses a small file that would unpack to a huge one", async () => {
    const bomb = mat.compressed(Buffer.concat([mat.packed("Uint32", [14, 2_000_000_000]), Buffer.alloc(100_000)]));
    expect((await refusal(mat.file(bomb))).code).toBe("too-large");
  });
});

it.each([
  [bytesOf("MATLAB 7.3 MAT-file, Platform: GLNXA64"), "'-v7'"],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), "Save it as .xlsx"],
  [Uint8Array.from({ length: 600 }, (_, i) => (i * i) % 251), "not a table"],
])("says how to save a format that it cannot read, case %#", async (bytes, advice) => {
  expect((await refusal(bytes)).message).toContain(advice);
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
