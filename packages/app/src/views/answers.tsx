import type { DerivedValue } from "@curvesmith/toolbox";
import type { ComponentChildren } from "preact";
import { boundedFormat, formatResult, formatValue, parseNumber, percent, splitList } from "../format.js";
import { answers, setAnalysis, settings } from "../state/analysis.js";
import { xKind } from "../state/focus.js";
import { description } from "../state/results.js";
import { Scroller } from "../ui/controls.js";
import { TextField } from "../ui/fields.js";
import { Diagnosis } from "../ui/diagnosis.js";

function Answers({
  label,
  headings,
  rows,
}: {
  label: string;
  headings: string[];
  rows: [question: string, answer: string[] | ComponentChildren][];
}) {
  const level = percent(settings.value.level);
  return rows.length ? (
    <div class={answers.busy ? "framed stale" : "framed"}>
      <Scroller label={`Table of ${label.toLowerCase()}`}>
        <table aria-label={label}>
          <thead>
            <tr>
              {[...headings, `lower ${level}`, `upper ${level}`].map((text, i) => (
                <th key={text} scope="col" class={i ? undefined : "words"}>
                  {text}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([question, answer], i) => (
              <tr key={i}>
                <th scope="row" class="words">
                  {question}
                </th>
                {Array.isArray(answer) ? (
                  answer.map((text, j) => <td key={j}>{text}</td>)
                ) : (
                  <td class="remark" colSpan={headings.length + 1}>
                    {answer}
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </div>
  ) : null;
}

/** Writes dates to the second, or to the millisecond where bounds this far apart would look alike. */
function dateFormat(width: number) {
  const step = width < 2000 ? 1 : 1000;
  return (date: number) => formatValue(step * Math.round(date / step), "date");
}

function derivedCells({ value, standardError, lower, upper }: DerivedValue): string[] {
  const format = boundedFormat(value, lower, upper);
  return [format(value), formatResult(standardError), format(lower), format(upper)];
}

/** Where the curve takes given values. */
export function Solutions() {
  const take = (text: string) => {
    const solve = splitList(text).map(parseNumber);
    return solve.every(Number.isFinite)
      ? setAnalysis({ solve: solve.length ? solve : undefined })
      : "Type numbers, with commas between them.";
  };
  const shown = ([x, lower, upper]: number[]) =>
    [x, lower, upper].map(xKind.value === "date" ? dateFormat(upper - lower) : boundedFormat(x, lower, upper, 6));
  const rows = (answers.get()?.value?.solved ?? []).flatMap(({ y, value, fault }): [string, string | string[]][] =>
    value?.length
      ? value.map((solution) => [String(y), shown(solution)])
      : [[String(y), fault ?? "Not reached within the data."]],
  );
  return (
    <section class="stack" aria-label="x for a given y">
      <h2>x for a given y</h2>
      <TextField
        label="Values of y"
        patient
        placeholder="50, 100"
        value={settings.value.solve.join(", ")}
        onCommit={take}
      />
      <Answers label="Solutions" headings={["y", "x"]} rows={rows} />
    </section>
  );
}

/** Functions of the coefficients, with their uncertainty. */
export function DerivedQuantities() {
  const take = (text: string) => setAnalysis({ derived: text.trim() ? splitList(text) : undefined });
  const names = description.get()?.value?.coefficients ?? [];
  const rows = (answers.get()?.value?.derived ?? []).map(
    ({ text, value, fault }): [string, string[] | ComponentChildren] => [
      text,
      value ? derivedCells(value) : <Diagnosis text={fault!} />,
    ],
  );
  return (
    <section class="stack" aria-label="Derived quantities">
      <h2>Derived quantities</h2>
      <TextField
        label="Expressions in the coefficients"
        patient
        placeholder={names.length > 1 ? `${names[0]}/${names[1]}, log(2)/${names[1]}` : undefined}
        value={settings.value.derived.join(", ")}
        onCommit={take}
      />
      <Answers label="Quantities" headings={["quantity", "value", "std. error"]} rows={rows} />
    </section>
  );
}
