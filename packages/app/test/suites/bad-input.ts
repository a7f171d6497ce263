import { expect } from "vitest";
import { sheetRows, workbook } from "../../../io/test/binary-files.js";
import { test } from "../fixture.js";

test("a bad file or equation gets a message in place, and loses no work", async ({ user }) => {
  await user.click(/^US population/);
  const alert = user.region("Reading the file").getByRole("alert");
  const project = (await user.download("Save project")).text;
  const files: [string, string | Buffer][] = [
    ["empty.csv", ""],
    ["letter.txt", "Dear Ada,\nno numbers today.\n"],
    ["broken.xlsx", Buffer.from("PK\x03\x04 and no more", "latin1")],
    ["photo.png", Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", "latin1")],
    ["cut.curvesmith.json", project.slice(0, 200)],
    ["orphan.curvesmith.json", project.replace(/"data": ?"census"/, '"data": "gone"')],
  ];
  for (const [name, content] of files) {
    await user.open(name, content);
    expect(await alert.textContent()).toMatch(new RegExp(`^${name} could not be read.{15}`));
    expect(await alert.textContent()).not.toMatch(/unexpectedly| --\w/);
    expect(await user.goodness()).toMatchObject({ SSE: 159.03 });
  }

  await user.click("Close this message");
  await user.choose("Model", "Equation");
  await user.type("Equation", "a + 2x");
  expect(await user.field("Equation").getAttribute("aria-invalid")).toBe("true");
  expect(await user.page.getByRole("alert").textContent()).toContain("2*x");
  expect(await user.page.locator("mark").textContent()).toBe("x");
  expect(await user.goodness()).toMatchObject({ SSE: 159.03 });
  await user.select("census");
  await user.select("equation");
  expect(await user.field("Equation").inputValue()).toBe("a + 2x");

  await user.type("Equation", "a + b*year");
  expect(await user.page.getByRole("alert").count()).toBe(0);
  expect(await user.field("Variable").inputValue()).toBe("year");
  expect(await user.goodness()).toMatchObject({ SSE: 9757.2 });

  const numbers = (y: number) =>
    sheetRows([
      ["t", "v"],
      [1, y],
      [2, 0],
    ]);
  const sheets = { First: numbers(4), Notes: sheetRows([["note"], ["none"]]), Last: numbers(6) };
  await user.open("book.xlsx", Buffer.from(workbook(sheets)));
  await user.choose("Sheet", "Notes");
  expect(await alert.textContent()).toMatch(/^book.xlsx could not be read/);
  expect(await user.button(/^Split at/).count()).toBe(0);
  await user.choose("Sheet", "Last");
  await user.plot.press("Home");
  expect(await user.plot.textContent()).toContain("t 1 v 6");
});

test("a bad cell is named with a way out, and a fit that cannot be made says why", async ({ user }) => {
  await user.open("log.csv", "t,signal\n1,2\n2,4\n3,broken\n4,8\n");
  expect(await user.page.getByRole("alert").textContent()).toMatch(/Line 4, column 2/);
  await user.click("Treat “broken” as missing");
  await user.click("Fit");
  await user.choose("Order", "poly5");
  expect(await user.region("Results").getByRole("alert").textContent()).toContain("at least 6 rows");
  await user.choose("Order", "poly1");
  expect(await user.goodness()).toMatchObject({ Points: 3, "R²": 1 });

  // Row 1 is another measurement once a line is skipped, so the pick must not follow.
  await user.view("Table");
  await user.toggle("Exclude row 1");
  await user.select("log");
  await user.click("Read differently");
  await user.unfold("Reading options");
  await user.type("Lines to skip", "2");
  await user.select("poly1");
  expect(await user.field("Exclude row 1").isChecked()).toBe(false);
});

test("names from a file stay text, on the page and in what it exports", async ({ user }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await user.open(`${markup}.csv`, `__proto__,${markup}</text>\n1,2\n2,4.1\n3,5.9\n4,8\n`);
  await user.click("Fit");
  await user.type("Name of the fit", "=1+1");
  await user.plot.press("Home");
  expect(await user.plot.textContent()).toContain(`__proto__ 1 ${markup}</text> 2`);
  await user.view("Table");
  expect(await user.page.getByRole("heading", { name: `Statistics of ${markup}` }).isVisible()).toBe(true);
  expect(await user.page.locator("main img").count()).toBe(0);

  const figure = await user.download("Export", "Figure as SVG");
  expect(figure.name).toMatch(/^[\w().-]+$/);
  expect(figure.text).toContain("img src=x");
  expect(figure.text).not.toContain("<img");
  expect((await user.download("Export", "Table of fits as CSV")).text).toMatch(/^"?'=1\+1/m);
});

test("a file that can be read in several ways gets a question for each", async ({ user }) => {
  const block = (first: number) => `0:30 ${first}\n1:00 -9999\n1:30 5\n2:00 7\n`;
  await user.open("runs.dat", `t y\n${block(1)}\n\n${block(2)}`);
  await user.click("Block: all");
  await user.click("Clock times: minutes and seconds");
  await user.click("Keep “-9999” as data");
  expect(await user.region("Reading the file").getByRole("alert").count()).toBe(0);
  expect(await user.button(/^runs/).count()).toBeGreaterThan(0);
});
