import type { JobFit, JobStyle } from "@curvesmith/jobs";
import { change } from "../state/actions.js";
import type { AnySet } from "../state/edits.js";
import { finishTyping } from "../state/store.js";
import { lookOf } from "../state/theme.js";
import { Fold, Select } from "../ui/controls.js";

/** The colour, line and marker of a series. */
export function StyleFields({ list, item }: { list: "data" | "steps" | "fits"; item: AnySet | JobFit }) {
  const { color, line, marker } = lookOf(item);
  const set = (style: JobStyle) => change(list, item.name, { style: { ...item.style, ...style } });
  return (
    <Fold title="Style">
      <div class="row">
        <label class="field colour">
          <span>Colour</span>
          <input
            type="color"
            value={color}
            onInput={(event) => set({ color: event.currentTarget.value })}
            onChange={finishTyping}
          />
        </label>
        <Select
          label="Line"
          value={line}
          choices={["solid", "dashed", "dotted", ["dashdot", "dash-dot"], "none"]}
          onChange={(it) => set({ line: it })}
        />
        <Select
          label={list === "fits" ? "Residual marker" : "Marker"}
          value={marker}
          choices={["circle", "dot", "square", "diamond", "triangle", "plus", "cross", "none"]}
          onChange={(it) => set({ marker: it })}
        />
      </div>
    </Fold>
  );
}
