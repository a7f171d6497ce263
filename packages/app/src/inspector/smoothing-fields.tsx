import type { JobFit } from "@curvesmith/jobs";
import { useRef } from "preact/hooks";
import { parseNumber } from "../format.js";
import { setOptions } from "../state/actions.js";
import { summaries } from "../state/results.js";
import { Select } from "../ui/controls.js";
import { Slider, TextField } from "../ui/fields.js";

/** Below this lambda, P is too near 1 to read, and is written as its distance from 1. */
const leastPlainLambda = 1e-6;

/** The option for lambda = (1 − P)/P, to four digits. */
function optionAt(lambda: number): number | { lambda: number } {
  if (lambda > 0 && lambda < leastPlainLambda) return { lambda: Number(lambda.toPrecision(4)) };
  return Number((1 / (1 + lambda)).toPrecision(4 + Math.max(0, Math.ceil(-Math.log10(lambda || 1)))));
}

/**
 * A smoothing spline's parameter P. The slider moves the odds P/(1 − P) by powers of ten, about where they stood,
 * since their scale depends on the units.
 */
export function SmoothingFields({ fit }: { fit: JobFit }) {
  const option = fit.options?.smoothingParam;
  const given = option === "gcv" ? undefined : option;
  const lambda =
    typeof given === "number" ? (1 - given) / given : (given ?? summaries.get(fit.name)?.value?.fit)?.lambda;
  const used = given ?? (lambda === undefined ? undefined : optionAt(lambda));
  const text = typeof used === "object" ? `1 - ${used.lambda / (1 + used.lambda)}` : String(used ?? "");
  const power = lambda === undefined ? undefined : -Math.log10(lambda);
  const centre = useRef(0);
  // The line and the interpolant are at infinity, and leave the slider's range where it was.
  if (Number.isFinite(power) && (given === undefined || Math.abs(power! - centre.current) > 6.1))
    centre.current = power!;
  const middle = Math.round(centre.current);
  const take = (typed: string) => {
    const fromOne = /^\s*1\s*[-−](.+)/.exec(typed);
    const value = parseNumber(fromOne?.[1] ?? typed);
    return value >= 0 && value <= 1
      ? setOptions(fit, { smoothingParam: fromOne ? optionAt(value / (1 - value)) : value })
      : "From 0, a line, to 1, through every point.";
  };
  const setMode = (mode: string) =>
    setOptions(fit, { smoothingParam: mode === "gcv" ? mode : mode ? (used ?? 0.5) : undefined });
  return (
    <>
      <div class="row">
        <Select
          label="Smoothing"
          value={given !== undefined ? "given" : option === "gcv" ? option : ""}
          choices={[
            ["gcv", "Cross-validated"],
            ["", "From the spacing"],
            ["given", "As given"],
          ]}
          onChange={setMode}
        />
        <TextField label="Parameter" value={text} onCommit={take} />
      </div>
      <Slider
        label="Smoothing, from smoother to rougher"
        range={[middle - 5.5, middle + 5.5, 0.05]}
        value={Math.max(middle - 5.5, Math.min(middle + 5.5, power ?? 0))}
        valueText={text}
        onInput={(it) => setOptions(fit, { smoothingParam: optionAt(10 ** -it) })}
      />
    </>
  );
}
