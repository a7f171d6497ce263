import { hasResponses, type JobFit, seriesHeader } from "@curvesmith/jobs";
import { change } from "../state/actions.js";
import { hasStep } from "../state/edits.js";
import { description } from "../state/results.js";
import { project } from "../state/store.js";
import { Select } from "../ui/controls.js";

const roles = [
  ["own", "Own value"],
  ["shared", "Shared"],
  ["compare", "Compared"],
] as const;

/** For a fit of groups, whether each coefficient is a group's own, is shared by all, or is tested for a difference. */
export function JointFields({ fit }: { fit: JobFit }) {
  const model = description.get()?.value;
  // The responses of one data set are its groups, and have every coefficient in common.
  const areGroupsResponses =
    hasResponses(fit) &&
    !project.value.steps.some(
      (step) => step.name === fit.data && step.kind === "group" && ![step.by].flat().includes(seriesHeader),
    );
  if (!hasStep(project.value, fit.data, "group") || fit.peaks || areGroupsResponses || model?.kind !== "model")
    return null;
  const { shared = [], compare = [] } = fit;
  const take = (name: string, role: string) => {
    const listFor = (key: string, names: readonly string[]) => {
      const next = [...names.filter((other) => other !== name), ...(role === key ? [name] : [])];
      return next.length ? next : undefined;
    };
    change("fits", fit.name, { shared: listFor("shared", shared), compare: listFor("compare", compare) });
  };
  // Any that the model has lost are listed too, to be set back.
  const names = new Set([...model.coefficients, ...shared, ...compare]);
  return (
    <section class="stack" aria-label="Across the groups">
      <h2>Across the groups</h2>
      <div class="joint">
        {Array.from(names, (name) => (
          <Select
            key={name}
            label={name}
            value={shared.includes(name) ? "shared" : compare.includes(name) ? "compare" : "own"}
            choices={roles}
            onChange={(role) => take(name, role)}
          />
        ))}
      </div>
    </section>
  );
}
