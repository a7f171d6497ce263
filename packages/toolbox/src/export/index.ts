import type { Curve, Fit } from "@curvesmith/core";
import * as exporter from "@curvesmith/export";
import type { Project } from "../project/types.js";

export { checkLanguage, type ExportLanguage, type ExportOptions } from "@curvesmith/export";
export type { FitSource } from "@curvesmith/jobs";

/** The fitted curve as code or a formula, or a fit or a project as a script. A project is checked into a job. */
export const exportFit = exporter.exportFit as (
  subject: Fit | Curve | Project,
  language: exporter.ExportLanguage,
  options?: exporter.ExportOptions,
) => string;
