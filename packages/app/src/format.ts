import { cellText } from "@curvesmith/io";
import { digitsOfValue, type ProjectColumn, type ProjectX } from "@curvesmith/toolbox";

type Kind = ProjectColumn["kind"];

/** The significant digits of a result where nothing calls for more. */
export const usualDigits = 5;

/** A number to so many significant digits, with an exponent only where it is very large or very small. */
export function formatNumber(value: number | undefined, digits = usualDigits): string {
  if (value === undefined || Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-3 && size < 10 ** Math.max(digits, 5))) return String(rounded);
  return rounded.toExponential().replace("e+", "e");
}

/** A result, with the zeros that are among its significant digits, so that a column of them lines up. */
export function formatResult(value: number | undefined, digits = usualDigits): string {
  const short = formatNumber(value, digits);
  if (!value || !Number.isFinite(value)) return short;
  return short.includes("e") ? value.toExponential(digits - 1).replace("e+", "e") : value.toPrecision(digits);
}

/** Writes a result, or either of its bounds, with the digits that tell them apart. */
export function boundedFormat(value: number, lower: number, upper: number, least = usualDigits) {
  const digits = Math.max(least, digitsOfValue(value, lower, upper));
  return (shown: number): string => formatResult(shown, digits);
}

/** A statistic of the goodness of fit. */
export function formatStatistic(name: string, value: number): string {
  if (name.endsWith("rsquare") && Math.abs(value) < 10) return value.toFixed(5);
  return /^(dfe|num)/.test(name) && Number.isInteger(value) ? String(value) : formatResult(value);
}

/** A count of things, such as "1 row" or "1,200 rows". */
export function counted(count: number, thing: string): string {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

/** A confidence level, such as "95%". */
export function percent(level: number): string {
  return `${formatNumber(level * 100, 8)}%`;
}

/** A value of a column: a number, or a date in UTC. */
export function formatValue(value: number, kind: Kind, digits = 7): string {
  if (kind === "number" || !Number.isFinite(value)) return formatNumber(value, digits);
  return cellText({ kind, values: Float64Array.of(value) }, 0)
    .replace("T", " ")
    .replace("Z", "");
}

/** The number that was typed, or `NaN`. */
export function parseNumber(text: string): number {
  const plain = text
    .trim()
    .replaceAll("−", "-")
    .replace(/(inf(inity)?|∞)$/i, "Infinity");
  return plain ? Number(plain) : NaN;
}

/** The number or date that was typed, or `NaN`. A date without a zone is in UTC. */
export function parseValue(text: string, kind: Kind): number {
  if (kind === "number") return parseNumber(text);
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+)Z?)?$/.exec(text.trim()) ?? [];
  return day ? Date.parse(`${day}T${time}Z`) : NaN;
}

/** A place on an axis, as a project keeps it. */
export function toProjectX(value: number | undefined, kind: Kind): ProjectX | null {
  if (value === undefined || !Number.isFinite(value)) return null;
  return kind === "date" ? new Date(value).toJSON() : value;
}

/** The inverse of `toProjectX`. */
export function fromProjectX(end: ProjectX | null | undefined): number | undefined {
  return typeof end === "string" ? Date.parse(end) : (end ?? undefined);
}

/** The items of a list with commas between them. A comma inside brackets belongs to its item. */
export function splitList(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    if (character === "\n" || (character === "," && depth <= 0)) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim()).filter(Boolean);
}
