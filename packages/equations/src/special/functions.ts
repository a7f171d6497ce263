import { erfcxFunction, erfinvFunction, normcdfFunction, normpdfFunction, voigtFunction } from "./error.js";
import type { SpecialFunction } from "./special-function.js";

/** Every special function, for the `functions` of a `formulaModel` whose bundle may hold them all. */
export const specialFunctions: readonly SpecialFunction[] = [
  erfcxFunction,
  erfinvFunction,
  normcdfFunction,
  normpdfFunction,
  voigtFunction,
];
