import {
  defineModel,
  defineModelFamily,
  type Columns,
  type Model,
  type ModelDefinition,
  type ModelFamily,
  type ModelFunctions,
  type Range,
} from "@curvesmith/core";

/** A model without the members that all of this package's have in common. */
export type Definition = Omit<ModelDefinition, "apiVersion" | "package" | "name">;

/** Writes the value and the Jacobian for each row. `out` may be longer than x. */
export type Kernel = (x: Columns, p: Float64Array, out: Float64Array, columns: Columns) => void;

/** The mathematics of a model that has a kernel. */
export type Differentiable = ModelFunctions & { evaluateWithJacobian: Kernel };

const unwanted = /* @__PURE__ */ new Float64Array(1024);

/** `evaluateWithJacobian` and `jacobian` from one kernel. */
export function fromKernel(kernel: Kernel): Pick<Differentiable, "evaluateWithJacobian" | "jacobian"> {
  return {
    evaluateWithJacobian: kernel,
    jacobian(x, p, columns) {
      const rows = x[0].length;
      kernel(x, p, rows <= unwanted.length ? unwanted : new Float64Array(rows), columns);
    },
  };
}

/** A model plugin of this package. */
export function libraryModel(name: string, definition: Definition): Model {
  return defineModel({
    apiVersion: 1,
    preservesInput: true,
    package: "@curvesmith/models-library",
    name,
    ...definition,
  });
}

/** A family whose members are built on first use and then kept. */
export function libraryFamily(family: {
  name: string;
  description: string;
  members: readonly string[];
  predictors?: number;
  /** Matches the name of every member, and captures its orders. */
  pattern: RegExp;
  build: (...orders: number[]) => Definition;
}): ModelFamily {
  const { pattern, build, ...listing } = family;
  const built = new Map<string, Model>();
  return defineModelFamily({
    apiVersion: 1,
    ...listing,
    model(name) {
      if (built.has(name)) return built.get(name);
      const orders = pattern.exec(name)?.slice(1).map(Number);
      if (orders) built.set(name, libraryModel(name, build(...orders)));
      return built.get(name);
    },
  });
}

/** `make(1)` to `make(count)`. */
export function times<Item>(count: number, make: (k: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index + 1));
}

/** `prefix1` to `prefixCount`. */
export function numbered(prefix: string, count: number): string[] {
  return times(count, (k) => prefix + k);
}

/** A record with the same value for each of the names. */
export function each<const Value>(names: readonly string[], value: Value): Record<string, Value> {
  return Object.fromEntries(names.map((name) => [name, value]));
}

/** "1 peak" or "3 peaks". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The `domain` of a model that raises x to a power. */
export function notNegative([[least]]: readonly Range[]): string | undefined {
  return least < 0 ? "x must be 0 or more" : undefined;
}

/** `x - origin` as a factor in a formula. */
export function shiftedText(origin: number, variable = "x"): string {
  return origin === 0 ? variable : `(${variable} ${origin < 0 ? "+" : "-"} ${Math.abs(origin)})`;
}
