import type { ProjectFit, WorkingFormula } from "@curvesmith/toolbox";
import { useRef } from "preact/hooks";
import { formatNumber, formatResult, formatStatistic, formatValue, percent, usualDigits } from "../format.js";
import { rootOf } from "../state/edits.js";
import { fitJobs, level, remarks, summaries } from "../state/results.js";
import { project } from "../state/store.js";
import { Button, Message, Scroller, Working } from "../ui/controls.js";
import { Diagnosis } from "../ui/diagnosis.js";

type Summary = NonNullable<NonNullable<ReturnType<typeof summaries.get>>["value"]>;

const goodness = { rsquare: "R²", adjrsquare: "Adj. R²", rmse: "RMSE", sse: "SSE", dfe: "DFE", numobs: "Points" };

function Coefficients({ summary, fit }: { summary: Summary; fit: ProjectFit }) {
  const held = (name: string) =>
    Object.hasOwn(fit.options?.fixed ?? {}, name) ? "fixed" : summary.gof.dfe > 0 ? "at a bound" : "–";
  return (
    <table class="coefficients" aria-label="Coefficients">
      <thead>
        <tr>
          <th scope="col" class="words">
            <span class="unseen">Name</span>
          </th>
          <th scope="col">Value</th>
          <th scope="col" colSpan={2}>
            {percent(level.value)} bounds
          </th>
        </tr>
      </thead>
      <tbody>
        {summary.coefficients.map((coefficient) => {
          const { name, value, standardError, bounds, digits } = coefficient;
          const cell = (number: number, i: number) => (
            <td
              key={i}
              class={i ? "muted" : "strong"}
              title={i ? String(number) : `${number}, standard error ${formatResult(standardError)}`}
            >
              {formatResult(number, i ? Math.max(usualDigits, digits.bounds) : digits.value)}
            </td>
          );
          const isFree = bounds && !Number.isNaN(bounds[0]);
          return (
            <tr key={name}>
              <th scope="row" class="words">
                {name}
              </th>
              {(isFree ? [value, ...bounds] : [value]).map(cell)}
              {!isFree && (
                <td class="muted" colSpan={2}>
                  {held(name)}
                </td>
              )}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** The curve in a form that can be typed back, where its own coefficients cannot. */
function CentredForm({ formula, values }: WorkingFormula) {
  const lines = Object.entries(values).map(([name, value]) => `${name} = ${value}`);
  return (
    <div role="group" aria-label="Centred form">
      <p class="hint">These coefficients cannot hold the curve. To compute it, use its centred form:</p>
      <pre class="centred">{[formula, ...lines].join("\n")}</pre>
    </div>
  );
}

/** The last remarks stay until the next are in, so that the controls beneath do not jump at each refit. */
function Remarks() {
  const shown = useRef<readonly string[]>([]);
  const state = remarks.get();
  if (state && state.status !== "running") shown.current = state.value ?? [];
  return shown.current.map((text) => (
    <p key={text} class="remark">
      {text}
    </p>
  ));
}

/** A fit's warnings, coefficients and goodness of fit, or why it has none. */
export function FitResults({ fit }: { fit: ProjectFit }) {
  const { status, value: summary, failure } = summaries.get(fit.name) ?? {};
  const { normalization, time, centred } = summary ?? {};
  const { weights, sigma } = rootOf(project.value, fit.data)!;
  return (
    <section class="stack" aria-label="Results">
      {status === "running" && <Working text="Fitting" onCancel={() => summaries.cancel(fit.name)} />}
      {status === "cancelled" && (
        <div class="heading">
          <p>The fit was cancelled.</p>
          <Button onClick={() => summaries.restart(fit.name)}>Fit again</Button>
        </div>
      )}
      {!fitJobs.value.has(fit.name) && <p class="hint">Waiting for {fit.data} to be smoothed.</p>}
      {failure && (
        <Message kind="error">
          <Diagnosis text={failure.message} />
        </Message>
      )}
      {summary && (
        <div class={status === "running" ? "stack outcome stale" : "stack outcome"}>
          {summary.warnings.map(({ message }) => (
            <Message key={message} kind="warning">
              {message}
            </Message>
          ))}
          {summary.coefficients.length > 0 && (
            <Scroller label="Table of coefficients">
              <Coefficients summary={summary} fit={fit} />
            </Scroller>
          )}
          {weights !== undefined && <p class="hint">Weighted by “{weights}”, as 1/variance.</p>}
          {sigma !== undefined && <p class="hint">Weighted by “{sigma}”, as standard deviations.</p>}
          {time && (
            <p class="hint">
              x counts {time.unit} from {formatValue(time.origin, "date")}.
            </p>
          )}
          {normalization && (
            <p class="hint">
              x is normalised by mean {formatNumber(normalization.mean, normalization.digits.mean)} and std{" "}
              {formatNumber(normalization.std, normalization.digits.std)}.
            </p>
          )}
          {centred && <CentredForm {...centred} />}
          <dl class="goodness">
            {Object.entries(goodness).map(([key, title]) => (
              <div key={key}>
                <dt>{title}</dt>
                <dd>{formatStatistic(key, summary.gof[key as keyof typeof goodness])}</dd>
              </div>
            ))}
          </dl>
          <Remarks />
        </div>
      )}
    </section>
  );
}
