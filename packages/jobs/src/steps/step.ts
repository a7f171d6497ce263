import type { CurvesmithError } from "@curvesmith/core";
import type { ObjectEntries } from "valibot";
import type { JobColumn } from "../data/data-set.js";
import type { Series } from "../data/series.js";
import type { JobStyle } from "../style.js";
import type { Tools } from "../tools.js";

/** What every step has. A step makes a new set from another, and fits and later steps can name it. */
export interface StepBase {
  readonly name: string;
  /** A data set, or a step listed before this one. */
  readonly source: string;
  readonly style?: JobStyle;
}

/** One part of a set. It has an `error` in place of its `series` if a later step failed on it. */
export interface Group {
  readonly label: string;
  /** Its rows in the data set. */
  readonly rows: Uint32Array;
  readonly series?: Series;
  readonly error?: CurvesmithError;
}

/** A set in parts, each of which is fitted on its own. */
export interface Grouping {
  /** The columns whose values tell the parts apart. */
  readonly by: readonly JobColumn[];
  readonly count: number;
  /** The parts from `start` up to `end`, by default all. They are made on request, so take many a few at a time. */
  groups(start?: number, end?: number): Group[];
}

/** What a step has to work with. */
export interface StepContext {
  readonly tools: Tools;
  /** When the set is made for a fit with a rule, whether that leaves out each row of the data set. */
  readonly excluded?: (options: { readonly ignoreDomain?: boolean }) => readonly boolean[];
}

/** One kind of step. It has `apply` or `split`. */
export interface StepKind<Step extends StepBase> {
  /** The schema of the members that it adds to `StepBase`. */
  members(): ObjectEntries;
  /** What it did, as a sentence for a paragraph of methods. `made` is its series, or for groups, their rows before it. */
  describe(step: Step, made: Series): string;
  /** The columns of the data set that it reads, beside those that are fitted. */
  columns?(step: Step): string[];
  /** Those of them that it reads as labels, and not as numbers. */
  labels?(step: Step): string[];
  /** The columns that it adds, for later steps to read. */
  readonly makes?: readonly string[];
  /** Changes one series. After a `split`, it is called for each group. */
  apply?(step: Step, series: Series, context: StepContext): Series;
  split?(step: Step, series: Series): Grouping;
  /**
   * Whether it replaces each y by a blend of its neighbours. Such a set is drawn as a line over its source, and is made
   * again for a fit that leaves rows out, so that those reach no others.
   */
  readonly blends?: boolean;
}
