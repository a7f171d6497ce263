/** A seeded source of random numbers (Park and Miller's generator), so that every run draws the same problems. */
export function randomFrom(seed) {
  let state = 1 + ((seed * 1_000_003) % 2147483646);
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const between = (low, high) => low + (high - low) * next();
  const normal = () => Math.sqrt(-2 * Math.log(next())) * Math.sin(between(0, 2 * Math.PI));
  /** The arrivals within `mean` of a process of rate 1. */
  function poisson(mean) {
    let count = 0;
    for (let time = -Math.log(next()); time < mean; time -= Math.log(next())) count++;
    return count;
  }
  const binomial = (trials, share) => Array.from({ length: trials }, next).filter((value) => value < share).length;
  return { between, normal, poisson, binomial };
}
