import { columnLabel } from "@curvesmith/io";
import type { ProjectColumn } from "@curvesmith/toolbox";
import { computed } from "@preact/signals";
import { formatNumber, formatValue } from "../format.js";
import { toggleRows } from "../state/excluding.js";
import { saveTable } from "../state/exporting.js";
import { activeSet, pickedRows } from "../state/focus.js";
import { tagOf } from "../state/identity.js";
import { excludedRows } from "../state/results.js";
import { activeSeries } from "../state/series.js";
import { view } from "../state/store.js";
import { Button, Scroller } from "../ui/controls.js";
import { usePages } from "../ui/pager.js";
import { oneJob } from "../work/jobs.js";
import { call } from "../work/pool.js";

/** A file may have thousands of columns, and a page cannot. */
const mostColumns = 40;

const columns = computed((): readonly ProjectColumn[] => {
  const [set, rows] = [activeSet.value, activeSeries.value];
  if (set && "columns" in set) return set.columns;
  return rows ? [rows.x, { ...rows.y, name: `${rows.y.name}, smoothed` }] : [];
});

const shown = computed(() => {
  const used = new Set(activeSeries.value?.data.columns.map(({ values }) => values));
  return columns.value.filter(({ values }, i) => i < mostColumns || used.has(values));
});

const statistics = oneJob(() => {
  const values = view.value === "table" ? shown.value.map((column) => column.values) : [];
  return values.length
    ? { key: values.map(tagOf).join(), run: (abort) => call("smoothing", "statistics", values, abort) }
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
  if (key === "num") return formatNumber(value, 9);
  if (kind === "date" && (key === "range" || key === "std")) return `${formatNumber(value / 86_400_000)} days`;
  return formatValue(kind === "date" ? Math.round(value / 1000) * 1000 : value, kind);
}

/** Whether the rule leaves out a row that was not picked, so that no pick can bring it back. */
const isBeyondLimits = (row: number) => excludedRows.value?.[row] === 1 && !pickedRows.value.includes(row);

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
                  {shown.value.map(({ values, kind }, i) => (
                    <td key={i}>{formatValue(values[row], kind, 12)}</td>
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
