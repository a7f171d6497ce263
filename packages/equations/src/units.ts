// Dimensional analysis of a model. The dimension of each name is an unknown, and the equations give linear relations among
// those (Kennedy, Dimension types, 1994), which are solved by elimination. Terms of a sum must agree. A bare number or a
// function's argument is taken as dimensionless only where that contradicts nothing, as people write x - 1790 and log(x).
import type { Expression } from "@curvesmith/core";
import { isCondition } from "./syntax/conditions.js";
import { imaginaryUnit } from "./syntax/parse.js";
import type { Statement } from "./syntax/statements.js";

/** The power of each factor. A known unit is in brackets, and any other factor is an unknown. */
type Dimension = ReadonlyMap<string, number>;

const none: Dimension = new Map();
const factor = (name: string): Dimension => new Map([[name, 1]]);
const isUnit = (name: string) => name.startsWith("[");

/** a times b to a power. */
function times(a: Dimension, b: Dimension, power = 1): Dimension {
  const product = new Map(a);
  for (const [name, own] of b) product.set(name, (product.get(name) ?? 0) + power * own);
  return new Map([...product].filter(([, own]) => Math.abs(own) > 1e-9));
}

/** Relations among dimensions, kept as the value of each unknown that has been eliminated. */
class Relations {
  readonly #solved = new Map<string, Dimension>();

  reduce(dimension: Dimension): Dimension {
    return [...dimension].reduce(
      (all, [name, power]) => times(all, this.#solved.get(name) ?? factor(name), power),
      none,
    );
  }

  /** Makes a equal to b, unless that is a contradiction. */
  equate(a: Dimension, b: Dimension): boolean {
    const ratio = this.reduce(times(a, b, -1));
    const [name, power] = [...ratio].findLast(([own]) => !isUnit(own)) ?? [];
    if (name === undefined) return ratio.size === 0;
    this.#solved.set(name, times(factor(name), ratio, -1 / power!));
    for (const [other, value] of this.#solved) if (value.has(name)) this.#solved.set(other, this.reduce(value));
    return true;
  }
}

/** The functions whose result is a power of the dimension that all their arguments share. */
const homogeneous: Readonly<Record<string, number>> = {
  ...Object.fromEntries(["abs", "min", "max", "hypot", "mod", "real", "imag", "conj"].map((name) => [name, 1])),
  sqrt: 1 / 2,
  cbrt: 1 / 3,
  sign: 0,
  angle: 0,
  atan2: 0,
  normcdf: 0,
  normpdf: -1,
  voigt: -1,
};

function constantOf(node: Expression): number {
  if (node.kind === "negate") return -constantOf(node.operand);
  if (node.kind === "product")
    return node.operands.reduce((all, { node: own, inverse }) => all * constantOf(own) ** (inverse ? -1 : 1), 1);
  return node.kind === "number" ? node.value : NaN;
}

function unitText(dimension: Dimension): string | undefined {
  const factors = [...dimension];
  if (!factors.length || factors.some(([name]) => !isUnit(name) || name.startsWith("[]"))) return undefined;
  const side = (sign: number) =>
    factors.flatMap(([name, signed]) => {
      const [unit, power] = [name.slice(1, -1), Number((sign * signed).toPrecision(4))];
      if (power < 0) return [];
      const base = /[\s\d/*·^²³]/.test(unit) && (factors.length > 1 || signed !== 1) ? `(${unit})` : unit;
      return base + ({ 1: "", 2: "²", 3: "³" }[power] ?? `^${power}`);
    });
  const [above, below] = [side(1).join("·") || "1", side(-1)];
  return below.length ? `${above}/${below.length > 1 ? `(${below.join("·")})` : below[0]}` : above;
}

/** The units that are known: `undefined` where the header gave none, and `null` for a pure number. */
export interface KnownUnits {
  /** By the name of each predictor, in order. */
  readonly predictors: ReadonlyMap<string, string | undefined | null>;
  /** By the name of each response. A statement with no name is the first. */
  readonly responses: ReadonlyMap<string, string | undefined | null>;
}

/** The unit of each of these names that has one, where the model's equations settle it. */
export function unitsOf(
  statements: readonly Statement[],
  known: KnownUnits,
  names: readonly string[],
): Map<string, string> {
  const relations = new Relations();
  const likely: Dimension[] = [];
  const seen = new Map<Expression, Dimension>();
  let isConsistent = true;
  const equate = (a: Dimension, b: Dimension) => void (isConsistent &&= relations.equate(a, b));
  const given = (unit: string | undefined | null, unnamed: string) =>
    unit === null ? none : factor(unit ? `[${unit}]` : `[]${unnamed}`);
  const [predictor] = known.predictors.keys();
  let unknowns = 0;

  /** That of a name, or with primes, of its derivative. */
  function ofName(name: string): Dimension {
    const stem = name.replace(/'+$/, "");
    return name === imaginaryUnit ? none : times(factor(stem), factor(predictor), stem.length - name.length);
  }
  /** The dimension that these share. A number takes that of the others. */
  function common(nodes: readonly Expression[]): Dimension {
    const [first = none, ...rest] = nodes.filter((node) => Number.isNaN(constantOf(node))).map(of);
    for (const other of rest) equate(first, other);
    if (nodes.some((node) => constantOf(node))) likely.push(first);
    return first;
  }
  function derive(node: Expression): Dimension {
    switch (node.kind) {
      case "name":
        return ofName(node.name);
      case "negate":
        return of(node.operand);
      case "sum":
        return common(node.operands.map((term) => term.node));
      case "product":
        return node.operands.reduce((all, term) => times(all, of(term.node), term.inverse ? -1 : 1), none);
      case "power": {
        const power = constantOf(node.exponent);
        if (Number.isFinite(power)) return times(none, of(node.base), power);
        // Under a fitted exponent, only a pure number has a dimension that can be told.
        const result = factor(`^${unknowns++}`);
        likely.push(of(node.exponent), of(node.base));
        powers.push([of(node.base), result]);
        return result;
      }
      case "call":
        if (node.name === "if") return times(common(node.args.slice(1)), of(node.args[0]), 0);
        if (isCondition(node) || node.name in homogeneous)
          return times(none, common(node.args), homogeneous[node.name] ?? 0);
        likely.push(...node.args.map(of));
        return none;
      default:
        return none;
    }
  }
  const powers: [base: Dimension, result: Dimension][] = [];
  const of = (node: Expression): Dimension => seen.get(node) ?? seen.set(node, derive(node)).get(node)!;

  for (const [name, unit] of known.predictors) equate(factor(name), given(unit, name));
  for (const [name, unit] of known.responses) equate(factor(name), given(unit, ""));
  for (const { kind, name, order, tree } of statements) {
    // An initial value that is a number, such as a dose, is in a unit that nothing here tells.
    if (kind === "initial" && Number.isFinite(constantOf(tree))) continue;
    const left = (name || [...known.responses.keys()][0]) + "'".repeat(order);
    common([{ kind: "name", name: left }, tree]);
  }
  for (const dimension of likely) relations.equate(dimension, none);
  for (const [base, result] of powers) if (!relations.reduce(base).size) relations.equate(result, none);
  const units = names.map((name) => [name, unitText(relations.reduce(factor(name)))] as const);
  return new Map(units.flatMap(([name, unit]) => (isConsistent && unit ? [[name, unit]] : [])));
}
