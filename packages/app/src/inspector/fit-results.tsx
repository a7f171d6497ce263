import { counted } from "@curvesmith/core";
import { dataSetOf, type JobFit, rowInputs } from "@curvesmith/jobs";
import { useRef } from "preact/hooks";
import { formatDate, formatResult, formatStatistic } from "../format.js";
import { activeSummary, remarks, summaries } from "../state/results.js";
import { rowsBehind } from "../state/series.js";
import { project } from "../state/store.js";
import { Button, Message, Working } from "../ui/controls.js";
import { ProblemMessage, ProblemText } from "../ui/problem.js";
import { ResultTable } from "../ui/result-table.js";

type Summary = NonNullable<typeof activeSummary.value>;

const statistics = { rsquare: "R²", adjrsquare: "Adj. R²", rmse: "RMSE", sse: "SSE", dfe: "DFE", numobs: "Points" };
const meanings = {
  weights: "1/variance",
  sigma: "standard deviations",
  sigmaX: "standard deviations of x",
  trials: "trials",
};

function Weighting({ set }: { set: string }) {
  const data = dataSetOf(project.value, set);
  return rowInputs.map((input) => {
    const source = data[input];
    return (
      source !== undefined && (
        <p key={input} class="hint">
          Weighted by {typeof source === "object" ? `${source.all} for every row` : `“${source}”`}, as {meanings[input]}
          .
        </p>
      )
    );
  });
}

/** The coefficients, with what must be known to read them. */
function Coefficients({ made, fit, dfe }: { made: NonNullable<Summary["fit"]>; fit: JobFit; dfe: number }) {
  const { coefficients, predictors, normalization: digits, centred } = made;
  const isFixed = (row: number) => Object.hasOwn(fit.options?.fixed ?? {}, coefficients.columns[0].values[row]!);
  return (
    <>
      {coefficients.rowCount > 0 && (
        <ResultTable
          table={coefficients}
          label="Coefficients"
          narrow
          unbounded={(row) => (isFixed(row) ? "fixed" : dfe > 0 ? "at a bound" : "–")}
        />
      )}
      {predictors.map(({ variable, time, normalization }, k) => [
        time && (
          <p class="hint">
            {variable} counts {time.unit} from {formatDate(time.origin)}.
          </p>
        ),
        normalization && (
          <p class="hint">
            {variable} is normalised by mean {formatResult(normalization.mean, digits[k]!.mean)} and std{" "}
            {formatResult(normalization.std, digits[k]!.std)}.
          </p>
        ),
      ])}
      {centred && (
        <div role="group" aria-label="Centred form">
          <p class="hint">These coefficients cannot hold the curve. To compute it, use its centred form:</p>
          <pre class="centred">
            {[centred.formula, ...Object.entries(centred.values).map((pair) => pair.join(" = "))].join("\n")}
          </pre>
        </div>
      )}
    </>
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
export function FitResults({ fit }: { fit: JobFit }) {
  const { status, value: summary, failure } = summaries.get(fit.name) ?? {};
  const series = rowsBehind(fit.data);
  return (
    <section class="stack" aria-label="Results">
      {status === "running" && <Working text="Fitting" onCancel={() => summaries.cancel(fit.name)} />}
      {status === "cancelled" && (
        <div class="heading">
          <p>The fit was cancelled.</p>
          <Button onClick={() => summaries.restart(fit.name)}>Fit again</Button>
        </div>
      )}
      <ProblemMessage problem={failure} series={series} />
      {summary && (
        <div class={status === "running" ? "stack outcome stale" : "stack outcome"}>
          {summary.warnings.map(({ problem, group }, i) => (
            <Message key={i} kind="warning">
              {group && `${group.label}: `}
              <ProblemText problem={problem} series={series && { ...series, rows: group?.rows }} />
            </Message>
          ))}
          {summary.fit && <Coefficients made={summary.fit} fit={fit} dfe={summary.goodness.dfe!} />}
          {summary.groups && (
            <p class="hint">
              The coefficients of its {counted(summary.groups.labels.length, "group")} are under the plot.
            </p>
          )}
          <Weighting set={fit.data} />
          <dl class="goodness">
            {Object.entries(statistics).map(([key, title]) => {
              const value = summary.goodness[key as keyof typeof statistics];
              return (
                value !== undefined && (
                  <div key={key}>
                    <dt>{title}</dt>
                    <dd>{formatStatistic(key, value)}</dd>
                  </div>
                )
              );
            })}
          </dl>
          <Remarks />
        </div>
      )}
    </section>
  );
}
