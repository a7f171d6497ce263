import { tableFile } from "@curvesmith/export";
import { type FitResult, type GroupResult, groupTable, type Job, joinParts, type ResultColumn } from "@curvesmith/jobs";
import { groupJson, jsonText } from "./json.js";
import type { Terminal } from "./terminal.js";

/** Prints the rows of a table of groups as they finish. */
export interface GroupPrinter {
  /** The `onGroups` of a job. */
  print(this: void, part: FitResult): Promise<void>;
  /** Ends the output, and says whether there was any. */
  finish(): Promise<boolean>;
}

/** A printer for the groups of a job that has one fit. */
export function groupPrinter({ fits, questions }: Job, isJson: boolean, terminal: Terminal): GroupPrinter | undefined {
  if (fits.length !== 1) return undefined;
  // The count of solutions decides the header, so with those the cells wait for the end, though the fits do not.
  const held: ResultColumn[][] | undefined = !isJson && questions.some(({ kind }) => kind === "solve") ? [] : undefined;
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
    for (const part of waiting.splice(0)) {
      if (held) held.push(groupTable(part, sample).read());
      else await terminal.print(pieces(part));
    }
  }
  return {
    async print(part) {
      waiting.push(part);
      if ((sample ??= part.groups!.find(({ fit }) => fit))) await flush();
    },
    async finish() {
      await flush();
      if (isJson && hasStarted) await terminal.print("\n]\n");
      if (!held?.length) return hasStarted;
      await terminal.print(tableFile(joinParts({ kind: "groups", title: "Groups" }, held)));
      return true;
    },
  };
}
