import { createProblem, CurvesmithError, didYouMean, listed, mention, phrase, quoted } from "@curvesmith/core";
import { dayMs } from "../cells/date.js";
import { numberCell, Tag, type RawCell } from "../cells/value.js";
import { finishTable } from "../grid/finish.js";
import { gridFromRows } from "../grid/from-rows.js";
import { checkSize } from "../grid/grid.js";
import type { RawRow } from "../grid/layout.js";
import { badFile } from "../problems.js";
import type { ReadOptions, Table } from "../table.js";
import { damaged } from "./inflate.js";
import { attribute, child, elements, type XmlElement } from "./xml.js";
import { openZip, type ZipEntry } from "./zip.js";

// The format is SpreadsheetML, ECMA-376 part 1, section 18.

type Shown = "number" | "date" | "time";

interface Workbook {
  readonly sheets: readonly { name: string; hidden: boolean; part: ZipEntry }[];
  readonly strings: readonly string[];
  /** How each cell style shows a number. */
  readonly styles: readonly Shown[];
  readonly from1904: boolean;
}

/** The limits on a part's size, in bytes, where all of it is held in memory. */
const [largestIndexPart, largestStringPart] = [2 ** 26, 2 ** 28];

const elementsIn = (part: ZipEntry | undefined, ...names: string[]): XmlElement[] =>
  part ? [...elements(part.text(largestIndexPart), ...names)] : [];

/** Text with Office's escapes, such as `_x000D_`, undone. */
const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The text of a string item and its runs, without its phonetic guide. */
function richText({ children }: XmlElement): string {
  return unescaped(
    children.map((part) => (part.name === "r" ? child(part, "t")?.text : part.name === "t" ? part.text : "")).join(""),
  );
}

function shownAs(id: number, code: string | undefined): Shown {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "time";
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "number";
  }
  const symbols = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, "");
  return /[yd]/i.test(symbols) ? "date" : /[hs]|\[m/i.test(symbols) ? "time" : /m/i.test(symbols) ? "date" : "number";
}

function readStyles(part: ZipEntry): Shown[] {
  const lists = elementsIn(part, "numFmts", "cellXfs");
  const itemsOf = (name: string) => lists.find((list) => list.name === name)?.children ?? [];
  const codes = new Map(
    itemsOf("numFmts").map((format) => [attribute(format, "numFmtId"), attribute(format, "formatCode")]),
  );
  return itemsOf("cellXfs").map((style) => {
    const id = attribute(style, "numFmtId");
    return shownAs(Number(id), codes.get(id));
  });
}

function openWorkbook(bytes: Uint8Array): Workbook {
  const zip = openZip(bytes);
  const book = elementsIn(zip.get("xl/workbook.xml"), "sheet", "workbookPr");
  if (!zip.has("xl/workbook.xml")) {
    const kind = zip.has("content.xml")
      ? "an OpenDocument file"
      : zip.has("xl/workbook.bin")
        ? "an .xlsb workbook"
        : "a ZIP archive with no workbook in it";
    throw badFile(`This is ${kind}. Save the table as .xlsx or CSV.`);
  }
  const links = elementsIn(zip.get("xl/_rels/workbook.xml.rels"), "Relationship");
  const byId = new Map(links.map((link) => [attribute(link, "Id"), link]));
  function partOf(link: XmlElement | undefined): ZipEntry {
    const target = link ? attribute(link, "Target").toLowerCase() : "";
    const part = zip.get(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
    if (!part) throw damaged("workbook", "a part is missing");
    return part;
  }
  const [strings, styles] = ["/sharedStrings", "/styles"].map((type) =>
    links.find((link) => attribute(link, "Type").endsWith(type)),
  );
  return {
    sheets: book
      .filter(({ name }) => name === "sheet")
      .map((sheet) => ({
        name: unescaped(attribute(sheet, "name")),
        hidden: /hidden/i.test(attribute(sheet, "state")),
        part: partOf(byId.get(attribute(sheet, "id"))),
      })),
    strings: strings ? Array.from(elements(partOf(strings).text(largestStringPart), "si"), richText) : [],
    styles: styles ? readStyles(partOf(styles)) : [],
    from1904: book.some((element) => /^(?:1|true)$/.test(attribute(element, "date1904"))),
  };
}

function serialCell(serial: number, shown: Shown | undefined, from1904: boolean): RawCell {
  if (shown === "time" && serial < 10_000) return { tag: Tag.clock, value: Math.round(serial * dayMs) / 1000 };
  if (!shown || shown === "number" || !(Math.abs(serial) < 3e6)) return numberCell(serial);
  // Excel counts a 29 February 1900 that never was.
  const days = from1904 ? serial - 24_107 : serial - (serial > 0 && serial < 60 ? 25_568 : 25_569);
  return { tag: Tag.date, value: Math.round(days * dayMs) };
}

function cellOf(cell: XmlElement, book: Workbook): RawCell | undefined {
  const type = cell.attributes.t ?? "n";
  if (type === "inlineStr") return richText(child(cell, "is") ?? cell);
  const value = child(cell, "v")?.text;
  if (!value) {
    const formula = type === "str" && value === "" ? undefined : child(cell, "f");
    return formula && `=${unescaped(formula.text)}`;
  }
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type === "e") return "#N/A";
  if (type === "n" && !Number.isNaN(Number(value))) {
    return serialCell(Number(value), book.styles[Number(cell.attributes.s ?? 0)], book.from1904);
  }
  const text = type === "s" ? book.strings[Number(value)] : unescaped(value);
  if (text === undefined) throw damaged("workbook", "a cell refers to text that is not there");
  return text;
}

/** The column of a reference such as AB12, from 0. */
function columnIndex(reference: string): number {
  let number = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) number = number * 26 + (reference.charCodeAt(i) & 31);
  return number - 1;
}

function* rowsOf(part: ZipEntry, book: Workbook): Generator<RawRow, void, undefined> {
  let line = 0;
  for (const row of elements(part.text(), "row")) {
    line = Number(row.attributes.r) || line + 1;
    const cells: (RawCell | undefined)[] = [];
    let column = -1;
    for (const element of row.children) {
      if (element.name !== "c") continue;
      const reference = element.attributes.r;
      column = reference ? columnIndex(reference) : column + 1;
      checkSize(1, column + 1);
      const cell = element.children.length ? cellOf(element, book) : undefined;
      if (cell !== undefined && column >= 0) cells[column] = cell;
    }
    yield { cells, line };
  }
}

/** Whether a sheet has several numbers near its top, unlike a cover, a chart or an empty sheet. */
function holdsNumbers(part: ZipEntry, book: Workbook): boolean {
  let [rows, withNumbers] = [0, 0];
  for (const { cells } of rowsOf(part, book)) {
    if (cells.some((cell) => typeof cell === "object" || /^-?[\d.,]+$/.test(cell ?? "")) && ++withNumbers === 3)
      return true;
    if (++rows === 500) break;
  }
  return false;
}

function namedSheet(sheets: Workbook["sheets"], wanted: string | number): Workbook["sheets"][number] {
  const names = sheets.map((sheet) => sheet.name);
  const byName =
    typeof wanted === "string"
      ? sheets.find((sheet) => sheet.name.trim().toLowerCase() === wanted.trim().toLowerCase())
      : undefined;
  const sheet = byName ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const message = phrase`There is no sheet ${quoted(String(wanted))}.${didYouMean(String(wanted), names)} ${mention.option("sheet")} takes ${listed(names.map(quoted))}.`;
  throw new CurvesmithError("bad-option", message, { choices: names });
}

/** Reads one sheet of an xlsx workbook: the one asked for, or the first that holds numbers. */
export function readXlsx(bytes: Uint8Array, options: ReadOptions): Table {
  const book = openWorkbook(bytes);
  if (!book.sheets.length) throw damaged("workbook", "it has no sheets");
  const sheets = book.sheets.map((sheet) => sheet.name);
  const mustChoose = options.sheet === undefined && sheets.length > 1;
  const filled = mustChoose
    ? book.sheets.slice(0, 50).filter((sheet) => !sheet.hidden && holdsNumbers(sheet.part, book))
    : [];
  const { name, part } = filled[0] ?? namedSheet(book.sheets, options.sheet ?? 1);
  try {
    const grid = gridFromRows(rowsOf(part, book), options);
    if (filled.length > 1) {
      const others = listed(filled.slice(1).map((sheet) => quoted(sheet.name)));
      grid.warnings.push(
        createProblem(
          "sheet-guessed",
          phrase`Read the sheet ${quoted(name)}. For ${others}, use ${mention.option("sheet")}.`,
        ),
      );
    }
    return { ...finishTable(grid, "xlsx", options), sheets, sheet: name };
  } catch (error) {
    if (!(error instanceof CurvesmithError) || sheets.length === 1) throw error;
    const message = phrase`Sheet ${quoted(name)}: ${error.problem.phrase ?? error.message} ${mention.option("sheet")} takes ${listed(sheets.map(quoted))}.`;
    throw new CurvesmithError(error.code, message, { option: "sheet", choices: sheets });
  }
}
