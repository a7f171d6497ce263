// The expected values are those of R 4.5.3, lmfit 1.3.4, and ODRPACK through SciPy 1.18.1, on these simulated data.
// R interpolates its profiles, and lmfit differentiates by differences, which is what limits the agreement with them.
import { expect, test } from "vitest";
import { compareFits, fit, fitGlobal } from "@curvesmith/toolbox";
import { expectClose } from "./support.js";

const decay = "a*exp(-x/tau) + c";
const x = Array.from({ length: 16 }, (_, i) => i / 2);
const y = [
  6.005, 5.298, 4.535, 3.668, 3.202, 2.76, 2.591, 2.225, 2.122, 1.549, 1.912, 1.54, 1.556, 1.351, 1.247, 1.318,
];
const weights = [2.2, 1.8, 2.5, 1.9, 3.0, 1.0, 1.9, 1.7, 1.4, 2.0, 1.1, 2.5, 2.7, 0.8, 1.7, 1.2];

test("AIC, BIC and the F test equal R's AIC, BIC and anova of weighted nls fits", () => {
  const [small, large] = compareFits([fit(x, y, "exp1", { weights }), fit(x, y, decay, { weights })]).rows;
  expectClose(
    [small.aic, small.bic, large.aic, large.bic],
    [6.63376703791, 8.95153320463, -13.37384451405, -10.28348962509],
    1e-10,
  );
  expect(large.fTest).toMatchObject({ against: 0, df: 1, dfe: 13 });
  expectClose([large.fTest!.statistic], [38.4404629379], 1e-10);
  expectClose([large.fTest!.pValue], [3.21868942968e-5], 1e-9);
});

test("AIC, BIC and leverage equal R's for lm", () => {
  const result = fit(x, y, "poly2");
  const [{ aic, bic }] = compareFits([result]).rows;
  expectClose([aic, bic], [-0.597992661943, 2.492362227016], 1e-10);
  expectClose(result.diagnostics.leverage.slice(0, 3), [0.442401960784, 0.263970588235, 0.1656512605], 1e-10);
});

test("the lack-of-fit test equals R's anova against a mean for each x", () => {
  const repeated = x.map((_, i) => 1 + (i % 8));
  const { statistic, pValue } = fit(repeated, y, "poly1", { weights }).diagnostics.lackOfFit!;
  expectClose([statistic, pValue], [0.107031201883, 0.993085918459], 1e-10);
});

test("profile intervals and correlations agree with R's for a weighted nls fit", () => {
  const result = fit(x, y, decay, { weights });
  const { a, tau, c } = result.confint(0.95, { method: "profile" });
  expectClose([...a, ...tau, ...c], [4.82194348, 5.34349141, 2.11411357, 2.83999511, 0.75861348, 1.25417064], 2e-5);
  expectClose(result.diagnostics.correlation[0], [1, -0.618743061, 0.319097333], 1e-6);
});

test("profile intervals agree with lmfit's conf_interval", () => {
  const { a, tau, c } = fit(x, y, decay).confint(0.95, { method: "profile" });
  expectClose([...a, ...tau, ...c], [4.80236303, 5.335221, 2.09851097, 2.83607381, 0.77940432, 1.2625455], 1e-6);
});

test("a global fit agrees with lmfit's fit of all coefficients at once", () => {
  const series = [
    { step: 0.7, y: [4.963, 3.838, 3.022, 2.385, 2.014, 1.747, 1.479, 1.304] },
    { step: 1.5, y: [1.017, 2.068, 2.609, 2.725, 2.867, 2.911] },
    { step: 0.4, y: [6.913, 5.737, 4.719, 3.805, 3.215, 2.616, 2.14] },
  ].map(({ step, y: values }) => ({ x: values.map((_, i) => i * step), y: values }));
  const { shared, standardErrors, fits, gof, warnings } = fitGlobal(series, decay, { shared: ["tau"] });
  expect([gof.dfe, warnings]).toEqual([14, []]);
  expectClose([gof.sse], [0.021682201577481408], 1e-10);
  expectClose(
    [shared.tau, ...fits.map((one) => one.coefficients.a)],
    [2.06107836, 4.01180204, -1.94543662, 6.95477504],
    1e-7,
  );
  expectClose(
    [standardErrors.tau, ...fits.map((one) => one.standardErrors.c)],
    [0.0620365, 0.04948283, 0.02610201, 0.12875908],
    1e-5,
  );
  expectClose([fits[1].covariance[0][2]], [-0.00047613937], 1e-4);
});

test("orthogonal distance regression agrees with ODRPACK, for known and for relative errors", () => {
  const measuredX = [0.063, 0.171, 0.829, 1.079, 1.509, 1.782, 2.269, 2.576, 2.87, 3.361, 3.737, 4.358];
  const measuredY = [2.528, 3.753, 4.234, 4.82, 5.485, 7.331, 8.027, 10.381, 12.848, 14.77, 18.634, 22.654];
  const sigmaX = [0.06, 0.22, 0.17, 0.11, 0.11, 0.07, 0.08, 0.05, 0.22, 0.14, 0.08, 0.2];
  const known = fit(measuredX, measuredY, "a*exp(b*x) + c", { sigmaX, sigma: 0.3 });
  expectClose(Object.values(known.coefficients), [3.10509074, 0.479887921, -0.4450765], 2e-8);
  expectClose([known.gof.sse], [10.558426439924428], 1e-13);
  expectClose(Object.values(known.standardErrors), [0.789600532, 0.05888376, 0.994425074], 2e-8);
  const relative = fit(measuredX, measuredY, "a*exp(b*x) + c", { sigmaX, weights: sigmaX.map(() => 1 / 0.09) });
  expectClose(Object.values(relative.standardErrors), [0.855235612, 0.063778438, 1.077086074], 2e-8);
});
