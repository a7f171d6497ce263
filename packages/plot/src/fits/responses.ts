// The figures of several responses: a panel for each, or the Nyquist plot of one against the other.
import { badOption, type Fit, mention, phrase } from "@curvesmith/core";
import { extentOf, union, xAxisOver } from "../axis/domain.js";
import type { PlotOptions } from "../options.js";
import type { Mark, Panel, Scene } from "../scene.js";
import { dataColor, palette, styleAt } from "./styles.js";

/** The most panels side by side, before another row starts. */
const mostColumns = 3;
/** The places at which a Nyquist curve is drawn, between each row and the next, and at most in all. */
const samples = { perRow: 12, most: 4000 };
/** The room around a Nyquist plot, as a share of its longer side, and the least ratio of its sides. */
const frame = { margin: 0.05, leastRatio: 0.4 };

/** Whether these are the responses of one fit. */
export function areResponses(fits: readonly Fit[]): boolean {
  const isResponse = ({ spec, dependent }: Fit, k: number) =>
    typeof spec === "object" &&
    "responses" in spec &&
    spec.responses!.length === fits.length &&
    spec.responses![k] === dependent;
  return fits.length > 1 && fits.every(isResponse);
}

/** Puts the scenes of single fits side by side, each with its own y axis and its residuals under it. */
export function responseScene(
  fits: readonly Fit[],
  options: PlotOptions,
  sceneOf: (fit: Fit, options: PlotOptions) => Scene,
): Scene {
  const scenes = fits.map((fit, k) =>
    sceneOf(fit, {
      ...options,
      sets: undefined,
      panels: false,
      yLabel: fit.dependent,
      data: [{ ...styleAt(options.data, k), label: "Data" }],
      curves: [{ ...styleAt(options.curves, k), label: "Fit" }],
    }),
  );
  const columns = Math.ceil(fits.length / Math.ceil(fits.length / mostColumns));
  const [panels, heights]: [Panel[][], number[]] = [[], []];
  for (let first = 0; first < scenes.length; first += columns) {
    const row = scenes.slice(first, first + columns);
    panels.push(...row[0].panels.map((_, level) => row.flatMap((scene) => scene.panels[level] ?? [])));
    heights.push(...row[0].heights!);
  }
  const legend = new Map(scenes.flatMap((scene) => scene.legend ?? []).map((entry) => [entry.label, entry]));
  return {
    ...scenes[0],
    panels,
    heights,
    legend: [...legend.values()],
    legendPlace: options.legend === "none" ? "none" : "above",
  };
}

/** Places between the fitted rows, which are as dense as those, whether they are spaced evenly or by factors. */
function placesAlong({ data, output, predictors }: Fit): Float64Array {
  const [min, max] = predictors[0].range;
  const rows = data?.x[0].filter((_, i) => output.used[i]).sort();
  const count = rows ? Math.min(samples.most, samples.perRow * (rows.length - 1)) : samples.most;
  return Float64Array.from({ length: count + 1 }, (_, k) => {
    if (!rows) return min > 0 ? min * (max / min) ** (k / count) : min + ((max - min) * k) / count;
    const place = (k / count) * (rows.length - 1);
    const [before, after] = [rows[Math.floor(place)], rows[Math.ceil(place)]];
    return before + (place % 1) * (after - before);
  });
}

/** The second response against the first, on equal scales. As is usual for impedance, it is negated if it is mostly negative. */
export function nyquistScene(fits: readonly Fit[], options: PlotOptions): Scene {
  const [real, imaginary] = fits;
  if (fits.length !== 2 || real.predictors.length > 1)
    throw badOption(
      phrase`${mention.option("nyquist")} needs a fit of two responses in one predictor, such as a real and an imaginary part.`,
    );
  const along = placesAlong(real);
  const curve = { x: real.evaluate(along), y: imaginary.evaluate(along) };
  const sign = curve.y.filter((value) => value < 0).length > 0.75 * along.length ? -1 : 1;
  const line = { color: palette[0], ...styleAt(options.curves, 0) };
  const points = { color: dataColor, ...styleAt(options.data, 0) };
  const marks: (Mark & typeof curve)[] = [
    { kind: "line", x: curve.x, y: curve.y.map((value) => sign * value), style: line },
  ];
  if (real.data && imaginary.data) {
    // A missing value drops only itself, so rows are paired by their x, and repeats by their order.
    const partners = new Map<number, number[]>();
    imaginary.data.x[0].forEach((x, i) => partners.set(x, [...(partners.get(x) ?? []), imaginary.data!.y[i]]));
    const y = real.data.x[0].map((x, i) => {
      const value = partners.get(x)?.shift() ?? NaN;
      return real.output.used[i] ? sign * value : NaN;
    });
    marks.unshift({
      kind: "points",
      x: real.data.y.map((value, i) => (Number.isNaN(y[i]) ? NaN : value)),
      y,
      style: points,
    });
  }
  const spans = (["x", "y"] as const).map((key) => union(marks.map((mark) => extentOf(mark[key]))));
  const longest = Math.max(...spans.map(([from, to]) => to - from));
  const [x, y] = spans.map(([from, to], k) => {
    const room = frame.margin * longest + Math.max(0, frame.leastRatio * longest - (to - from)) / 2;
    const label = k ? `${sign < 0 ? "−" : ""}${imaginary.dependent}` : real.dependent;
    return xAxisOver([from - room, to + room], {
      label,
      limits: k ? options.yLimits : options.xLimits,
      scale: "linear",
    });
  });
  return {
    panels: [[{ x, y, marks, equalScales: true }]],
    title: options.title,
    grid: options.grid,
    legend: [...(marks.length > 1 ? [{ label: "Data", points }] : []), { label: "Fit", line }],
    legendPlace: options.legend,
  };
}
