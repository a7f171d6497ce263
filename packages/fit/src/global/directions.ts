// A model may be the same curve with its ascending pair swapped and another coefficient negated, as the Hill equation is
// with its plateaus and its slope. Series that run in opposite directions could then seem to share that coefficient, when
// they share only its size.
import { CurvesmithError, type Fit, listed, type Model } from "@curvesmith/core";

/** A series has a direction if its curve explains this many variances: 7 standard errors, which a flat series never shows. */
const leastExplained = 50;

/** Refuses a global fit in which a shared coefficient, put in the model's standard form, has both signs. */
export function checkDirections(
  model: Model,
  shared: readonly number[],
  fits: readonly Fit[],
  names: readonly string[],
  variance: number,
): void {
  if (!model.ascending || model.ascending.some((name) => shared.includes(model.coefficients.indexOf(name)))) return;
  const directed = fits.flatMap(({ coefficients, gof: { sse, rsquare } }, k) => {
    const explained = (sse * rsquare) / (1 - rsquare);
    if (explained < leastExplained * variance) return [];
    const p = Float64Array.from(model.coefficients, (name) => coefficients[name]);
    model.canonical?.(p, []);
    return { name: names[k], p };
  });
  for (const j of shared) {
    const [positive, negative] = [1, -1].map((sign) =>
      directed.filter(({ p }) => sign * p[j] > 0).map(({ name }) => name),
    );
    if (!positive.length || !negative.length) continue;
    const [up, down] = [positive, negative].map((some) => listed(some, some.length, 5));
    throw new CurvesmithError(
      "bad-data",
      `${model.coefficients[j]} differs: it is positive in ${up} and negative in ${down}, so no one value suits them all. ` +
        "Take the rising and the falling curves apart. To share only its size, type the equation.",
    );
  }
}
