// One generator runs a job. It yields the fits that could be made side by side, and leaves the making to a runner: one
// that makes them in turn, or one that shares them among threads, tells of progress and can be cancelled.
import { CurvesmithError, type ExclusionRule, type FitOptions, toError } from "@curvesmith/core";
import { attempt, once } from "../attempt.js";
import { type LoadedJob, seriesIn } from "../data/rows.js";
import { exclusionFor, hasResponses, type JobFit, questionsFor } from "../job.js";
import { type Answer, answerErrors, ask, mergeAnswers, type Question } from "../questions/index.js";
import { type Subject, subjectOf } from "../questions/question.js";
import type { Grouping } from "../steps/step.js";
import type { BatchOptions, BatchResult, Tools } from "../tools.js";
import { compareResults } from "./compare.js";
import { figureOf } from "./figure.js";
import { type Batch, fitGroups, fitSeries, type Fitted } from "./fits.js";
import { type JobPart, keyOf } from "./part.js";
import type { FitResult, GroupResult, JobRun, SetResult } from "./results.js";
import { commonMistake, ruleOn, runStep, setFor } from "./sets.js";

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
  /**
   * Takes the groups that are fitted apart, in order, some at a time. The run then does not keep them, so that its
   * memory does not grow with their number.
   */
  readonly onGroups?: (part: FitResult) => void | Promise<void>;
}

/** The start of a fit, and then any batch of it, or any groups to hand over. */
interface Task {
  readonly fit: string;
  readonly batch?: Batch;
  /** How many of the fit's groups come before the batch, and how many it has in all. */
  readonly place?: { readonly done: number; readonly total: number };
  readonly finished?: FitResult;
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

/** Enough groups to keep every thread busy, and few enough that their fits take about 25 MB. */
const groupsInPart = 2000;
/** More groups with a problem than this are not told one by one. */
const mostGroupsKept = 20;

/** Puts the questions to a fit, or to each of its groups. */
type Complete = (fitted: Fitted) => FitResult;

function* fitPart(
  tools: Tools,
  wanted: JobFit,
  grouping: Grouping,
  options: FitOptions,
  start = 0,
  end?: number,
): Tasks<Fitted> {
  const fitting = fitGroups(tools, wanted, grouping.groups(start, end), options);
  const place = { done: start, total: grouping.count };
  let step = fitting.next();
  while (!step.done) step = fitting.next(yield { fit: wanted.name, batch: step.value, place });
  const mistake = start === 0 && commonMistake(step.value.groups.filter(({ series }) => series));
  if (mistake) throw mistake;
  return { by: grouping.by, ...step.value };
}

const problemCodes = ({ fit, error, answers }: GroupResult) =>
  [error ?? [], answers.flatMap(answerErrors), fit?.warnings ?? []].flat().map(({ code }) => code);

/** Hands the groups over as they finish. It keeps the first that have a problem, and the first with each kind of it. */
function* fitInParts(
  tools: Tools,
  wanted: JobFit,
  grouping: Grouping,
  options: FitOptions,
  complete: Complete,
): Tasks<Fitted> {
  const [groups, seen] = [[] as GroupResult[], new Set<string>()];
  let untold = 0;
  for (let start = 0; start < grouping.count; start += groupsInPart) {
    const finished = complete(yield* fitPart(tools, wanted, grouping, options, start, start + groupsInPart));
    yield { fit: wanted.name, finished };
    for (const group of finished.groups!) {
      const codes = problemCodes(group);
      if (codes.some((code) => groups.length < mostGroupsKept || !seen.has(code))) groups.push(group);
      else untold += codes.length;
      for (const code of codes) seen.add(code);
    }
  }
  return { by: grouping.by, groups, untold };
}

function* fitSet(
  tools: Tools,
  wanted: JobFit,
  { series, grouping, error }: SetResult,
  given: FitOptions,
  handOver?: Complete,
): Tasks<Fitted> {
  if (error) return { series, error };
  yield { fit: wanted.name };
  const options = given.exclude ? { ...given, exclude: ruleOn(series!, given.exclude as ExclusionRule) } : given;
  try {
    if (!grouping) {
      const [failure] = series!.table.failures?.values() ?? [];
      return failure ? { series, error: failure } : { series, ...fitSeries(tools, wanted, series!, options) };
    }
    // Peaks are numbered across all groups.
    const isJoint = wanted.peaks ?? wanted.shared ?? wanted.compare ?? hasResponses(wanted);
    return {
      series,
      ...(yield* handOver && !isJoint
        ? fitInParts(tools, wanted, grouping, options, handOver)
        : fitPart(tools, wanted, grouping, options)),
    };
  } catch (thrown) {
    return { series, error: toError(thrown) };
  }
}

function answersOf(
  { fit, series }: Fitted,
  questions: readonly Question[],
  among?: Pick<Subject, "group" | "global">,
): Answer[] {
  if (!fit || !questions.length) return [];
  const subject = { ...subjectOf(fit, series!), ...among };
  return questions.map((question) => ask(question, subject));
}

function* jobTasks(tools: Tools, loaded: LoadedJob, { previous, onIteration, onGroups }: RunJobOptions): Tasks<JobRun> {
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
    const questions = questionsFor(job, wanted.name);
    // Responses have their coefficients in common, so a question about those is put once, to the joint fit.
    const joint = hasResponses(wanted)
      ? questions.filter(({ kind }) => kind === "derived" || kind === "intervals")
      : [];
    const own = questions.filter((question) => !joint.includes(question));
    const complete: Complete = (fitted) => ({
      ...fitted,
      name: wanted.name,
      data: wanted.data,
      level: job.level,
      groups: fitted.groups?.map((group) => ({
        ...group,
        answers: answersOf(group, own, { group: group.label, global: fitted.global }),
      })),
      answers: fitted.responses
        ? joint.map((question) => ask(question, { fit: fitted.responses!.joint }))
        : answersOf(fitted, questions),
    });
    const earlier: Fitted | undefined = reuse({ fit: wanted.name });
    const isWhole = earlier && earlier.untold === undefined && !(onGroups && earlier.groups);
    fits.push(
      complete(
        isWhole
          ? earlier
          : yield* fitSet(tools, wanted, setFor(tools, job, wanted, data), options, onGroups && complete),
      ),
    );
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
  const tasks = jobTasks(tools, loaded, { ...options, onGroups: undefined });
  const fitEach = ({ series, model, options: shared }: Batch) =>
    series.map((one) => {
      const { x, y, name: _, problem, ...own } = one;
      return attempt(() => ({
        fit: tools.fit(x, y, model, {
          ...shared,
          ...own,
          ...(problem && { problem: { ...shared.problem, ...problem } }),
        }),
      }));
    });
  let step = tasks.next();
  while (!step.done) step = tasks.next(step.value.batch ? fitEach(step.value.batch) : []);
  return step.value;
}

/** Fewer rows than this are fitted before a thread could start. */
const rowsForThreads = 5000;

/** Runs a job with its groups shared among threads. Its results are those of `runJobSync`, to the bit. */
export async function runJob(tools: Tools, loaded: LoadedJob, options: RunJobOptions = {}): Promise<JobRun> {
  const { workers, signal, plugins, onProgress } = options;
  async function fitAll(
    { fit, place }: Task,
    { series, model, options: shared }: Batch,
  ): Promise<readonly BatchResult[]> {
    const isSmall = series.reduce((rows, { y }) => rows + y.length, 0) < rowsForThreads;
    const threads = { workers: workers ?? (isSmall ? 0 : undefined), signal, plugins };
    const progress: BatchOptions["onProgress"] = ({ done }) =>
      onProgress?.({ fit, done: place!.done + done, total: place!.total });
    return tools.fitMany(series, model, { ...shared, ...threads, onProgress: progress }).catch((thrown: unknown) => {
      const error = toError(thrown);
      return series.map(() => ({ error }));
    });
  }

  const tasks = jobTasks(tools, loaded, options);
  let step = tasks.next();
  while (!step.done) {
    const { fit, batch, finished } = step.value;
    if (finished) await options.onGroups!(finished);
    else if (!batch) onProgress?.({ fit, done: 0, total: 1 });
    // A signal can fire only while the event loop turns.
    if (signal) await new Promise((resume) => setTimeout(resume));
    const results = batch ? await fitAll(step.value, batch) : [];
    if (signal?.aborted)
      throw new CurvesmithError("aborted", "The job was stopped by its signal.", { cause: signal.reason });
    step = tasks.next(results);
  }
  return step.value;
}
