// The parts of a SpreadsheetML package (ECMA-376 part 1, section 18), found through its relationships (part 2).
import { badFile, prismAdvice } from "../problems.js";
import { damaged } from "./inflate.js";
import { shownAs, type Shown } from "./number-format.js";
import { attribute, child, elements, type XmlElement } from "./xml.js";
import { openZip, type ZipEntry } from "./zip.js";

/** A sheet that has not been unpacked yet. */
export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  readonly part: ZipEntry;
}

/** What the sheets of a workbook share. */
export interface Workbook {
  readonly sheets: readonly Sheet[];
  /** The sheet that was open. */
  readonly active: Sheet | undefined;
  readonly strings: readonly string[];
  /** How each cell style shows a number. */
  readonly styles: readonly Shown[];
  readonly from1904: boolean;
  /** Whether a program that cannot calculate wrote it. Such a one asks for all formulas to be calculated on opening. */
  readonly byProgram: boolean;
}

/** The limits on a part's size, in bytes, where all of it is held in memory. */
const [largestIndexPart, largestStringPart] = [2 ** 26, 2 ** 28];

const elementsIn = (part: ZipEntry | undefined, ...names: string[]): XmlElement[] =>
  part ? [...elements(part.text(largestIndexPart), ...names)] : [];

/** Text with Office's escapes, such as `_x000D_`, undone. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The text of a string item and its runs, without its phonetic guide. */
export function richText({ children }: XmlElement): string {
  return unescaped(
    children.map((part) => (part.name === "r" ? child(part, "t")?.text : part.name === "t" ? part.text : "")).join(""),
  );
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

/** Whether an attribute is XML's true. */
export const isSet = (value: string | undefined): boolean => value === "1" || value === "true";

/** The name in the archive of a relationship's target, which is relative to the part that has it. */
function targetOf(link: XmlElement, source: string): string {
  const target = attribute(link, "Target").replaceAll("\\", "/").toLowerCase();
  const path = target.startsWith("/") ? [] : source.split("/").slice(0, -1);
  for (const segment of target.split("/")) {
    if (segment === "..") path.pop();
    else if (segment && segment !== ".") path.push(segment);
  }
  return path.join("/");
}

function notWorkbook(zip: ReadonlyMap<string, ZipEntry>, main: string): Error {
  if (zip.has("document.json")) return badFile(prismAdvice);
  const kind = zip.has("content.xml")
    ? "an OpenDocument file"
    : main.endsWith(".bin") || zip.has("xl/workbook.bin")
      ? "an .xlsb workbook"
      : "a ZIP archive with no workbook in it";
  return badFile(`This is ${kind}. Save the table as .xlsx or CSV.`);
}

/** Reads all of a workbook but its sheets. */
export function openWorkbook(bytes: Uint8Array): Workbook {
  const zip = openZip(bytes);
  const linksOf = (source: string) => elementsIn(zip.get(source.replace(/[^/]*$/, "_rels/$&.rels")), "Relationship");
  const root = linksOf("").find((link) => attribute(link, "Type").endsWith("/officeDocument"));
  const main = root ? targetOf(root, "") : "xl/workbook.xml";
  const book = main.endsWith(".bin") ? [] : elementsIn(zip.get(main), "sheet", "workbookPr", "workbookView", "calcPr");
  if (!book.length) throw notWorkbook(zip, main);
  const links = linksOf(main);
  const byId = new Map(links.map((link) => [attribute(link, "Id"), link]));
  function partOf(link: XmlElement | undefined): ZipEntry {
    const part = link && zip.get(targetOf(link, main));
    if (!part) throw damaged("workbook", "a part is missing");
    return part;
  }
  const [strings, styles] = ["/sharedStrings", "/styles"].map((type) =>
    links.find((link) => attribute(link, "Type").endsWith(type)),
  );
  const sheets = book
    .filter(({ name }) => name === "sheet")
    .map((sheet) => ({
      name: unescaped(attribute(sheet, "name")),
      hidden: /hidden/i.test(attribute(sheet, "state")),
      part: partOf(byId.get(attribute(sheet, "id"))),
    }));
  const setting = (name: string) => book.map((element) => attribute(element, name)).find(Boolean);
  return {
    sheets,
    active: sheets[Number(setting("activeTab") ?? 0)],
    byProgram: isSet(setting("fullCalcOnLoad")),
    strings: strings ? Array.from(elements(partOf(strings).text(largestStringPart), "si"), richText) : [],
    styles: styles ? readStyles(partOf(styles)) : [],
    from1904: isSet(setting("date1904")),
  };
}
