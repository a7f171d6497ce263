// One generator runs a job. It yields the fits that could be made side by side, and leaves the making to a runner: one
// that makes them in turn, or one that shares them among threads, tells of progress and can be cancelled.
import { CurvesmithError, type FitOptions, toError } from "@curvesmith/core";
import { attempt, once } from "../attempt.js";
import { type LoadedJob, seriesIn } from "../data/rows.js";
import { exclusionFor, type JobFit, questionsFor } from "../job.js";
import { type Answer, ask, mergeAnswers, type Question } from "../questions/index.js";
import { subjectOf } from "../questions/question.js";
import type { BatchOptions, BatchResult, Tools } from "../tools.js";
import { compareResults } from "./compare.js";
import { figureOf } from "./figure.js";
import { type Batch, fitGroups, fitSeries, type Fitted } from "./fits.js";
import { type JobPart, keyOf } from "./part.js";
import type { FitResult, JobRun, SetResult } from "./results.js";
import { runStep, setFor } from "./sets.js";

/** What every runner takes. */
export interface RunOptions extends Pick<FitOptions, "onIteration"> {
  /** An earlier run, whose sets and fits are used again wherever this job would give the same. */
  readonly previous?: JobRun;
}

/** How far a job has come. */
export interface JobProgress {
  /** The name of the fit that is being made. */
  readonly fit: string;
  /** How many of its groups are done. A fit of one series has a total of 1. */
  readonly done: number;
  readonly total: number;
}

/** The options of `runJob`. */
export interface RunJobOptions extends RunOptions, Omit<BatchOptions, "onProgress"> {
  readonly onProgress?: (progress: JobProgress) => void;
}

/** The start of a fit, and then any batch of it. */
interface Task {
  readonly fit: string;
  readonly batch?: Batch;
}

type Tasks<Result> = Generator<Task, Result, readonly BatchResult[]>;

/** Finds the result that an earlier run has for a part of this job. */
function reuser({ job, tables }: LoadedJob, previous: JobRun | undefined) {
  if (!previous) return () => undefined;
  const key = (part: JobPart) => keyOf(previous.job, part, previous.tables);
  const results = new Map<string, SetResult | FitResult>([
    ...previous.data.map((set) => [key({ set: set.name }), set] as const),
    ...previous.fits.map((fit) => [key({ fit: fit.name }), fit] as const),
  ]);
  return (part: JobPart) => results.get(keyOf(job, part, tables));
}

function* fitSet(
  tools: Tools,
  wanted: JobFit,
  { series, grouping, error }: SetResult,
  options: FitOptions,
): Tasks<Fitted> {
  if (error) return { series, error };
  yield { fit: wanted.name };
  try {
    if (!grouping) return { series, ...fitSeries(tools, wanted, series!, options) };
    const fitting = fitGroups(tools, wanted, grouping, options);
    let step = fitting.next();
    while (!step.done) step = fitting.next(yield { fit: wanted.name, batch: step.value });
    return { series, ...step.value };
  } catch (thrown) {
    return { series, error: toError(thrown) };
  }
}

function answersOf({ fit, series }: Pick<Fitted, "fit" | "series">, questions: readonly Question[]): Answer[] {
  if (!fit || !questions.length) return [];
  const subject = subjectOf(fit, series!);
  return questions.map((question) => ask(question, subject));
}

function* jobTasks(tools: Tools, loaded: LoadedJob, { previous, onIteration }: RunOptions): Tasks<JobRun> {
  const { job, tables, warnings = [] } = loaded;
  const reuse = reuser(loaded, previous);
  const data: SetResult[] = [];
  const setNamed = (name: string) => data.find((set) => set.name === name)!;
  for (const set of job.data) {
    data.push({
      ...(reuse({ set: set.name }) ?? attempt(() => ({ series: seriesIn(job, set, tables) }))),
      name: set.name,
    });
  }
  for (const step of job.steps) {
    data.push({ ...(reuse({ set: step.name }) ?? runStep({ tools }, step, setNamed(step.source))), name: step.name });
  }

  const fits: FitResult[] = [];
  for (const wanted of job.fits) {
    const exclude = exclusionFor(job, wanted);
    const options = { ...(exclude && { exclude }), ...wanted.options, ...(onIteration && { onIteration }) };
    const fitted: Fitted =
      reuse({ fit: wanted.name }) ?? (yield* fitSet(tools, wanted, setFor(tools, job, wanted, data), options));
    const questions = questionsFor(job, wanted.name);
    const groups = fitted.groups?.map((group) => ({ ...group, answers: answersOf(group, questions) }));
    fits.push({ ...fitted, name: wanted.name, data: wanted.data, groups, answers: answersOf(fitted, questions) });
  }

  const [comparisons, figure] = [once(() => compareResults(fits)), once(() => figureOf(job, data, fits))];
  const answers = fits.find((result) => result.answers.length)?.answers;
  const error = answers?.find((answer) => answer.error)?.error;
  return {
    job,
    tables,
    data,
    fits,
    get comparisons() {
      return comparisons();
    },
    get figure() {
      return figure();
    },
    analysis: answers && { answers: mergeAnswers(answers), ...(error && { error }) },
    warnings,
  };
}

/** Runs a job on the calling thread. The job is taken to be well formed, as `checkJob` returns it. */
export function runJobSync(tools: Tools, loaded: LoadedJob, options: RunOptions = {}): JobRun {
  const tasks = jobTasks(tools, loaded, options);
  const fitEach = ({ series, model, options: shared }: Batch) =>
    series.map(({ x, y, ...own }) => attempt(() => ({ fit: tools.fit(x, y, model, { ...shared, ...own }) })));
  let step = tasks.next();
  while (!step.done) step = tasks.next(step.value.batch ? fitEach(step.value.batch) : []);
  return step.value;
}

/** Fewer rows than this are fitted before a thread could start. */
const rowsForThreads = 5000;

/** Runs a job with its groups shared among threads. Its results are those of `runJobSync`, to the bit. */
export async function runJob(tools: Tools, loaded: LoadedJob, options: RunJobOptions = {}): Promise<JobRun> {
  const { workers, signal, plugins, onProgress } = options;
  async function fitAll(fit: string, { series, model, options: shared }: Batch): Promise<readonly BatchResult[]> {
    const isSmall = series.reduce((rows, { y }) => rows + y.length, 0) < rowsForThreads;
    const threads = { workers: workers ?? (isSmall ? 0 : undefined), signal, plugins };
    const progress: BatchOptions["onProgress"] = (count) => onProgress?.({ fit, ...count });
    return tools.fitMany(series, model, { ...shared, ...threads, onProgress: progress }).catch((thrown: unknown) => {
      const error = toError(thrown);
      return series.map(() => ({ error }));
    });
  }

  const tasks = jobTasks(tools, loaded, options);
  let step = tasks.next();
  while (!step.done) {
    const { fit, batch } = step.value;
    if (!batch) onProgress?.({ fit, done: 0, total: 1 });
    // A signal can fire only while the event loop turns.
    if (signal) await new Promise((resume) => setTimeout(resume));
    const results = batch ? await fitAll(fit, batch) : [];
    if (signal?.aborted)
      throw new CurvesmithError("aborted", "The job was stopped by its signal.", { cause: signal.reason });
    step = tasks.next(results);
  }
  return step.value;
}
