import { Tag, type Value } from "./value.js";

/** Days lead as pandas and Python write them (`2 days 12:00:00`), as .NET does (`2.12:00:00`), and as Slurm does. */
const clock =
  /^(-)?(?:(\d+)(?: days?,? \+?|[.:-](?=\d\d?:\d\d:\d\d)))?(\d{1,4}):([0-5]\d)(?::([0-5]\d|60))?([.,]\d+)?\s*(?:([ap])\.?m\.?)?$/i;
/** ISO 8601. Months and years have no fixed length, so they must be 0. */
const duration =
  /^(-)?P(?=.*\d)(?:0Y)?(?:0M)?(?:([\d.]+)W)?(?:([\d.]+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?$/;
const durationUnits = [604_800, 86_400, 3600, 60, 1];

function parseDuration(text: string): Value | undefined {
  const match = duration.exec(text.replace(",", "."));
  const size = match ? durationUnits.reduce((sum, unit, k) => sum + unit * Number(match[k + 2] ?? 0), 0) : NaN;
  return size >= 0 ? { tag: Tag.clock, value: match![1] ? -size : size } : undefined;
}

/** A time of day or a duration, in seconds. */
export function parseClock(text: string): Value | undefined {
  const match = clock.exec(text);
  if (!match) return parseDuration(text);
  const [, minus, days, first, second, third, fraction = "", half] = match;
  const isShort = !third && !days && !half;
  if ((half && Number(first) > 12) || (fraction && !third && !isShort)) return undefined;
  const hours = half ? (Number(first) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(first);
  const minutes = 60 * hours + Number(second);
  const whole = isShort && fraction ? minutes : 60 * minutes + Number(third ?? 0);
  const [ofDay, ofDays] = [Number(`${whole}${fraction.replace(",", ".")}`), 86_400 * Number(days ?? 0)];
  // In Python's "-1 day, 23:00:00" the sign is that of the days alone.
  const value = !minus ? ofDays + ofDay : text.includes("day") ? ofDay - ofDays : -(ofDays + ofDay);
  return { tag: !isShort ? Tag.clock : fraction ? Tag.minuteClock : Tag.shortClock, value };
}
