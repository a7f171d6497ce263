import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  besselJ,
  besselY,
  beta,
  erf,
  erfcx,
  erfinv,
  lambertW,
  scaledBesselI,
  scaledBesselK,
  scaledExpint,
  sinc,
  voigt,
} from "../src/index.js";

const sizes = fc.double({ min: -8, max: 5, noNaN: true }).map((power) => 10 ** power);
const orders = fc.integer({ min: 0, max: 20 });
const settings = { seed: 1, numRuns: 300 };

describe("the special functions", () => {
  // The values are those of SciPy's scipy.special.
  const table: [(...args: never[]) => number, number[], number][] = [
    [besselJ, [0, 1.5], 0.5118276717359181],
    [besselJ, [1, 1e-5], 4.999999999937499e-6],
    [besselJ, [-3, 24.0], -0.16127035997227665],
    [besselJ, [2, 300.0], 0.03308597200045567],
    [besselJ, [40, 7.0], 5.258381811450671e-27],
    [besselY, [0, 1e-12], -17.664258668214956],
    [besselY, [1, 3.0], 0.32467442479180014],
    [besselY, [5, 20.0], -0.10003576788953243],
    [besselY, [0, 77.0], 0.06615420170392486],
    [scaledBesselI, [0, 0.5], 0.6450352704491501],
    [scaledBesselI, [1, -30.0], -0.07191633059864756],
    [scaledBesselI, [12, 100.0], 0.019389565226932814],
    [scaledBesselK, [0, 1e-6], 13.931456005075455],
    [scaledBesselK, [1, 2.0], 1.0334768470686888],
    [scaledBesselK, [4, 500.0], 0.05693878717834204],
    [erfcx, [-3.0], 16205.988853999586],
    [erfcx, [0.2], 0.8090195199015808],
    [erfcx, [100000000.0], 5.641895835477563e-9],
    [erfinv, [1e-200], 8.86226925452758e-201],
    [erfinv, [0.7], 0.7328690779592169],
    [erfinv, [-0.999999999999], -5.042031898572696],
    [beta, [0.5, 3.0], 1.0666666666666667],
    [beta, [2.5, 60.0], 4.622052283681794e-5],
    [beta, [-0.5, 2.0], -3.9999999999999996],
    [scaledExpint, [1e-9], 20.146050193190927],
    [scaledExpint, [1.0], 0.5963473623231946],
    [scaledExpint, [1.1], 0.5587475561702364],
    [scaledExpint, [50.0], 0.01961510993011487],
    [lambertW, [-0.3678], -0.9793607149578258],
    [lambertW, [-0.1], -0.11183255915896297],
    [lambertW, [1e-30], 1e-30],
    [lambertW, [2.0], 0.8526055020137254],
    [lambertW, [1e300], 684.2472086297608],
    [voigt, [0, 1, 1], 0.20870928052036772],
    [voigt, [1.3, 1, 1e-12], 0.17136859204780566],
    [voigt, [9, 1, 1e-15], 5.1131364748674794e-18],
    [voigt, [11, 1, 1e-25], 2.388693959636324e-27],
    [voigt, [3, 0, 2], 0.04897075172058318],
    [voigt, [100000.0, 2, 3], 9.54929658837851e-11],
    [voigt, [0.1, 0.001, 0.005], 0.15880542212295193],
    [sinc, [0.0001], 0.9999999835506593],
    [sinc, [0.3], 0.8583936913341398],
    [sinc, [7.5], -0.04244131815783876],
  ];
  it.each(table.map(([f, args, value]) => ({ f, name: f.name, args, value })))(
    "give $name$args to 1e-13",
    ({ f, args, value }) => {
      expect(Math.abs(f(...(args as never[])) / value - 1)).toBeLessThan(1e-13);
    },
  );

  it("keep the Wronskians of the Bessel functions", () => {
    const property = fc.property(orders, sizes, (n, x) => {
      const ordinary = besselJ(n + 1, x) * besselY(n, x) - besselJ(n, x) * besselY(n + 1, x);
      const modified = scaledBesselI(n, x) * scaledBesselK(n + 1, x) + scaledBesselI(n + 1, x) * scaledBesselK(n, x);
      expect((ordinary * Math.PI * x) / 2).toBeCloseTo(1, 13);
      expect(modified * x).toBeCloseTo(1, 13);
    });
    fc.assert(property, settings);
  });

  it("undo the functions that they invert", () => {
    const property = fc.property(sizes, (x) => {
      expect((lambertW(x) * Math.exp(lambertW(x))) / x).toBeCloseTo(1, 13);
      expect(erf(erfinv(x / (1 + x))) / (x / (1 + x))).toBeCloseTo(1, 14);
    });
    fc.assert(property, settings);
  });

  it("give the Voigt profile the height that erfcx does", () => {
    const property = fc.property(sizes, (gamma) => {
      expect((voigt(0, Math.SQRT1_2, gamma) * Math.sqrt(Math.PI)) / erfcx(gamma)).toBeCloseTo(1, 13);
    });
    fc.assert(property, settings);
  });
});
