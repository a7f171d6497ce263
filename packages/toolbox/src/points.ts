import { CurvesmithError, describeValue, isList, isRecord, mention, phrase, type Values } from "@curvesmith/core";

type Cell = number | null | undefined;

/** Rows as `[x, y]` pairs or `{ x, y }` objects. */
export type Points = readonly (readonly (Cell | Date)[] | { readonly x: Cell | Date; readonly y: Cell })[];

/** Whether the first two arguments of `fit` are points and a model, and not x and y. */
export function arePoints(first: unknown, second: unknown): first is Points {
  if (!Array.isArray(first) || isList(second)) return false;
  return first.length
    ? typeof first[0] === "object" && first[0] !== null && !(first[0] instanceof Date)
    : !isRecord(second);
}

/** The points as columns. */
export function columnsOf(points: Points): [x: Values, y: Values] {
  const pairs = Array.from(points, (point: unknown, row) => {
    if (isList(point) && point.length === 2) return [point[0], point[1]];
    if (isRecord(point) && "x" in point && "y" in point) return [point.x, point.y];
    const message = phrase`${mention.cell("points", row)} is ${describeValue(point)}. Give each point as [x, y] or { x, y }.`;
    throw new CurvesmithError("bad-data", message);
  });
  return [pairs.map(([x]) => x) as Values, pairs.map(([, y]) => y) as Values];
}
