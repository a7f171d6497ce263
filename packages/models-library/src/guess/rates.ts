// A sum of m exponentials solves a linear differential equation of order m. Integrated m times, that says that y is a
// combination of its own m repeated integrals and a polynomial: a linear fit, whose characteristic roots are the rates
// (Jacquelin, "Régressions et équations intégrales", 2009). Where noise or gaps defeat it, every choice of m rates from
// a geometric grid is tried.
import type { GuessRows } from "@curvesmith/core";
import { exp, NormalEquations } from "@curvesmith/numerics";
import { realRoots } from "../shared/polynomials.js";
import { allocate, standardised } from "./rows.js";

/** The sum that rates are wanted for. */
export interface Exponentials {
  readonly count: number;
  /** Whether a constant is added. */
  readonly constant?: boolean;
  readonly decaysOnly?: boolean;
}

/**
 * The grid of rates, for x scaled to -1 … 1. It runs from one that hardly bends the curve to one that is spent within a
 * gap of x, in steps of the logarithm. Its size is capped because three rates take a cubic count of solves. Empirical.
 */
const grid = { slowest: 0.1, leastFastest: 5, step: 0.5, mostSteps: 18 };
/** A further choice of rates must differ from each earlier one by more steps than this. */
const leastSeparation = 3;
/** Keeps the products of columns clear of subnormal numbers, which are slow. */
const leastExponent = -100;

function fromIntegralEquation({ x: [t], y, weights }: GuessRows, { count, constant }: Exponentials): number[] {
  const size = 2 * count + (constant ? 1 : 0);
  const columns = allocate(size + 1, t.length);
  columns[size].set(y);
  for (let k = 0; k < count; k++) {
    const [integrand, integral] = [k === 0 ? y : columns[k - 1], columns[k]];
    for (let i = 1; i < t.length; i++) {
      integral[i] = integral[i - 1] + 0.5 * (integrand[i - 1] + integrand[i]) * (t[i] - t[i - 1]);
    }
  }
  columns[count].fill(1);
  for (let k = count + 1; k < size; k++) {
    const [power, lower] = [columns[k], columns[k - 1]];
    for (let i = 0; i < t.length; i++) power[i] = lower[i] * t[i];
  }
  const equations = new NormalEquations(size);
  equations.load(columns, weights?.map(Math.sqrt));
  if (!(equations.solve(columns.slice(1).map((_, j) => j)) >= 0)) return [];
  const characteristic = [1];
  for (let k = 0; k < count; k++) characteristic.push(-equations.solution[k]);
  const reach = 1 + Math.max(...characteristic.map(Math.abs));
  return realRoots(characteristic, -reach, reach);
}

function gridRates(gap: number): number[] {
  const [slowest, fastest] = [grid.slowest, Math.max(2 / gap, grid.leastFastest)];
  const count = Math.min(grid.mostSteps, Math.ceil(Math.log(fastest / slowest) / grid.step));
  return Array.from({ length: count + 1 }, (_, k) => slowest * (fastest / slowest) ** (k / count));
}

/** Every ascending choice of `count` whole numbers below `limit`. */
function choices(count: number, limit: number): number[][] {
  if (count === 0) return [[]];
  return Array.from({ length: limit }, (_, last) => choices(count - 1, last).map((rest) => [...rest, last])).flat();
}

function* fromGrid(
  { x: [t], y, weights }: GuessRows,
  { count, constant, decaysOnly }: Exponentials,
): Generator<number[]> {
  const [first, last] = [t[0], t[t.length - 1]];
  const decays = gridRates((t.find((value) => value > first) ?? last) - first).map((rate) => -rate);
  const growths = decaysOnly ? [] : gridRates(last - (t.findLast((value) => value < last) ?? first));
  const rates = [...decays.reverse(), ...growths];
  const columns = allocate(rates.length + 2, t.length);
  rates.forEach((rate, k) => {
    const highest = rate < 0 ? first : last;
    for (let i = 0; i < t.length; i++) columns[k][i] = exp(Math.max(rate * (t[i] - highest), leastExponent));
  });
  columns[rates.length].fill(1);
  columns[rates.length + 1].set(y);
  const equations = new NormalEquations(rates.length + 1);
  equations.load(columns, weights?.map(Math.sqrt));

  let left = choices(count, rates.length)
    .map((chosen) => ({ chosen, fall: equations.solve(constant ? [...chosen, rates.length] : chosen) }))
    .filter(({ fall }) => fall >= 0)
    .sort((a, b) => b.fall - a.fall);
  for (let given = 0; given < 2 * count + 1 && left.length > 0; given++) {
    const best = left[0].chosen;
    yield best.map((k) => rates[k]);
    left = left.filter(({ chosen }) => chosen.some((k, j) => Math.abs(k - best[j]) > leastSeparation));
  }
}

/** Candidates for the k in a sum of terms `a*exp(k*x)`, best first. Each is in ascending order. */
export function* guessRates(rows: GuessRows, sum: Exponentials): Generator<number[]> {
  const [x] = rows.x;
  if (!(x[0] < x[x.length - 1])) return;
  const standard = standardised(rows);
  const inUnits = (rates: number[]) => rates.map((rate) => rate * standard.axis.scale);
  const direct = fromIntegralEquation(standard, sum);
  if (direct.length === sum.count && !(sum.decaysOnly && direct[sum.count - 1] >= 0)) yield inUnits(direct);
  for (const rates of fromGrid(standard, sum)) yield inUnits(rates);
}
