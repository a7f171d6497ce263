import type { Interpolant, Model, Smoother } from "@curvesmith/core";

/** Carreau's law for the viscosity of a shear-thinning liquid. */
export declare const carreau: Model;
/** A decay convolved with a measured response. */
export declare function convolvedDecay(response: ArrayLike<number>): Model;
/** The running median. */
export declare const median: Smoother;
/** Steffen's monotone cubic. */
export declare const steffeninterp: Interpolant;
