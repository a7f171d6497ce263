import { cellText, columnLabel, namesake } from "@curvesmith/io";
import { type JobColumn, stepsTo } from "@curvesmith/jobs";
import { computed } from "@preact/signals";
import { formatResult, formatValue, givenDigits } from "../format.js";
import { hasStep } from "../state/edits.js";
import { dataRowOf, toggleRows } from "../state/excluding.js";
import { saveTable } from "../state/exporting.js";
import { activeSet, pickedRows } from "../state/focus.js";
import { tagOf } from "../state/identity.js";
import { excludedRows } from "../state/results.js";
import { activeSeries, rowsBehind } from "../state/series.js";
import { project, view } from "../state/store.js";
import { Button, Scroller } from "../ui/controls.js";
import { usePages } from "../ui/pager.js";
import { call } from "../work/pool.js";
import { trackOne } from "../work/tracked.js";

/** A file may have thousands of columns, and a page cannot. */
const mostColumns = 40;

const columns = computed((): readonly JobColumn[] => {
  const [set, rows] = [activeSet.value, activeSeries.value];
  if (!set || !("source" in set)) return set?.columns ?? [];
  const own = rowsBehind(set.name);
  if (!rows || !own) return [];
  const isSmoothed = rows.y.name === own.y.name && hasStep(project.value, set.name, "smooth");
  const groups = stepsTo(project.value, set.name).flatMap((step) =>
    step.kind === "group" ? [step.by].flat().flatMap((name) => namesake(rows.table, name) ?? []) : [],
  );
  return [...groups, ...rows.predictors, isSmoothed ? { ...rows.y, name: `${rows.y.name}, smoothed` } : rows.y];
});

const shown = computed(() => {
  const used = Object.values(activeSeries.value?.headers ?? {});
  return columns.value.filter(({ name }, i) => i < mostColumns || used.includes(name));
});

const statistics = trackOne(() => {
  const values = view.value === "table" ? shown.value.map((column) => column.values) : [];
  return values.length
    ? { key: values.map(tagOf).join(), run: (abort) => call("sets", "statistics", values, abort) }
    : undefined;
});

const statisticNames = {
  num: "Values",
  min: "Minimum",
  max: "Maximum",
  mean: "Mean",
  median: "Median",
  range: "Range",
  std: "Std. deviation",
};

function statisticText(column: number, key: keyof typeof statisticNames): string {
  const state = statistics.get();
  const [value, { kind }] = [state?.status === "done" ? state.value![column][key] : NaN, shown.value[column]];
  if (key === "num") return formatResult(value, 9);
  if (kind === "text") return "–";
  if (kind === "date" && (key === "range" || key === "std")) return `${formatResult(value / 86_400_000)} days`;
  return formatValue(kind === "date" ? Math.round(value / 1000) * 1000 : value, kind);
}

/** Whether the rule leaves out a row that was not picked, so that no pick can bring it back. */
const isBeyondLimits = (row: number) => excludedRows.value?.[row] === 1 && !pickedRows.value.includes(dataRowOf(row));

function Headings({ first }: { first: string }) {
  return (
    <>
      <th scope="col" class="words">
        {first}
      </th>
      {shown.value.map((column) => (
        <th key={column.name} scope="col">
          {columnLabel(column)}
        </th>
      ))}
    </>
  );
}

/** The rows of the active set, and the statistics of its columns. */
export function DataTable() {
  const { rows, pager } = usePages(shown.value[0]?.values.length ?? 0);
  const save = () =>
    saveTable(
      activeSet.value!.name,
      columns.value.map((column) => ({ ...column, name: columnLabel(column), missing: 0 })),
    );
  return (
    <div class="sheet">
      <div class="heading">
        <h2>Statistics of {activeSet.value?.name}</h2>
      </div>
      <div class="framed statistics">
        <Scroller label="Statistics of the columns">
          <table aria-label="Statistics">
            <thead>
              <tr>
                <Headings first="Statistic" />
              </tr>
            </thead>
            <tbody>
              {Object.entries(statisticNames).map(([key, title]) => (
                <tr key={key}>
                  <th scope="row" class="words">
                    {title}
                  </th>
                  {shown.value.map((_, i) => (
                    <td key={i}>{statisticText(i, key as keyof typeof statisticNames)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
      </div>
      <div class="heading">
        <h2>
          Rows
          {shown.value.length < columns.value.length && `, in ${shown.value.length} of ${columns.value.length} columns`}
        </h2>
        {pager}
        <Button kind="quiet" icon="save" label="Save the rows as CSV" onClick={save}>
          CSV
        </Button>
      </div>
      <div class="framed">
        <Scroller label="Rows of the data">
          <table class="rows" aria-label="Rows">
            <thead>
              <tr>
                <Headings first="Row" />
                <th scope="col">Excluded</th>
              </tr>
            </thead>
            <tbody>
              {rows.map((row) => (
                <tr key={row} class={excludedRows.value?.[row] ? "excluded" : undefined}>
                  <th scope="row" class="words">
                    {row + 1}
                  </th>
                  {shown.value.map((column, i) => (
                    <td key={i}>
                      {column.kind === "text"
                        ? cellText(column, row)
                        : formatValue(column.values[row], column.kind, givenDigits)}
                    </td>
                  ))}
                  <td>
                    <input
                      type="checkbox"
                      aria-label={`Exclude row ${row + 1}`}
                      checked={excludedRows.value?.[row] === 1}
                      disabled={isBeyondLimits(row)}
                      onChange={() => toggleRows([row])}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
      </div>
    </div>
  );
}
