// What the families of textbook.mjs are made from.
//
// `truth(random, rows)` draws a curve on 0 < u <= 1. `shifts`: the equation absorbs a change of origin too. `density`:
// y is in units of 1/x. `fewest`, `most`: the count of rows. `from`: where u starts. `decades`: u is spaced in logarithms.
// `predictors`: their names, if there are several; u is then a list. `places(random, rows, jitter)`: draws u itself.
const { abs, exp, max, min, PI, sqrt } = Math;

/** Simpson's rule, so that the true curves owe nothing to the code under test. */
export function erf(z) {
  const end = min(abs(z), 6);
  let total = 0;
  for (let k = 0; k <= 200; k++) total += (k % 200 ? 2 + 2 * (k % 2) : 1) * exp(-(((k * end) / 200) ** 2));
  return (Math.sign(z) * total * end) / (300 * sqrt(PI));
}

/** A number drawn evenly, or evenly in its logarithm, or of either sign. */
export const even = (low, high) => (random) => random.between(low, high);
export const wide = (low, high) => (random) => random.logBetween(low, high);
export const signed = (draw) => (random, rows) => random.sign() * draw(random, rows);
export const cycles = (low, rowsEach) => (random, rows) => 2 * PI * random.logBetween(low, max(low, rows / rowsEach));
export const level = (random) => random.normal();
export const angle = even(-PI, PI);

/** A family whose true curve is `curve(u, ...parameters)`, with one parameter from each of the `draws`. */
export function family(model, draws, curve, options = {}) {
  const truth = (random, rows, places) => {
    const parameters = draws.map((draw) => draw(random, rows, places));
    return (u) => curve(u, ...parameters);
  };
  return { model, truth, ...options };
}

export const shifts = { shifts: true };
export const density = { density: true };
