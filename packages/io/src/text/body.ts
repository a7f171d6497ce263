import { Tag } from "../cells/value.js";
import { numberLike } from "../grid/finish-column.js";
import type { GridColumn } from "../grid/grid-column.js";
import { mostColumns } from "../grid/grid.js";
import { mayBeDate } from "../grid/month-names.js";
import { isSummaryLabel } from "../grid/summaries.js";
import { mayName } from "../select.js";
import type { ReadOptions } from "../table.js";
import { addIrregularRecord } from "./irregular-record.js";
import type { Preamble } from "./preamble.js";
import { afterLineEnd, carriageReturn, lineFeed, quote, recordAt, space, tab, textBetween } from "./records.js";
import { scanIsoDate, scanNumber, scanShortNumber } from "./scan-value.js";
import { blanks, wideBlanks } from "./split.js";

const [comma, point, hash, letterT] = [0x2c, 0x2e, 0x23, 0x54];

/** A column that nobody asked for keeps this many different texts. Empirical: past it, they are ids and not groups. */
const mostUnaskedWords = 10_000;

/** The bytes that may start a comment or a rule. */
const commentStarts = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) =>
  Number("#%/!=_*~`\x1a".includes(String.fromCharCode(byte))),
);

/** Reads the rows of a text file into its grid, straight from bytes wherever a row is regular. */
export class BodyReader {
  /** The number of the line that comes next. */
  line: number;
  private readonly preamble: Preamble;
  private readonly separator: number;
  private readonly aligned: boolean;
  /** A tab counts as padding unless it is the delimiter. */
  private readonly padding: number;
  /** For each byte: 1 if it ends a cell, and 2 if it may start a remark. */
  private readonly stops = new Uint8Array(256);
  /** Of the bytes that are being read. */
  private view: DataView = new DataView(new ArrayBuffer(0));

  /** For each column, whether its last number was short, so that the next is likely to be. */
  private readonly areShort = new Uint8Array(mostColumns);
  private readonly wanted: ReadOptions["columns"];

  constructor(preamble: Preamble, wanted: ReadOptions["columns"]) {
    this.wanted = wanted;
    this.preamble = preamble;
    this.line = preamble.line;
    this.separator = preamble.delimiter.charCodeAt(0);
    this.aligned = preamble.delimiter === blanks;
    this.padding = this.separator === tab ? space : tab;
    this.stops[hash] = 2;
    for (const byte of [this.separator, lineFeed, carriageReturn, ...(this.aligned ? [tab] : [])]) this.stops[byte] = 1;
  }

  /** Reads whole lines, and returns how far it got. That is short of the end only while a quote is open. */
  read(bytes: Uint8Array, from: number): number {
    const { preamble } = this;
    const { grid, delimiter } = preamble;
    const scannable = delimiter !== wideBlanks && grid.columns.length > 0;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = from;
    while (at < bytes.length) {
      const isBlank = bytes[at] === lineFeed || bytes[at] === carriageReturn;
      const end = isBlank ? at : scannable ? this.scanRow(bytes, at, grid.columns, grid.startRow()) : -1;
      if (end >= 0) {
        if (!isBlank) grid.endRow(this.line, grid.columns.length);
        this.line++;
        at = afterLineEnd(bytes, end);
        continue;
      }
      const record = recordAt(bytes, at, delimiter);
      if (!record) break;
      addIrregularRecord(record.text, this.line, preamble);
      if (record.lineCount > 1) grid.lastLines.set(this.line, this.line + record.lineCount - 1);
      this.line += record.lineCount;
      at = record.next;
    }
    return at;
  }

  /** Fills a row from a line that has just one cell for each column. Returns where the line ends, or -1. */
  private scanRow(bytes: Uint8Array, from: number, columns: readonly GridColumn[], row: number): number {
    const { separator, aligned, padding, stops } = this;
    const otherMark = separator === comma ? point : comma;
    let at = from;
    for (let j = 0; j < columns.length; j++) {
      if (j > 0 && !aligned && bytes[at++] !== separator) return -1;
      while (bytes[at] === space || bytes[at] === padding) at++;
      const column = columns[j];
      // None of the scanners takes a cell that starts with a letter.
      if (((bytes[at] | 0x20) - 0x61) >>> 0 < 26) {
        const start = at;
        while (!stops[bytes[at]]) at++;
        if (!this.endsCell(bytes[at])) return -1;
        this.setText(bytes, start, at, column, row);
        continue;
      }
      let end = -1;
      if (!column.keepsSpellings) {
        if (this.areShort[j]) end = scanShortNumber(bytes, at, column.values, column.tags, row);
        if (end < 0 || !this.endsCell(bytes[end])) {
          end = scanNumber(bytes, this.view, at, otherMark, column, row);
          this.areShort[j] = Number(end - at <= 10);
        }
      }
      at = end >= 0 && this.endsCell(bytes[end]) ? end : this.scanOther(bytes, at, column, row, j === 0);
      if (at < 0) return -1;
    }
    while (bytes[at] === space || bytes[at] === padding || bytes[at] === separator) at++;
    return bytes[at] === lineFeed || bytes[at] === carriageReturn ? at : -1;
  }

  private endsCell(byte: number): boolean {
    return this.stops[byte] === 1;
  }

  /** Scans a cell that is not a bare number. Returns where it ends, or -1 if the line is irregular. */
  private scanOther(bytes: Uint8Array, from: number, column: GridColumn, row: number, isFirst: boolean): number {
    if (bytes[from] === quote) return this.scanQuoted(bytes, from + 1, column, row);
    let end = column.written ? -1 : scanIsoDate(bytes, from, this.aligned ? letterT : space, column, row);
    if (end >= 0 && this.endsCell(bytes[end])) return end;
    for (end = from; !this.endsCell(bytes[end]); end++) if (bytes[end] === hash) return -1;
    if (end === from && (this.aligned || this.preamble.grid.columns.length === 1)) return -1;
    const isRule = bytes[from + 1] === 0x2d && (bytes[from] === 0x2d || bytes[from] === 0x3a);
    if (isRule || (isFirst && commentStarts[bytes[from]])) return -1;
    this.setText(bytes, from, end, column, row);
    return end;
  }

  /** Stores a cell that is no bare number. A string is made only for one that is new and is to be kept. */
  private setText(bytes: Uint8Array, from: number, to: number, column: GridColumn, row: number): void {
    let word = column.placeholder;
    if (word < 0) word = column.words.findBytes(bytes, from, to);
    else {
      // A row of totals is still known by its label. One with a digit in it is an id.
      let at = from;
      while (at < to && (bytes[at] < 0x30 || bytes[at] > 0x39)) at++;
      if (at === to && (from === to || isSummaryLabel(textBetween(bytes, from, to)))) word = -1;
    }
    const { written } = column;
    const spelling = word >= 0 && written ? written.words.findBytes(bytes, from, to) : 0;
    if (word >= 0 && spelling >= 0) {
      if (written) written.byRow[row] = spelling + 1;
      column.tags[row] = Tag.word;
      column.values[row] = word;
      return;
    }
    const before = column.words.list.length;
    column.set(row, textBetween(bytes, from, to));
    if (before < mostUnaskedWords && column.words.list.length === mostUnaskedWords && this.isUnneeded(column, row))
      column.placeholder = column.words.add("...");
  }

  /** Whether a column was not asked for, and cannot turn out to hold numbers or dates. */
  private isUnneeded(column: GridColumn, row: number): boolean {
    const number = this.preamble.grid.columns.indexOf(column) + 1;
    if (!this.wanted || this.wanted.some((name) => mayName(name, column.name) || Number(name) === number)) return false;
    const { list } = column.words;
    const alike = list.filter((word) => numberLike.test(word)).length;
    return 2 * alike < list.length && !list.every(mayBeDate) && 2 * column.countTags(row)[Tag.word] > row;
  }

  private scanQuoted(bytes: Uint8Array, from: number, column: GridColumn, row: number): number {
    let end = column.written ? -1 : scanNumber(bytes, this.view, from, comma, column, row);
    if (end < 0 || bytes[end] !== quote) {
      for (end = from; bytes[end] !== quote; end++)
        if (bytes[end] === lineFeed || bytes[end] === carriageReturn) return -1;
      if (end === from) return -1;
      this.setText(bytes, from, end, column, row);
    }
    return this.endsCell(bytes[end + 1]) ? end + 1 : -1;
  }
}
