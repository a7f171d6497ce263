import { CurvesmithError } from "@curvesmith/core";
import * as v from "valibot";
import type { JobColumn } from "../data/data-set.js";
import { tableOf } from "../data/series.js";
import { field } from "../file/fields.js";
import type { StepBase, StepKind } from "./step.js";

/** The counts of a set's y in equal bins: a row for each bin, with its centre as x. Fit it with Poisson noise. */
export interface HistogramStep extends StepBase {
  readonly kind: "histogram";
  /** How many. Default: from the data. */
  readonly bins?: number;
}

export const histogramStep: StepKind<HistogramStep> = {
  members: () => ({ bins: v.optional(field.number()) }),
  describe: (_, { history }) => `The values were counted ${history.at(-1)}.`,
  apply({ bins }, { y: values, rows, inputs, history, warnings }, { tools }) {
    if (rows || Object.keys(inputs).length) {
      throw new CurvesmithError(
        "unsupported",
        "A histogram counts plain values: it takes no groups, weights or errors.",
      );
    }
    const { x: centres, y: counts, edges } = tools.histogram(values.values, { bins });
    const x: JobColumn = { name: values.name, unit: values.unit, kind: "number", values: centres };
    const y: JobColumn = { name: values.name === "count" ? "frequency" : "count", kind: "number", values: counts };
    const width = Number((edges[1] - edges[0]).toPrecision(6));
    return {
      x,
      predictors: [x],
      y,
      edges,
      inputs: {},
      headers: { x: x.name, y: y.name },
      table: tableOf([x, y]),
      history: [...history, `in ${counts.length} bins of width ${width}`],
      warnings,
    };
  },
};
