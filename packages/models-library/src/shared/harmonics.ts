import type { Columns } from "@curvesmith/core";
import { sinCos } from "@curvesmith/numerics";

const turn = /* @__PURE__ */ new Float64Array(2);

/** Writes the columns 1, cos θ, sin θ, cos 2θ, sin 2θ, … with θ = w*(x - origin), each pair by rotating the last. */
export function writeHarmonics(x: Float64Array, origin: number, w: number, harmonics: number, columns: Columns): void {
  const [firstCosines, firstSines] = [columns[1], columns[2]];
  columns[0].fill(1);
  for (let i = 0; i < x.length; i++) {
    sinCos(w * (x[i] - origin), turn);
    firstSines[i] = turn[0];
    firstCosines[i] = turn[1];
  }
  for (let j = 3; j < 2 * harmonics; j += 2) {
    const [lastCosines, lastSines, cosines, sines] = [columns[j - 2], columns[j - 1], columns[j], columns[j + 1]];
    for (let i = 0; i < x.length; i++) {
      cosines[i] = lastCosines[i] * firstCosines[i] - lastSines[i] * firstSines[i];
      sines[i] = lastSines[i] * firstCosines[i] + lastCosines[i] * firstSines[i];
    }
  }
}
