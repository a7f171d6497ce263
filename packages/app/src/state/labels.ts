// Labels are text, but a file is read before anyone says which columns hold them. So a column of numbers or dates that comes to
// serve as labels is read again, and is replaced if that parts labels such as 01 and 1.
import { type JobColumn, labelColumns } from "@curvesmith/jobs";
import { effect } from "@preact/signals";
import { call } from "../work/pool.js";
import { busyWith } from "../work/tracked.js";
import { changed } from "./edits.js";
import { type Reading, readings } from "./readings.js";
import { edit, project } from "./store.js";

const checked = new WeakSet<JobColumn>();

async function partLabels(reading: Reading, column: JobColumn): Promise<void> {
  const { file, options } = reading;
  // The file may have been moved or changed since, and the rows that were read then stand.
  const parted = await call("files", "partedLabels", { file, options, column }).catch(() => undefined);
  const set = project.value.data.find(({ columns }) => columns?.includes(column));
  if (!parted || !set) return;
  const columns = set.columns!.map((other) => (other === column ? parted : other));
  readings.set(columns, { ...reading, replaces: columns });
  edit(`read ${column.name} as labels`, changed(project.value, "data", set.name, { columns }));
}

/** Keeps the labels of groups as their file spells them. */
export function keepLabelsApart(): void {
  effect(() => {
    for (const set of project.value.data) {
      const reading = readings.get(set.columns!);
      const names = reading ? labelColumns(project.value, set) : [];
      for (const column of set.columns ?? []) {
        if (column.kind === "text" || !names.includes(column.name) || checked.has(column)) continue;
        checked.add(column);
        void busyWith(() => partLabels(reading!, column));
      }
    }
  });
}
