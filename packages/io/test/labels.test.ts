import { expect, it } from "vitest";
import { groupRows, readTable } from "../src/index.js";

async function groupsOf(text: string) {
  const { columns } = await readTable(text, { text: ["g"], delimiter: "," });
  return groupRows(columns[0]).map(({ label, rows }) => `${label}: ${rows.length}`);
}
const twiceEach = (labels: string[]) => `g,y\n${[...labels, ...labels].map((g, i) => `${g},${i * i}\n`).join("")}`;

it.each([
  ["dates", ["2020-1-1", "2020-01-01", "2020-01-02"]],
  ["moments", ["2020-01-01T12:00Z", "2020-01-01T13:00+01:00"]],
  ["dates in French", ["1 février 2020", "01 février 2020"]],
  ["dates whose order is in doubt", ["01/02/2020", "03/04/2020"]],
  ["times", ["9:30:00", "09:30:00", "10:00:00"]],
  ["truth values", ["true", "TRUE", "1", "false"]],
  ["numbers with units", ["5 mg", "5mg", "5.0 mg"]],
  ["percentages", ["5%", "5.0%", "5 %"]],
])("labels that read as %s keep their spelling", async (_, labels) => {
  expect(await groupsOf(twiceEach(labels))).toEqual(labels.map((label) => `${label}: 2`));
});

it("a date or a number with a unit that is spelled in one way has its standard form", async () => {
  expect(await groupsOf(twiceEach(["13/1/2020", "14/1/2020"]))).toEqual(["2020-01-13: 2", "2020-01-14: 2"]);
  expect(await groupsOf(twiceEach(["5 mg", "7.50 mg"]))).toEqual(["5: 2", "7.5: 2"]);
});

it("a day that is a label is not joined to the time beside it", async () => {
  const text = "g,time,y\n2020-01-01,09:00:00,1\n2020-01-01,10:00:00,2\n2020-01-02,09:00:00,4\n";
  expect(await groupsOf(text)).toEqual(["2020-01-01: 2", "2020-01-02: 1"]);
});
