import { describe, expect, it } from "vitest";
import { cellText, chooseColumns, groupRows, readTable, type ReadOptions } from "../src/index.js";
import { refusal, series } from "./helpers.js";

const clean = [
  [1, 2, 3, 4],
  [5, 7, 9.5, 12],
];
const body = "1,5\n2,7\n3,9.5\n4,12\n";
const spaced = body.replaceAll(",", " ");
const wide = body.replaceAll("\n", ",0\n");

const headersOf = async (text: string, options?: ReadOptions) =>
  (await readTable(text, options)).columns.map(({ name, unit }) => (unit ? `${name}/${unit}` : name)).join();

describe("names and units are found by the shape of the rows", () => {
  it.each([
    ["units that are in no list", `Weg,Moment\nFuß,kpm\n${body}`, "Weg/Fuß,Moment/kpm"],
    ["units with a gap", `Run 3\nload,strain,note\nkip,,\n${wide}`, "load/kip,strain,note"],
    ["a unit for the last column only", `load,strain\n,mstr\n${body}`, "load,strain/mstr"],
    ["units that are spelled out", `t,F\nSekunden,Kilopond\n${body}`, "t/Sekunden,F/Kilopond"],
    ["the unit 1", `t,ratio\ns,1\n${body}`, "t/s,ratio/1"],
    ["aligned units with a gap", `n gap\n  mm\n${spaced}`, "n,gap/mm"],
    ["a label before the names", `Data: load gap\n${spaced}`, "load,gap"],
    ["repeated units", `a,b,c\nstone,stone,hand\n${wide}`, "a/stone,b/stone,c/hand"],
    ["remarks under the units", `t,u,v\ns,mV,mV\n,Avg,Smp\n${wide}`, "t/s,u/mV,v/mV"],
    ["settings above the names", `Operator,Ann\nSample,Steel\nload,gap\n${body}`, "load,gap"],
    ["a setting above x and y", `Operator,Ann\nx,y\n${body}`, "x,y"],
    ["groups above the names", `Left,Left,Right\nload,gap,tilt\n${wide}`, "load,gap,tilt"],
    ["a label before names in a comment", `# Columns: load gap\n${spaced}`, "load,gap"],
    ["a comment divided by commas", `% load, gap\n%\n${spaced}`, "load,gap"],
    ["a comment divided by blanks", `# load gap\n# -----\n${body}`, "load,gap"],
    ["names and units in comments", `# load gap\n# [N] [mm]\n${spaced}`, "load/N,gap/mm"],
  ])("%s", async (_, text, headers) => {
    expect([await headersOf(text), await series(text)]).toEqual([headers, clean]);
  });

  it("keeps each header as it was written", async () => {
    const { columns } = await readTable("dose,A,,B,B\n1,2,3,4,5\n2,3,4,5,6\n");
    expect(columns.map(({ name, header = name }) => header)).toEqual(["dose", "A", "", "B", "B"]);
  });
});

describe("a first row of 0, 1", () => {
  it.each([
    ["0,1\n1,2.0\n2,4.5\n3,6.25\n", 3],
    ["0,1\n400,31\n410,35\n420,38\n", 3],
    ["0,1,2\n1,50,7\n2,52,8\n3,53,9\n", 3],
    ["0,1\n1,0.5\n2,0.25\n3,0.125\n", 4],
    ["0,1\n1,30\n2,30.5\n3,31\n", 4],
    ["0,1\n1,3\n2,5\n3,7\n", 4],
  ])("%j has %i rows of data", async (text, count) => {
    expect((await readTable(text)).rowCount).toBe(count);
  });

  it.each([
    "0,1\n1,50\n2,52\n3,53\n",
    "0,1\n1,5\n2,8\n3,11\n",
    "0,1\n0,0\n1,2\n2,4\n",
    "0,1\n0.37,0.74\n0.74,0.56\n1.11,0.43\n",
  ])("is asked about in %j, which pandas could have written", async (text) => {
    expect((await refusal(text)).problem.option).toBe("header");
  });
});

describe("names in the last comment", () => {
  it("are not taken for the units of a setting above them", async () => {
    const { columns } = await readTable("# operator: K\n# t/s U/V\n0 1.5\n1 2.5\n2 3.5\n");
    expect(columns.map(({ name }) => name)).toEqual(["t/s", "U/V"]);
  });
});

describe("blocks", () => {
  const second = "1 10\n2 20\n3 30\n";
  it.each([
    ["two blank lines", `${spaced}\n\n${second}`],
    ["one blank line, where x starts over", `# x y\n${spaced}\n${second}`],
    ["a comment, where x starts over", `${spaced}# run 2\n${second}`],
    ["a repeated header", `x y\n${spaced}x y\n${second}`],
    ["a title and other names", `x y\n${spaced}\nSecond\nu v\n${second}`],
    ["more columns", `${spaced}\n\n${second.replaceAll("\n", " 0\n")}`],
    ["empty cells", `x,y\n${body},\n${second.replaceAll(" ", ",")}`],
  ])("divided by %s are chosen or grouped, and never joined", async (_, text) => {
    expect((await refusal(text)).problem).toMatchObject({ option: "block", choices: ["1", "2", "all"] });
    expect(await series(text, { block: 1 })).toEqual(clean);
    expect((await series(text, { block: 2 }))[1]).toEqual([10, 20, 30]);
    for (const options of [{ block: "all" as const }, { columns: ["block"] }])
      expect(groupRows((await readTable(text, options)).columns.at(-1)!).map(({ rows }) => rows.length)).toEqual([
        4, 3,
      ]);
    expect((await refusal(text, { block: 3 })).message).toContain("2 blocks");
  });

  it("may be wider than the first, and longer", async () => {
    expect(await series(`${spaced}\n\n${"7 8 9\n".repeat(9)}`, { block: 1 })).toEqual(clean);
  });

  it("have their own names", async () => {
    expect(await headersOf(`x y\n${spaced}\nu v\n${second}`, { block: 2 })).toBe("u,v");
  });

  it.each([
    ["the scans of a grid", "1 1 5\n2 1 6\n\n1 2 7\n2 2 8\n"],
    ["labelled groups", "g,x,y\na,1,5\na,2,6\n\nb,1,7\nb,2,8\n"],
    ["double spacing", "1 5\n\n2 6\n\n1 7\n\n2 8\n"],
  ])("are not %s", async (_, text) => {
    expect((await readTable(text)).rowCount).toBe(4);
  });
});

describe("series along rows", () => {
  it.each(["1 2 3 4\n5 7 9.5 12\n", "Run 1\ndose,1,2,3,4\neffect,5,7,9.5,12\n", "[[1,2,3,4],[5,7,9.5,12]]"])(
    "%j is two columns",
    async (text) => {
      expect(await series(text)).toEqual(clean);
    },
  );

  it("may be longer than a table is wide", async () => {
    const row = Array.from({ length: 17_000 }, (_, i) => i + 5).join(" ");
    expect((await readTable(`${row}\n${row}\n`)).rowCount).toBe(17_000);
  });

  it("are read as the caller says", async () => {
    expect(await headersOf("t,1,2\nu,3,4\nv,5,6\n", { transpose: true })).toBe("t,u,v");
    expect((await readTable("1 2 3 4\n5 7 9 12\n", { transpose: false })).rowCount).toBe(2);
  });
});

describe("fill values", () => {
  const withValue = (value: string) => `x,y\n1,21.5\n2,${value}\n3,23\n4,${value}\n5,22\n`;
  it.each(["-99.99", "-9999", "-999.0", "9999", "999.9", "9.9E+37", "-9.9E+37", "1e20", "-32768"])(
    "%s is refused until it is settled",
    async (value) => {
      const { problem } = await refusal(withValue(value));
      expect(problem).toMatchObject({ line: 3, option: "missing", message: expect.stringContaining("also at 5") });
      expect((await series(withValue(value), { missing: problem.choices }))[1]).toEqual([21.5, NaN, 23, NaN, 22]);
      expect((await series(withValue(value), { keepFill: true }))[1][1]).toBe(Number(value));
    },
  );

  it.each(["10\n400\n999\n800\n", "-20\n-60\n-99.9\n-80\n", "1\n10\n100\n999\n", "1e18\n1e20\n1e19\n"])(
    "%j is data",
    async (text) => {
      expect((await readTable(text)).columns[0].problem).toBeUndefined();
    },
  );
});

describe("typed tables", () => {
  const [first, second] = ["a,1,5\nb,2,7\n", "c,3,9.5\nd,4,12\n"];
  it.each([
    ["a mean and a deviation", `${first}${second}Mean,2.5,8.4\nSD,1.29,3.04\nn,4,4\n`],
    ["subtotals", `${first}Sub-total,3,12\n${second}Subtotal,7,21.5\nGrand Total,10,33.5\n`],
    ["means of groups", `${first}Site A mean,1.5,6\n${second}Site B mean,3.5,10.75\n`],
    ["extremes", `${first}${second}Min,1,5\nMax,4,12\n`],
    ["a sum in German", `${first}${second}Summe,,33.5\n`],
    ["totals with no label, below a blank line", `${first}${second}\n,10,33.5\n`],
    ["labels that only look like summaries", "Max,1,5\naverage,2,7\nTotal protein,3,9.5\nSD,4,12\n"],
    ["ditto marks in the labels", 'a,1,5\n",2,7\n",3,9.5\nb,4,12\n'],
  ])("give only their data with %s", async (_, rows) => {
    expect(await series(`item,x,y\n${rows}`)).toEqual(clean);
  });

  it("keep a last row below a blank line unless it holds the totals", async () => {
    const rowsOf = async (last) => (await readTable(`x,y\n1,5\n2,7\n3,9.5\n\n${last}\n`)).lines.length;
    expect([await rowsOf("6,21.5"), await rowsOf("6,17")]).toEqual([3, 4]);
  });

  it.each(['"', '""""', "''", "〃", "ditto", "”"])("repeat the cell above for %s", async (mark) => {
    const { columns } = await readTable(`g,x,y,note\nA,1,5,ok\n${mark},${mark},6,${mark}\nB,2,7,ok\nB,3,8,${mark}\n`);
    expect(columns.map((column) => [0, 1, 2, 3].map((row) => cellText(column, row)).join(""))).toEqual([
      "AABB",
      "1123",
      "5678",
      "okokokok",
    ]);
  });

  it("are refused where a stray quote takes in rows", async () => {
    expect((await refusal('x,y,note\n1,5,a\n2,6,"big\n3,7,b\n4,8,5 in"\n5,9,c\n')).message).toMatch(
      /^Line 3 opens a quote/,
    );
  });

  it("keep the place of a blank in a single column", async () => {
    expect((await series("y\n5\n6\n\n# remark\n8\n\n"))[1]).toEqual([5, 6, NaN, 8]);
    expect((await series("y\n\n5\n\n6\n\n8\n"))[1]).toEqual([5, 6, 8]);
  });

  it("ask whether a point marks thousands", async () => {
    const text = "day\tcases\n1\t7\n2\t1.300\n3\t12.045\n";
    for (const each of [text, "year;cases\n2020;1.300\n2021;12.045\n"])
      expect((await refusal(each)).problem.option).toBe("decimal");
    expect((await series(text, { decimal: "," }))[1]).toEqual([7, 1300, 12_045]);
  });

  it("never lose a sign that Windows-1252 writes as a dash", async () => {
    const bytes = Buffer.from("x;y\n1;\x962,5\n2;3,5\x96\n3;1\x92234,5\n4;\x97\n", "latin1");
    expect((await series(bytes))[1]).toEqual([-2.5, -3.5, 1234.5, NaN]);
  });
});

describe("the default x and y", () => {
  it.each([
    ["y,x", "x,y"],
    ["Y (mV),dose", "dose,Y (mV)"],
    ["n,y,x", "x,y"],
    ["t,x,y", "t,x"],
    ["Sample ID,dose,effect", "dose,effect"],
    ["id,effect", "id,effect"],
  ])("of %s are %s", async (header, chosen) => {
    const rows = header.split(",").length > 2 ? wide : body;
    const { x, y } = chooseColumns(await readTable(`${header}\n${rows}`));
    expect(`${x[0].name},${y.name}`).toBe(chosen);
  });

  it("pair a series with its own x", async () => {
    const table = await readTable("t,a,t,b\n1,5,10,6\n2,6,20,7\n");
    expect([...chooseColumns(table, { y: "b" }).x[0].values]).toEqual([10, 20]);
  });

  it.each(['[{"c":1,"450":5},{"c":2,"450":6}]', '{"c":[1,2],"450":[5,6]}', '{"c":{"0":1,"1":2},"450":{"0":5,"1":6}}'])(
    "follow the order of the keys in %s",
    async (text) => {
      expect(await headersOf(text)).toBe("c,450");
    },
  );
});

it("keeps a column of ids only if it is asked for, and still finds a total under it", async () => {
  const text = `id,x,y\n${Array.from({ length: 12_000 }, (_, i) => `S${i},${i},1\n`).join("")}Total,,12000\n`;
  const [without, asked] = await Promise.all([[], ["ID"]].map((columns) => readTable(text, { columns })));
  expect([without.columns[0].labels!.length, asked.columns[0].labels!.length]).toEqual([0, 12_000]);
  expect(without.columns.slice(1)).toEqual(asked.columns.slice(1));
  expect(without.rowCount).toBe(12_000);
});
