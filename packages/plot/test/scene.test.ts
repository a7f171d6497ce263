import fc from "fast-check";
import { expect, it } from "vitest";
import { darkTheme, fitScene, layOutScene, paintSvg, placeAxis, ticksOf, xAxisOver, yAxisOver } from "../src/index.js";
import type { Axis, Mark, Scene } from "../src/index.js";
import { pathsOf, pixelsOf, textsOf } from "./read-svg.js";

const values = (...list: number[]) => Float64Array.from(list);
const axis = (from: number, to: number, label = ""): Axis => ({ domain: [from, to], scale: "linear", label });
const draw = (scene: Scene) => paintSvg(layOutScene(scene));

it("lines up a grid of panels, and labels a shared axis once", () => {
  const [x, y] = [axis(0, 1, "dose"), axis(0, 5000, "response")];
  const panels = ["AB", "CD"].map((row) => Array.from(row, (title) => ({ x, y, title, marks: [] })));
  const drawing = layOutScene({ panels, widths: [1, 2] });
  const [a, b, c, d] = drawing.panels;
  expect([a.left, b.right, a.top, c.bottom]).toEqual([c.left, d.right, b.top, d.bottom]);
  expect((b.right - b.left) / (a.right - a.left)).toBeCloseTo(2, 1);
  const captions = textsOf(paintSvg(drawing)).filter((text) => !/\d/.test(text));
  expect(captions.toSorted()).toEqual(["A", "B", "C", "D", "dose", "dose", "response", "response"]);
});

it("draws bars, filled paths and text where their axes put them", () => {
  const marks: Mark[] = [
    { kind: "bars", bars: [{ x: [1, 2], y: [0, 8] }], color: "teal" },
    { kind: "area", x: values(3, 5, 4, NaN, 6, 8, 7), y: values(0, 0, 2, NaN, 1, 1, 3), color: "gold" },
    { kind: "text", x: 5, y: 5, text: "in view" },
    { kind: "text", x: 50, y: 5, text: "out of view" },
  ];
  const x = xAxisOver([0, 10], { label: "x" });
  const y = yAxisOver(marks, x, { label: "y" });
  expect(y.domain).toEqual([expect.closeTo(-0.48), expect.closeTo(8.48)]);
  const drawing = layOutScene({ panels: [[{ x, y, marks }]] });
  const [svg, [at]] = [paintSvg(drawing), drawing.panels];
  const near = (across: number, up: number) =>
    [at.x.toPixel(across), at.y.toPixel(up)].map((it) => expect.closeTo(it, 1));
  expect(pixelsOf(pathsOf(svg, "bars")[0])).toEqual([near(1, 0), near(2, 0), near(2, 8), near(1, 8)]);
  expect(pathsOf(svg, "area")[0].split("Z", 2).map(pixelsOf)[1]).toEqual([near(6, 1), near(8, 1), near(7, 3)]);
  expect(textsOf(svg).filter((text) => text.includes("view"))).toEqual(["in view"]);
});

it("follows a line that turns back in x", () => {
  const angles = Float64Array.from({ length: 5000 }, (_, i) => (2 * Math.PI * i) / 4999);
  const marks: Mark[] = [{ kind: "line", x: angles.map(Math.cos), y: angles.map(Math.sin), style: { color: "red" } }];
  const drawing = layOutScene({ panels: [[{ x: axis(-2, 2), y: axis(-2, 2), marks }]] });
  const [{ x, y }] = drawing.panels;
  const corners = pixelsOf(pathsOf(paintSvg(drawing), "line")[0]).map(([a, b]) => [x.toValue(a), y.toValue(b)]);
  const length = corners.slice(1).reduce((sum, [a, b], i) => sum + Math.hypot(a - corners[i][0], b - corners[i][1]), 0);
  expect(length).toBeCloseTo(2 * Math.PI, 2);
});

it("gives both axes one scale on request", () => {
  const [{ x, y }] = layOutScene({
    panels: [[{ x: axis(0, 30), y: axis(0, 5), marks: [], equalScales: true }]],
  }).panels;
  expect(x.toPixel(1) - x.toPixel(0)).toBeCloseTo(y.toPixel(0) - y.toPixel(1));
});

it("tells the excluded part of a dense cloud by colour, under several fits too", () => {
  const x = Float64Array.from({ length: 20_000 }, (_, i) => i);
  const sets = [{ x, y: x, excluded: Uint8Array.from(x, (i) => i % 2) }];
  const [[{ marks }]] = fitScene({ sets, fits: ["a", "b"].map((name) => ({ name, set: 0 })) }, {}).panels;
  expect(new Set(marks.map((mark) => mark.kind === "points" && mark.style.color)).size).toBe(2);
});

it("shows the ticks that an axis names, and no frame if none is wanted", () => {
  const [x, y] = [
    { ...axis(0, 1), ticks: [{ value: 0.5, text: "control" }] },
    { ...axis(0, 1), ticks: [] },
  ];
  const svg = draw({ panels: [[{ x, y, marks: [], frameless: true }]] });
  expect(textsOf(svg)).toEqual(["control"]);
  expect(pathsOf(svg, "frame")[0]).not.toContain("Z");
});

it("changes only colours with the theme", () => {
  const scene = fitScene(
    { sets: [{ x: values(1, 2, 3), y: values(2, 1, 4) }], fits: [] },
    { data: { color: "black" } },
  );
  const [light, dark] = [draw(scene), paintSvg(layOutScene(scene, { theme: darkTheme }))];
  const colors = / (fill|stroke)="[^"]*"/g;
  expect(dark.replace(colors, "")).toBe(light.replace(colors, ""));
  expect(dark).toContain('stroke="rgb(242, 242, 242)"');
});

it("builds a scene whatever the limits, leaving to the data those that an axis cannot show", () => {
  const content = { sets: [{ x: values(1, 10), y: values(-1, -2) }], fits: [] };
  const scene = fitScene(content, { logX: true, logY: true, xLimits: [-5, 100], yLimits: [3, 3] });
  expect(scene.panels[0][0].x.domain).toEqual([expect.closeTo(0.87, 1), 100]);
  expect(draw(scene)).not.toMatch(/NaN|Infinity/);
});

it("on any axis, ticks are in its domain, read differently, and map to a pixel and back", () => {
  const scale = fc.constantFrom("linear", "log", "date");
  const power = fc.double({ min: 1, max: 13, noNaN: true });
  fc.assert(
    fc.property(
      scale,
      power,
      power,
      fc.integer({ min: 2, max: 14 }),
      fc.boolean(),
      (scale, start, length, count, back) => {
        const [from, to] = [10 ** start, 10 ** start + 10 ** length];
        const shown: Axis = { domain: back ? [to, from] : [from, to], scale, label: "" };
        const { major } = ticksOf(shown, count);
        const { toPixel, toValue } = placeAxis(shown);
        expect(major.length).toBeGreaterThan(1);
        major.forEach(({ value, text, exponent, context }, i) => {
          expect(Math.abs(toPixel(value) - 0.5)).toBeLessThan(0.51);
          expect((toValue(toPixel(value)) - value) / to).toBeCloseTo(0, 9);
          if (!context) expect([text, exponent]).not.toEqual([major[i - 1]?.text, major[i - 1]?.exponent]);
        });
      },
    ),
    { seed: 3, numRuns: 400 },
  );
});
