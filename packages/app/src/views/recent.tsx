import { counted } from "@curvesmith/core";
import { useSignal } from "@preact/signals";
import type { Entry } from "../state/database.js";
import { currentId, recent, removeProject, reopenProject } from "../state/persistence.js";
import { Button } from "../ui/controls.js";

const timeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function RecentProject({ entry, onOpen }: { entry: Entry; onOpen?(): void }) {
  const { id, fileName, isCopy, sets, fits, changed } = entry;
  const confirming = useSignal(false);
  const name = `${fileName ?? sets.join(", ")}${isCopy ? " (copy)" : ""}`;
  const isCurrent = id === currentId.value;
  const reopen = () => {
    onOpen?.();
    if (!isCurrent) void reopenProject(id);
  };
  return (
    <li>
      <button type="button" class="project" title={name} aria-current={isCurrent} onClick={reopen}>
        <strong>{name}</strong>
        <span>{fits.length ? `${counted(fits.length, "fit")}: ${fits.join(", ")}` : "No fits"}</span>
        <span>{isCurrent ? "Shown in this tab" : timeFormat.format(changed)}</span>
      </button>
      {confirming.value && <Button onClick={() => removeProject(id)}>Remove for good</Button>}
      <Button
        icon={confirming.value ? "close" : "trash"}
        label={`${confirming.value ? "Keep" : "Remove"} ${name}`}
        onClick={() => (confirming.value = !confirming.value)}
      />
    </li>
  );
}

/** The projects that this browser keeps, to reopen or to remove. */
export function RecentProjects({ most, onOpen }: { most?: number; onOpen?(): void }) {
  if (!recent.value.length) return <p class="hint">This browser keeps no projects.</p>;
  return (
    <ul class="recent" aria-label="Recent projects">
      {recent.value.slice(0, most).map((entry) => (
        <RecentProject key={entry.id} entry={entry} onOpen={onOpen} />
      ))}
    </ul>
  );
}
