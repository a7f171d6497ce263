import { createProblem, mention, phrase, quoted, type Warning } from "@curvesmith/core";
import { parseCell, textOf } from "../cells/cell.js";
import { isNumber, isValue, Tag, type RawRow } from "../cells/value.js";
import { gridAcross, gridFor } from "../grid/from-rows.js";
import type { Grid } from "../grid/grid.js";
import { arePlainUnits, filledWidth, findLayout, type Layout } from "../grid/layout.js";
import { badFile } from "../problems.js";
import type { ReadOptions } from "../table.js";
import { findDelimiter, noDelimiter } from "./delimiter.js";
import { recordAt, unclosedQuote } from "./records.js";
import {
  blanks,
  commentMarker,
  isAligned,
  isDecoration,
  splitRecord,
  tokensOf,
  wideBlanks,
  type Token,
} from "./split.js";

/** A record near the top of the file. */
interface Line extends RawRow {
  readonly text: string;
  readonly cells: readonly string[];
  readonly offset: number;
  readonly isComment: boolean;
}

/** What the top of a text file says about the rest. */
export interface Preamble {
  readonly grid: Grid;
  readonly delimiter: string;
  /** Where the data start, in bytes and in lines. */
  readonly offset: number;
  readonly line: number;
  /** A full row of aligned text, which shows where each column stands. */
  readonly ruler: readonly Token[];
  /** Whether rows of data start with a word. */
  readonly startsWithWord: boolean;
  /** The cells in a row of the latest block that differs from the first in width. */
  blockWidth?: number;
}

const sampleBytes = 65_536;

/** The first records that are not blank, and the line of a quote that is left open. */
interface Sample {
  readonly records: readonly Pick<Line, "text" | "line" | "offset">[];
  readonly openQuote?: number;
}

function firstRecords(bytes: Uint8Array, delimiter: string, skip: number, most = sampleBytes): Sample {
  const records: Sample["records"][number][] = [];
  for (let offset = 0, line = 1, start = 0; offset < bytes.length && (offset - start < most || records.length < 20);) {
    const record = recordAt(bytes, offset, line <= skip ? blanks : delimiter);
    if (!record) return { records, openQuote: line };
    const { text } = record;
    if (line <= skip) start = record.next;
    else if (text.trim() && !isDecoration(text)) records.push({ text, line, offset });
    offset = record.next;
    line += record.lineCount;
  }
  return { records };
}

const linesOf = ({ records }: Sample, delimiter: string): Line[] =>
  records.map(({ text, line, offset }) => ({
    text,
    cells: splitRecord(text, delimiter),
    line,
    offset,
    isComment: commentMarker(text) !== undefined,
  }));

/** Names with spaces in them, over aligned columns: tries the ways to split them until one gives a name for each. */
function alignedNames(text: string, data: Line, delimiter: string): readonly string[] | undefined {
  const width = data.cells.length;
  const words = splitRecord(text, blanks);
  const withUnits = text.match(/[^\s([]+(?:\s*(?:\([^()]*\)|\[[^[\]]*\]))?|\S+/g) ?? [];
  const ways = [
    splitRecord(text, delimiter),
    words,
    splitRecord(text, wideBlanks),
    text.trim().split(/\t+/),
    withUnits,
    /^\p{L}+:$/u.test(words[0]) ? words.slice(1) : [],
  ];
  const exact = ways.find((names) => names.length === width);
  if (exact) return exact;
  const short = ways.find((names) => names.length === width - 1);
  const tags = data.cells.map((cell) => parseCell(cell).tag);
  const time = tags.findIndex(
    (tag, j) =>
      (tag === Tag.clock || tag === Tag.shortClock) && (tags[j - 1] === Tag.date || tags[j - 1] === Tag.ambiguousDate),
  );
  return short && time > 0 ? short.toSpliced(time, 0, "time of day") : undefined;
}

/** R and pandas write row names under no header at all, so there is one name too few. */
function hasRowNames(data: readonly Line[]): boolean {
  const first = Number(data[0].cells[0]);
  return (
    data[0].text.startsWith('"') ||
    (first <= 1 && data.slice(0, 5).every((row, i) => row.cells[0] === String(first + i)))
  );
}

/** The layout with its header matched to the columns, or taken from a comment, where NumPy puts it. */
function withNames(
  layout: Layout,
  lines: readonly Line[],
  data: readonly Line[],
  delimiter: string,
  options: ReadOptions,
): Layout {
  const model = data.find((row) => row.cells.length === layout.width);
  if (!model || options.header === false) return layout;
  const split = (text: string) =>
    isAligned(delimiter) ? alignedNames(text, model, delimiter) : splitRecord(text, delimiter);
  const header = layout.header as Line | undefined;
  if (!header) {
    const namesIn = ({ text, line }: Line): RawRow | undefined => {
      const bare = text[1] === delimiter && !isAligned(delimiter) ? text : text.slice(commentMarker(text)!.length);
      // The names may follow a label, as in "Columns: t, y", and need not be divided as the data are.
      const cells = [bare.replace(/^[\p{L} ]+[:=]\s*/u, ""), bare]
        .flatMap((list) => [
          isAligned(delimiter) ? [] : split(list)!,
          list.split(/[,;]/),
          alignedNames(list, model, isAligned(delimiter) ? delimiter : blanks) ?? [],
        ])
        .find((names) => names.length === layout.width && !names.some((name) => isValue(parseCell(name).tag)));
      return cells && { cells, line };
    };
    const comments = lines.filter((line) => line.isComment && line.line < data[0].line && /[\p{L}\d]/u.test(line.text));
    const [last, above] = comments.slice(-2).toReversed().map(namesIn);
    const isSetting = /[:=]$/.test(textOf(above?.cells[0]));
    const hasUnits = last && above && !isSetting && arePlainUnits(last.cells.map(textOf));
    return hasUnits ? { ...layout, header: above, units: last } : { ...layout, header: last };
  }
  if (layout.sampling) return layout;
  const names = split(header.text);
  const lacksOne = (names ?? header.cells).length === filledWidth(model.cells) - 1 && delimiter !== ",";
  if (lacksOne && hasRowNames(data)) return { ...layout, header: { ...header, cells: ["", ...header.cells] } };
  const hasGaps = isAligned(delimiter) && layout.units && layout.units.cells.length !== layout.width;
  const units = hasGaps ? alignedUnits(layout.units as Line, model, delimiter) : layout.units;
  if (names) return { ...layout, header: { ...header, cells: names }, units };
  if (header.cells.length > layout.width && data.some((row) => row.cells.length === header.cells.length)) return layout;
  return { ...layout, header: undefined, units: undefined, doubt: undefined };
}

/**
 * "1,5" over "2,75" is one column with decimal commas, or two of whole numbers. A single name above them, or a cell such
 * as "05", leaves that open. Otherwise they are two, with a warning unless the first is in order, as x usually is.
 */
function checkSingleColumn(rows: readonly Line[], start: number): Warning | undefined {
  const [above, data] = [rows[start - 1], rows.slice(start)];
  if (above?.cells.length > 1 || !data.every((row) => isNumber(parseCell(row.text).tag))) return undefined;
  const padded = data.find((row) => /^0\d/.test(row.cells[1] ?? ""));
  const example = padded ?? data.find((row) => row.cells.length > 1) ?? data[0];
  if (!padded && above?.line !== data[0].line - 1) {
    const steps = data.slice(1).map((row, i) => Number(row.cells[0]) - Number(data[i].cells[0]));
    const isOrdered = steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
    const message = phrase`${quoted(example.text)} was read as two numbers. If it is one, use ${mention.option("decimal", ",")}`;
    return isOrdered || example.text.includes(".") ? undefined : createProblem("decimal-guessed", message);
  }
  const fault = phrase`${quoted(example.text)} could be one number or two. For one, give the decimal mark with ${mention.option("decimal")}; for two, give ${mention.option("delimiter", "comma")}.`;
  throw badFile(phrase`Line ${example.line}: ${fault}`, { line: example.line, option: "decimal", choices: [",", "."] });
}

/** The rows above the first wide gap that follows a few of values alone, since a later block may have other columns. */
function firstBlock(rows: readonly Line[]): readonly Line[] {
  const isData = ({ cells }: Line) => cells.length > 1 && cells.every((cell) => isValue(parseCell(cell).tag));
  const end = rows.findIndex(
    (row, i) =>
      i >= 3 &&
      row.line > rows[i - 1].line + 2 &&
      rows[i - 1].line === rows[i - 3].line + 2 &&
      rows.slice(i - 3, i).every(isData),
  );
  return end < 0 ? rows : rows.slice(0, end);
}

/** In aligned text a row of units may have gaps, so each goes to the column that it stands nearest to. */
function alignedUnits(units: Line, model: Line, delimiter: string): RawRow {
  const middle = ({ start, end }: Token) => (start + end) / 2;
  const places = tokensOf(model.text, delimiter).map(middle);
  const cells = places.map(() => "");
  for (const token of tokensOf(units.text, delimiter)) {
    const distances = places.map((place) => Math.abs(place - middle(token)));
    const j = distances.indexOf(Math.min(...distances));
    cells[j] = `${cells[j]} ${token.text}`.trim();
  }
  return { cells, line: units.line };
}

/** MATLAB shows a matrix under a common factor, and with so few digits that it is better saved again. */
function checkNoFactor(lines: readonly Line[]): void {
  const factor = lines.find(({ text }) => /^\s*1\.0e[+-]\d+ \*\s*$/.test(text));
  if (!factor) return;
  const message = `Line ${factor.line}: ${quoted(factor.text.trim())} is a factor of the numbers below, which MATLAB has rounded for display. Save them with writematrix or save.`;
  throw badFile(message, { line: factor.line });
}

/** The delimiter, the lines to skip, and the sample of plain lines that these were found from. */
function chooseDelimiter(bytes: Uint8Array, options: ReadOptions): { delimiter: string; skip: number; plain: Sample } {
  const plain = firstRecords(bytes, blanks, options.skip ?? 0);
  const texts = plain.records.map(({ text }) => text);
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(texts[0] ?? "")?.[1];
  const delimiter = findDelimiter(texts, { ...options, delimiter: options.delimiter ?? declared });
  return { delimiter, skip: (options.skip ?? 0) + (declared ? 1 : 0), plain };
}

/** The grid of a whole file whose series run along its lines, if they do. */
export function readAcross(bytes: Uint8Array, options: ReadOptions): Grid | undefined {
  const { delimiter, skip } = chooseDelimiter(bytes, options);
  const lines = linesOf(firstRecords(bytes, delimiter, skip, Infinity), delimiter);
  checkNoFactor(lines);
  return gridAcross(
    lines.filter((line) => !line.isComment && filledWidth(line.cells) > 0),
    options,
  );
}

/** Reads the top of a text file: its delimiter, and the title, header and units above the data. */
export function readPreamble(bytes: Uint8Array, options: ReadOptions): Preamble {
  const { delimiter, skip, plain } = chooseDelimiter(bytes, options);
  // Only quotes make a record of several lines.
  const isPlain = skip === (options.skip ?? 0) && !plain.records.some(({ text }) => text.includes('"'));
  const sample = isPlain ? plain : firstRecords(bytes, delimiter, skip);
  const [lines, { openQuote }] = [linesOf(sample, delimiter), sample];
  checkNoFactor(lines);
  const rows = firstBlock(lines.filter((line) => !line.isComment && filledWidth(line.cells) > 0));
  const found = findLayout(rows, options);
  const data = rows.slice(found.start);
  if (!data.length && openQuote) throw unclosedQuote(openQuote);
  let doubt: Warning | undefined;
  if (delimiter === "," && !options.delimiter && data.length) {
    if (!options.decimal) doubt = checkSingleColumn(rows, found.start);
    else if (rows[0].cells.length === 1 && data.every((row) => isNumber(parseCell(row.text).tag))) {
      return readPreamble(bytes, { ...options, delimiter: noDelimiter });
    }
  }

  const layout = withNames(found, lines, data, delimiter, options);
  // Cells beyond the last name are a fault to report, often a comma within a number, and not more columns.
  const strict = delimiter === "," && layout.header;
  const emptyTail = data.slice(0, 20).every((row) => filledWidth(row.cells) <= (layout.header?.cells.length ?? 0));
  const grid = gridFor(strict && !emptyTail ? { ...layout, width: strict.cells.length } : layout, "line", options);
  if (doubt) grid.warnings.push(doubt);
  if (found.header && !layout.header) {
    const message = `Line ${found.header.line} does not have a name for each of the ${found.width} columns, so they go by number.`;
    grid.warnings.push({ code: "header-guessed", message });
  }
  const above = (layout.units ?? layout.header)?.line ?? 0;
  const first = lines.find((line) => line === data[0] || (above > 0 && line.line > above && line.isComment));
  const full = data.find((row) => row.cells.length === grid.columns.length);
  return {
    grid,
    delimiter,
    offset: first?.offset ?? bytes.length,
    line: first?.line ?? 1,
    ruler: full && isAligned(delimiter) ? tokensOf(full.text, delimiter) : [],
    startsWithWord: parseCell(full?.cells[0]).tag === Tag.word,
  };
}
