// Ways to pose one problem again with an option of `fit`. Each takes the problem, its plain fit and a random source, and
// returns what changes: the data, the `options`, and `counts`, the weight of each row when the fit is scored. Values
// come from the plain fit, which so stays feasible: `reference` is then the curve to match.
const some = (plain, random) => {
  const known = Object.entries(plain.coefficients).filter(([, value]) => Number.isFinite(value) && value !== 0);
  return known.length ? [known[Math.floor(random.between(0, known.length))]] : [];
};
const mapped = (entries, change) => Object.fromEntries(entries.map(([name, value]) => [name, change(value)]));

function spoiled({ y, truth }, random) {
  const height = Math.max(...truth) - Math.min(...truth);
  const bad = y.map(() => random.between(0, 1) < 0.05);
  return {
    bad,
    y: y.map((value, i) => value + (bad[i] ? random.sign() * random.between(0.5, 3) * height : 0)),
    counts: bad.map((isBad) => Number(!isBad)),
  };
}

export const variants = {
  plain: () => ({}),
  weights({ y, truth }, _, random) {
    const sizes = y.map(() => random.logBetween(0.1, 3));
    const weights = sizes.map((size) => size ** -2);
    return { y: y.map((value, i) => truth[i] + sizes[i] * (value - truth[i])), options: { weights }, counts: weights };
  },
  signs({ x }, plain) {
    const entries = Object.entries(plain().coefficients);
    const zeros = (sign) =>
      mapped(
        entries.filter(([, value]) => sign * value > 0),
        () => 0,
      );
    return { options: { lower: zeros(1), upper: zeros(-1) }, reference: plain().evaluate(x) };
  },
  bounds({ x }, plain, random) {
    const entries = [...some(plain(), random), ...some(plain(), random)];
    const beyond = (side) =>
      mapped(entries, (value) => value * random.logBetween(1.2, 30) ** (side * Math.sign(value)));
    return { options: { lower: beyond(-1), upper: beyond(1) }, reference: plain().evaluate(x) };
  },
  fixed: ({ x }, plain, random) => ({
    options: { fixed: Object.fromEntries(some(plain(), random)) },
    reference: plain().evaluate(x),
  }),
  start: (_, plain, random) => ({
    options: { start: mapped(some(plain(), random), (value) => value * random.logBetween(0.5, 2)) },
  }),
  exclude(problem, _, random) {
    const { bad, ...changes } = spoiled(problem, random);
    return { ...changes, options: { exclude: bad } };
  },
  // A robust fit gives up a little on the good rows, so it has some slack.
  robust: (problem, _, random) => ({ ...spoiled(problem, random), options: { robust: "bisquare" }, slack: 1.5 }),
  /** A poor full start and no search, which often ends in a wrong minimum. */
  astray: (_, plain, random) => ({
    options: {
      start: mapped(Object.entries(plain().coefficients), (value) => value * random.logBetween(0.3, 3)),
      search: false,
    },
  }),
  /** Independent errors that are not normal, and have no weights: they grow with the curve, and have long tails. */
  rough({ y, truth }, _, random) {
    const [low, high] = [Math.min(...truth), Math.max(...truth)];
    const size = (value) => (0.05 + (value - low) / (high - low)) * Math.exp(0.6 * random.normal());
    return { y: y.map((value, i) => truth[i] + size(truth[i]) * (value - truth[i])) };
  },
  /** The model as a plugin that gives nothing but `evaluate`. */
  opaque({ model }, _, __, { modelOf, defineModel }) {
    const { coefficients, independent, evaluate } = modelOf(model);
    return { model: defineModel({ apiVersion: 1, name: "opaque", coefficients, independent, evaluate }) };
  },
};
