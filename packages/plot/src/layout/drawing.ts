import type { PlacedAxis } from "../axis/axis.js";
import type { Theme } from "../theme.js";

/** A rectangle of the page, in pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A point of the page. */
export type Pixel = readonly [x: number, y: number];

/** A panel's place on the page. */
export interface PlacedPanel extends Box {
  readonly x: PlacedAxis;
  readonly y: PlacedAxis;
}

/** A path that is filled, or stroked if it has a `width`. */
export interface PathShape {
  readonly kind: "path";
  /** What it shows. In SVG this is its class. */
  readonly role?: string;
  /** SVG path data. */
  readonly d: string;
  readonly color: string;
  readonly opacity?: number;
  readonly width?: number;
  readonly dashes?: readonly number[];
  /** Whether the ends and corners of the stroke are round. */
  readonly round?: boolean;
}

/** Text on one baseline. A run with a `rise` is raised by so many pixels, and has its own size. */
export interface TextShape {
  readonly kind: "text";
  readonly runs: readonly { readonly text: string; readonly rise?: number; readonly size?: number }[];
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly anchor: "start" | "middle" | "end";
  /** Whether it reads from bottom to top. */
  readonly vertical?: boolean;
}

/** Shapes that share a role, a clip or a transform. */
export interface GroupShape {
  readonly kind: "group";
  readonly role?: string;
  readonly shapes: readonly Shape[];
  readonly clip?: Box;
  /** The shapes are scaled about the origin, and then moved by x and y. */
  readonly transform?: { readonly x: number; readonly y: number; readonly scale: number };
}

/** All that a painter has to know how to draw. */
export type Shape = PathShape | TextShape | GroupShape;

/** A scene in pixels, with no more detail than can be seen. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** For those who cannot see it. */
  readonly description: string;
  readonly theme: Theme;
  /** From back to front. */
  readonly shapes: readonly Shape[];
  /** Row by row. Their axes take a pointer's place to the data. */
  readonly panels: readonly PlacedPanel[];
}

/** A coordinate, to a hundredth of a pixel. */
export const px = (value: number): string => String(Math.round(value * 100) / 100 + 0);

/** The path data of a line through these points. */
export const polyline = (points: readonly Pixel[]): string =>
  `M${points.map(([x, y]) => `${px(x)} ${px(y)}`).join(" ")}`;

/** The path data of a box. */
export const outline = ({ left, top, right, bottom }: Box): string =>
  `M${px(left)} ${px(top)}H${px(right)}V${px(bottom)}H${px(left)}Z`;

/** A path as a list of shapes, which is empty if the path is. */
export const path = (d: string, look: Omit<PathShape, "kind" | "d">): Shape[] =>
  d ? [{ kind: "path", d, ...look }] : [];
