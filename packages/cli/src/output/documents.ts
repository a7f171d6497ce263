// The command is built with these as a script of their own, so that only a run that writes a document loads them.
export { renderReport, runTables, tablesMarkup } from "@curvesmith/export/report";
