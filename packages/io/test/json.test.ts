import { expect, it } from "vitest";
import { chooseColumns, readTable } from "../src/index.js";
import { refusal, series } from "./helpers.js";

it.each([
  ["records", '[{"x":1,"y":5},{"y":6,"x":2}]'],
  ["records over many lines", '[\n {"x":1,"y":5},\n {"x":2,"y":6}\n]'],
  ["rows", "[[1,5],[2,6]]"],
  ["rows under a header", '[["x","y"],[1,5],[2,6]]'],
  ["columns beside other facts", '{"title":"t","x":[1,2],"y":["5","6"]}'],
  ["a wrapped table", '{"ok":true,"result":{"data":[{"p":{"x":1,"y":5}},{"p":{"x":2,"y":6}}]}}'],
  ["pandas' columns", '{"x":{"0":1,"1":2},"y":{"0":5,"1":6}}'],
  ["pandas' index", '{"0":{"x":1,"y":5},"1":{"x":2,"y":6}}'],
  ["pandas' split", '{"columns":["x","y"],"index":[0,1],"data":[[1,5],[2,6]]}'],
  ["pandas' table", '{"schema":{"fields":[]},"data":[{"index":0,"x":1,"y":5},{"index":1,"x":2,"y":6}]}'],
  ["pandas' columns, with x as the index", '{"y":{"1":5,"2":6}}'],
  ["pandas' index, with x as the index", '{"1":{"y":5},"2":{"y":6}}'],
  ["pandas' split, with x as the index", '{"columns":["y"],"index":[1,2],"data":[[5],[6]]}'],
  ["pandas' columns, after a filter", '{"x":{"3":1,"8":2},"y":{"3":5,"8":6}}'],
  ["pandas' series", '{"1":5,"2":6}'],
  ["lines of records", '\ufeff{"x":1,"y":5}\r\n\r\n{"x":2,"y":6}'],
  ["lines of rows", "[1,5]\n[2,6]\n"],
  ["names that objects have", '[{"__proto__":1,"constructor":5},{"__proto__":2,"constructor":6}]'],
  ["one list", "[5, 6]"],
])("reads %s", async (_, text) => {
  expect(await series(text)).toEqual([
    [1, 2],
    [5, 6],
  ]);
});

it("takes null, Python's NaN and an absent field as missing, and leaves NaN in text alone", async () => {
  const { columns } = await readTable('[{"x":1,"a NaN":null},{"x":2,"a NaN":NaN},{"x":3},{"x":4,"a NaN":-Infinity}]');
  expect([columns[1].name, ...columns[1].values]).toEqual(["a NaN", NaN, NaN, NaN, -Infinity]);
});

it.each([
  ['[{"x":1,"y":5},{"x":2', /cut short/],
  ['{"x":1,"y":5}\n{"x":2,\n', /Line 2 is not valid/],
  ['{"x":[1,2,3],"y":[5,6]}', /"x" has 3 values and "y" has 2/],
  ['[{"x":1,"y":5},{"x":2,"y":"oops"},{"x":3,"y":7}]', /Row 2, column 2/],
  ['{"a":[[1,2]],"b":[[3,4]]}', /several tables/],
  ['{"a":1}', /no table/],
  ["[".repeat(100_000), /not valid/],
])("refuses bad JSON, case %#", async (text, message) => {
  const error = await refusal(text);
  expect(error.code).toBe("bad-file");
  expect(error.message).toMatch(message);
});

it.each([
  ['[{"date":1614556800000,"y":5},{"date":1614600000000,"y":6}]', "date", "dates-guessed"],
  ['{"y":{"1614556800000":5,"1614600000000":6}}', "date", "dates-guessed"],
  ['{"columns":["y"],"index":[1614556800000,1614600000000],"data":[[5],[6]]}', "date", "dates-guessed"],
  ['{"hertz":[1614556800000,1614600000000],"y":[5,6]}', "number", "dates-as-numbers"],
  ["[[1614556800000,5],[1614600000000,6]]", "number", "dates-as-numbers"],
])("takes milliseconds since 1970 as dates where pandas does: %s", async (text, kind, code) => {
  const { columns, warnings } = await readTable(text);
  expect([columns[0].kind, ...columns[0].values]).toEqual([kind, Date.UTC(2021, 2, 1), Date.UTC(2021, 2, 1, 12)]);
  expect(warnings.map((warning) => warning.code)).toEqual([code]);
});

it("leaves Unix seconds as numbers", async () => {
  const { columns, warnings } = await readTable('{"timestamp":[0,1614556800],"y":[5,6]}');
  expect([columns[0].kind, warnings]).toEqual(["number", []]);
});

it("advises a delimiter only for text that has one", async () => {
  const [json, text] = await Promise.all([readTable('[{"note":"a"},{"note":"b"}]'), readTable("note\na\nb\n")]);
  expect(() => chooseColumns(json)).toThrow(/no column of numbers(?!.*delimiter)/);
  expect(() => chooseColumns(text)).toThrow(/delimiter/);
});
