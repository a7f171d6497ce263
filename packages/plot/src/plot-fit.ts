import { CurvesmithError, type Fit, type PredintOptions } from "@curvesmith/core";
import { checkPlotOptions } from "./check.js";
import { curveSpan, drawFigure } from "./figure.js";
import { spanOf, traceFit } from "./fit-curve.js";
import { dataSetsOf, isPiecewise, partedByUse, xMapOf, type DataSet } from "./fit-rows.js";
import type { AxisLimits, PlotOptions } from "./options.js";
import { curveStyle, dataColor, markerAt, palette } from "./palette.js";
import { residualPanel, residualStyle } from "./residuals.js";
import { gridOver } from "./sample.js";
import { extent, styleAt, union, type LegendEntry, type Points, type Scene, type Style } from "./scene.js";

const mostFits = 2000;

const excludedStyle = ({ excluded }: PlotOptions, color: string): Style =>
  styleAt(excluded || undefined, 0, { label: "Excluded", color, marker: "cross" });

/** A data set's points, then its excluded ones if it has any. */
function pointsOf({ x, y, fits }: DataSet, style: Style, crossColor: string, options: PlotOptions): Points[] {
  const { used, excluded } = partedByUse(x, y, fits);
  const withBars = options.errorBars === false ? [] : fits;
  const yError = withBars.find((fit) => fit.data?.sigma)?.data?.sigma;
  const withX = withBars.find((fit) => fit.data?.sigmaX && fit.predictors.length === 1);
  const { unit } = xMapOf(withX?.time);
  const points: Points[] = [{ x, y: used, style, yError, xError: withX?.data?.sigmaX?.map((sigma) => sigma * unit) }];
  if (excluded && options.excluded !== false)
    points.push({ x, y: excluded, style: excludedStyle(options, crossColor) });
  return points;
}

function residualsOf(fit: Fit, x: Float64Array, style: Style, crossColor: string, options: PlotOptions): Points[] {
  const passesThrough = isPiecewise(fit) && fit.output.smoothingParam === undefined;
  if (options.residuals === "none" || (options.residuals === undefined && passesThrough)) return [];
  const values = options.residuals === "standardized" ? fit.output.standardizedResiduals : fit.output.residuals;
  const { used, excluded } = partedByUse(x, values, [fit]);
  const points: Points[] = [{ x, y: used, style: residualStyle(style, options) }];
  if (excluded && options.excluded !== false)
    points.push({ x, y: excluded, style: excludedStyle(options, crossColor), optional: true });
  return points;
}

function bandLabel({ level = 0.95, simultaneous, interval }: PredintOptions): string {
  const kind = interval === "functional" ? "confidence" : "prediction";
  return `${Number((100 * level).toPrecision(10))}% ${simultaneous ? "simultaneous " : ""}${kind} band`;
}

/** The fits' names, numbered where they repeat. */
function labelsOf(fits: readonly Fit[]): string[] {
  return fits.map(({ name }, k) =>
    fits.some((other, j) => j !== k && other.name === name) ? `${name} (${k + 1})` : name,
  );
}

/** The data, their residuals and their part of the legend. A set that has one fit among several sets takes its colour. */
function rowsOf(fits: readonly Fit[], sets: readonly DataSet[], curves: readonly Style[], options: PlotOptions) {
  const curveOf = (fit: Fit) => curves[fits.indexOf(fit)];
  const styles = sets.map((set, k) => {
    const { color, marker = markerAt(k) } = curveOf(set.fits[0]);
    return styleAt(options.data, k, sets.length > 1 ? { color, marker } : { color: dataColor });
  });
  const crossColor = (style: Style) => (fits.length > 1 ? style.color : palette[1]);
  const points = sets.map((set, k) => pointsOf(set, styles[k], crossColor(styles[k]), options));
  const residuals = sets.flatMap((set, k) =>
    set.fits.flatMap((fit, j) => {
      const { color, marker } = curveOf(fit);
      const style =
        set.fits.length > 1
          ? { color, marker: marker ?? markerAt(j) }
          : { ...styles[k], marker: marker ?? styles[k].marker };
      return residualsOf(fit, set.x, style, crossColor(style), options);
    }),
  );
  const crosses = points.find((parts) => parts.length > 1)?.[1].style;
  const excluded = crosses
    ? [{ label: crosses.label!, points: sets.length > 1 ? excludedStyle(options, dataColor) : crosses }]
    : [];
  return { styles, points: points.flat(), residuals: residualPanel(residuals, options), excluded };
}

function curveScene(fits: readonly Fit[], options: PlotOptions): Scene {
  const [first] = fits;
  const sets = dataSetsOf(fits, (fit) => xMapOf(fit.time).toAxis(fit.data!.x[0]));
  const shared = sets.some((set) => set.fits.length > 1);
  const curves = labelsOf(fits).map((label, k) => styleAt(options.curves, k, { ...curveStyle(k, shared), label }));
  const { level, simultaneous } = options;
  const interval = options.band ?? (shared && level === undefined && !simultaneous ? "none" : "observation");
  const bounds = interval === "none" ? undefined : { interval, level, simultaneous };
  const traces = fits.map((fit, k) => traceFit(fit, curves[k], bounds, options, fits.length));
  const bands = traces.flatMap((trace) => trace.band ?? []);
  const { styles, points, residuals, excluded } = rowsOf(fits, sets, curves, options);

  // Where each fit has data of its own, one entry shows both.
  const merged = sets.map((set, k) => sets.length > 1 && set.fits.length === 1 && styles[k].label === undefined);
  const legend: LegendEntry[] = [
    ...styles.flatMap((style, k) =>
      merged[k] ? [] : { label: style.label ?? (sets.length > 1 ? `Data ${k + 1}` : "Data"), points: style },
    ),
    ...excluded,
    ...curves.map((line, k) => ({
      label: line.label!,
      line,
      points: styles[sets.findIndex((set, j) => merged[j] && set.fits[0] === fits[k])],
    })),
    ...(bounds && bands.length
      ? [{ label: bandLabel(bounds), band: bands.length > 1 ? dataColor : bands[0].color }]
      : []),
  ];
  const { name } = first.predictors[0];
  return {
    xLabel: first.time && name === "x" ? "Date" : name,
    xSpan: union(fits.map((fit) => spanOf(fit, options.logX))),
    dates: first.time !== undefined,
    main: { label: options.yLabel ?? first.dependent, points, lines: traces.map((trace) => trace.line), bands },
    residuals,
    legend,
  };
}

/** With several predictors there is no one curve, so it shows what was observed against what was fitted. */
function agreementScene(fits: readonly Fit[], options: PlotOptions): Scene {
  if (fits.some((fit) => !fit.data)) {
    throw new CurvesmithError(
      "unsupported",
      "A fit of several predictors is drawn from its rows, and this one has none. Fit again.",
    );
  }
  const sets = fits.map((fit) => {
    const [{ y }, { residuals }] = [fit.data!, fit.output];
    return { x: y.map((value, i) => value - residuals[i]), y, fits: [fit] };
  });
  const curves = labelsOf(fits).map((label, k) => styleAt(options.curves, k, { ...curveStyle(k, false), label }));
  const { styles, points, residuals, excluded } = rowsOf(fits, sets, curves, options);
  const xSpan = union(sets.map((set) => extent(set.x, options.logX)));
  const along = gridOver(curveSpan(xSpan, options), 200, options.logX);
  const identity = { x: along, y: along, style: { ...curves[0], ...(fits.length > 1 && { color: dataColor }) } };
  const response = options.yLabel ?? fits[0].dependent;
  return {
    xLabel: `Fitted ${response}`,
    xSpan,
    dates: false,
    main: { label: `Observed ${response}`, points, lines: [identity], bands: [] },
    residuals,
    legend: [
      ...styles.map((points, k) => ({ label: points.label ?? curves[k].label!, points })),
      ...excluded,
      { label: "Observed = fitted", line: identity.style },
    ],
  };
}

/** Limits on an axis of dates, in milliseconds. A number counts the fit's time unit, as it does everywhere else. */
function dateLimits([from, to]: AxisLimits, { time }: Fit): AxisLimits {
  const onAxis = (end: AxisLimits[0]) => (typeof end === "number" ? xMapOf(time).toAxis(Float64Array.of(end))[0] : end);
  return [onAxis(from), onAxis(to)];
}

/** One fit or several, with their data, bands and residuals, as the text of an SVG file. */
export function plotFit(fits: Fit | readonly Fit[], options: PlotOptions = {}): string {
  checkPlotOptions(options);
  const list: readonly Fit[] = Array.isArray(fits) ? fits : [fits];
  if (!list.length || list.some((fit) => typeof fit?.predint !== "function")) {
    throw new CurvesmithError(
      "bad-data",
      "plotFit takes what fit or loadFit returned, or a list of one or more of those.",
    );
  }
  if (list.length > mostFits) {
    throw new CurvesmithError(
      "too-large",
      `A figure holds at most ${mostFits} fits, and these are ${list.length}. Draw fewer.`,
    );
  }
  if (list.some((fit) => fit.predictors.length > 1)) return drawFigure(agreementScene(list, options), options);
  const [first] = list;
  if (list.some((fit) => !fit.time !== !first.time)) {
    throw new CurvesmithError("bad-data", "Some of these fits have dates as x and some have numbers. Draw them apart.");
  }
  if (first.time && options.logX) throw new CurvesmithError("bad-option", "An axis of dates cannot be logarithmic.");
  const settled = { ...options, xLimits: options.xLimits && dateLimits(options.xLimits, first) };
  return drawFigure(curveScene(list, settled), settled);
}
