import type { GridColumn } from "../grid/grid.js";
import { addIrregularRecord } from "./irregular-record.js";
import type { Preamble } from "./preamble.js";
import { afterLineEnd, carriageReturn, lineFeed, quote, recordAt, space, tab, textBetween } from "./records.js";
import { scanIsoDate, scanNumber } from "./scan-value.js";
import { blanks, wideBlanks } from "./split.js";

const [comma, point, hash, letterT] = [0x2c, 0x2e, 0x23, 0x54];

/** Whether a line that starts with this byte may be a comment or a rule. Those of `#%/!=_*~` and the backtick may. */
const mayBeComment = (byte: number): boolean => "#%/!=_*~`\x1a".includes(String.fromCharCode(byte));

/** Reads the rows of a text file into its grid, straight from bytes wherever a row is regular. */
export class BodyReader {
  /** The number of the line that comes next. */
  line: number;
  private readonly preamble: Preamble;
  private readonly separator: number;
  private readonly aligned: boolean;
  /** A tab counts as padding unless it is the delimiter. */
  private readonly padding: number;
  /** Of the bytes that are being read. */
  private view: DataView = new DataView(new ArrayBuffer(0));

  constructor(preamble: Preamble) {
    this.preamble = preamble;
    this.line = preamble.line;
    this.separator = preamble.delimiter.charCodeAt(0);
    this.aligned = preamble.delimiter === blanks;
    this.padding = this.separator === tab ? space : tab;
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
      this.line += record.lineCount;
      at = record.next;
    }
    return at;
  }

  /** Fills a row from a line that has just one cell for each column. Returns where the line ends, or -1. */
  private scanRow(bytes: Uint8Array, from: number, columns: readonly GridColumn[], row: number): number {
    const { separator, aligned, padding } = this;
    const otherMark = separator === comma ? point : comma;
    let at = from;
    for (let j = 0; j < columns.length; j++) {
      if (j > 0 && !aligned && bytes[at++] !== separator) return -1;
      while (bytes[at] === space || bytes[at] === padding) at++;
      const end = columns[j].keepsSpellings ? -1 : scanNumber(bytes, this.view, at, otherMark, columns[j], row);
      at = end >= 0 && this.endsCell(bytes[end]) ? end : this.scanOther(bytes, at, columns[j], row, j === 0);
      if (at < 0) return -1;
    }
    while (bytes[at] === space || bytes[at] === padding || bytes[at] === separator) at++;
    return bytes[at] === lineFeed || bytes[at] === carriageReturn ? at : -1;
  }

  private endsCell(byte: number): boolean {
    return byte === this.separator || byte === lineFeed || byte === carriageReturn || (this.aligned && byte === tab);
  }

  /** Scans a cell that is not a bare number. Returns where it ends, or -1 if the line is irregular. */
  private scanOther(bytes: Uint8Array, from: number, column: GridColumn, row: number, isFirst: boolean): number {
    if (bytes[from] === quote) return this.scanQuoted(bytes, from + 1, column, row);
    let end = scanIsoDate(bytes, from, this.aligned ? letterT : space, column, row);
    if (end >= 0 && this.endsCell(bytes[end])) return end;
    for (end = from; !this.endsCell(bytes[end]); end++) if (bytes[end] === hash) return -1;
    if (end === from && (this.aligned || this.preamble.grid.columns.length === 1)) return -1;
    const isRule = bytes[from + 1] === 0x2d && (bytes[from] === 0x2d || bytes[from] === 0x3a);
    if (isRule || (isFirst && mayBeComment(bytes[from]))) return -1;
    column.set(row, textBetween(bytes, from, end));
    return end;
  }

  private scanQuoted(bytes: Uint8Array, from: number, column: GridColumn, row: number): number {
    let end = scanNumber(bytes, this.view, from, comma, column, row);
    if (end < 0 || bytes[end] !== quote) {
      for (end = from; bytes[end] !== quote; end++)
        if (bytes[end] === lineFeed || bytes[end] === carriageReturn) return -1;
      if (end === from) return -1;
      column.set(row, textBetween(bytes, from, end));
    }
    return this.endsCell(bytes[end + 1]) ? end + 1 : -1;
  }
}
