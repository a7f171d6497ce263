import { type Job, jobFor, type JobPart, keyOf } from "@curvesmith/jobs";
import type { Part, Reply, Request } from "../worker/protocol.js";

/** What a worker needs to make one set or one fit. Questions are put to it afterwards, each on its own. */
export function partOf(job: Job, part: JobPart): Part {
  const least = { ...jobFor(job, part), questions: [] };
  return { key: keyOf(job, part), dataKey: keyOf(job, { set: least.data[0].name }), job: least };
}

/** A part as it is sent, without what the worker holds already. `keep` names the runs that are still wanted. */
export function toSend({ key, dataKey, job }: Part, held: Reply["held"], keep: readonly string[]): Request["part"] {
  if (held.some((run) => run.key === key)) return { key, dataKey, keep };
  const hasRows = held.some((run) => run.dataKey === dataKey);
  return { key, dataKey, keep, job: hasRows ? { ...job, data: [{ ...job.data[0], columns: undefined }] } : job };
}
