// What may be worked out from a formula beyond its value, derivatives and standard signs. Each is a value, as a special function
// is, so that a bundle holds only those that its models list.
import { centredForms } from "./centring/centred.js";
import { centreExponentials } from "./centring/exponential.js";
import { gatherExponentials } from "./centring/gather.js";
import { centrePolynomials } from "./centring/polynomial.js";
import { respell } from "./centring/respell.js";
import { centreWavePairs } from "./centring/rotation.js";
import { removableSingularities } from "./compile/singularities.js";
import { densityGuess } from "./density.js";
import type { Derivations } from "./functions.js";
import { integrateExponentials } from "./integrals/exponentials.js";
import { closedFormIntegral } from "./integrals/integrator.js";
import { integratePeaks } from "./integrals/peaks.js";
import { integratePowers } from "./integrals/powers.js";
import { integrateWaves } from "./integrals/waves.js";
import { mirrorsOf } from "./mirrors.js";
import { poleFinder } from "./poles.js";

/** Centres a*exp(k*x) and a*x^b. */
export const exponentialCentring: Derivations = { centredForms, centreExponentials };
/** Centres polynomials in x, such as the angle w*x + phi. */
export const polynomialCentring: Derivations = { centredForms, centrePolynomials };
/** Centres a*cos(w*x) + b*sin(w*x). */
export const waveCentring: Derivations = { centredForms, centreWavePairs };
/** Integrates u^n, u/v and log(u) in closed form, where u and v are lines in x. */
export const powerIntegrals: Derivations = { closedFormIntegral, integratePowers };
/** Integrates exp(u) and 1/(c + exp(u)). */
export const exponentialIntegrals: Derivations = { closedFormIntegral, integrateExponentials };
/** Integrates sin(u) and cos(u), alone or times exp(v). */
export const waveIntegrals: Derivations = { closedFormIntegral, integrateWaves };
/** Integrates exp(-u^2) and 1/(c + u^2). */
export const peakIntegrals: Derivations = { closedFormIntegral, integratePeaks };
/** All four kinds of integral. Where no listed kind has a term, `integrate` uses quadrature. */
export const integralTable: Derivations = {
  closedFormIntegral,
  integratePowers,
  integrateExponentials,
  integrateWaves,
  integratePeaks,
};
/** Finds the poles among the data. */
export const poleScan: Derivations = { poleFinder };
/** Gives the true value at a removable 0/0, and where a small power or a huge factor undoes an overflow. */
export const mendedValues: Derivations = { removableSingularities };

/** Those of a typed equation. */
export const everyDerivation: Required<Derivations> = {
  centredForms,
  centreExponentials,
  centrePolynomials,
  centreWavePairs,
  gatherExponentials,
  respell,
  closedFormIntegral,
  integratePowers,
  integrateExponentials,
  integrateWaves,
  integratePeaks,
  poleFinder,
  removableSingularities,
  mirrorsOf,
  densityGuess,
};
