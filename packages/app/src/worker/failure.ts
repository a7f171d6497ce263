import { CurvesmithError } from "@curvesmith/toolbox";
import type { Failure } from "./protocol.js";
import { inPageWords } from "./wording.js";

/** An error in the form that crosses to the page. */
export function failureOf(error: unknown): Failure {
  if (error instanceof CurvesmithError)
    return { code: error.code, message: inPageWords(error.problem), problem: error.problem };
  return {
    code: "failed",
    message: `That failed unexpectedly: ${error instanceof Error ? error.message : String(error)}`,
  };
}
