import type { ProjectPickedRows, ProjectRule } from "@curvesmith/toolbox";
import { counted, fromProjectX, toProjectX } from "../format.js";
import { change } from "../state/actions.js";
import { suits } from "../state/edits.js";
import { clearPicked } from "../state/excluding.js";
import { activeSet, xKind } from "../state/focus.js";
import { exclusion } from "../state/results.js";
import { project } from "../state/store.js";
import { Button, Check, Message } from "../ui/controls.js";
import { LimitFields } from "../ui/fields.js";

const mostListed = 30;

function PickedRows({ rule, rows: { data, indices } }: { rule: ProjectRule; rows: ProjectPickedRows }) {
  const listed = indices.slice(0, mostListed).map((row) => row + 1);
  const more = indices.length - listed.length;
  return (
    <div>
      <div class="heading">
        <span class="hint">In {data}</span>
        <Button kind="quiet" label={`Clear the rows picked in ${data}`} onClick={() => clearPicked(rule, data)}>
          Clear
        </Button>
      </div>
      <p>{`${listed.join(", ")}${more ? ` and ${more.toLocaleString("en")} more` : ""}`}</p>
    </div>
  );
}

/** What an exclusion rule leaves out, and the fits that use it. */
export function RulePanel({ rule }: { rule: ProjectRule }) {
  const { name, picked = [], domain, range } = rule;
  const { value, failure } = exclusion.get() ?? {};
  const kind = xKind.value;
  const fits = project.value.fits.filter((fit) => suits(project.value, rule, fit));
  return (
    <>
      <section class="stack" aria-label="Limits">
        <p class="hint">{value ? `Leaves out ${counted(value.count, "row")} of ${activeSet.value?.name}` : "\u00a0"}</p>
        {failure && <Message kind="error">{failure.message}</Message>}
        <LimitFields
          label="Keep x"
          kind={kind}
          placeholder="No limit"
          limits={domain?.map(fromProjectX)}
          onCommit={(ends) =>
            change("rules", name, { domain: ends && [toProjectX(ends[0], kind), toProjectX(ends[1], kind)] })
          }
        />
        <LimitFields
          label="Keep y"
          placeholder="No limit"
          limits={range?.map(fromProjectX)}
          onCommit={(ends) => change("rules", name, { range: ends && [ends[0] ?? null, ends[1] ?? null] })}
        />
      </section>
      <section class="stack" aria-label="Picked rows">
        <h2>Picked rows</h2>
        {picked.length ? (
          picked.map((rows) => <PickedRows key={rows.data} rule={rule} rows={rows} />)
        ) : (
          <p class="hint">Choose Exclude above the plot, then click points or drag a box.</p>
        )}
      </section>
      {fits.length > 0 && (
        <section class="stack tight" aria-label="Used by">
          <h2>Used by</h2>
          {fits.map((fit) => (
            <Check
              key={fit.name}
              label={fit.name}
              checked={fit.rule === name}
              onChange={(on) => change("fits", fit.name, { rule: on ? name : undefined })}
            />
          ))}
        </section>
      )}
    </>
  );
}
