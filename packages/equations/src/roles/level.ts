// The whole tree is about as large as y.
import { addsToResult } from "./balance.js";
import type { KnownValues } from "./known-values.js";
import { type Method, middleOfThree, spreads } from "./method.js";
import { isInverse, type Path, siblingsOf } from "./path.js";
import { number } from "../syntax/expression.js";

// Empirical: see `Method`.
const costs = { level: 1, amplitude: 0.5 };
/** Beside other unknown terms: how often the target is a change of y and not y itself, and how often that is negative. */
const shares = { change: 0.5, negative: 0.3 };

/** The method for a path from the root: the curve passes through a row. */
export function levelMethod(path: Path, known: KnownValues): Method {
  const { node } = path.place;
  const besideOthers = node.kind === "sum" && node.operands.filter((item) => !known.knows(item.node)).length > 1;
  return {
    kind: "level",
    cost: path.estimates / 2 + costs.level,
    site: path.term,
    draw(state) {
      const { y } = state.draw;
      const fromChange = besideOthers && state.chance(shares.change);
      return middleOfThree(() => {
        const [one, other] = [state.anyRow(), state.anyRow()];
        // A factor that has been taken as 1 is mostly smaller, so the larger values of y tell more.
        const row = path.estimates && Math.abs(y[other]) > Math.abs(y[one]) ? other : one;
        state.moveTo(row);
        state.setTarget(
          fromChange ? 2 * (y[one] - y[other]) : y[row] * state.factor(spreads.level),
          fromChange ? shares.negative : undefined,
        );
        return path.solve(state);
      });
    },
  };
}

/** The method for a factor of a whole term of the tree, such as V in `exp(-k*x)/V`: a regression on the term's shape. */
export function amplitudeMethod(path: Path, known: KnownValues): Method | undefined {
  const { place } = path;
  const isTerm = !place.parent || (!place.parent.parent && place.parent.node.kind === "sum" && addsToResult(place));
  if (!isTerm || path.term !== place.node || path.estimates || !path.scales || !known.varies(path.carrier))
    return undefined;
  const siblings = place.parent ? siblingsOf(place) : number(0);
  const needsOffset = !known.knows(siblings);
  const [carrier, rest] = [known.compile(path.carrier), known.compile(needsOffset ? number(0) : siblings)];
  return {
    kind: "level",
    cost: costs.amplitude,
    site: path.term,
    decisive: true,
    draw(state) {
      let [sumU, sumV, sumUU, sumUV, largest, rowOfLargest] = [0, 0, 0, 0, 0, 0];
      for (const row of state.sampleRows) {
        const u = state.at(row, carrier);
        const v = state.draw.y[row] - state.here(rest);
        if (!Number.isFinite(u + v)) continue;
        [sumU, sumV, sumUU, sumUV] = [sumU + u, sumV + v, sumUU + u * u, sumUV + u * v];
        if (Math.abs(u) > largest) [largest, rowOfLargest] = [Math.abs(u), row];
      }
      const meanU = needsOffset ? sumU / state.sampleRows.length : 0;
      const slope = (sumUV - meanU * sumV) / (sumUU - meanU * sumU);
      state.setTarget((isInverse(place) ? -slope : slope) * state.at(rowOfLargest, carrier));
      return path.solve(state);
    },
  };
}
