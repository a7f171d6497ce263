import { defineModelFamily, type Model, type ModelFamily, type Range } from "@curvesmith/core";
import { arithmeticModel, type Derivations, type FormulaDefinition } from "@curvesmith/equations";

/** A model without the members that all of this package's have in common. */
export type Definition<Name extends string = string> = Omit<
  FormulaDefinition<Name>,
  "apiVersion" | "package" | "name" | "preservesInput"
> & {
  /** Those that find something in its formula: centring rules, kinds of integral, the scan for poles. Default: none. */
  readonly derivations?: readonly Derivations[];
};

/** A model plugin of this package. */
export function libraryModel<const Name extends string>(
  name: string,
  { derivations, ...definition }: Definition<Name>,
): Model<Name> {
  return arithmeticModel(
    { apiVersion: 1, preservesInput: true, package: "@curvesmith/models-library", name, ...definition },
    derivations,
  );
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

/** The `domain` of a model that raises x to a power. */
export function notNegative([[least]]: readonly Range[]): string | undefined {
  return least < 0 ? "x must be 0 or more" : undefined;
}

/** Puts the whole terms of `p`, each of `size` coefficients, in ascending order of `key` of their second coefficient. */
export function sortTerms(p: Float64Array, size: number, key = (value: number) => value): void {
  for (let next = size; next + size <= p.length; next += size) {
    for (let at = next; at > 0 && key(p[at + 1]) < key(p[at + 1 - size]); at -= size) {
      for (let j = at; j < at + size; j++) [p[j], p[j - size]] = [p[j - size], p[j]];
    }
  }
}
