import type { Fit, Range } from "@curvesmith/core";
import { checkProject } from "../project/check.js";
import { saveProject } from "../project/file.js";
import type { Project } from "../project/types.js";
import { Code, literal } from "./literal.js";
import { commentText } from "./names.js";
import { trimProject } from "./trim.js";

/** Where a fit's rows came from, and what was done to them first. A column is its header, or its number from 1. */
export interface FitSource {
  /** The options of `readTable`. */
  readonly read?: object;
  /** The predictors, in the model's order. Default: the first columns of numbers. */
  readonly x?: readonly (string | number)[];
  /** For each predictor: its unit, where that was not in its header, and whether it was written as clock times. */
  readonly xScales?: readonly { readonly unit?: string; readonly clock?: true }[];
  /** Default: the next column of numbers. */
  readonly y?: string | number;
  readonly weights?: string | number;
  /** A column, or `{ all: value }`. */
  readonly sigma?: string | number | { readonly all: number };
  readonly sigmaX?: string | number | { readonly all: number };
  /** An expression in y, as `transformY` takes it. The weights or sigma are those of y, and are carried through it. */
  readonly transformY?: string;
  /** The least and greatest y that was fitted, before the transform. It tells on which branch to invert that. */
  readonly yRange?: Range;
  /** The options of `smooth`, which comes after the transform. */
  readonly smooth?: object;
}

/** A project keeps its rows in the script unless they are more than this, and the new file replaces them all. */
const mostRowsKept = 1000;

/** The imports, with `tools` taken from a toolbox that holds the plugins, if there are any. */
function imports(tools: readonly string[], others: readonly string[], plugins: readonly string[]): string[] {
  const names = plugins.length ? [...others, "createToolbox", "defaultRegistry"] : [...others, ...tools];
  const nodeNames = [
    "checkOutputPath",
    ...(plugins.length ? ["loadPlugins", "pluginPaths"] : []),
    "readTableFile",
    "writeOutput",
  ];
  const registry = `defaultRegistry.with(await loadPlugins(${literal(plugins)}))`;
  return [
    `import { ${names.toSorted().join(", ")} } from "curvesmith";`,
    `import { ${nodeNames.join(", ")} } from "curvesmith/node";`,
    "",
    ...(plugins.length ? [`const { ${tools.join(", ")} } = createToolbox(${registry});`, ""] : []),
  ];
}

/** Reads the arguments into `names`, and refuses a wrong call or a figure that may not be written, before any work. */
function argumentLines(names: readonly string[], needsFile: boolean, plugins: readonly string[]): string[] {
  const guard = {
    // A script that needs no file holds the rows, so it is an input itself.
    inputs: new Code(needsFile ? "[file]" : "[process.argv[1], ...(file ? [file] : [])]"),
    plugins: plugins.length ? new Code(`await pluginPaths(${literal(plugins)})`) : undefined,
    force: new Code('process.argv.includes("--force")'),
  };
  return [
    'const args = process.argv.slice(2).filter((arg) => arg !== "--force");',
    `const [${names.join(", ")}] = args;`,
    `const guard = ${literal(guard)};`,
    "try {",
    `  if (${needsFile ? "!file || " : ""}args.length > ${names.length}) {`,
    '    throw new Error("Name one data file, and after it a file for the figure if you want one.");',
    "  }",
    '  if (figure) checkOutputPath(figure, { format: "svg", ...guard });',
    "} catch (error) {",
    "  console.error(error instanceof Error ? error.message : error);",
    "  process.exit(2);",
    "}",
  ];
}

/** Where the weights and errors come from. Unless the source says, each is one value for all, or a column after y. */
function spreadsOf({ predictors, weighting, data, output }: Fit, source: FitSource) {
  const isOrthogonal = source.sigmaX !== undefined || output.algorithm.startsWith("orthogonal");
  const options = [...(weighting === "none" ? [] : [weighting]), ...(isOrthogonal ? (["sigmaX"] as const) : [])];
  let column = predictors.length + 2;
  const guess = (option: (typeof options)[number]) => {
    const values = option === "weights" ? undefined : data?.[option];
    return values?.every((value) => value === values[0]) ? { all: values[0] } : column++;
  };
  return Object.fromEntries(options.map((option) => [option, source[option] ?? guess(option)]));
}

/** A program that makes the same fit of another file. */
export function writeFitScript(fit: Fit, source: FitSource, plugins: readonly string[]): string {
  const { predictors } = fit;
  // Rows that were picked in the old data say nothing of new data.
  const { indices: picked, ...limits } = fit.options.exclude ?? {};
  const options = { ...fit.options, exclude: Object.keys(limits).length ? limits : undefined };
  const several = predictors.length > 1;
  const spreads = spreadsOf(fit, source);
  const except = Object.values(spreads).filter((spread) => typeof spread !== "object");
  const { sigmaX, ...ofY } = Object.fromEntries(
    Object.entries(spreads).map(([option, spread]) => [
      option,
      typeof spread === "object" ? spread.all : new Code(`numericColumn(table, ${literal(spread)}).values`),
    ]),
  );
  const choice = {
    x: source.x ?? (several ? predictors.map((_, i) => i + 1) : undefined),
    y: source.y,
    except: except.length ? except : undefined,
  };
  const named = predictors.map(({ name }, i) => [name, new Code(`columnData(columns.x[${i}])`)] as const);

  const y = source.smooth ? "rawY" : "y";
  const carried = Object.keys(ofY);
  const response =
    source.transformY === undefined
      ? `const ${y} = columns.y.values;`
      : `const { ${[source.smooth ? "y: rawY" : "y", ...carried].join(", ")} } = transformRows(columns.y.values, ${literal(source.transformY)}, ${literal(ofY)});`;
  const smoothing = { x: new Code("columns.x[0].values"), ...source.smooth };
  const settings = literal({
    ...options,
    ...(source.transformY === undefined ? ofY : Object.fromEntries(carried.map((name) => [name, new Code(name)]))),
    sigmaX,
    rawY: source.smooth && new Code("rawY"),
  });
  const helpers = ["chooseColumns", "columnData", "columnLabel", "plotFit"];
  if (except.length) helpers.push("numericColumn");
  if (source.transformY !== undefined) helpers.push("transformRows");
  // The figure of a surface has the fitted values along its x axis.
  const xLabel = several ? undefined : new Code("columnLabel(columns.x[0])");
  const yLabel = source.transformY ?? new Code("columnLabel(columns.y)");

  return [
    `// Repeats a Curvesmith fit (${commentText(fit.name)}) on the data in a file.`,
    "// Save it as refit.mts, and run: npx tsx refit.mts DATA [FIGURE.svg] [--force]",
    ...imports(source.smooth ? ["fit", "smooth"] : ["fit"], helpers, plugins),
    ...argumentLines(["file", "figure"], true, plugins),
    "",
    `const table = await readTableFile(file${source.read ? `, ${literal(source.read)}` : ""});`,
    "for (const { message } of table.warnings) console.error(message);",
    `const columns = chooseColumns(table, ${literal(choice)});`,
    `const x = ${literal(several ? Object.fromEntries(named) : named[0][1])};`,
    response,
    ...(source.smooth ? [`const y = smooth(rawY, ${literal(smoothing)});`] : []),
    "",
    ...(picked?.length
      ? ['console.error("The first fit left out rows that were picked in its data. No such rows are left out here.");']
      : []),
    `const result = fit(x, y, ${literal(fit.spec)}${settings === "{}" ? "" : `, ${settings}`});`,
    "console.log(result.toString());",
    "",
    "if (figure) {",
    `  const svg = plotFit(result, ${literal({ xLabel, yLabel }, "  ")});`,
    '  await writeOutput(figure, svg, { format: "svg", ...guard });',
    "}",
    "",
  ].join("\n");
}

/** A program that runs a whole project, on its own rows or another file's, and draws its figure. */
export function writeProjectScript(whole: Project, plugins: readonly string[]): string {
  const project = trimProject(checkProject(whole));
  const needsFile = whole.data.length === 1 && project.data[0]?.columns[0].values.length > mostRowsKept;
  const data = project.data.map((set) => ({
    ...set,
    columns: set.columns.map((column) => (needsFile ? { ...column, values: new Float64Array() } : column)),
  }));
  const newData = "{ data: await readTableFile(file), into }";
  return [
    "// Repeats a Curvesmith project, and draws its figure. Save it as project.mts, and run:",
    `//   npx tsx project.mts ${needsFile ? "DATA [FIGURE.svg]" : "[DATA [FIGURE.svg [DATA-SET]]]"} [--force]`,
    ...imports(["runProject"], ["loadProject", "plotFit"], plugins),
    ...argumentLines(["file", 'figure = "figure.svg"', "into"], needsFile, plugins),
    "",
    `const project = loadProject(${literal(JSON.parse(saveProject({ ...project, data })))});`,
    "",
    `const run = runProject(project, ${needsFile ? newData : `file ? ${newData} : {}`});`,
    "for (const { message } of run.warnings) console.error(message);",
    "for (const { name, fit, error } of run.fits) {",
    "  if (fit) console.log(`${name}\\n${fit}\\n`);",
    "  else console.error(`${name}: ${error?.message}`);",
    "}",
    "if (run.fits.some(({ error }) => error)) process.exitCode = 1;",
    "",
    "if (run.figure.fits.length) {",
    '  await writeOutput(figure, plotFit(run.figure.fits, run.figure.options), { format: "svg", ...guard });',
    "  console.error(`Drew ${figure}.`);",
    "}",
    "",
  ].join("\n");
}
