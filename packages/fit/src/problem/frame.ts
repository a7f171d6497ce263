// A box can hold a bound or a fixed value only if centring keeps that coefficient as it is, and to keep it may cost all
// the centring. Far from the origin the frame therefore lets such a coefficient go, and it becomes a constraint.
import type { Frame, Model, Range } from "@curvesmith/core";
import { genericPoint } from "./elimination.js";
import { publicJacobian } from "./change.js";
import { type ConstrainedModel, limitsOf, type ParameterMap, strictFrame } from "./parameter-map.js";

/** Near the origin, plain powers keep 12 digits with up to this many coefficients. */
const mostPlainTerms = 6;

/** Whether each public coefficient differs from its working one. */
export function mixedBy(change: ParameterMap["change"], count: number): boolean[] {
  const jacobian = publicJacobian({ change }, genericPoint(count));
  return Array.from({ length: count }, (_, j) =>
    jacobian.subarray(j * count, (j + 1) * count).some((entry, k) => entry !== Number(k === j)),
  );
}

function needsCentring({ coefficients, linear }: Model, ranges: readonly Range[]): boolean {
  const isFar = ranges.some(([min, max]) => Math.max(min, -max) > max - min);
  return isFar || (linear?.length === coefficients.length && linear.length > mostPlainTerms);
}

/** The frame that keeps as much of the constrained coefficients as costs no centring. */
export function frameOf(given: ConstrainedModel, ranges: readonly Range[]): Frame {
  const { model } = given;
  const strict = strictFrame(given, ranges);
  if (!model.centred || strict.keep.every((kept) => kept === "none") || !needsCentring(model, ranges)) return strict;
  const mixedWith = (keep: Frame["keep"]) => mixedBy(model.centred!({ ...strict, keep }), keep.length);
  const mixed = mixedWith(strict.keep.map(() => "none"));
  if (strict.keep.every((kept, j) => kept === "none" || !mixed[j])) return strict;

  const most = mixed.filter(Boolean).length;
  const costsNothing = (keep: Frame["keep"]) => mixedWith(keep).filter(Boolean).length >= most;
  let keep: Frame["keep"] = strict.keep.map((kept, j) => (mixed[j] ? "none" : kept));
  strict.keep.forEach((kept, j) => {
    if (kept === keep[j]) return;
    const [lower, upper] = limitsOf(given, j);
    const weaker = kept === "value" && (lower >= 0 || upper <= 0) ? [keep.with(j, "sign")] : [];
    keep = [keep.with(j, kept), ...weaker].find(costsNothing) ?? keep;
  });
  return { ...strict, keep };
}
