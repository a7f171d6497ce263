import type { CurveStyle } from "@curvesmith/plot";

/** How a set or a fit is drawn. Its `label` is its name unless given. */
export interface JobStyle extends CurveStyle {
  readonly hidden?: boolean;
}
