export * from "@curvesmith/export/report";
export * from "@curvesmith/io";
export * from "@curvesmith/plot";
export * from "@curvesmith/toolbox";
