import { columnLabel } from "@curvesmith/io";
import { extentOf, samplesAlong, ticksOf, xAxisOver, yAxisOver, type Mark, type Scene } from "@curvesmith/plot";
import type { ProjectAnalysis } from "@curvesmith/toolbox";
import { computed } from "@preact/signals";
import { formatValue } from "../format.js";
import { oneJob } from "../work/jobs.js";
import { ask } from "../work/pool.js";
import { compact } from "./edits.js";
import { activeFit, activeSet, isOnStage, xKind } from "./focus.js";
import { cachedFor } from "./identity.js";
import { liveJob, question } from "./results.js";
import { activeSeries } from "./series.js";
import { edit, project, view } from "./store.js";
import { styleOf } from "./theme.js";

/** The samples of each curve of the plot, and the most rows of the table that are marked on it. */
const samples = 401;
const mostMarked = 100;
/** The height of the panel of values, where each of the others has 1. */
const valuesHeight = 1.75;

const extent = cachedFor((values: Float64Array) => extentOf(values));

/** About ten round values of x across the data. */
export const defaultPlaces = computed(() => {
  if (!activeSeries.value) return "";
  const dates = xKind.value === "date";
  const scale = dates ? "date" : "linear";
  const [min, max] = extent(activeSeries.value.x.values);
  const axis = xAxisOver([min, max], { label: "", scale, limits: [min, max] });
  const ticks = ticksOf(axis, 10).major;
  if (dates) return ticks.map(({ value }) => formatValue(value, "date").replace(" ", "T")).join(", ");
  const step = Number((ticks[1].value - ticks[0].value).toPrecision(1));
  return `${ticks[0].value}:${step}:${ticks.at(-1)!.value}`;
});

/** The project's analysis, unless it was set up for other axes, whose values of x would mean nothing here. */
const kept = computed(() => {
  const { analysis, fits } = project.value;
  const fit = fits.find(({ name }) => name === analysis?.fit);
  return fit && isOnStage(project.value, fit.data) ? analysis : undefined;
});

/** The analysis as it is set up, of the active fit, with the defaults filled in. */
export const settings = computed(() => ({
  at: defaultPlaces.value,
  band: "observation" as const,
  level: 0.95,
  solve: [],
  derived: [],
  ...kept.value,
}));

/** Changes the set-up of the analysis. */
export function setAnalysis(change: Partial<ProjectAnalysis>): void {
  // What the page shows by default is written down, since `curvesmith run` gives only what is asked for.
  const { at, band } = settings.value;
  const analysis = compact({ ...kept.value, at, band, ...change, fit: activeFit.value!.name });
  edit("change the analysis", { ...project.value, analysis });
}

const job = computed(() => (view.value === "analyse" ? liveJob(activeFit.value?.name) : undefined));

const tableSettings = computed(() => {
  const { band, simultaneous, level: itsLevel, derivative, secondDerivative, integral } = settings.value;
  const bounds = band === "none" ? undefined : { interval: band, simultaneous, level: itsLevel };
  return { bounds, derivative, secondDerivative, integral };
});

/** The table of values. */
export const table = oneJob(
  () => job.value && question(job.value, "table", { ...tableSettings.value, at: settings.value.at }),
);

/** The same columns at many more places, for the plot. */
const dense = oneJob(() => {
  const [fit, rows] = [job.value, table.get()];
  if (!fit || !rows?.value) return undefined;
  const ends = extent(rows.value.x);
  const axis = xAxisOver(ends, { label: "", limits: ends });
  const input = { ...tableSettings.value, from: rows.value.x[0] };
  const run = (abort: AbortSignal) => ask(fit, "table", { ...input, at: samplesAlong(axis, samples) }, abort);
  return { key: fit.key + JSON.stringify([ends, input]), run };
});

/** The x for each given y, and each derived quantity. */
export const answers = oneJob(() => {
  const { solve, derived, level: itsLevel } = settings.value;
  return job.value && question(job.value, "answers", { solve, derived, level: itsLevel });
});

/** The optional columns of the table, and their headings. */
export const calculus = [
  ["firstDerivative", "derivative"],
  ["secondDerivative", "2nd derivative"],
  ["integral", "integral"],
] as const;

/** The plot of the table: a panel for the values, and one for each derivative and the integral. */
export const scene = computed((): Scene | undefined => {
  const [rows, curve, fit, data] = [table.get()?.value, dense.get()?.value, activeFit.value, activeSeries.value];
  if (!rows || !curve || !fit || !data) return undefined;
  const { color } = styleOf(fit);
  const x = xAxisOver(extent(curve.x), {
    label: columnLabel(data.x),
    scale: xKind.value === "date" ? "date" : "linear",
  });
  const panel = (label: string, atRows: Float64Array, line: Float64Array, behind: Mark[] = []) => {
    const marks: Mark[] = [
      ...behind,
      { kind: "line", x: curve.x, y: line, style: { color } },
      {
        kind: "points",
        x: rows.x,
        y: atRows,
        style: { color, marker: rows.x.length > mostMarked ? "none" : "circle" },
      },
    ];
    return [{ x, y: yAxisOver(marks, x, { label }), marks }];
  };
  const { lower, upper } = curve;
  const behind: Mark[] = [
    ...(lower && upper ? [{ kind: "band", x: curve.x, lower, upper, color } as const] : []),
    {
      kind: "points",
      x: data.x.values,
      y: data.y.values,
      style: { color: styleOf(activeSet.value!).color, markerSize: 3 },
    },
  ];
  const others = calculus.flatMap(([key, label]) =>
    rows[key] && curve[key] ? [panel(label, rows[key], curve[key])] : [],
  );
  return {
    panels: [panel(columnLabel(data.y), rows.value, curve.value, behind), ...others],
    heights: [valuesHeight, ...others.map(() => 1)],
    grid: true,
  };
});
