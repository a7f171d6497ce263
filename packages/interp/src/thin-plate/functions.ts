import type { Columns, ScatteredFunctions, Tables } from "@curvesmith/core";
import { cubature } from "@curvesmith/numerics";
import { commonLength } from "../surface/tables.js";

/** On a smaller rectangle, in the plate's own units, the closed form loses 4 digits more to cancellation. */
const leastClosedArea = 1e-4;
/** The most points that such a rectangle may take instead. The plate is all but a polynomial on it. */
const cubaturePoints = 1e4;

/** r² log r, of r². */
export const kernel = (square: number): number => (square > 0 ? 0.5 * square * Math.log(square) : 0);

/** The flux of (u, v) r² (log r/4 − 1/16), whose divergence is r² log r, through the side from (a, 0) to (a, b). */
function flux(a: number, b: number): number {
  if (a === 0) return 0;
  const ofSquare = a * a * b + b ** 3 / 3;
  const ofLog = ofSquare * Math.log(a * a + b * b) + (4 / 3) * a * a * (a * Math.atan(b / a) - b) - (2 / 9) * b ** 3;
  return a * (ofLog / 8 - ofSquare / 16);
}

/** The integral of r² log r from (0, 0) to (a, b). */
const antiderivative = (a: number, b: number): number => flux(a, b) + flux(b, a);

/** The integral of fuu² + 2 fuv² + fvv² in the plate's own coordinates, with f in units of `unitZ`. */
export function bendingEnergy({ u, v, coefs }: Tables, unitZ: number): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) {
    for (let j = 0; j < i; j++)
      sum += (coefs[i] / unitZ) * (coefs[j] / unitZ) * kernel((u[i] - u[j]) ** 2 + (v[i] - v[j]) ** 2);
  }
  return Math.max(0, 16 * Math.PI * sum);
}

/**
 * A plane, plus `coefs` times r² log r about each knot (`u`, `v`). `frame` holds the origin and the unit of the
 * plate's own coordinates, in which the knots are given, and `plane` the value at that origin and the two slopes.
 */
export function openThinPlate(tables: Tables): ScatteredFunctions {
  const count = commonLength(tables, "u", "v", "coefs");
  if (commonLength(tables, "frame", "plane") !== 3) throw new RangeError("frame and plane must hold 3 numbers each.");
  const { u, v, coefs, plane } = tables;
  const [originU, originV, unit] = tables.frame;
  const ownU = (at: number) => (at - originU) / unit;
  const ownV = (at: number) => (at - originV) / unit;

  function evaluate([atU, atV]: Columns, out: Float64Array): void {
    for (let i = 0; i < out.length; i++) {
      const a = ownU(atU[i]);
      const b = ownV(atV[i]);
      let sum = plane[1] * a + plane[2] * b;
      for (let k = 0; k < count; k++) sum += coefs[k] * kernel((a - u[k]) * (a - u[k]) + (b - v[k]) * (b - v[k]));
      out[i] = plane[0] + sum;
    }
  }

  return {
    evaluate,
    gradient([atU, atV], [alongU, alongV]) {
      for (let i = 0; i < atU.length; i++) {
        const a = ownU(atU[i]);
        const b = ownV(atV[i]);
        let sumU = plane[1];
        let sumV = plane[2];
        for (let k = 0; k < count; k++) {
          const square = (a - u[k]) * (a - u[k]) + (b - v[k]) * (b - v[k]);
          const factor = square > 0 ? coefs[k] * (Math.log(square) + 1) : 0;
          sumU += factor * (a - u[k]);
          sumV += factor * (b - v[k]);
        }
        alongU[i] = sumU / unit;
        alongV[i] = sumV / unit;
      }
    },
    integrate2(sideU, sideV) {
      const [a0, a1, b0, b1] = [...sideU.map(ownU), ...sideV.map(ownV)];
      const area = (a1 - a0) * (b1 - b0);
      if (area < leastClosedArea) return cubature(evaluate, [sideU, sideV], cubaturePoints);
      let sum = area * (plane[0] + (plane[1] * (a0 + a1) + plane[2] * (b0 + b1)) / 2);
      for (let k = 0; k < count; k++) {
        const strip = (a: number) => antiderivative(a - u[k], b1 - v[k]) - antiderivative(a - u[k], b0 - v[k]);
        sum += coefs[k] * (strip(a1) - strip(a0));
      }
      return sum * unit * unit;
    },
    form: () => ({ kind: "thin-plate", tables }),
  };
}
