import { cellText } from "@curvesmith/io";
import {
  dateOfCount,
  type DerivedValue,
  digitsOfFit,
  digitsOfValue,
  type Fit,
  type Solution,
  type SolveOptions,
  type TimeScale,
} from "@curvesmith/toolbox";
import { formatBounds, formatDigits, valueLines } from "@curvesmith/toolbox/internal";
import type { QuestionFlags } from "../flags/fit.js";
import { textTable } from "../output/text-table.js";

/** What the flags asked of a fit. It is added to the JSON as it is. */
export interface Answers {
  readonly level?: number;
  readonly intervalMethod?: string;
  readonly confint?: Record<string, [lower: number, upper: number]>;
  readonly derived?: Record<string, DerivedValue>;
  readonly solutions?: (Solution & { readonly y: number })[];
}

/** Puts the flags' questions to a fit. `spreadAt` gives the sigma or weight of a y that was measured. */
export function answer(fit: Fit, flags: QuestionFlags, spreadAt?: (y: number) => SolveOptions): Answers {
  const { level, intervalMethod: method, seed, samples, interval } = flags;
  const wantsBounds = method !== undefined || (level !== undefined && !fit.pp);
  const derived = flags.derive?.map(([name, expression]) => [name, fit.derived(expression, { level })]);
  return {
    level,
    intervalMethod: method,
    confint: wantsBounds ? fit.confint(level, { method, seed, samples }) : undefined,
    derived: derived && Object.fromEntries(derived),
    solutions: flags.solve?.flatMap((y) =>
      fit.solve(y, { level, interval, ...spreadAt?.(y) }).map((solution) => ({ y, ...solution })),
    ),
  };
}

/** A count of time as a date, in the coarsest of days, minutes and seconds that shows this resolution. */
function formatCount(count: number, time: TimeScale, resolution: number): string {
  const [at, next] = [count, count + resolution].map((it) => dateOfCount(it, time).getTime());
  const step = [86_400_000, 60_000, 1000].find((size) => 2 * size <= next - at) ?? 1;
  return cellText({ kind: "date", values: Float64Array.of(step * Math.round(at / step)) }, 0);
}

/** A solution and its bounds, as dates where x held dates. It is placed to 1% of the range of x, or better. */
function formatSolution({ time, predictors }: Fit, { x, lower, upper }: Solution): string[] {
  const [min, max] = predictors[0].range;
  const resolution = Math.min(upper - lower || (max - min) / 1e4, (max - min) / 100);
  const digits = Math.max(digitsOfValue(x, lower, upper), digitsOfValue(x, x - resolution, x + resolution));
  return [x, lower, upper].map((value) =>
    time && Number.isFinite(value) ? formatCount(value, time, resolution) : formatDigits(value, digits),
  );
}

function solutionRows(fit: Fit, y: number, solutions: readonly Solution[]): string[][] {
  if (!solutions.length) return [[`y = ${y}`, "is not reached within the range of the data"]];
  return solutions.map((solution) => {
    const [at, from, to] = formatSolution(fit, solution);
    const bounds = Number.isNaN(solution.lower) ? "" : `  (${from}, ${to})`;
    return [`y = ${y}`, `at ${fit.predictors[0].variable} = ${at}${bounds}`];
  });
}

/** A row for `valueLines`. The value has at least `least` digits. */
function boundedRow(name: string, value: number, lower: number, upper: number, least = 0) {
  const digits = digitsOfValue(value, lower, upper);
  const bounds = Number.isNaN(lower) ? "" : formatBounds(lower, upper, digits);
  return [name, formatDigits(value, Math.max(least, digits)), bounds] as const;
}

/** The sections that follow a fit's report. */
export function describeAnswers(fit: Fit, { confint, derived, solutions }: Answers, flags: QuestionFlags): string[] {
  const percent = `${Number((100 * (flags.level ?? 0.95)).toPrecision(12))}%`;
  const sections: string[] = [];
  if (confint && flags.intervalMethod && flags.intervalMethod !== "asymptotic") {
    const digits = digitsOfFit(fit, { level: flags.level }).coefficients;
    const rows = Object.entries(confint).map(([name, bounds]) =>
      boundedRow(name, fit.coefficients[name], ...bounds, digits[name].value),
    );
    sections.push(`Coefficients (with ${percent} ${flags.intervalMethod} bounds):`, ...valueLines(rows));
  }
  if (derived) {
    const rows = Object.entries(derived).map(([name, { value, lower, upper }]) =>
      boundedRow(name, value, lower, upper),
    );
    sections.push(`Derived (with ${percent} confidence bounds):`, ...valueLines(rows));
  }
  if (solutions) {
    const rows = flags.solve!.flatMap((y) =>
      solutionRows(
        fit,
        y,
        solutions.filter((solution) => solution.y === y),
      ),
    );
    const bounds = fit.pp
      ? ""
      : ` (with ${percent} ${flags.interval === "observation" ? "prediction" : "confidence"} bounds)`;
    sections.push(`Solutions${bounds}:`, textTable(rows, "l"));
  }
  return sections;
}
