// Several responses as one model: their rows are stacked, and a last predictor holds the index of each row's response.
import type { CustomRole, Draw, Expression } from "@curvesmith/core";
import type { Scope } from "./compile/graph.js";
import { rolesOf } from "./roles/roles.js";
import { call, mentions, named, number, product, sum } from "./syntax/expression.js";

/** The name of that predictor. No typed name can clash with it. */
export const responseIndex = "response number";

/** The tree that is each response on its own rows. */
export function stacked(trees: readonly Expression[]): Expression {
  return sum(...trees.map((tree, k) => product(call("equal", call("round", named(responseIndex)), number(k)), tree)));
}

/** The search's source of trial values, with the rows of response k alone. */
function drawFor(source: Draw, k: number): Draw {
  const which = source.x.at(-1)!;
  const isOwn = (_: number, i: number) => which[i] === k;
  const y = source.y.filter(isOwn);
  if (y.length === 0) return source;
  let count = 0;
  const nearest = which.map((index) => (index === k ? count++ : Math.min(count, y.length - 1)));
  const carriers = new WeakMap<Float64Array, Float64Array>();
  return {
    x: source.x.slice(0, -1).map((column) => column.filter(isOwn)),
    y,
    uniform: () => source.uniform(),
    row: () => nearest[source.row()],
    value: (role) => source.value(role),
    frequency(carrier) {
      if (!carriers.has(carrier))
        carriers.set(
          carrier,
          nearest.map((row) => carrier[row]),
        );
      return source.frequency(carriers.get(carrier)!);
    },
  };
}

/** Each coefficient takes its role from the first response that has it, and is drawn from that one's rows. */
export function stackedRoles(
  trees: readonly Expression[],
  scope: Scope,
  linear: readonly string[],
): Record<string, CustomRole> {
  const roles = new Map<string, CustomRole>();
  trees.forEach((tree, k) => {
    const draws = new WeakMap<Draw, Draw>();
    const absent = scope.coefficients.filter((name) => !mentions(tree, [name]));
    for (const [name, role] of Object.entries(rolesOf(tree, scope, [...linear, ...absent]))) {
      if (roles.has(name)) continue;
      roles.set(name, {
        kind: role.kind,
        draw(source, p) {
          if (!draws.has(source)) draws.set(source, drawFor(source, k));
          return role.draw(draws.get(source)!, p);
        },
      });
    }
  });
  return Object.fromEntries(roles);
}
