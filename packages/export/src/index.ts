export { checkLanguage, exportFit, type ExportLanguage, type ExportOptions } from "./export-fit.js";
export * from "./text/index.js";
