import type { NewObservation, Question } from "@curvesmith/jobs";
import { refuseFlags } from "../errors.js";
import type { QuestionFlags } from "../flags/fit.js";

/** What the flags ask of each fit. */
export function questionsOf(flags: QuestionFlags, observation?: NewObservation): Question[] {
  const { level, intervalMethod: method, seed, samples, derive, solve, interval } = flags;
  if (!solve) refuseFlags(flags, ["solveDomain"], "needs --solve");
  const questions: (Question | false | undefined)[] = [
    (method ?? level) !== undefined && { kind: "intervals", method, seed, samples },
    derive && { kind: "derived", expressions: derive },
    solve && { kind: "solve", y: solve, band: interval, domain: flags.solveDomain, ...observation },
  ];
  return questions.flatMap((question) => question || []);
}
