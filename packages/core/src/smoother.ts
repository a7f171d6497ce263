import { badPlugin, sealPlugin } from "./plugin.js";

/**
 * The rows to smooth, and how. The host has checked the options, left out rows with no x, and sorted the rest by x,
 * ties staying in input order. There is at least one row. The host owns every buffer: change no input, keep none.
 */
export interface SmoothingTask {
  /** Finite and ascending, perhaps with ties. When the caller gave none it is 0, 1, 2, …, built on first use. */
  readonly x: Float64Array;
  /** 1 when the caller gave no x, so that you need not read it. Otherwise `undefined`. */
  readonly spacing?: number;
  /** Finite, or `NaN` where it is missing. */
  readonly y: Float64Array;
  /** The span as an odd count of rows. With `evenSpan: "up"` it may be one more than there are rows. */
  readonly window: number;
  /** The degree of the local polynomial, below `window`. It is 0 for a smoother that declares no `degree`. */
  readonly degree: number;
  /** Which derivative in x to write, from 0 to `degree`. It is 0 for a smoother that does not declare `derivatives`. */
  readonly derivative: number;
}

/** What `defineSmoother` takes. Only `apiVersion`, `name` and `smooth` are required. */
export interface SmootherDefinition {
  /** The version of the plugin interface that this was written for. */
  readonly apiVersion: 1;
  /** The `method` that selects it: one identifier. */
  readonly name: string;
  /** One line for the list of methods. Default: none. */
  readonly description?: string;
  /** The package that it comes from. Default: none. */
  readonly package?: string;
  /** The default of the `span` option, as a count of rows. Default: 5. */
  readonly span?: number;
  /** Which way an even span moves to become odd. Default: `"up"`. */
  readonly evenSpan?: "up" | "down";
  /** The default of the `degree` option. Default: the smoother does not take that option. */
  readonly degree?: number;
  /** Whether it takes the `derivative` option. Default: false. */
  readonly derivatives?: boolean;
  /** Promises that it never writes to the task's `x` or `y`, which saves a copy of each. Default: it gets copies. */
  readonly preservesInput?: boolean;

  /** Writes a value for every row. A row with missing y gets one from its neighbours, or `NaN` if it has none. */
  smooth(task: SmoothingTask, out: Float64Array): void;
  /**
   * How badly this window predicts y, for `span: "auto"`, which takes the window of least score. Default: generalised
   * cross-validation, with the degrees of freedom measured by smoothing slightly disturbed copies of y.
   */
  crossValidate?(task: SmoothingTask): number;
}

/** A checked, frozen smoother plugin. */
export interface Smoother extends SmootherDefinition {
  readonly kind: "smoother";
}

/** Checks a smoother and makes it a plugin, which can be registered or passed to `smooth` as its `method`. */
export function defineSmoother(definition: SmootherDefinition): Smoother {
  const smoother = sealPlugin(definition, { kind: "smoother" });
  const { name, span = 1, degree = 0, evenSpan = "up" } = smoother;
  if (typeof smoother.smooth !== "function") throw badPlugin(name, "needs a smooth function");
  if (!Number.isInteger(span) || span < 1) throw badPlugin(name, "needs a whole number, 1 or more, as its span");
  if (!Number.isInteger(degree) || degree < 0) throw badPlugin(name, "needs a whole number, 0 or more, as its degree");
  if (evenSpan !== "up" && evenSpan !== "down") throw badPlugin(name, 'needs "up" or "down" as its evenSpan');
  return smoother;
}
