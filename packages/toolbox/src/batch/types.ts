import type { FitOptions, ModelSpec, Problem } from "@curvesmith/core";
import type { WorkerEstimate } from "@curvesmith/fit";
import type { BatchOptions, BatchSeries } from "@curvesmith/jobs";

/** The options of `fitMany`. Those of `fit` apply to every series. */
export interface FitManyOptions extends FitOptions, BatchOptions {}

/** The most threads that a caller can ask for. */
export const mostWorkers = 256;

/** Series for a worker to fit. */
export interface Order {
  readonly model: ModelSpec;
  readonly options: FitOptions;
  readonly series: readonly BatchSeries[];
  /** The URLs of the plugins that the worker imports. */
  readonly plugins: readonly string[];
}

/** What a worker sends for a run of series. */
export interface Reply {
  /** The findings for each series, `null` where it failed, serialised so that the receiver can put off reading them. */
  readonly findings: Uint8Array;
  /** By place in the run. */
  readonly failures: ReadonlyMap<number, Problem>;
}

/** Takes the outcome of one series: a way to get its findings, or its failure. */
export type Deliver = (index: number, outcome: (() => WorkerEstimate) | Problem) => void;

/** Work for a pool of threads. */
export interface PoolTask extends Order {
  readonly workers: number | undefined;
  readonly signal: AbortSignal | undefined;
  readonly deliver: Deliver;
  /** Called after each run of deliveries. */
  report(): void;
}
