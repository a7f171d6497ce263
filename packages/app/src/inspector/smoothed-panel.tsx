import type { ProjectSmoothed } from "@curvesmith/toolbox";
import { parseNumber } from "../format.js";
import { change } from "../state/actions.js";
import { catalogue } from "../state/results.js";
import { activeSeries, smoothings } from "../state/series.js";
import { Button, Message, Select, Working } from "../ui/controls.js";
import { NumberField, Slider, TextField } from "../ui/fields.js";
import { NextSteps } from "./next-steps.js";
import { StyleFields } from "./style-fields.js";

/** The method and span of a smoothed set. The plot follows them as they change. */
export function SmoothedPanel({ set }: { set: ProjectSmoothed }) {
  const { name, method = "", degree } = set;
  const smoothers = catalogue.get()?.value?.smoothers ?? [];
  const smoother = smoothers.find((one) => one.name === method);
  const span = set.span ?? smoother?.span ?? 5;
  const { status, failure, value } = smoothings.get(name) ?? {};
  const update = (members: Partial<ProjectSmoothed>) => change("smoothed", name, members);
  const takeSpan = (text: string) => {
    const typed = text.trim() === "auto" ? "auto" : parseNumber(text);
    return typed === "auto" || (typed > 0 && typed < Infinity)
      ? update({ span: typed })
      : "Type a fraction, a count of rows, or auto.";
  };
  const fraction = span === "auto" ? 0.1 : span < 1 ? span : span / (activeSeries.value?.x.values.length ?? Infinity);
  return (
    <>
      <section class="stack" aria-label="Smoother">
        <p class="hint">Smoothed from {set.source}</p>
        <div class="row">
          <Select
            label="Method"
            value={method}
            choices={[
              ...(smoother ? [] : [[method, method || "Default"] as const]),
              ...smoothers.map((one) => one.name),
            ]}
            onChange={(chosen) => update({ method: chosen, degree: undefined })}
          />
          {smoother?.degree !== undefined && (
            <NumberField
              label="Degree"
              class="narrow"
              placeholder={String(smoother.degree)}
              value={degree}
              onCommit={(it) => update({ degree: it })}
            />
          )}
        </div>
        {smoother && <p class="hint">{smoother.description}</p>}
        <TextField label="Span (a fraction, a count of rows, or auto)" value={String(span)} onCommit={takeSpan} />
        <Slider
          label="Span, from narrow to wide"
          range={[-2.5, -0.02, 0.02]}
          value={Math.log10(fraction)}
          valueText={String(span)}
          onInput={(power) => update({ span: Number((10 ** power).toPrecision(3)) })}
        />
        {status === "running" && <Working text="Smoothing" onCancel={() => smoothings.cancel(name)} />}
        {status === "cancelled" && <Button onClick={() => smoothings.restart(name)}>Smooth again</Button>}
        {failure && <Message kind="error">{failure.message}</Message>}
        {value?.warnings.map(({ message }) => (
          <Message key={message} kind="warning">
            {message}
          </Message>
        ))}
      </section>
      <NextSteps name={name} />
      <StyleFields list="smoothed" item={set} />
    </>
  );
}
