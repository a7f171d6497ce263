// Controls at a dose of 0 have no place on a log axis, so they get one to the left of a break in it.
import type { Axis, Mark, MarkStyle } from "../scene.js";
import type { CurveTrace } from "./trace.js";

/** Distances to the left of the unbroken axis, as shares of its length. They were set by eye. */
const offsets = { breakAt: 0.015, curveEnd: 0.04, zero: 0.075, curveStart: 0.11, edge: 0.125 } as const;

/** A log axis, lengthened by a place for 0. */
export function zeroBreak(axis: Axis): Axis {
  const [from, to] = axis.domain;
  const leftBy = (share: number) => from * (from / to) ** share;
  return {
    ...axis,
    domain: [leftBy(offsets.edge), to],
    zero: { at: leftBy(offsets.zero), breakAt: leftBy(offsets.breakAt) },
  };
}

/** The marks with their points at x = 0 moved to the axis's place for that, and a short level line for each curve there. */
export function withZero(
  { zero }: Axis,
  marks: readonly Mark[],
  fits: readonly { curve?: CurveTrace; style: MarkStyle }[] = [],
): readonly Mark[] {
  if (!zero) return marks;
  const beside = (share: number) =>
    zero.at * (zero.breakAt / zero.at) ** ((offsets.zero - share) / (offsets.zero - offsets.breakAt));
  const ends = Float64Array.of(beside(offsets.curveStart), beside(offsets.curveEnd));
  return [
    ...marks.map((mark) =>
      mark.kind === "points" ? { ...mark, x: mark.x.map((x) => (x === 0 ? zero.at : x)) } : mark,
    ),
    ...fits.flatMap(({ curve, style }): Mark[] =>
      curve?.atZero === undefined
        ? []
        : [{ kind: "line", x: ends, y: Float64Array.of(curve.atZero, curve.atZero), style }],
    ),
  ];
}
