import { SceneCanvas } from "../chart/canvas.js";
import { boundedFormat, formatResult, formatValue, percent } from "../format.js";
import { calculus, defaultPlaces, scene, setAnalysis, settings, table } from "../state/analysis.js";
import { saveTable } from "../state/exporting.js";
import { activeFit, xKind } from "../state/focus.js";
import { liveJob, summaries } from "../state/results.js";
import { activeSeries } from "../state/series.js";
import { BoundsFields } from "../ui/bounds-fields.js";
import { Button, Check, Message, Scroller, Working } from "../ui/controls.js";
import { TextField } from "../ui/fields.js";
import { usePages } from "../ui/pager.js";
import { DerivedQuantities, Solutions } from "./answers.js";

function Values() {
  const { value: result, status } = table.get() ?? {};
  const { rows, pager } = usePages(result?.x.length ?? 0);
  if (!result) return null;
  const level = percent(settings.value.level);
  const x = { name: activeSeries.value!.x.name, kind: xKind.value, values: result.x, missing: 0 };
  const columns = (
    [["value", "value"], ["lower", `lower ${level}`], ["upper", `upper ${level}`], ...calculus] as const
  ).flatMap(([key, name]) => (result[key] ? [{ key, name, values: result[key] }] : []));
  const cellText = (key: string, value: number, row: number) => {
    if (!["value", "lower", "upper"].includes(key)) return formatResult(value, 6);
    // Without bounds, a value is told from those of the rows beside it.
    const [lower, upper] = [result.lower?.[row] ?? result.value[row - 1], result.upper?.[row] ?? result.value[row + 1]];
    return boundedFormat(result.value[row], lower, upper, 6)(value);
  };
  return (
    <div class={status === "running" ? "values stale" : "values"}>
      <div class="chart" style={{ minHeight: `${190 + 90 * (scene.value?.panels.length ?? 1)}px` }}>
        <SceneCanvas scene={scene} label="The table of values, as a plot" />
      </div>
      <div class="stack">
        <div class="framed">
          <Scroller label="Values of the fit">
            <table aria-label="Values">
              <thead>
                <tr>
                  {[x, ...columns].map(({ name }, i) => (
                    <th key={i} scope="col" class={i ? undefined : "words"}>
                      {name}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {rows.map((row) => (
                  <tr key={row}>
                    <th scope="row" class="words">
                      {formatValue(x.values[row], x.kind, 12)}
                    </th>
                    {columns.map(({ key, name, values }) => (
                      <td key={name}>{cellText(key, values[row], row)}</td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          </Scroller>
        </div>
        <div class="actions end">
          {pager}
          <Button
            kind="quiet"
            icon="save"
            label="Save the values as CSV"
            onClick={() => saveTable(`${activeFit.value!.name}-values`, [x, ...columns])}
          >
            CSV
          </Button>
        </div>
      </div>
    </div>
  );
}

/** Values, bounds, calculus, x for a given y, and derived quantities, all of the active fit. */
export function AnalysisView() {
  const fit = activeFit.value;
  if (!fit || !liveJob(fit.name))
    return <p class="vacant">{fit ? `${fit.name} has no result to analyse.` : "Make a fit, and analyse it here."}</p>;
  const { at, derivative, secondDerivative, integral } = settings.value;
  const { failure, status } = table.get() ?? {};
  const hasCoefficients = summaries.get(fit.name)?.value?.coefficients.length !== 0;
  return (
    <div class="analysis">
      <section class="stack" aria-label="Table of values">
        <h2>Values of {fit.name}</h2>
        <div class="wrap">
          <TextField
            label="At x (a list, or first:step:last)"
            class="wide"
            patient
            value={at}
            onCommit={(text) => setAnalysis({ at: text.trim() || defaultPlaces.value })}
          />
          {hasCoefficients && <BoundsFields value={settings.value} onChange={setAnalysis} />}
        </div>
        <div class="wrap">
          <Check
            label="Derivative"
            checked={derivative}
            onChange={(on) => setAnalysis({ derivative: on || undefined })}
          />
          <Check
            label="Second derivative"
            checked={secondDerivative}
            onChange={(on) => setAnalysis({ secondDerivative: on || undefined })}
          />
          <Check
            label="Integral from the first x"
            checked={integral}
            onChange={(on) => setAnalysis({ integral: on || undefined })}
          />
          {status === "running" && <Working text="Working" onCancel={() => table.cancel()} />}
        </div>
        {failure && <Message kind="error">{failure.message}</Message>}
        <Values />
      </section>
      <div class="pair">
        <Solutions />
        {hasCoefficients && <DerivedQuantities />}
      </div>
    </div>
  );
}
