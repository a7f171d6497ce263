import { millisecondsIn } from "@curvesmith/core";
import type { DateOrder } from "../table.js";
import { parseClock } from "./clock.js";
import { Tag, type Value } from "./value.js";

export const dayMs = millisecondsIn.days;
/** A spreadsheet's serial number for 1 January 1970. */
export const epochSerial = 25_569;

/** The names of the months in English. */
export const months =
  /* @__PURE__ */ "january february march april may june july august september october november december".split(" ");
const dateStart = /^(?:\d|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)/i;
/** The end of a date that has a time. */
export const timeAndZone =
  /(?:T|,?\s+|_)(\d\d?:[\d:.,]+(?:\s*[ap]\.?m\.?)?|\d\d?\s*[ap]m)\s*(Z|UTC|GMT)?\s*([+-][\d:]+)?$/i;

/** From 1 March of the year 0. */
const daysBefore1970 = 719_468;

/** Midnight UTC of a day, or `NaN` if the calendar has no such day. */
export function midnight(year: number, month: number, day: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? (leap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  if (!(year >= 100 && month >= 1 && month <= 12 && day >= 1 && day <= length)) return NaN;
  // A call of Date.UTC for each row would take longer than reading the row. In years that start in March, the leap day
  // comes last and five months have 153 days.
  const years = month > 2 ? year : year - 1;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const days = 365 * years + leapDays + (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day - 1;
  return (days - daysBefore1970) * 86_400_000;
}

/** How far ahead of UTC a zone such as `+02:00`, `-0530` or `UTC` is, in milliseconds, or `NaN`. */
export function zoneOffset(zone: string): number {
  const match = /^(?:Z|UTC|GMT)?(?:([+-])(0?\d|1[0-4])(?::?([0-5]\d))?)?$/i.exec(zone);
  return match ? (match[1] === "-" ? -1 : 1) * (+(match[2] ?? 0) * 60 + +(match[3] ?? 0)) * 60_000 : NaN;
}

function monthNumber(name: string): number {
  const start = name.toLowerCase();
  return months.findIndex((month) => month.startsWith(start)) + 1;
}

/** How a date was written: as numbers in an unknown order; as a day, a month and a year; or with no day. */
export const Spelling = { anyOrder: 0, dayFirst: 1, monthOnly: 2 } as const;

/** The three numbers of a date, and how they were written. */
type Fields = readonly [first: number, second: number, third: number, spelling: number];

function fieldsOf(text: string): Fields | undefined {
  const { anyOrder, dayFirst, monthOnly } = Spelling;
  let match =
    /^(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?$/.exec(text) ??
    /^(\d{4})([年년]) ?(\d\d?)[月월] ?(?:(\d\d?)[日일])?$/.exec(text) ??
    /^(\d{4})([-/])(\d\d)$/.exec(text);
  if (match) return [+(match[4] ?? 1), +match[3], +match[1], dayFirst];
  if ((match = /^(\d\d?)\/(\d{4})$/.exec(text))) return [1, +match[1], +match[2], monthOnly];
  // No country writes the month first with points.
  if ((match = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/.exec(text))) return [+match[1], +match[2], +match[3], dayFirst];
  if ((match = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text))) return [+match[1], +match[3], +match[4], anyOrder];
  const named = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, "");
  if ((match = /^(\d\d?)[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)$/i.exec(named)))
    return [+match[1], monthNumber(match[2]), +match[3], dayFirst];
  if ((match = /^([a-z]{3,9})[-/. ']+(?:(\d\d?)[-/, ]+)?(\d{4}|\d\d)$/i.exec(named)))
    return [+(match[2] ?? 1), monthNumber(match[1]), +match[3], match[2] ? dayFirst : monthOnly];
  match = /^(\d{4})[-/ ]([a-z]{3,9})(?:[-/ ](\d\d?))?$/i.exec(named);
  return match ? [+(match[3] ?? 1), monthNumber(match[2]), +match[1], dayFirst] : undefined;
}

/** Years of two digits end in the hundred from this one, as in RFC 5280. */
export const pivotYear = 1950;

export const dateOrders: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** The fields of an ambiguous date, from its cell's `extra`. */
export const unpackDate = (packed: number): Fields => [
  (packed >> 9) & 127,
  (packed >> 4) & 31,
  packed >> 16,
  (packed >> 2) & 3,
];

/** The tag that an ambiguous date has once it is resolved. */
export const resolvedTag = (packed: number): number => Tag.date + (packed & 3);

/** The year as written, the month and the day of an ambiguous date in this order. */
export function inOrder(packed: number, order: DateOrder): [year: number, month: number, day: number] {
  const [first, second, third, spelling] = unpackDate(packed);
  if (order === "dmy" || spelling !== Spelling.anyOrder) return [third, second, first];
  return order === "mdy" ? [third, first, second] : [first, second, third];
}

/** The day that an ambiguous date means, or `NaN` if there is none. A year of two digits is at or after `firstYear`. */
export function resolveDate(packed: number, order: DateOrder, firstYear = pivotYear): number {
  const [year, month, day] = inOrder(packed, order);
  return midnight(year < 100 ? firstYear + ((year + 100 - (firstYear % 100)) % 100) : year, month, day);
}

/** A date, with a time or without. Without a zone it is UTC, so the machine's own zone never matters. */
export function parseDate(written: string): Value | undefined {
  if (!dateStart.test(written)) return undefined;
  const text = written
    .replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/, "$1-$2-$3T$4:$5:$6")
    // C's ctime and the date command put the year last.
    .replace(/^([a-z ]+\d\d?) (\d\d:[\d:.]+(?: UTC| GMT)?) (\d{4})$/i, "$1 $3 $2");
  const match = timeAndZone.exec(text);
  let time = 0;
  if (match) {
    const local = parseClock(match[1].replace(/^\d+(?=\s*[ap])/i, "$&:00"));
    if (!local || local.tag === Tag.minuteClock || local.value > 86_400) return undefined;
    time = Math.round(local.value * 1e6) / 1e3 - zoneOffset(match[3] ?? "");
  }
  const tag = !match ? Tag.date : match[2] || match[3] ? Tag.zonedTime : Tag.localTime;
  const fields = fieldsOf(match ? text.slice(0, match.index) : text);
  if (!fields || fields[1] > 31 || Number.isNaN(time)) return undefined;
  const [first, second, third, spelling] = fields;
  if (spelling !== Spelling.anyOrder && third >= 100) {
    const value = midnight(third, second, first) + time;
    return Number.isNaN(value) ? undefined : { tag, value };
  }
  const extra = (third << 16) | (first << 9) | (second << 4) | (spelling << 2) | (tag - Tag.date);
  const isPossible = dateOrders.some((order) => !Number.isNaN(resolveDate(extra, order)));
  return isPossible ? { tag: Tag.ambiguousDate, value: time, extra } : undefined;
}
