import { createProblem, CurvesmithError, listed, mention, phrase, quoted, type Warning } from "@curvesmith/core";
import { numberCell } from "../cells/value.js";
import { finishTable } from "../grid/finish.js";
import { checkSize, Grid } from "../grid/grid.js";
import { badFile } from "../problems.js";
import type { ReadOptions, Table } from "../table.js";
import { checkUnpackedSize } from "./inflate.js";
import { broken, compressedType, dataElements, uncompressed } from "./mat-elements.js";
import { readArray, type MatValue } from "./mat-variables.js";

type Leaf = Exclude<MatValue, { kind: "fields" }>;

/** A variable as columns of one length. */
interface Variable {
  readonly name: string;
  readonly length: number;
  readonly width: number;
  readonly warnings: readonly Warning[];
  at(row: number, column: number): string | number;
}

function* leaves(name: string, value: MatValue): Generator<[string, Leaf]> {
  if (value.kind !== "fields") yield [name, value];
  else for (const [field, inner] of value.fields) yield* leaves(`${name}.${field}`, inner);
}

function readLeaves(bytes: Uint8Array): [string, Leaf][] {
  if (bytes.length < 128) throw broken("its header is incomplete");
  const order = String.fromCharCode(bytes[126], bytes[127]);
  if (order !== "IM" && order !== "MI") throw broken("its header gives no byte order");
  let unpacked = 0;
  const admit = (size: number) => checkUnpackedSize((unpacked += size), bytes.length);
  return [...dataElements(bytes.subarray(128), order === "IM")].flatMap((element) => {
    const { name, value } = readArray(element.type === compressedType ? uncompressed(element, admit) : element);
    // MATLAB keeps the insides of its objects in a variable without a name.
    return name ? [...leaves(name, value)] : [];
  });
}

function variableOf(
  name: string,
  leaf: Exclude<Leaf, { kind: "other" }>,
  vectorLengths: ReadonlySet<number>,
): Variable {
  if (leaf.kind === "list")
    return { name, length: leaf.items.length, width: 1, warnings: [], at: (row) => leaf.items[row] };
  const { rows, columns, values } = leaf;
  const warnings: Warning[] = [];
  if (leaf.complex)
    warnings.push({ code: "complex", message: `${quoted(name)} is complex. Only its real part was read.` });
  if (columns <= rows || vectorLengths.has(rows)) {
    return { name, length: rows, width: columns, warnings, at: (row, column) => values[column * rows + row] };
  }
  warnings.push({
    code: "transposed",
    message: `${quoted(name)} is ${rows} by ${columns}, so each of its rows was read as a column.`,
  });
  return { name, length: columns, width: rows, warnings, at: (row, column) => values[row * rows + column] };
}

const widthOf = (group: readonly Variable[]): number => group.reduce((sum, variable) => sum + variable.width, 0);
const labelOf = (group: readonly Variable[]): string =>
  listed(
    group.map((variable) => variable.name),
    undefined,
    4,
  );

/** Variables of one length make a table, as a sheet does. The default is the longest that has two columns. */
function chooseGroup(groups: readonly Variable[][], wanted: ReadOptions["sheet"]): Variable[] {
  const isWanted = (group: Variable[]) =>
    labelOf(group) === wanted || group.some(({ name }) => name === wanted || name.startsWith(`${wanted}.`));
  const fallback = groups.length === 1 ? groups[0] : groups.find((group) => widthOf(group) > 1);
  const group = wanted === undefined ? fallback : (groups.find(isWanted) ?? groups[Number(wanted) - 1]);
  if (group) return group;
  const lengths = listed(groups.map((each) => `${labelOf(each)} (${each[0].length} values)`));
  const cause =
    wanted === undefined ? "No two variables are of one length" : `There is no variable ${quoted(String(wanted))}`;
  const message = phrase`${cause}. The file has ${lengths}. Name one with ${mention.option("sheet")}.`;
  throw new CurvesmithError(wanted === undefined ? "bad-file" : "bad-option", message, {
    choices: groups.map(labelOf),
  });
}

function gridOf(group: readonly Variable[]): Grid {
  const [{ length }] = group;
  checkSize(length, widthOf(group));
  const grid = new Grid("row");
  grid.hasHeader = true;
  const sources = group.flatMap((variable) => {
    grid.warnings.push(...variable.warnings);
    return Array.from({ length: variable.width }, (_, j) => {
      return { variable, j, column: grid.addColumn(variable.width > 1 ? `${variable.name}_${j + 1}` : variable.name) };
    });
  });
  for (let row = 0; row < length; row++) {
    grid.startRow();
    for (const { variable, j, column } of sources) {
      const value = variable.at(row, j);
      column.set(row, typeof value === "number" ? numberCell(value) : value);
    }
    grid.endRow(row + 1, sources.length);
  }
  return grid;
}

/** Reads a level 5 MAT-file. Each vector, each column of a matrix and each such field of a struct is a column. */
export function readMat(bytes: Uint8Array, options: ReadOptions): Table {
  const all = readLeaves(bytes);
  const vectorLengths = new Set(
    all.flatMap(([, leaf]) => (leaf.kind === "numbers" && leaf.columns === 1 ? [leaf.rows] : [])),
  );
  const byLength = new Map<number, Variable[]>();
  const unread: string[] = [];
  for (const [name, leaf] of all) {
    const variable = leaf.kind === "other" ? undefined : variableOf(name, leaf, vectorLengths);
    if (leaf.kind === "other") unread.push(`${quoted(name)} is ${leaf.what}`);
    if (!variable || variable.length < 2 || !variable.width) continue;
    if (!byLength.has(variable.length)) byLength.set(variable.length, []);
    byLength.get(variable.length)!.push(variable);
  }
  const advice = `${listed(unread, undefined, 4)}. In MATLAB, save plain numeric vectors, or write a CSV file with writetable.`;
  if (!byLength.size)
    throw badFile(`The MAT-file holds no vector or matrix that can be read${unread.length ? `: ${advice}` : "."}`);

  const groups = [...byLength].sort(([a], [b]) => b - a).map(([, group]) => group);
  const group = chooseGroup(groups, options.sheet);
  const grid = gridOf(group);
  if (unread.length) grid.warnings.push({ code: "variables-skipped", message: `Not read: ${advice}` });
  if (groups.length > 1 && options.sheet === undefined) {
    const others = listed(groups.filter((each) => each !== group).map(labelOf), undefined, 6);
    const message = phrase`Read the variables with ${group[0].length} values. For those of another length (${others}), name one with ${mention.option("sheet")}.`;
    grid.warnings.push(createProblem("sheet-guessed", message));
  }
  return {
    ...finishTable(grid, "mat", options),
    ...(groups.length > 1 && { sheets: groups.map(labelOf), sheet: labelOf(group) }),
  };
}
