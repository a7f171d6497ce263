import type { DateOrder } from "../table.js";
import { Tag, type Value } from "./value.js";

export const dayMs = 86_400_000;

const months = "january february march april may june july august september october november december";
const dateStart = /^(?:\d|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)/i;
const clock = /^(\d{1,4}):([0-5]\d)(?::([0-5]\d|60)([.,]\d+)?)?\s*(?:([ap])\.?m\.?)?$/i;
const timeAndZone =
  /(?:T|,?\s+|_)(\d\d?:[\d:.,]+(?:\s*[ap]\.?m\.?)?|\d\d?\s*[ap]m)\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d?)(?::?(\d\d))?)?$/i;

/** Midnight UTC of a day, or `NaN` if the calendar has no such day. */
export function midnight(year: number, month: number, day: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? (leap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  return year >= 100 && month >= 1 && month <= 12 && day >= 1 && day <= length ? Date.UTC(year, month - 1, day) : NaN;
}

/** Two-digit years run from 1969 to 2068, as in POSIX. */
const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 69 ? 2000 : 1900));

function monthNumber(name: string): number {
  const start = name.toLowerCase();
  return months.split(" ").findIndex((month) => month.startsWith(start)) + 1;
}

function clockSeconds(text: string): number {
  const match = clock.exec(text);
  if (!match) return NaN;
  const [, hours, minutes, seconds = "0", fraction = "", half] = match;
  if (half && Number(hours) > 12) return NaN;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return Number(`${hour * 3600 + Number(minutes) * 60 + Number(seconds)}${fraction.replace(",", ".")}`);
}

/** A day whose spelling leaves no doubt, or `NaN`. */
function certainDay(text: string): number {
  let match = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^(\d{4})(年)(\d\d?)月(\d\d?)日$/.exec(text);
  if (match) return midnight(+match[1], +match[3], +match[4]);
  if ((match = /^(\d{4})[-/](\d\d)$/.exec(text))) return midnight(+match[1], +match[2], 1);
  if ((match = /^(\d\d?)\/(\d{4})$/.exec(text))) return midnight(+match[2], +match[1], 1);
  // No country writes the month first with points.
  if ((match = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(text))) return midnight(+match[3], +match[2], +match[1]);
  const named = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, "");
  if ((match = /^(\d\d?)[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/i.exec(named))) {
    return midnight(fullYear(+match[3]), monthNumber(match[2]), +match[1]);
  }
  if ((match = /^([a-z]{3,9})[-/. ]+(?:(\d\d?)[-/, ]+)?(\d{4})$/i.exec(named))) {
    return midnight(+match[3], monthNumber(match[1]), +(match[2] ?? 1));
  }
  match = /^(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d\d?)$/i.exec(named);
  return match ? midnight(+match[1], monthNumber(match[2]), +match[3]) : NaN;
}

/** An ambiguous date is its three numbers and its time, a day late so that no zone makes it negative, in one exact double. */
const timeSlots = 3 * dayMs;

function ambiguousDate(text: string, time: number): Value | undefined {
  const match = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text);
  if (!match || +match[3] > 31) return undefined;
  const value = ((+match[4] * 100 + +match[1]) * 32 + +match[3]) * timeSlots + Math.round(time) + dayMs;
  const possible = dateOrders.some((order) => !Number.isNaN(resolveDate(value, order)));
  return possible ? { tag: Tag.ambiguousDate, value } : undefined;
}

export const dateOrders: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** The three numbers of an ambiguous date, as they were written. */
export function ambiguousDateParts(packed: number): [number, number, number] {
  const parts = (packed - (packed % timeSlots)) / timeSlots;
  return [(parts >> 5) % 100, parts & 31, Math.floor(parts / 3200)];
}

/** The time that an ambiguous date means in this order, or `NaN` if there is no such day. */
export function resolveDate(packed: number, order: DateOrder): number {
  const [first, second, third] = ambiguousDateParts(packed);
  const time = (packed % timeSlots) - dayMs;
  if (order === "ymd") return midnight(fullYear(first), second, third) + time;
  return (order === "dmy" ? midnight(fullYear(third), second, first) : midnight(fullYear(third), first, second)) + time;
}

/** A date, a date with a time, or a time alone. Without a zone it is UTC, so the machine's own zone never matters. */
export function parseDate(written: string): Value | undefined {
  if (!dateStart.test(written)) return undefined;
  const seconds = clockSeconds(written);
  if (!Number.isNaN(seconds)) return { tag: Tag.clock, value: seconds };
  // pandas and Python write a duration as "2 days 12:00:00".
  const [, days, rest = ""] = /^(\d+) days?,? (\d\d?:.*)$/.exec(written) ?? [];
  if (days && clockSeconds(rest) >= 0) return { tag: Tag.clock, value: 86_400 * +days + clockSeconds(rest) };
  const text = written
    .replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/, "$1-$2-$3T$4:$5:$6")
    // C's ctime and the date command put the year last.
    .replace(/^([a-z ]+\d\d?) (\d\d:[\d:.]+(?: UTC| GMT)?) (\d{4})$/i, "$1 $3 $2");
  const match = timeAndZone.exec(text);
  let time = 0;
  if (match) {
    const [, ofDay, sign, hours = 0, minutes = 0] = match;
    const local = clockSeconds(ofDay.replace(/^\d+(?=\s*[ap])/i, "$&:00"));
    if (!(local <= 86_400) || +hours > 14 || +minutes > 59) return undefined;
    time = Math.round(local * 1e6) / 1e3 - (sign === "-" ? -1 : 1) * (+hours * 60 + +minutes) * 60_000;
  }
  const dayText = match ? text.slice(0, match.index) : text;
  const day = certainDay(dayText);
  return Number.isNaN(day) ? ambiguousDate(dayText, time) : { tag: Tag.date, value: day + time };
}
