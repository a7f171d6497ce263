import { CurvesmithError, type Model } from "@curvesmith/core";
import { withBorrowedRoles } from "./borrow.js";

/** An `evaluate` that returns its values would otherwise leave the host fitting whatever its buffers held. */
function checkWritesOutput(model: Model): void {
  const leftover = -123.456;
  const out = new Float64Array(2).fill(leftover);
  const x = model.independent.map(() => Float64Array.of(0.6, 0.7));
  try {
    model.evaluate(x, new Float64Array(model.coefficients.length).fill(0.8), out);
  } catch {
    // These are not the caller's numbers, so a refusal of them proves nothing.
    return;
  }
  if (!out.includes(leftover)) return;
  throw new CurvesmithError(
    "bad-plugin",
    `The plugin "${model.name}" leaves its output unwritten. evaluate(x, p, out) must set out[i] for every row: what it returns is not used.`,
  );
}

const admitted = /* @__PURE__ */ new WeakMap<Model, Model>();

/** A plugin's model as the toolbox uses it: tried once, and with what its formula tells the search. */
export function admit(model: Model): Model {
  if (model.spec || (model.problem?.length && !model.expression)) return model;
  let result = admitted.get(model);
  if (!result) {
    if (model.wholeColumns) return model;
    if (!model.expression) checkWritesOutput(model);
    admitted.set(model, (result = withBorrowedRoles(model)));
  }
  return result;
}
