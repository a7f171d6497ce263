/**
 * On few rows the score is often least for the interpolant, which leaves nothing to judge the scatter by. With this many
 * degrees of freedom left, Student's t is 4.3.
 */
const leastDfe = 2;

/**
 * The score of generalised cross-validation (Craven and Wahba, Numer. Math. 31, 1979), which is infinite for a fit that
 * leaves too few degrees of freedom. The stiffest fit takes `leastDf` of them, and half of the rest are always enough.
 */
export function gcvScore(sse: number, dfe: number, rows: number, leastDf: number): number {
  return dfe < Math.min(leastDfe, (rows - leastDf) / 2) ? Infinity : (rows * sse) / dfe ** 2;
}
