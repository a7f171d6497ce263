// The solver that exported JavaScript and C carry, written once for both. One method has to serve stiff and other systems
// in few lines, so it is the linearly implicit midpoint rule with extrapolation (Bader and Deuflhard, Numer. Math. 41, 1983).

/** What differs between the two languages. */
export interface Dialect {
  /** The start of a declaration of a number, and of an index. */
  readonly real: string;
  readonly index: string;
  /** Declares arrays of these lengths. */
  arrays(this: void, ...lengths: (readonly [name: string, length: string])[]): string;
  readonly abs: string;
  readonly min: string;
  readonly max: string;
  readonly pow: string;
}

/** The comment that stands before the solver. */
export const solverComment = [
  "// Takes the n states y from x to end, to about 1e-10 of each. It gives 0 where the solution does not reach so far.",
  "// The method is the linearly implicit midpoint rule with extrapolation (Bader and Deuflhard), which suits stiff systems too.",
].join("\n");

/** The statements of `advance(rates, n, y, sizes, x, end)`, indented by 2 at each level. */
export function solverBody({ real, index, arrays, abs, min, max, pow }: Dialect): string {
  const each = (i: string, from = "0") => `for (${index} ${i} = ${from}; ${i} < n; ${i}++)`;
  const inside = (x: string) => `${max}(low, ${min}(high, ${x}))`;
  return `
  ${arrays(["first", "n"], ["slope", "n"], ["z", "n"], ["change", "n"], ["jacobian", "n * n"], ["inverse", "n * n"], ["table", "5 * n"])}
  // The rates are taken just inside the ends, where a condition may switch.
  ${real} low = ${min}(x, end), high = ${max}(x, end);
  low += 1e-14 * ${abs}(low), high -= 1e-14 * ${abs}(high);
  ${real} step = 1e-6 * (end - x);
  if (${abs}(end - x) < 1e-9 * ${abs}(x)) step = end - x;
  for (${index} tries = 0; x != end; tries++) {
    if (tries > 200000 || x + step == x || step != step) return 0;
    ${index} last = ${abs}(step) >= ${abs}(end - x);
    if (last) step = end - x;
    rates(${inside("x")}, y, first);
    ${each("j")} {
      ${each("i")} z[i] = y[i];
      z[j] += 1e-8 * ${max}(${abs}(y[j]), 1e-4 * sizes[j]);
      rates(${inside("x")}, z, slope);
      ${each("i")} jacobian[i * n + j] = slope[i] == slope[i] ? (slope[i] - first[i]) / (z[j] - y[j]) : 0;
    }
    for (${index} level = 0; level < 5; level++) {
      ${index} count = 4 * level + 2;
      ${real} h = step / count;
      // Gauss-Jordan inversion of I - hJ. A small pivot spoils the step, which is then tried again shorter.
      ${each("i")} ${each("j")} inverse[i * n + j] = (i == j ? 1 : 0) - h * jacobian[i * n + j];
      ${each("k")} {
        ${real} pivot = inverse[k * n + k];
        inverse[k * n + k] = 1;
        ${each("j")} inverse[k * n + j] /= pivot;
        ${each("i")} {
          if (i == k) continue;
          ${real} factor = inverse[i * n + k];
          inverse[i * n + k] = 0;
          ${each("j")} inverse[i * n + j] -= factor * inverse[k * n + j];
        }
      }
      ${each("i")} z[i] = y[i], change[i] = 0;
      for (${index} k = 0; k <= count; k++) {
        rates(${inside("x + k * h")}, z, slope);
        ${each("i")} slope[i] = h * slope[i] - change[i];
        ${each("i")} {
          ${real} sum = 0;
          ${each("j")} sum += inverse[i * n + j] * slope[j];
          change[i] = k == 0 || k == count ? sum : change[i] + 2 * sum;
          z[i] += change[i];
        }
      }
      ${each("i")} table[level * n + i] = z[i];
      for (${index} k = level - 1; k >= 0; k--) {
        ${real} ratio = ${pow}(count / (4.0 * k + 2), 2) - 1;
        ${each("i")} table[k * n + i] = table[(k + 1) * n + i] + (table[(k + 1) * n + i] - table[k * n + i]) / ratio;
      }
    }
    ${real} error = 1e-12;
    ${each("i")} error += ${abs}(table[i] - table[n + i]) / (1e-12 * (${abs}(table[i]) + 0.01 * sizes[i]));
    if (error <= 1) {
      ${each("i")} y[i] = table[i];
      x = last ? end : x + step;
    }
    step *= error < 1e9 ? ${min}(5, 0.8 * ${pow}(error, -1.0 / 9)) : 0.1;
  }
  return 1;`;
}
