// The entry of every worker. It answers one request at a time, and holds on to the fits that it has made.
import { runProject, type Fit, type ProjectRun } from "@curvesmith/toolbox";
import * as data from "./data.js";
import { failureOf } from "./failure.js";
import type { Reply, Request } from "./protocol.js";
import * as questions from "./questions.js";

type Calls = Record<string, (input: never, fit: Fit) => unknown>;

const held = new Map<string, ProjectRun["fits"][number]>();

function fitFor({ key, project, keep }: NonNullable<Request["fit"]>): Fit {
  for (const other of held.keys()) if (other !== key && !keep.includes(other)) held.delete(other);
  if (project) held.set(key, runProject(project).fits[0]);
  const { fit, error } = held.get(key)!;
  if (error) throw error;
  return fit!;
}

async function answer({ name, input, fit }: Request): Promise<unknown> {
  // The readers are loaded only by the worker that needs them.
  const calls: Calls = fit ? questions : name in data ? data : await import("./files.js");
  return calls[name](input as never, (fit && fitFor(fit))!);
}

// WebKit runs this module a second time when a lazily loaded one imports from it. Only the first run may answer.
self.onmessage ??= ({ data: request }: MessageEvent<Request>) => {
  const reply = (outcome: Omit<Reply, "id" | "held">) =>
    postMessage({ ...outcome, id: request.id, held: [...held.keys()] });
  answer(request)
    .then((value) => reply({ value }))
    .catch((error: unknown) => reply({ failure: failureOf(error) }));
};
