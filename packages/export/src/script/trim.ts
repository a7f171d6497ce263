import { dataSetOf, type Job, jobFor, stepsTo } from "@curvesmith/jobs";

/** The job with only the data sets, columns and rules that its fits read. With no fits, its steps are the results. */
export function trimJob(job: Job): Job {
  const results = job.fits.length ? job.fits.map(({ data }) => data) : job.steps.map(({ name }) => name);
  const sets = new Set(
    results.flatMap((set) => [dataSetOf(job, set).name, ...stepsTo(job, set).map(({ name }) => name)]),
  );
  // A smoothed line is drawn over its source, and needs no other column.
  for (const { kind, name, source } of job.steps) if (kind === "smooth" && sets.has(source)) sets.add(name);
  const steps = job.steps.filter(({ name }) => sets.has(name));
  const data = job.data
    .filter(({ name }) => sets.has(name))
    .flatMap(({ name }) => jobFor({ ...job, steps }, { set: name }).data);

  const rules = job.rules.flatMap((rule) => {
    const users = job.fits.filter((fit) => fit.rule === rule.name).map((fit) => dataSetOf(job, fit.data).name);
    return users.length ? { ...rule, picked: rule.picked?.filter((rows) => users.includes(rows.data)) } : [];
  });
  return { ...job, data, steps, rules, equations: [] };
}
