import { type Problem, wordPhrase } from "@curvesmith/core";
import type { Series } from "@curvesmith/jobs";
import { termsFor } from "../terms.js";
import { Message } from "./controls.js";

/** A problem in the page's terms, with any place in the user's text marked. Its rows are those of `series`. */
export function ProblemText({ problem, series }: { problem: Problem; series?: Series }) {
  return (problem.phrase ?? [problem.message]).map((part, i) =>
    typeof part === "object" && part.kind === "excerpt" ? (
      <code key={i} class="quoted">
        {part.text.slice(0, part.at)}
        <mark>{part.text[part.at] ?? "\u00a0"}</mark>
        {part.text.slice(part.at + 1)}
      </code>
    ) : (
      wordPhrase([part], termsFor(series))
    ),
  );
}

/** A warning or an error, in place. */
export function ProblemMessage({
  kind = "error",
  problem,
  series,
}: {
  kind?: "warning" | "error";
  problem: Problem | undefined;
  series?: Series;
}) {
  return problem ? (
    <Message kind={kind}>
      <ProblemText problem={problem} series={series} />
    </Message>
  ) : null;
}
