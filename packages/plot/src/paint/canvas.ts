import { outline, type Drawing, type Shape, type TextShape } from "../layout/drawing.js";

/** The part of a canvas's 2-D context that is used. It is spelled out so that Node programs need no DOM types. */
export interface CanvasContext {
  font: string;
  fillStyle: unknown;
  strokeStyle: unknown;
  globalAlpha: number;
  lineWidth: number;
  lineCap: string;
  lineJoin: string;
  save(): void;
  restore(): void;
  transform(a: number, b: number, c: number, d: number, e: number, f: number): void;
  setLineDash(dashes: number[]): void;
  clip(path: unknown): void;
  fill(path: unknown): void;
  stroke(path: unknown): void;
  fillText(text: string, x: number, y: number): void;
  measureText(text: string): { width: number };
}

/** Paints a drawing on a canvas, from the origin of the context's present transform. */
export function paintCanvas({ shapes, theme }: Drawing, context: CanvasContext): void {
  function paintText({ runs, x, y, size, anchor, vertical }: TextShape): void {
    const [cos, sin] = vertical ? [0, -1] : [1, 0];
    context.transform(cos, sin, -sin, cos, x, y);
    context.fillStyle = theme.text;
    const fonts = runs.map((run) => `${run.size ?? size}px ${theme.font}`);
    const widths = runs.map(({ text }, i) => ((context.font = fonts[i]), context.measureText(text).width));
    let left = -{ start: 0, middle: 0.5, end: 1 }[anchor] * widths.reduce((total, width) => total + width, 0);
    runs.forEach(({ text, rise = 0 }, i) => {
      context.font = fonts[i];
      context.fillText(text, left, -rise);
      left += widths[i];
    });
  }

  function paint(shape: Shape): void {
    context.save();
    if (shape.kind === "text") paintText(shape);
    else if (shape.kind === "group") {
      const { clip, transform: to } = shape;
      if (to) context.transform(to.scale, 0, 0, to.scale, to.x, to.y);
      if (clip) context.clip(new Path2D(outline(clip)));
      shape.shapes.forEach(paint);
    } else {
      context.fillStyle = context.strokeStyle = shape.color;
      context.globalAlpha = shape.opacity ?? 1;
      if (shape.width === undefined) context.fill(new Path2D(shape.d));
      else {
        context.lineWidth = shape.width;
        if (shape.round) context.lineCap = context.lineJoin = "round";
        context.setLineDash([...(shape.dashes ?? [])]);
        context.stroke(new Path2D(shape.d));
      }
    }
    context.restore();
  }

  shapes.forEach(paint);
}
