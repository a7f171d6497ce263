import { parseCell, unguarded } from "../cells/cell.js";
import { isValue, type RawCell, Tag } from "../cells/value.js";
import { tooLarge } from "../problems.js";
import { Words } from "./words.js";

/** Grouping takes a `Map`, which holds no more. */
const mostWords = 2 ** 24 - 1;
/** Among words, the spellings of so many values are kept. A column with more is one of numbers. */
const mostSpellings = 1000;
/** The value of a missing cell that said "None". */
const noneMark = -Infinity;

/** The cells of one column as they were read: a tag and a value for each row. A word's value indexes `words`. */
export class GridColumn {
  name = "";
  unit = "";
  values: Float64Array;
  tags: Uint8Array;
  /** Each cell's `extra`, once any has one. */
  extras: Float64Array | undefined;
  /** Whether it holds an instrument's settings, beside the table. */
  holdsSettings = false;
  /** Once a column of ids that nobody asked for is no longer kept: the word that stands for each of them. */
  placeholder = -1;
  readonly words = new Words();
  /** How values among words were written, since 007 may turn out to be a label. */
  readonly spellings = new Map<number, string>();
  /** For a column of labels: each text that it was given, and by row the place of that from 1. */
  written?: { readonly words: Words; byRow: Float64Array };
  /** How the column spells "None", if it has that. */
  private none: string | undefined;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.tags = new Uint8Array(capacity);
  }

  set(row: number, cell: RawCell | undefined): void {
    if (this.written) this.written.byRow[row] = typeof cell === "string" ? this.written.words.add(cell.trim()) + 1 : 0;
    this.readAs(row, cell);
  }

  /** Gives a row the value of this cell. As a label, it keeps the spelling that it has. */
  readAs(row: number, cell: RawCell | undefined): void {
    const known = typeof cell === "string" && this.words.list.length > 0 ? this.words.find(cell.trim()) : -1;
    const parsed = known < 0 ? parseCell(cell) : undefined;
    if (parsed?.extra || this.extras) (this.extras ??= new Float64Array(this.values.length))[row] = parsed?.extra ?? 0;
    this.tags[row] = parsed?.tag ?? Tag.word;
    this.values[row] = !parsed ? known : parsed.tag === Tag.word ? this.addWord(cell as string) : parsed.value;
    if (parsed?.tag === Tag.missing && typeof cell === "string" && /^\s*none\s*$/i.test(cell)) {
      this.none ??= cell;
      this.values[row] = noneMark;
    }
    if (typeof cell === "string" && isValue(this.tags[row]) && this.keepsSpellings)
      this.spellings.set(this.values[row], cell.trim());
  }

  /** Gives a row the cell of another. */
  copy(row: number, from: number): void {
    for (const list of this.lists) list[row] = list[from];
  }

  /** The arrays that have an item for each row. */
  get lists(): (Float64Array | Uint8Array)[] {
    return [this.values, this.tags, this.extras, this.written?.byRow].filter((list) => list !== undefined);
  }

  /** How many cells have each tag. */
  countTags(rowCount: number): Uint32Array {
    const { tags } = this;
    const counts = new Uint32Array(Tag.word + 1);
    // Runs are counted, since adding to one counter row after row waits on the store each time.
    for (let row = 0; row < rowCount;) {
      const start = row;
      const tag = tags[row];
      while (row < rowCount && tags[row] === tag) row++;
      counts[tag] += row - start;
    }
    return counts;
  }

  get keepsSpellings(): boolean {
    return this.written !== undefined || (this.words.list.length > 0 && this.spellings.size < mostSpellings);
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
