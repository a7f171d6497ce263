import type { SeriesStyle } from "@curvesmith/plot";

/** How a set or a fit is drawn. Its `label` is its name unless given. */
export interface JobStyle extends SeriesStyle {
  readonly hidden?: boolean;
}
