import { cellText } from "@curvesmith/io";
import { once } from "../attempt.js";
import type { JobFit } from "../job.js";
import { type Answer, ask, type Question } from "../questions/index.js";
import { type Subject, subjectOf } from "../questions/question.js";
import { peakNames } from "../tables/peak-numbers.js";
import type { Tools } from "../tools.js";
import type { Fitted, FittedGroup } from "./fits.js";
import type { FitResult, GroupResult } from "./results.js";

/** Responses have their coefficients in common, so a question about those is put once, to their joint fit. */
const isOfCoefficients = ({ kind }: Question) => kind === "derived" || kind === "intervals";

function answersOf({ fit, series }: Fitted, questions: readonly Question[], more?: () => Partial<Subject>): Answer[] {
  if (!fit || !questions.length) return [];
  const subject = { ...subjectOf(fit, series!), ...more?.() };
  return questions.map((question) => ask(question, subject));
}

/** Puts the questions to a fit, or to each of its groups and responses. */
export function withAnswers(
  tools: Tools,
  wanted: JobFit,
  fitted: Fitted,
  questions: readonly Question[],
): Omit<FitResult, "name" | "data"> {
  const { groups, global, responses, by = [] } = fitted;
  const [ofJoint, ofEach] = [questions.filter(isOfCoefficients), questions.filter((one) => !isOfCoefficients(one))];
  const answersOfJoint = (own: NonNullable<typeof responses>) =>
    ofJoint.map((one) => ask(one, { fit: own.joint, global }));
  const ofResponse = (part: Omit<FittedGroup, "parts">): GroupResult => ({
    ...part,
    answers: answersOf(part, ofEach),
  });
  if (responses) return { ...fitted, groups: groups!.map(ofResponse), answers: answersOfJoint(responses) };

  const names = once(() => {
    if (!wanted.peaks) return undefined;
    const { coefficients } = tools.fittype(`${wanted.peaks.shape ?? "gauss"}1`, {});
    return peakNames(
      (groups ?? [fitted]).map(({ fit }) => fit),
      coefficients,
    );
  });
  function ofGroup(group: FittedGroup, k: number): GroupResult {
    if (group.responses)
      return { ...group, parts: group.parts!.map(ofResponse), answers: answersOfJoint(group.responses) };
    const among = () => ({
      labels: new Map(by.map((column) => [column.name, cellText(column, group.rows[0])])),
      global,
      names: names()?.[k],
    });
    return { ...(group as Omit<FittedGroup, "parts">), answers: answersOf(group, questions, among) };
  }
  return {
    ...fitted,
    groups: groups?.map(ofGroup),
    answers: answersOf(fitted, questions, () => ({ names: names()?.[0] })),
  };
}
