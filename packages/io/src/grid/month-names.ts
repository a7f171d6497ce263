import { parseCell } from "../cells/cell.js";
import { months, timeAndZone } from "../cells/date.js";
import { isValue, Tag } from "../cells/value.js";
import type { GridColumn } from "./grid-column.js";

/** These are tried first, since asking `Intl` about all the languages that it knows takes a good part of a second. */
const commonLanguages = "de fr es it pt nl sv da nb fi pl cs hr hu ro tr ru uk el id";

const namesByLanguage = new Map<string, string[][]>();

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [];

/** The ways to write each month: long and short, alone and after a day. */
function monthNames(language: string): string[][] {
  if (!namesByLanguage.has(language)) {
    const formats = (["long", "short"] as const).flatMap((month) =>
      [undefined, "numeric" as const].map(
        (day) => new Intl.DateTimeFormat(language, { month, day, calendar: "gregory", timeZone: "UTC" }),
      ),
    );
    const nameIn = (format: Intl.DateTimeFormat, month: number) =>
      wordsIn(format.formatToParts(Date.UTC(2001, month)).find(({ type }) => type === "month")?.value ?? "").at(-1) ??
      [];
    const names = months.map((_, month) => formats.flatMap((format) => nameIn(format, month)));
    // Windows shortens März in its own way.
    if (language === "de") names[2].push("mrz");
    namesByLanguage.set(language, names);
  }
  return namesByLanguage.get(language)!;
}

function allLanguages(): string[] {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  return Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((first) => letters.map((second) => first + second)));
}

/** The month from 0 that a word names or starts, or -1. */
function monthOf(word: string, language: string): number {
  const found = monthNames(language).flatMap((names, month) =>
    names.some((name) => name === word || (word.length >= 3 && name.startsWith(word))) ? month : [],
  );
  return found.length === 1 ? found[0] : -1;
}

/** The words and numbers of a date, without such fillers as "de" and "г.", and its time. */
function partsOf(text: string): { parts: string[]; time: string } {
  const at = timeAndZone.exec(text)?.index ?? text.length;
  return {
    parts:
      text
        .slice(0, at)
        .toLowerCase()
        .match(/[\p{L}\p{M}]{3,}|\d+/gu) ?? [],
    time: text.slice(at),
  };
}

/** The date with this month in place of its words. */
function inEnglish(text: string, month: number): string {
  const { parts, time } = partsOf(text);
  const at = parts.findLastIndex((part) => !/\d/.test(part));
  return parts.flatMap((part, k) => (k === at ? months[month] : /\d/.test(part) ? part : [])).join(" ") + time;
}

const monthWord = (text: string): string => partsOf(text).parts.findLast((part) => !/\d/.test(part)) ?? "";

/** Whether text would be a date if its word were a month. */
export const mayBeDate = (text: string): boolean =>
  text.length <= 60 &&
  !/^\p{L}+_?\d+$/u.test(text) &&
  monthWord(text) !== "" &&
  isValue(parseCell(inEnglish(text, 0)).tag);

/** Whether text is a date whose month is named in a common language other than English. */
export const isForeignDate = (text: string): boolean =>
  mayBeDate(text) && commonLanguages.split(" ").some((language) => monthOf(monthWord(text), language) >= 0);

/** Reads the dates of a column whose months are named in another language, if all that know those names agree. */
export function translateMonths(column: GridColumn, rowCount: number): void {
  const { list } = column.words;
  // A few other words may be there, such as a total's label.
  const top = list.slice(0, 20);
  if (2 * top.filter(mayBeDate).length <= top.length) return;
  const dates = list.filter(mayBeDate);
  const words = [...new Set(dates.map(monthWord))];
  const hasDays = dates.some((text) => partsOf(text).parts.filter((part) => /\d/.test(part)).length > 1);
  // "set 12" and "set 13" are labels, though that is September in Italian.
  const isAlone =
    words.length === 1 && !column.tags.subarray(0, rowCount).some((tag) => tag >= Tag.date && tag <= Tag.ambiguousDate);
  if (words.length > 24 || (isAlone && !hasDays)) return;
  const readingsIn = (languages: readonly string[]) =>
    languages
      .map((language) => words.map((word) => monthOf(word, language)))
      .filter((reading) => !reading.includes(-1));
  let readings = readingsIn(commonLanguages.split(" "));
  if (!readings.length && (hasDays || words.length > 5)) readings = readingsIn(allLanguages());
  if (new Set(readings.map(String)).size !== 1) return;
  const translated = list.map(
    (text) => mayBeDate(text) && inEnglish(text, readings[0][words.indexOf(monthWord(text))]),
  );
  for (let row = 0; row < rowCount; row++) {
    const date = column.tags[row] === Tag.word && translated[column.values[row]];
    if (date) column.readAs(row, date);
  }
}
