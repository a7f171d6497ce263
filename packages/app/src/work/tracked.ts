import type { Problem } from "@curvesmith/core";
import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";

/** Work to be done. It is done again only when its key changes. */
export interface Wanted<Value> {
  readonly key: string;
  /** What it works on. Once cancelled, it stays so for as long as this is the same. */
  readonly subject?: string;
  run(signal: AbortSignal): Promise<Value>;
}

/** How a task stands. While it runs, `value` is that of the task it replaces, so that the page does not flicker. */
export interface Progress<Value> {
  readonly status: "running" | "done" | "failed" | "cancelled";
  readonly value?: Value;
  readonly failure?: Problem;
}

interface Task<Value> {
  readonly key: string;
  readonly subject?: string;
  readonly controller: AbortController;
  state: Progress<Value>;
}

const everyTracked = signal<readonly { busy: boolean }[]>([]);
const otherWork = signal(0);

/** Whether anything at all is being worked out. */
export const anyBusy = computed(() => otherWork.value > 0 || everyTracked.value.some(({ busy }) => busy));

/** Counts the page as busy during work that is no task. */
export async function busyWith(work: () => Promise<void>): Promise<void> {
  otherWork.value++;
  await work().finally(() => otherWork.value--);
}

/** Results, by name, that are kept in step with what a reactive function wants. */
export class Tracked<Value> {
  #tasks = new Map<string, Task<Value>>();
  readonly #changes = signal(0);
  // Computed, not set by an effect, so that no reader ever sees a new project beside the tasks of the old one.
  readonly #states: ReadonlySignal<ReadonlyMap<string, Progress<Value>>>;

  constructor(wanted: () => Iterable<readonly [name: string, wanted: Wanted<Value>]>) {
    let states = new Map<string, Progress<Value>>();
    this.#states = computed(() => {
      void this.#changes.value;
      this.#follow(new Map(wanted()));
      const next = [...this.#tasks].map(([name, { state }]) => [name, state] as const);
      if (next.length !== states.size || next.some(([name, state]) => states.get(name) !== state))
        states = new Map(next);
      return states;
    });
    effect(() => void this.#states.value);
    everyTracked.value = [...everyTracked.value, this];
  }

  /** How the task of this name stands. A set of one task has the name "". */
  get(name = ""): Progress<Value> | undefined {
    return this.#states.value.get(name);
  }

  /** Whether any task is running. */
  get busy(): boolean {
    return [...this.#states.value.values()].some(({ status }) => status === "running");
  }

  /** Stops a task. It stays stopped until it changes or is restarted. */
  cancel(name = ""): void {
    const task = this.#tasks.get(name);
    if (task?.state.status !== "running") return;
    this.#settle(task, { status: "cancelled" });
    task.controller.abort();
  }

  /** Starts a task again. */
  restart(name = ""): void {
    const stopped = this.#tasks.get(name);
    for (const [other, task] of this.#tasks) if (task === stopped) this.#tasks.delete(other);
    this.#changes.value++;
  }

  #follow(wanted: ReadonlyMap<string, Wanted<Value>>): void {
    const before = this.#tasks;
    const gone = [...before.keys()].filter((name) => !wanted.has(name));
    const renamed = gone.length === 1 && wanted.size === before.size ? before.get(gone[0]) : undefined;
    const byKey = new Map([...before.values()].map((task) => [task.key, task]));
    const keys = new Set([...wanted.values()].map(({ key }) => key));
    for (const task of byKey.values()) if (!keys.has(task.key)) task.controller.abort();

    this.#tasks = new Map();
    for (const [name, item] of wanted) {
      const last = before.get(name) ?? renamed;
      const staysCancelled =
        last?.state.status === "cancelled" && item.subject !== undefined && item.subject === last.subject;
      const task = byKey.get(item.key) ?? (staysCancelled ? last : this.#start(item, last?.state.value));
      byKey.set(item.key, task);
      this.#tasks.set(name, task);
    }
  }

  #start(wanted: Wanted<Value>, value: Value | undefined): Task<Value> {
    const task: Task<Value> = {
      key: wanted.key,
      subject: wanted.subject,
      controller: new AbortController(),
      state: { status: "running", value },
    };
    wanted.run(task.controller.signal).then(
      (result) => this.#settle(task, { status: "done", value: result }),
      (failure: Problem) => this.#settle(task, { status: "failed", failure }),
    );
    return task;
  }

  #settle(task: Task<Value>, state: Progress<Value>): void {
    if (task.controller.signal.aborted) return;
    task.state = state;
    this.#changes.value++;
  }
}

/** Like `Tracked`, for one task or none. */
export function trackOne<Value>(wanted: () => Wanted<Value> | undefined): Tracked<Value> {
  return new Tracked(() => {
    const item = wanted();
    return item ? [["", item]] : [];
  });
}
