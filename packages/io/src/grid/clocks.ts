import { mention, phrase, quoted, type Problem } from "@curvesmith/core";
import { countBetween, Tag } from "../cells/value.js";
import type { ReadOptions } from "../table.js";
import type { PendingColumn } from "./resolve.js";

const [hour, day] = [3600, 86_400];

/** A step over midnight may be this many times the longest other step. Empirical. */
const longestPause = 2;

/** The rows of a column that hold times. */
function timeRows({ column: { tags }, rowCount }: PendingColumn): number[] {
  const rows: number[] = [];
  for (let row = 0; row < rowCount; row++) if (tags[row] >= Tag.clock && tags[row] < Tag.word) rows.push(row);
  return rows;
}

/** What the 12 of 12:30 counts, where the column or its header shows that. */
function inferredClock({ column, counts, followsDates }: PendingColumn, rows: readonly number[]): ReadOptions["clock"] {
  const header = `${column.name} ${column.unit}`;
  if (counts[Tag.minuteClock] || /\bm(?:m|in)?:s(?:s|ec)?\b/i.test(header.replace(/h+:mm?:ss?/i, ""))) return "minutes";
  if (followsDates || /\bh(?:h|r)?:m(?:m|in)?\b|time of day|uhrzeit/i.test(header)) return "hours";
  const { values, tags } = column;
  for (let k = 1; k < rows.length; k++) {
    const [before, after] = [values[rows[k - 1]], values[rows[k]]];
    if (tags[rows[k - 1]] !== Tag.shortClock) continue;
    // 59:30 and then 1:00:00; or 23:30 and then 00:00, which is not where the times began.
    if (tags[rows[k]] === Tag.clock && before > day && after >= hour && after < 2 * hour) return "minutes";
    const isMidnight = before < day && before - after > day / 2 && after < values[rows[0]];
    if (isMidnight && k > 1 && after + day - before === before - values[rows[k - 2]]) return "hours";
  }
  return undefined;
}

/**
 * Adds a `period` each time that times in order pass its end. Times that fall back to where they began may be those of
 * the next sample, so that is asked.
 */
function passMidnight(pending: PendingColumn, rows: readonly number[], period: number, { midnight }: ReadOptions) {
  const { values } = pending.column;
  const steps = rows.slice(1).map((row, k) => values[row] - values[rows[k]]);
  const isJump = (step: number) => Math.abs(step) > period / 2;
  if (midnight === "restart" || rows.some((row) => values[row] < 0 || values[row] > period)) return undefined;
  const direction = steps.reduce((sum, step) => sum + (isJump(step) ? 0 : Math.sign(step)), 0) < 0 ? -1 : 1;
  const falls = steps.flatMap((step, k) => (direction * step < 0 ? k : []));
  if (!midnight) {
    if (!falls.length || !falls.every((k) => isJump(steps[k]))) return undefined;
    const longest = steps.reduce((most, step) => Math.max(most, direction * step), 0);
    const repeats = falls.filter((k) => direction * (values[rows[k + 1]] - values[rows[0]]) >= 0);
    if (repeats.some((k) => period + direction * steps[k] > longestPause * longest)) return undefined;
    if (repeats.length || isJump(longest)) {
      const fault = phrase`the times fall back here. If they go on into the next ${period === day ? "day" : "hour"}, give ${mention.option("midnight", "continue")}; if they start again, give ${mention.option("midnight", "restart")}.`;
      return pending.problem(rows[falls[0] + 1], fault, { choices: ["continue", "restart"] });
    }
  }
  let passed = direction < 0 ? falls.length : 0;
  values[rows[0]] += passed * period;
  steps.forEach((step, k) => {
    if (direction * step < 0) passed += direction;
    values[rows[k + 1]] += passed * period;
  });
  return undefined;
}

/** Decides whether 12:30 is hours or minutes, and counts on where times pass midnight. */
export function resolveClocks(pending: PendingColumn, options: ReadOptions): Problem | undefined {
  const { column, counts } = pending;
  const { tags, values } = column;
  if (!countBetween(counts, Tag.clock, Tag.minuteClock)) return undefined;
  const rows = timeRows(pending);
  const clock = options.clock ?? inferredClock(pending, rows);
  if (counts[Tag.shortClock] && !clock) {
    const row = rows.find((each) => tags[each] === Tag.shortClock && values[each]) ?? rows[0];
    const minutes = Math.abs(values[row]) / 60;
    const written = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
    const fault = phrase`${quoted(written)} could be hours and minutes (${mention.option("clock", "hours")}), or minutes and seconds (${mention.option("clock", "minutes")}).`;
    return pending.problem(row, fault, { choices: ["hours", "minutes"] });
  }
  if (clock === "minutes") for (const row of rows) if (tags[row] === Tag.shortClock) values[row] /= 60;
  if (pending.followsDates) return undefined;
  return passMidnight(pending, rows, clock === "minutes" && !counts[Tag.clock] ? hour : day, options);
}
