export { checkLanguage, describeExport, exportFit, type ExportLanguage, type ExportOptions } from "./export-fit.js";
export type { ExportedText } from "./recipe.js";
export * from "./text/index.js";
