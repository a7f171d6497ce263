import type { Problem } from "@curvesmith/io";
import type { Fit, Project } from "@curvesmith/toolbox";
import type * as data from "./data.js";
import type * as files from "./files.js";
import type * as questions from "./questions.js";

/** What a worker does on request. */
export type Operations = typeof data & typeof files;

/** What a worker can be asked about a fit. Each is called with the input, and then the fit. */
export type FitQuestions = typeof questions;

/** What an operation or a question takes. */
export type Input<Call extends (input: never, fit: Fit) => unknown> = Parameters<Call>[0];

/** What it gives. */
export type Output<Call extends (input: never, fit: Fit) => unknown> = Awaited<ReturnType<Call>>;

/** An error, as plain data. */
export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly problem?: Problem;
}

/** A message to a worker. */
export interface Request {
  /** Its reply has the same. */
  readonly id: number;
  readonly name: keyof Operations | keyof FitQuestions;
  readonly input: unknown;
  /** For a question: its fit, how to make that if the worker lacks it, and the fits not to forget. */
  readonly fit?: { readonly key: string; readonly project?: Project; readonly keep: readonly string[] };
}

/** A message from a worker. */
export interface Reply {
  readonly id: number;
  readonly value?: unknown;
  readonly failure?: Failure;
  /** The keys of the fits that it now holds. */
  readonly held: readonly string[];
}
