import type { CurvesmithError } from "@curvesmith/core";
import type { ColumnName } from "@curvesmith/io";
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
  /** An exclusion rule, whose picked rows are kept from reaching their neighbours, as they would in smoothing. */
  readonly rule?: string;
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
  /** The column whose values tell the parts apart. */
  readonly by: JobColumn;
  readonly groups: readonly Group[];
}

/** What a step has to work with. */
export interface StepContext {
  readonly tools: Tools;
  /** The rows of the data set that the step's rule has picked. */
  readonly picked: ReadonlySet<number>;
}

/** One kind of step. It has `apply` or `split`. */
export interface StepKind<Step extends StepBase> {
  /** The schema of the members that it adds to `StepBase`. */
  members(): ObjectEntries;
  /** The columns of the data set that it reads, beside those that are fitted. */
  columns?(step: Step): ColumnName[];
  /** Changes one series. After a `split`, it is called for each group. */
  apply?(step: Step, series: Series, context: StepContext): Series;
  split?(step: Step, series: Series): Grouping;
  /** Whether the result is drawn as a line over its source. Otherwise it is drawn in its place. */
  readonly overlays?: boolean;
}
