import { tableFile } from "@curvesmith/export";
import { type FitResult, type GroupResult, groupTable, type Job } from "@curvesmith/jobs";
import { groupJson, jsonText } from "./json.js";
import type { Terminal } from "./terminal.js";

/** Prints the rows of a table of groups as they finish. */
export interface GroupPrinter {
  /** The `onGroups` of a job. */
  print(this: void, part: FitResult): Promise<void>;
  /** Ends the output, and says whether there was any. */
  finish(): Promise<boolean>;
}

/** A printer for the groups of a job, unless its header depends on them all, as the count of solutions does. */
export function groupPrinter({ fits, questions }: Job, isJson: boolean, terminal: Terminal): GroupPrinter | undefined {
  if (fits.length !== 1 || (!isJson && questions.some(({ kind }) => kind === "solve"))) return undefined;
  // The columns are those of the first fit, so groups that failed before it wait.
  let sample: GroupResult | undefined;
  const waiting: FitResult[] = [];
  let hasStarted = false;

  function* pieces(part: FitResult): Generator<string> {
    if (isJson) {
      const list = [...jsonText(part.groups!.map((group) => groupJson(group, terminal.terms)))].join("");
      yield `${hasStarted ? "," : "["}${list.slice(1, -"\n]\n".length)}`;
    } else yield* [...tableFile(groupTable(part, sample))].slice(hasStarted ? 1 : 0);
    hasStarted = true;
  }
  async function flush(): Promise<void> {
    for (const part of waiting.splice(0)) await terminal.print(pieces(part));
  }
  return {
    async print(part) {
      waiting.push(part);
      if ((sample ??= part.groups!.find(({ fit }) => fit))) await flush();
    },
    async finish() {
      await flush();
      if (isJson && hasStarted) await terminal.print("\n]\n");
      return hasStarted;
    },
  };
}
