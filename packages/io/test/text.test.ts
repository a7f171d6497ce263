import { describe, expect, it } from "vitest";
import {
  chooseColumns,
  findColumn,
  groupRows,
  numericColumn,
  problemOf,
  readTable,
  type ReadOptions,
} from "../src/index.js";
import { bytesOf, inPieces, refusal, series } from "./helpers.js";

const clean = [
  [1, 2, 3],
  [-2.5, 1234.5, 7],
];
const body = "1,-2.5\n2,1234.5\n3,7\n";
const spaced = body.replaceAll(",", " ");

describe("a file as people save it gives the clean values, with no warning", () => {
  it.each<[string, string, string?]>([
    ["no header", body, "column 1,column 2"],
    ["tabs", `x,y\n${body}`.replaceAll(",", "\t")],
    ["tabs that align", "x\t\ty\n1\t\t-2.5\n2\t1234.5\n3\t\t\t7\n"],
    ["semicolons and decimal commas", "x;y\n1;-2,5\n2;1234,5\n3;7\n"],
    ["spaces and decimal commas", "x y\n1 -2,5\n2 1234,5\n3 7\n"],
    ["points between thousands", "x;y\n1;-2,5\n2;1.234,5\n3;7\n"],
    ["spaces between thousands", "x;y\n1;-2,5\n2;1 234,5\n3;7\n"],
    ["apostrophes between thousands", "x;y\n1;-2.5\n2;1'234.5\n3;7\n"],
    ["quoted numbers", '"x","y"\n"1","-2.5"\n"2","1,234.5"\n"3", "7"\n'],
    ["quoted decimal commas", 'x,y\n1,"-2,5"\n2,"1234,5"\n3,7\n'],
    ["a byte order mark", `\ufeffx,y\n${body}`],
    ["carriage returns", `x,y\n${body}`.replaceAll("\n", "\r")],
    ["line ends translated twice", `x,y\n${body}`.replaceAll("\n", "\r\r\n")],
    ["complex numbers that are real", "x,y\n1,-2.5+0i\n2,(1234.5-0j)\n3,7+0.0e+00i\n"],
    ["numbers in single quotes", "x,y\n'1','-2.5'\n'2','1234.5'\n'3','7'\n"],
    ["numbers as formulas of text", 'x,y\n="1",="-2.5"\n="2",="1234.5"\n="3",="7"\n'],
    ["zeros after the end", `x,y\n${body}${"\0".repeat(500)}`],
    ["LabVIEW's empty column of comments", `x,y,Comment\n${body}`, "x,y,Comment"],
    [
      "row numbers that pandas wrote twice",
      ",Unnamed: 0,x,y\n0,0,1,-2.5\n1,1,2,1234.5\n2,2,3,7\n",
      "column 1,Unnamed: 0,x,y",
    ],
    ["no last line end", `x,y\n${body.trim()}`],
    ["a title", `Run 12, on 3 May\n\nx,y\n${body}`],
    ["a title with a quote that never closes", `5" probe\nx,y\n${body}`],
    ["a padded title", `Results,\n,\nx,y\n${body}`],
    ["a title and no header", `My results\n${body}`, "column 1,column 2"],
    ["settings above the header", `[Header]\nGain,2\nDate,2021-03-04\n1024\n\nx,y\n${body}`],
    ["a long preamble", `${"Setting,1\n".repeat(300)}x,y\n${body}`],
    ["comments", `# made today\nx,y\n1,-2.5\n% a remark, with a comma\n2,1234.5 # odd\n3,7\n`],
    ["a header in a comment", `# made today\n# x y\n${spaced}`],
    ["a header that starts with a hash", `#,x,y\na,1,-2.5\nb,2,1234.5\nc,3,7\n`, "#,x,y"],
    ["a header that starts with a per cent sign", `% load,y\n${body}`, "load,y"],
    ["units", `x,y\ns,mV\n${body}`],
    ["units in brackets", `x,y\n[furlongs],(1)\n${body}`],
    ["one unit", `x,y\ns,\n${body}`],
    ["dashes for units", `x,y\n-,-\n${body}`],
    ["a dash for one unit", `x,y\n,-\n${body}`],
    ["a unit in every cell", "x,y\n1 s,-2.5%\n2 s,1234.5%\n3 s,7%\n"],
    ["empty rows and trailing separators", "x,y,,\n1,-2.5,,\n\n,,,\n2,1234.5,,\n  \n3,7\n,,,\n"],
    ["an empty margin", ",x,y\n,1,-2.5\n,2,1234.5\n,3,7\n", "x,y"],
    ["a declared separator", `sep=|\nx,y\n${body}`.replaceAll(",", "|")],
    ["Fortran's exponents", "x y\n 1.0D+00 -2.5d0\n 2.0E+00 0.12345D+04\n 3. 7\n"],
    ["the Unicode minus", "x,y\n1,\u22122.5\n+2,1234.5\n\uff13,7\n"],
    ["a negative in brackets", "x,y\n1,(2.5)\n2,1234.5\n3,7\n"],
    [
      "aligned names with spaces",
      "  Time (s)   Flow rate\n     1     -2.5\n     2   1234.5\n     3      7\n",
      "Time (s),Flow rate",
    ],
    ["names with units, one space apart", `t (s) v (m/s)\n${spaced}`, "t (s),v (m/s)"],
    [
      "aligned labels with spaces",
      "name     x   y\nrun 11   1  -2.5\nrun 12   2  1234.5\nrun 13   3   7\n",
      "name,x,y",
    ],
    ["a rule under the header", `x y\n--- ---\n${spaced}`],
    ["a Markdown table", "| x | y |\n|---|:-:|\n| 1 | -2.5 |\n| 2 | 1234.5 |\n| 3 | 7 |\n"],
    ["the index that pandas writes", ",x,y\n0,1,-2.5\n1,2,1234.5\n2,3,7\n", "column 1,x,y"],
    ["the numbered header that pandas writes", ",0,1\n0,1,-2.5\n1,2,1234.5\n2,3,7\n", "column 1,0,1"],
    ["the row names that R writes", '"x" "y"\n"1" 1 -2.5\n"2" 2 1234.5\n"3" 3 7\n', "column 1,x,y"],
    ["labels with delimiters and line ends", 'id,x,y\n"a,\n""b""",1,-2.5\nc;d,2,1234.5\n#3,3,7\n', "id,x,y"],
    ["a header named for sodium", `x,Na\n${body}`, "x,Na"],
    ["a repeated name", `x,x\n${body}`, "x,x (2)"],
  ])("%s", async (_, text, names = "x,y") => {
    const table = await readTable(text);
    expect(await series(text)).toEqual(clean);
    expect(table.columns.map((column) => column.name).join()).toBe(names);
    expect(table.warnings).toEqual([]);
  });
});

describe("a comma after text with spaces in it divides cells, and is no decimal mark", () => {
  it.each([
    ["date,y\n1 février 2020,4\n2 février 2020,5\n3 mars 2020,7\n", "date"],
    ["1 février 2020,4\n2 février 2020,5\n3 mars 2020,7\n", "date"],
    ["name,y\nrun 101,4\nrun 102,5\nrun 103,7\n", "text"],
  ])("in %j", async (text, kind) => {
    const { columns } = await readTable(bytesOf(text));
    expect(columns.map((column) => column.kind)).toEqual([kind, "number"]);
    expect([...columns[1].values]).toEqual([4, 5, 7]);
  });
});

describe("encodings", () => {
  const text = `µ °,y\n${body}`;
  const little = Buffer.from(text, "utf16le");
  it.each([
    ["UTF-16 with a mark", Buffer.concat([Buffer.of(0xff, 0xfe), little])],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text, "latin1")],
  ])("reads %s, even a byte at a time", async (_, bytes) => {
    expect((await readTable(inPieces(bytes, 1))).columns[0].name).toBe("µ °");
    expect(await series(bytes)).toEqual(clean);
  });

  it("refuses UTF-16 without a mark, until the encoding is named", async () => {
    expect((await refusal(little)).problem).toMatchObject({ code: "bad-file", option: "encoding" });
    expect(await series(little, { encoding: "utf-16le" })).toEqual(clean);
  });

  it("refuses an unknown encoding, and a line past 16 MiB", async () => {
    expect((await refusal(text, { encoding: "utf-9" })).problem).toMatchObject({
      code: "bad-option",
      option: "encoding",
    });
    expect((await refusal(text + "1".repeat(18 << 20))).code).toBe("too-large");
  });

  it("reads an encoding that is named", async () => {
    const bytes = Buffer.concat([Buffer.of(0x8e, 0x9e), bytesOf(`,y\n${body}`)]);
    expect((await readTable(bytes, { encoding: "shift_jis" })).columns[0].name).toBe("時");
  });
});

describe("rows that are not data are left out with a word", () => {
  it.each([
    ["a total", `x,y\n${body}Total,1239\n`, "line 5"],
    ["a total under labels", "id,x,y\na,1,-2.5\nb,2,1234.5\nc,3,7\nTotal,6,1239\n", "line 5"],
    ["a block of summaries", `x,y\n${body}\nPoints,3\nMax,1234.5\n`, "line 6"],
    ["a footer with commas", `x,y\n${body}Exported by A, B, and C\n`, "line 5"],
    ["a footer under aligned columns", `x y\n${spaced}End of run 4\n`, "line 5"],
    ["a repeated header", "x,y\n1,-2.5\nx,y\n2,1234.5\n3,7\n", "line 3"],
    ["a row commented out", "x,y\n#0,9\n1,-2.5\n2,1234.5\n3,7\n", "line 2"],
    ["a first row with a word, taken as the header", `nm,10\n${body}`, "line 1"],
    ["a second row of names", `name,Ann\nfirst,second\n${body}`, "line 2"],
  ])("%s", async (_, text, place) => {
    expect(await series(text)).toEqual(clean);
    expect((await readTable(text)).warnings.map((warning) => warning.message).join()).toContain(place);
  });
});

describe("missing values", () => {
  it.each(["", "NA", "NaN", "#N/A", "#DIV/0!", "null", "-", '""'])(
    "keeps the row of %j, first or last",
    async (word) => {
      const [x, y] = await series(`x,y\n${word},5\n2,6\n3,7\n4,${word}\n`);
      expect([x, y]).toEqual([
        [NaN, 2, 3, 4],
        [5, 6, 7, NaN],
      ]);
    },
  );

  it("takes more words and numbers from the caller", async () => {
    const [, y] = await series("x,y\n1,ovfl\n2,-999.0\n3,7\n", { missing: ["OVFL", "-999"] });
    expect(y).toEqual([NaN, NaN, 7]);
  });

  it("pads a short row and says so", async () => {
    const table = await readTable("x,y\n1,5\n2\n3,7\n");
    expect([...table.columns[1].values]).toEqual([5, NaN, 7]);
    expect(table.warnings[0].message).toContain("line 3");
  });

  it("finds the gap in aligned columns by position", async () => {
    const { columns } = await readTable("x    y    z\n1  5.0   10\n2        20\n3  7.0   30\n");
    expect([[...columns[1].values], [...columns[2].values]]).toEqual([
      [5, NaN, 7],
      [10, 20, 30],
    ]);
  });
});

describe("what cannot be read is refused with its cause and place", () => {
  it.each<[string, string, RegExp, string?]>([
    [
      "commas that may be either",
      "x;y\n1;1,234\n2;2,345\n",
      /Line 2, column 2 \("y"\).*1.234 or 1234.*decimal/,
      "decimal",
    ],
    ["points that may be thousands", "x;y\n1;850\n2;1.130\n", /Line 3.*decimal/, "decimal"],
    ["one column or two", "y\n1,5\n2,75\n3,1\n", /Line 2.*decimal.*delimiter/, "decimal"],
    ["both decimal marks", "x;y\n1;1.5\n2;2,5\n3;3.5\n", /Line 3, column 2.*decimal comma/],
    [
      "dates that may be either",
      "t,y\n03/04/2021,1\n04/04/2021,2\n",
      /Line 2.*dateOrder: "dmy".*dateOrder: "mdy"/,
      "dateOrder",
    ],
    ["dates in both orders", "t,y\n13/04/2021,1\n14/04/2021,2\n04/15/2021,3\n", /Line 4, column 1/],
    ["a day that does not exist", "t,y\n2021-02-28,1\n2021-02-30,2\n2021-03-01,2\n", /Line 3.*not a date/, "missing"],
    ["a stray word", "x,y,z\n1,5,1\n2,oops,2\n3,7,3\n", /Line 3, column 2 \("y"\): "oops"/, "missing"],
    ["a stray word in the first row", "x,y,z\noops,5,1\n2,6,2\n3,7,3\n", /Line 2, column 1/, "missing"],
    ["a stray word in the last row", "x,y\n1,5\n2,6\noops,7\n", /Line 4, column 1/, "missing"],
    ["a stray word that ends a single column", "y\n1\n2\n3\noops\n", /Line 5/, "missing"],
    ["more words than numbers", "x,y,z\n1,low,1\n2,low,2\n3,7,3\n", /Line 2, column 2/, "missing"],
    ["numbers with something attached", "x,y,z\n1,<0.1,1\n2,5 ± 1,2\n3,6 ± 1,3\n", /Line 2, column 2.*another way/],
    ["a word in the first row, with no header", "0,OVER\n1,5\n2,6\n3,7\n", /Line 1, column 2: "OVER"/, "missing"],
    ["a word above an empty line", "x,y\n\n0,OVER\n\n1,5\n\n2,6\n\n3,7\n", /Line 3, column 2 .*"OVER"/, "missing"],
    ["MATLAB's display", "ans =\n\n   1.0e+03 *\n\n  0.0010  1.2345\n  0.0020  2.3456\n", /Line 3.*factor/],
    ["Octave's text", "# name: x\n# type: matrix\n 1\n 2\n\n# name: y\n# type: matrix\n 5\n 6\n", /Line 7.*-v7/],
    ["a second table", "x,y\n1,5\n2,6\n\nu,v\n1,7\n2,8\n", /2 blocks.*lines 2, 6/, "block"],
    ["a count of rows above them", "3\n1 5\n2 6\n3 7\n", /Line 1 has 1 cell.*skip: 1/, "delimiter"],
    ["one column of decimal commas and no header", "11,25\n12,05\n13,50\n", /Line 2: "12,05"/, "decimal"],
    ["an empty column", "x,y,z\n1,,1\n2,,2\n", /column 2.*no values/],
    ["a row with a cell too many", "x,y\n1,5\n2,1,234\n3,7\n", /Line 3 has 3 cells.*quotes/, "delimiter"],
    ["bare decimal commas between commas", "x,y\n1,2,5\n2,3,5\n", /Line 2 has 3 cells/, "delimiter"],
    ["a gap that could be in any column", "x y z\n1 5 1\n2 2\n3 7 3\n", /Line 3 has 2 cells/, "delimiter"],
    ["a quote that is never closed", `x,y\n${body}4,"5\n5,6\n`, /Line 5 opens a quote/],
    ["only a header", "x,y\n", /no rows/],
    ["only blanks", " \n\n", /no data/],
    ["only words", "a,b\nc,d\n", /no column of numbers/, "delimiter"],
  ])("%s", async (_, text, message, option) => {
    const error = await refusal(text);
    expect([error.code, problemOf(error)?.option]).toEqual(["bad-file", option]);
    expect(error.message).toMatch(message);
  });

  it.each<[string, ReadOptions, number[]]>([
    ["x;y\n1;1,234\n2;2,345\n", { decimal: "," }, [1.234, 2.345]],
    ["x;y\n1;1,234\n2;2,345\n", { decimal: "." }, [1234, 2345]],
    ["x;y\n1;850\n2;1.130\n", { decimal: "," }, [850, 1130]],
    ["y\n1,5\n2,75\n", { decimal: "," }, [1.5, 2.75]],
    ["y\n1,500.5\n2,750.5\n", { decimal: "." }, [1500.5, 2750.5]],
    ["y\n1,5\n2,75\n", { delimiter: "comma" }, [5, 75]],
    ["0,1\n1,5\n2,6\n", { header: true }, [5, 6]],
    ["9,9\n1,5\n2,6\n", { skip: 1 }, [5, 6]],
    ["sep=;\n9;9\n1;5\n2;6\n", { skip: 2 }, [5, 6]],
  ])("an option settles %j", async (text, options, y) => {
    expect((await series(text, options))[1]).toEqual(y);
  });

  it("names the nearest option and refuses a wrong value", async () => {
    expect((await refusal(body, { decimals: "," } as ReadOptions)).message).toContain('"decimal"');
    expect((await refusal(body, { delimiter: "ab" })).code).toBe("bad-option");
  });

  it("lets other columns be used despite a stray word", async () => {
    const table = await readTable("x,y,z\n1,5,1\n2,oops,2\n3,7,3\n");
    expect([...chooseColumns(table, { y: "z" }).y.values]).toEqual([1, 2, 3]);
  });
});

describe("dates", () => {
  const noon = Date.UTC(2021, 2, 14, 12, 30);
  it.each([
    ["2021-03-14T12:30:00Z", noon],
    ["2021-03-14 12:30", noon],
    ["2021-03-14T14:30:00.250+02:00", noon + 250],
    ["2021-03-14 07:00:00 -0530", noon],
    ["20210314T123000", noon],
    ["14.03.2021 12:30:00", noon],
    ["3/14/2021 12:30 PM", noon],
    ["3/14/21 12:30 AM", noon - 43_200_000],
    ["14-Mar-2021 12:30:00", noon],
    ["Sun, 14 Mar 2021 12:30:00 GMT", noon],
    ["March 14th, 2021 12:30", noon],
    ["2021/3/14", Date.UTC(2021, 2, 14)],
    ["2021-03", Date.UTC(2021, 2, 1)],
    ["Mar 2021", Date.UTC(2021, 2, 1)],
  ])("reads %s", async (text, time) => {
    const [column] = (await readTable(`t\ty\n${text}\t1\n`)).columns;
    expect([column.kind, column.values[0], column.problem]).toEqual(["date", time, undefined]);
  });

  it("takes the order from a later date, or from the caller", async () => {
    expect((await series("t,y\n03/04/21,1\n13/04/21,2\n"))[0][0]).toBe(Date.UTC(2021, 3, 3));
    expect((await series("t,y\n03/04/2021,1\n", { dateOrder: "mdy" }))[0]).toEqual([Date.UTC(2021, 2, 4)]);
  });

  it("does not take a leading year for a day", async () => {
    expect((await refusal("t,y\n21/03/04,1\n21/03/05,2\n")).message).toContain('dateOrder: "ymd"');
  });

  it.each(["Date,Time,y\n2021-03-14,12:30:00,5\n", "when y\n2021-03-14 12:30:00 5\n"])(
    "joins the day and the time in %j",
    async (text) => {
      expect(await series(text)).toEqual([[noon], [5]]);
    },
  );

  it("counts times alone in seconds", async () => {
    expect((await series("t,y\n00:01:30.5,1\n25:00:00,2\n"))[0]).toEqual([90.5, 90_000]);
  });
});

describe("choosing columns", async () => {
  const table = await readTable("id,Time (s),w,__proto__\nb,1,9,5\n007,2,9,6\nb,3,9,7\na,4,9,8\na,5,9,9\na,6,9,9\n");

  it("finds a column in any letter case, without its unit, or by number", () => {
    for (const name of ["TIME (S)", "time", 2, "2"]) expect(findColumn(table, name).name).toBe("Time (s)");
    expect(() => findColumn(table, "Tine (s)")).toThrow('Did you mean "Time (s)"?');
    expect(() => findColumn(table, 0)).toThrow("from 1 to 4");
    expect(() => numericColumn(table, "id")).toThrow("holds text");
  });

  it("passes over text and columns with another use", () => {
    const { x, y } = chooseColumns(table, { except: ["w"] });
    expect([x[0].name, y.name]).toEqual(["Time (s)", "__proto__"]);
  });

  it("groups rows by their labels as written", () => {
    expect(groupRows(findColumn(table, "id"))).toEqual([
      { label: "b", rows: [0, 2] },
      { label: "007", rows: [1] },
      { label: "a", rows: [3, 4, 5] },
    ]);
  });

  it("takes a single column as y against 1, 2, 3", async () => {
    expect(await series("y\n-2.5\n1234.5\n7\n")).toEqual(clean);
  });
});

it("gives the two parts of complex numbers as columns", async () => {
  const { columns } = await readTable("t z\n(1+0j) (-2.5e+00+1e-3j)\n(2+0j) 4\n3 -2j\n");
  expect(columns.map(({ name, values }) => [name, ...values])).toEqual([
    ["t", 1, 2, 3],
    ["z_re", -2.5, 4, 0],
    ["z_im", 0.001, 0, -2],
  ]);
});

describe("dates as x", () => {
  const expected = [
    [Date.UTC(2022, 0, 31), Date.UTC(2022, 1, 1)],
    [5, 6],
  ];

  it.each([
    ["after the values", "y,when\n5,2022-01-31\n6,2022-02-01\n"],
    ["as C prints them", "when,y\nMon Jan 31 00:00:00 2022,5\nTue Feb  1 00:00:00 2022,6\n"],
    ["as a spreadsheet counts them, under a header that says so", "Date,y\n44592,5\n44593.0,6\n"],
    ["as eight digits under a header that says so", "DATE,y\n20220131,5\n20220201,6\n"],
  ])("%s", async (_, text) => {
    expect(await series(text)).toEqual(expected);
  });

  it("as a spreadsheet counts them are taken with a warning, and under no other header", async () => {
    expect((await readTable("date,y\n44592.25,5\n")).warnings[0].message).toContain("2022-01-31");
    expect(await series("time,y\n44592,5\n44593,6\n")).toEqual([
      [44592, 44593],
      [5, 6],
    ]);
  });

  it("as eight digits under another header stay numbers, with a warning", async () => {
    const { columns, warnings } = await readTable("t,y\n20220131,5\n20220201,6\n");
    expect([columns[0].kind, warnings[0].code]).toEqual(["number", "dates-as-numbers"]);
    expect((await readTable("t,y\n20220131,5\n20220132,6\n")).warnings).toEqual([]);
  });
});

it("a label is the same with padding or without", async () => {
  const { columns } = await readTable('g,y\nA ,1\nB,2\nA,3\n" B",4\n');
  expect([columns[0].labels, [...columns[0].values]]).toEqual([
    ["A", "B"],
    [0, 1, 0, 1],
  ]);
});

describe("a reading that may not be what was meant comes with a warning", () => {
  it.each([
    ["Fortran's overflow in every column", "x y\n1 5\n**** ****\n3 7\n", /stars: line 3/],
    ["a row commented out with a reason", "x,y\n1,5\n#2,60,spike\n3,7\n", /commented out: line 3/],
    ["MATLAB's count of days", "date,y\n738219,5\n738220,6\n", /datenum, 2021-03-04/],
    ["a count of rows and columns", "3 2\n1 5\n2 6\n3 7\n", /skip: 1/],
    ["pairs of whole numbers in no order", "12,5\n11,75\n13,25\n", /"12,5" was read as two numbers/],
  ])("%s", async (_, text, message) => {
    const { warnings } = await readTable(text);
    expect(warnings.map((warning) => warning.message).join()).toMatch(message);
  });
});

it("takes a spreadsheet's errors as missing in any language", async () => {
  const errors = ["#DIV/0!", "#WERT!", "#¡VALOR!", "#N/D", "#Н/Д", "#NOM?"];
  const [, y] = await series(`x;y\n0;5\n${errors.map((error, i) => `${i + 1};${error}\n`).join("")}`);
  expect(y).toEqual([5, ...errors.map(() => NaN)]);
});

it("counts pandas' durations in seconds", async () => {
  const [x] = await series("t,y\n0 days 12:00:00,5\n2 days 00:00:01.5,6\n");
  expect(x).toEqual([43_200, 172_801.5]);
});

it.each(["202103041530", "20210304153000"])("reads %s as a moment under a header that says so", async (digits) => {
  const [x] = await series(`datetime,y\n${digits},5\n`);
  expect(x).toEqual([Date.UTC(2021, 2, 4, 15, 30)]);
});

it("names the line where a logger left a long run of zeros", async () => {
  const error = await refusal(`x,y\n${"1,5\n".repeat(300)}${"\0".repeat(500_000)}2,6\n3,7\n`);
  expect(error.message).toMatch(/^Line 302, column 1/);
});

it("numbers many labels in order of first appearance, without those of rows that were left out", async () => {
  const ids = Array.from({ length: 5000 }, (_, i) => `S${(i * 7919) % 3001}`);
  const rows = ids.map((id, i) => `${id},${i},1\n`);
  for (const extra of ["", "id,x,y\n"]) {
    const [{ labels, values }] = (await readTable(`id,x,y\n${rows.toSpliced(9, 0, extra).join("")}`)).columns;
    expect(labels).toEqual([...new Set(ids)]);
    expect(Array.from(values, (index) => labels![index])).toEqual(ids);
  }
});

it('takes "None" as missing among numbers, and as a label among words', async () => {
  const [drug, y] = (await readTable("drug,y\nNone,5\naspirin,None\nNA,7\nNone,8\n")).columns;
  expect([drug.labels, drug.missing, ...drug.values]).toEqual([["None", "aspirin"], 1, 0, 1, NaN, 0]);
  expect([...y.values]).toEqual([5, NaN, 7, 8]);
});
