// The invariants of a model's mathematics, which hold for its centred forms too. `evaluate` is the reference: every
// optional member is held against it.
import type { Columns } from "../data.js";
import type { GuessContext, ModelFunctions } from "../model.js";
import { differenced, expectClose, Fault, guarded, shown, sizeOf, written, type Expected } from "./harness.js";

/** Functions, and where to test them. The rows are sorted by the first predictor. */
export interface Sample {
  readonly functions: ModelFunctions;
  readonly x: Columns;
  readonly p: Float64Array;
}

/** For two ways to the same number. */
const SAME = 1e-9;
/** For an exact derivative against differences. */
const SLOPE = 1e-6;

/** The model's value on each row. */
export function valuesOf({ functions, x, p }: Sample): Float64Array {
  return written("evaluate", { x, p: [p] }, [x[0].length], ([out]) => functions.evaluate(x, p, out))[0];
}

function place({ x }: Sample, row: number): string {
  return `at x = ${x.map((column) => shown(column[row])).join(", ")}`;
}

/** Checks values against the expected, as "has a wrong `what` at x = …: 1, where `source` 2". */
export function expectRows(
  sample: Sample,
  what: string,
  actual: Float64Array,
  source: string,
  expected: Expected,
  tolerance = SAME,
): void {
  expectClose(
    actual,
    expected,
    tolerance,
    (row, got, wanted) => `has ${what} ${place(sample, row)}: ${got}, where ${source} ${wanted}`,
  );
}

function outputs(
  member: string,
  { x, p }: Sample,
  count: number,
  write: (columns: Float64Array[]) => void,
): Float64Array[] {
  return written(member, { x, p: [p] }, new Array<number>(count).fill(x[0].length), write);
}

function checkRowsStandAlone(sample: Sample, values: Float64Array): void {
  const alone = values.map((_, i) => valuesOf({ ...sample, x: sample.x.map((column) => column.slice(i, i + 1)) })[0]);
  expectRows(sample, "a value that depends on other rows", alone, "all rows together give", { values });
}

function checkJacobian(sample: Sample, values: Float64Array): void {
  const { functions, x, p } = sample;
  const given: [string, Float64Array[]][] = [];
  if (functions.jacobian)
    given.push(["jacobian", outputs("jacobian", sample, p.length, (columns) => functions.jacobian?.(x, p, columns))]);
  if (functions.evaluateWithJacobian) {
    const member = "evaluateWithJacobian";
    const [out, ...columns] = outputs(member, sample, 1 + p.length, ([value, ...rest]) =>
      functions.evaluateWithJacobian?.(x, p, value, rest),
    );
    expectRows(sample, `a wrong value from ${member}`, out, "evaluate gives", { values });
    given.push([member, columns]);
  }
  if (given.length === 0) return;
  functions.coefficients.forEach((name, j) => {
    const expected = differenced((offset) => valuesOf({ ...sample, p: p.with(j, p[j] + offset) }), p[j]);
    for (const [member, columns] of given) {
      expectRows(
        sample,
        `a wrong Jacobian column for ${name}, from ${member},`,
        columns[j],
        "finite differences give",
        expected,
        SLOPE,
      );
    }
  });
}

/** The model as an offset plus each linear coefficient times a column, after checking that it is just that. */
function checkLinear(sample: Sample): { offset: Expected; columns: Expected[] } {
  const { coefficients, linear = [] } = sample.functions;
  const withLinear = (value: (k: number) => number) =>
    valuesOf({
      ...sample,
      p: sample.p.map((own, j) => (linear.includes(coefficients[j]) ? value(linear.indexOf(coefficients[j])) : own)),
    });
  const offset = withLinear(() => 0);
  const errors = offset.map((value) => 1e-12 * Math.abs(value));
  const columns = linear.map((_, k) => withLinear((other) => Number(other === k)).map((value, i) => value - offset[i]));
  const own = linear.map((name) => sample.p[coefficients.indexOf(name)]);
  const combined = offset.map((value, i) => columns.reduce((sum, column, k) => sum + own[k] * column[i], value));
  const sizes = offset.map((value, i) =>
    columns.reduce((sum, column, k) => sum + Math.abs(own[k]) * (Math.abs(column[i]) + Math.abs(value)), 0),
  );
  const values = valuesOf(sample);
  const what = `a false claim that it is jointly linear in ${linear.join(", ")}. Its value`;
  const undefinedRow = values.findIndex((value, i) => Number.isFinite(value) && !Number.isFinite(combined[i]));
  if (undefinedRow >= 0)
    throw new Fault(`has ${what} ${place(sample, undefinedRow)} is not finite once they are 0 or 1`);
  expectRows(sample, `${what} is`, values, "a linear one would be", {
    values: combined,
    errors: sizes.map((size) => 1e-12 * size),
  });
  return { offset: { values: offset }, columns: columns.map((column) => ({ values: column, errors })) };
}

function checkShortcuts(sample: Sample, values: Float64Array): void {
  const { functions, x, p } = sample;
  const { offset, columns } = checkLinear(sample);
  if (functions.basis) {
    const [given, ...rest] = outputs("basis", sample, 1 + columns.length, ([first, ...others]) =>
      functions.basis?.(x, p, first, others),
    );
    expectRows(sample, "a wrong offset from basis", given, "evaluate implies", offset);
    columns.forEach((expected, k) =>
      expectRows(sample, `a wrong basis column for ${functions.linear?.[k]}`, rest[k], "evaluate implies", expected),
    );
  }
  if (!functions.normalEquations || !values.every(Number.isFinite)) return;
  if (columns.length < p.length)
    throw new Fault("gives normalEquations, but does not list every coefficient as linear");
  const ordered = functions.coefficients.map((name) => columns[functions.linear?.indexOf(name) ?? 0].values);
  for (const weights of [undefined, values.map((_, i) => 1 + (i % 3))]) {
    const product = (a: Float64Array, b: Float64Array) =>
      a.reduce((sum, value, i) => sum + (weights?.[i] ?? 1) * value * b[i], 0);
    const expected = [
      ordered.flatMap((a) => ordered.map((b) => product(a, b))),
      ordered.map((a) => product(a, values)),
    ];
    written("normalEquations", { x, y: [values], weights: [weights] }, [p.length ** 2, p.length], ([gram, right]) =>
      functions.normalEquations?.(x, values, weights, gram, right),
    ).forEach((actual, k) =>
      expectClose(
        actual,
        { values: Float64Array.from(expected[k]) },
        SAME,
        (index, got, wanted) =>
          `has wrong normalEquations: ${["gram", "right"][k]}[${index}] is ${got}, where evaluate implies ${wanted}`,
      ),
    );
  }
}

function checkCalculus(sample: Sample, values: Float64Array): void {
  const { functions, x, p } = sample;
  if (x.length > 1) return;
  const slopeOf = (curve: (moved: Sample) => Float64Array) =>
    differenced((offset) => curve({ ...sample, x: [x[0].map((value) => value + offset)] }), sizeOf(x[0]) / 4);
  const derivative = (order: 1 | 2) => (moved: Sample) =>
    outputs("derivative", moved, 1, ([out]) => functions.derivative?.(moved.x, p, order, out))[0];
  if (functions.derivative) {
    expectRows(
      sample,
      "a wrong first derivative",
      derivative(1)(sample),
      "finite differences give",
      slopeOf(valuesOf),
      SLOPE,
    );
    expectRows(
      sample,
      "a wrong second derivative",
      derivative(2)(sample),
      "finite differences give",
      slopeOf(derivative(1)),
      SLOPE,
    );
  }
  if (!functions.integral) return;
  const integral = (moved: Sample) =>
    outputs("integral", moved, 1, ([out]) => functions.integral?.(moved.x, p, x[0][0], out))[0];
  const areas = integral(sample);
  if (Math.abs(areas[0]) > SAME * sizeOf(areas))
    throw new Fault(`has a wrong integral from x0 to x0: ${shown(areas[0])}, not 0`);
  const slope = slopeOf(integral);
  // A closed form may be the difference of two far larger numbers, whose rounding differences then magnify.
  const errors = slope.errors?.map((error, i) => (Number.isFinite(values[i]) ? error + 1e-9 * sizeOf(p) : NaN));
  expectRows(
    sample,
    "a wrong integral. The model's value is",
    values,
    "the integral's slope is",
    { ...slope, errors },
    SLOPE,
  );
}

function checkCanonical(sample: Sample, values: Float64Array): void {
  const { functions, x } = sample;
  if (!functions.canonical) return;
  const standardise = (p: Float64Array) => {
    const standard = p.slice();
    guarded("canonical", { x }, () => functions.canonical?.(standard, x));
    return standard;
  };
  const p = standardise(sample.p);
  expectRows(sample, "a canonical form that changes the curve", valuesOf({ ...sample, p }), "it was", { values });
  expectClose(
    standardise(p),
    { values: p },
    SAME,
    (j, got, wanted) =>
      `has a canonical form that is not final: applied again, it takes ${functions.coefficients[j]} from ${wanted} to ${got}`,
  );
}

/** This package has no solver, so a start comes back as it is, with its sum of squares. */
const withoutSolver: GuessContext = {
  refine(functions, { x, y, weights }, start) {
    const [p, values] = [Float64Array.from(start), new Float64Array(y.length)];
    functions.evaluate(x, p, values);
    const sse = values.reduce((sum, value, i) => sum + (weights?.[i] ?? 1) * (y[i] - value) ** 2, 0);
    return { p, sse: sse < Infinity ? sse : Infinity };
  },
};

function checkGuess({ functions, x }: Sample, values: Float64Array): void {
  if (!functions.guess || !values.every(Number.isFinite)) return;
  const few = functions.coefficients.length;
  const trials: [string, Columns, Float64Array, Float64Array?][] = [
    ["its own curve", x, values, values.map((_, i) => 1 + (i % 3))],
    ["constant y", x, values.map(() => 1)],
    ["x all equal", x.map((column) => column.map(() => column[0])), values],
    ["as many rows as coefficients", x.map((column) => column.slice(0, few)), values.slice(0, few)],
  ];
  for (const [data, columns, y, weights] of trials) {
    const names = guarded(`guess, given ${data}`, { x: columns, y: [y], weights: [weights] }, () => {
      const [first = {}, second = {}] = functions.guess?.(columns, y, weights, withoutSolver) ?? [];
      return Object.keys({ ...first, ...second });
    });
    const stranger = names.find((name) => !functions.coefficients.includes(name));
    if (stranger !== undefined) throw new Fault(`guesses "${stranger}", which is not among its coefficients`);
  }
}

/** Checks every member that the functions have. Guesses cost most, and are tried only if `withGuess`. */
export function checkFunctions(sample: Sample, withGuess: boolean): void {
  const values = valuesOf(sample);
  if (!("wholeColumns" in sample.functions && sample.functions.wholeColumns)) checkRowsStandAlone(sample, values);
  checkShortcuts(sample, values);
  checkJacobian(sample, values);
  checkCalculus(sample, values);
  checkCanonical(sample, values);
  if (withGuess) checkGuess(sample, values);
}
