import { limits, listed, type Warning } from "@curvesmith/core";
import { parseCell, unguarded } from "../cells/cell.js";
import { isValue, Tag, type RawCell } from "../cells/value.js";
import { tooLarge } from "../problems.js";
import { Words } from "./words.js";

/** As many columns as a spreadsheet has. */
export const mostColumns = 16_384;
const mostCells = 500_000_000;
/** Past this many cells, a table may have only that many for each one that the file gives. Empirical. */
export const [freeCells, greatestSparsity] = [5_000_000, 100];
/** Grouping takes a `Map`, which holds no more. */
const mostWords = 2 ** 24 - 1;
/** The value of a missing cell that said "None". */
const noneMark = -Infinity;

/** Throws if a table of this size is past the limits. */
export function checkSize(rows: number, columns: number): void {
  const refuse = (what: string) => tooLarge(`The table has more than ${what}, which is the limit. Split or thin it.`);
  if (rows > limits.rows) throw refuse("50 million rows");
  if (columns > mostColumns) throw refuse("16,384 columns");
  if (rows * columns > mostCells) throw refuse("500 million cells");
}

/** The cells of one column as they were read: a tag and a value for each row. A word's value indexes `words`. */
export class GridColumn {
  name = "";
  unit = "";
  isComplex = false;
  values: Float64Array;
  tags: Uint8Array;
  readonly words = new Words();
  /** How values among words were written, since 007 may turn out to be a label. */
  readonly spellings = new Map<number, string>();
  /** How the column spells "None", if it has that. */
  private none: string | undefined;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.tags = new Uint8Array(capacity);
  }

  set(row: number, cell: RawCell | undefined): void {
    const known = typeof cell === "string" && this.words.list.length > 0 ? this.words.find(cell.trim()) : -1;
    const parsed = known < 0 ? parseCell(cell) : undefined;
    if (parsed?.isComplex) this.isComplex = true;
    this.tags[row] = parsed?.tag ?? Tag.word;
    this.values[row] = !parsed ? known : parsed.tag === Tag.word ? this.addWord(cell as string) : parsed.value;
    if (parsed?.tag === Tag.missing && typeof cell === "string" && /^\s*none\s*$/i.test(cell)) {
      this.none ??= cell;
      this.values[row] = noneMark;
    }
    if (typeof cell === "string" && isValue(this.tags[row]) && this.keepsSpellings)
      this.spellings.set(this.values[row], cell.trim());
  }

  get keepsSpellings(): boolean {
    return this.words.list.length > 0 && this.spellings.size < 1000;
  }

  /** The word in a row, or `undefined` if it holds something else. */
  word(row: number): string | undefined {
    return this.tags[row] === Tag.word ? unguarded(this.words.list[this.values[row]]) : undefined;
  }

  /** "None" is a missing number, but among words it is one of them, such as a treatment. Returns how many there were. */
  takeNoneAsWord(rowCount: number): number {
    let count = 0;
    for (let row = 0; this.none && row < rowCount; row++) {
      if (this.tags[row] !== Tag.missing || this.values[row] !== noneMark) continue;
      this.tags[row] = Tag.word;
      this.values[row] = this.addWord(this.none);
      count++;
    }
    return count;
  }

  private addWord(cell: string): number {
    if (this.words.list.length === mostWords) {
      throw tooLarge("A column has more than 16 million different texts, which is the limit. Remove it.");
    }
    return this.words.add(cell.trim());
  }
}

function grown<T extends Float64Array | Uint8Array | Uint32Array>(from: T, to: T): T {
  to.set(from);
  return to;
}

/** A table while it is being read. Every format fills one, and `finishTable` turns it into a `Table`. */
export class Grid {
  readonly columns: GridColumn[] = [];
  readonly warnings: Warning[] = [];
  lines = new Uint32Array(16);
  rowCount = 0;
  hasHeader = false;
  /** What messages call a place in this format. */
  readonly place: "line" | "row";
  private cellsGiven = 0;
  private readonly notes = new Map<string, { code: string; lines: number[]; count: number }>();

  constructor(place: "line" | "row") {
    this.place = place;
  }

  addColumn(name: string): GridColumn {
    checkSize(this.rowCount, this.columns.length + 1);
    this.checkDensity();
    const column = new GridColumn(this.lines.length);
    column.name = name;
    this.columns.push(column);
    return column;
  }

  /** Makes room for one more row, and returns its index. The row counts once `endRow` is called. */
  startRow(): number {
    if (this.rowCount < this.lines.length) return this.rowCount;
    checkSize(this.rowCount + 1, this.columns.length);
    this.checkDensity();
    const capacity = Math.min(2 * this.rowCount, limits.rows);
    this.lines = grown(this.lines, new Uint32Array(capacity));
    for (const column of this.columns) {
      column.values = grown(column.values, new Float64Array(capacity));
      column.tags = grown(column.tags, new Uint8Array(capacity));
    }
    return this.rowCount;
  }

  endRow(line: number, cellsGiven: number): void {
    this.lines[this.rowCount++] = line;
    this.cellsGiven += cellsGiven;
  }

  addRow(cells: readonly (RawCell | undefined)[], line: number): void {
    const row = this.startRow();
    this.columns.forEach((column, j) => column.set(row, cells[j]));
    this.endRow(line, Object.keys(cells).length);
  }

  /** Records that something was done to a line. Lines with the same `what` share one warning. */
  note(code: string, what: string, line: number): void {
    const note = this.notes.get(what) ?? { code, lines: [], count: 0 };
    if (note.count++ < 8) note.lines.push(line);
    this.notes.set(what, note);
  }

  allWarnings(): Warning[] {
    const noted = Array.from(this.notes, ([what, { code, lines, count }]) => ({
      code,
      message: `${what}: ${this.place}${count > 1 ? "s" : ""} ${listed(lines, count)}.`,
    }));
    return [...this.warnings, ...noted];
  }

  /** A small file with many names and many short rows would otherwise take gigabytes of padding. */
  private checkDensity(): void {
    if (this.rowCount * this.columns.length <= freeCells + greatestSparsity * this.cellsGiven) return;
    const message = `The table has ${this.columns.length} columns, and nearly all of their cells are absent. Save only the columns that you need.`;
    throw tooLarge(message);
  }
}
