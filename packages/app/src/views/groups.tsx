import { saveResults } from "../state/exporting.js";
import { activeFit } from "../state/focus.js";
import { activeSummary, chosenGroup, group } from "../state/results.js";
import { view } from "../state/store.js";
import { Button, Select } from "../ui/controls.js";
import { ResultTable } from "../ui/result-table.js";

/** Chooses one of the active fit's groups, if it has any. */
export function GroupChoice() {
  const labels = activeSummary.value?.groups?.labels;
  return labels ? (
    <Select
      label="Group"
      value={labels[group.value]}
      choices={labels}
      onChange={(label) => (chosenGroup.value = label)}
    />
  ) : null;
}

/** A row for each of the active fit's groups, if it has any. */
export function GroupTable() {
  const table = view.value === "plot" && activeSummary.value?.groups?.table;
  return table ? (
    <div class="groups">
      <ResultTable table={table} label="Groups">
        <Button
          kind="quiet"
          icon="save"
          label="Save the groups as CSV"
          onClick={() => saveResults(activeFit.value!.name, table)}
        >
          CSV
        </Button>
      </ResultTable>
    </div>
  ) : null;
}
