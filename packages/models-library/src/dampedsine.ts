import type { Model } from "@curvesmith/core";
import { exponentialCentring, polynomialCentring, waveIntegrals } from "@curvesmith/equations";
import { guessRinging } from "./guess/ringing.js";
import { nearestOrigin } from "./shared/axis.js";
import { libraryModel } from "./shared/define.js";
import { takeLowestAlias } from "./shared/waves.js";

/** A damped oscillation: `a*exp(-x/tau)*sin(w*x + phi) + c`. */
export const dampedsine: Model<"a" | "tau" | "w" | "phi" | "c"> = /* @__PURE__ */ libraryModel("dampedsine", {
  description: "A sine wave that dies away towards a constant",
  formula: "a*exp(-x/tau)*sin(w*x + phi) + c",
  coefficients: ["a", "tau", "w", "phi", "c"],
  lower: { tau: 0, w: 0 },
  roles: { tau: "width", w: "frequency", phi: "phase" },
  origin: nearestOrigin,
  derivations: [exponentialCentring, polynomialCentring, waveIntegrals],
  guess: (x, y, weights, context) => guessRinging({ x, y, weights }, context),
  canonical: (p, [x], origin) => takeLowestAlias(p, 2, x, origin),
});
