import { max, sum } from "d3-array";
import { placeAxis } from "../axis/axis.js";
import type { Scene, Span } from "../scene.js";
import { lightTheme, type Theme } from "../theme.js";
import { frameShapes, gridShapes, marginsOf, xGuide, yGuide, type GuidedPanel } from "./axes.js";
import { outline, path, type Box, type Drawing, type PlacedPanel, type Shape } from "./drawing.js";
import { layOutLegend, legendBox, legendShape } from "./legend.js";
import { placeMark } from "./marks.js";
import { captionShapes, fontSizes, lineHeight, wrapped } from "./text.js";

/** The page on which a scene is laid out. */
export interface PageOptions {
  /** In pixels. Default: 640. */
  readonly width?: number;
  /** In pixels. Default: three quarters of the width, or two thirds for one row of panels, plus any legend above. */
  readonly height?: number;
  /** Default: `lightTheme`. */
  readonly theme?: Theme;
}

export const defaultWidth = 640;
/** The default height for one row of panels and for several: its share of the width, and its least. */
const defaultHeights = { one: [2 / 3, 240], several: [3 / 4, 330] } as const;
/** In pixels: around the page, between panels, and under the title or a legend above. */
const gaps = { page: 10, panel: 12, heading: 3 } as const;
/** What the labels of a row and of a column usually take. Ticks are counted before their true margins are known. */
const usualMargin = { x: 70, y: 45 } as const;
const leastPanel = 10;

/** Shares a length among tracks that have margins before and after them. The edges fall on the middles of pixels. */
function tracks([from, to]: Span, weights: readonly number[], margins: readonly Span[]): Span[] {
  const room = to - from - sum(margins.flat()) - gaps.panel * (weights.length - 1);
  let edge = from;
  return weights.map((weight, k) => {
    const start = edge + margins[k][0];
    const end = start + Math.max(leastPanel, (room * weight) / sum(weights));
    edge = end + margins[k][1] + gaps.panel;
    return [Math.round(start) + 0.5, Math.round(end) - 0.5];
  });
}

/** Places the panels in a box, with margins just wide enough for their labels. */
function placePanels(scene: Scene, box: Box): { guided: GuidedPanel; at: PlacedPanel; margin: number }[] {
  const { panels, heights = panels.map(() => 1), widths = panels[0].map(() => 1) } = scene;
  const roughly = (span: Span, weights: readonly number[], margins: readonly Span[]) =>
    tracks(span, weights, margins).map(([start, end]) => end - start);
  const lengths = {
    x: roughly(
      [box.left, box.right],
      widths,
      widths.map((_, j) => [j ? 0 : usualMargin.x, 0]),
    ),
    y: roughly(
      [box.top, box.bottom],
      heights,
      heights.map((_, i) => [i ? 0 : usualMargin.y, 0]),
    ),
  };
  const rows = panels.map((row, i) =>
    row.map((panel, j) => ({
      panel,
      x: xGuide(panel.x, lengths.x[j], panel.x !== panels[i + 1]?.[j]?.x),
      y: yGuide(panel.y, lengths.y[i], panel.y !== row[j - 1]?.y),
      title: wrapped(panel.title, fontSizes.tick, lengths.x[j]),
    })),
  );
  const needed = (track: readonly GuidedPanel[], before: keyof Box, after: keyof Box): Span => {
    const margins = track.map(marginsOf);
    return [max(margins, (margin) => margin[before]) ?? 0, max(margins, (margin) => margin[after]) ?? 0];
  };
  const sides = widths.map((_, j) =>
    needed(
      rows.flatMap((row) => row[j] ?? []),
      "left",
      "right",
    ),
  );
  const across = tracks([box.left, box.right], widths, sides);
  const down = tracks(
    [box.top, box.bottom],
    heights,
    rows.map((row) => needed(row, "top", "bottom")),
  );
  return rows.flatMap((row, i) =>
    row.map((guided, j) => {
      const [[left, right], [top, bottom]] = [across[j], down[i]];
      const [x, y] = [placeAxis(guided.panel.x, [left, right]), placeAxis(guided.panel.y, [bottom, top])];
      return { guided, at: { left, right, top, bottom, x, y }, margin: sides[j][0] };
    }),
  );
}

/** Turns a scene into paths and text, for `paintSvg` or `paintCanvas`. */
export function layOutScene(scene: Scene, page: PageOptions = {}): Drawing {
  const { width = defaultWidth, theme = lightTheme } = page;
  const { legendPlace = "auto" } = scene;
  const [share, least] = defaultHeights[scene.panels.length > 1 ? "several" : "one"];
  let height = page.height ?? Math.round(Math.max(least, share * width));
  const title = wrapped(scene.title, fontSizes.title, width - 2 * gaps.page);
  const ceiling = gaps.page + title.lines.length * (lineHeight + gaps.heading);
  const placeBelow = (top: number) =>
    placePanels(scene, {
      left: gaps.page,
      right: width - gaps.page,
      top: top + gaps.heading,
      bottom: height - gaps.page,
    });
  const marksOf = ({ guided, at }: (typeof placed)[number]) =>
    guided.panel.marks.map((mark) => placeMark(mark, at, theme));

  let placed = placeBelow(ceiling);
  let firstMarks: ReturnType<typeof marksOf> | undefined;
  const legend: Shape[] = [];
  if (scene.legend?.length && legendPlace !== "none") {
    const { at } = placed[0];
    const column = layOutLegend(scene.legend, at.right - at.left, false);
    const hides = (box: Box) => (firstMarks ??= marksOf(placed[0])).some((mark) => mark.overlaps(box));
    const box = legendPlace === "above" ? undefined : legendBox(column, at, legendPlace, hides);
    if (box) legend.push(legendShape(column, box, theme));
    else {
      const rows = layOutLegend(scene.legend, width - gaps.page - at.left, true);
      // Where the height is free, the page grows, so that a long legend does not squash the panels.
      if (page.height === undefined) height += rows.height;
      [placed, firstMarks] = [placeBelow(ceiling + rows.height), undefined];
      legend.push(legendShape(rows, [placed[0].at.left, ceiling - 2], theme));
    }
  }

  const shapes = [
    ...path(outline({ left: 0, top: 0, right: width, bottom: height }), {
      role: "background",
      color: theme.background,
    }),
    ...placed.flatMap((one, k) => [
      ...(scene.grid ? gridShapes(one.guided, one.at, theme) : []),
      ...((k ? undefined : firstMarks) ?? marksOf(one)).flatMap((mark) => mark.shapes),
      ...frameShapes(one.guided, one.at, one.margin, theme),
    ]),
    ...captionShapes(title, width / 2, gaps.page + fontSizes.tick),
    ...legend,
  ];
  const { x, y } = scene.panels[0][0];
  const description = scene.title ?? `${y.label} against ${x.label}`;
  return {
    width,
    height,
    description,
    font: theme.font,
    textColor: theme.text,
    shapes,
    panels: placed.map(({ at }) => at),
  };
}
