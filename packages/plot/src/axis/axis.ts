import type { Axis, Span } from "../scene.js";

/** An axis laid between two pixels. */
export interface PlacedAxis extends Axis {
  /** The pixels of the two ends of its domain. */
  readonly pixels: Span;
  /** Not finite for a value that has no place, as 0 on a log axis. */
  toPixel(this: void, value: number): number;
  toValue(this: void, pixel: number): number;
}

/** The same span, with its lesser end first. */
export const ascendingSpan = ([from, to]: Span): Span => (from <= to ? [from, to] : [to, from]);

/** Lays an axis between two pixels. By default these are 0 and 1, so that a pixel is a fraction of its length. */
export function placeAxis(axis: Axis, pixels: Span = [0, 1]): PlacedAxis {
  const isLog = axis.scale === "log";
  const [from, to] = isLog ? axis.domain.map(Math.log) : axis.domain;
  const [start, length] = [pixels[0], pixels[1] - pixels[0]];
  // Halving keeps the differences of huge values finite.
  const [halfFrom, halfSpan] = [from / 2, to / 2 - from / 2];
  return {
    ...axis,
    pixels,
    toPixel: (value) => start + length * (((isLog ? Math.log(value) : value) / 2 - halfFrom) / halfSpan),
    toValue(pixel) {
      const fraction = (pixel - start) / length;
      const value = from * (1 - fraction) + to * fraction;
      return isLog ? Math.exp(value) : value;
    },
  };
}

/** `toPixel` as a linear map onto 0 to `length`, since in a loop over all rows a call costs too much. */
export function linearMap({ domain, scale }: Axis, length: number) {
  const isLog = scale === "log";
  const [from, to] = domain.map((end) => (isLog ? Math.log(end) : end) / 2);
  return { isLog, slope: length / 2 / (to - from), origin: 2 * from };
}
