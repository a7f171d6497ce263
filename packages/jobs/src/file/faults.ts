import { CurvesmithError, quoted } from "@curvesmith/core";

/** A value from a file, short enough for a message. */
export function shown(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  return typeof value === "string" ? quoted(value) : String(value);
}

/** The error for a fault at a place such as `fits[2].data`. */
export function badProject(place: string, fault: string): CurvesmithError {
  return new CurvesmithError("bad-file", `In the project, ${place} ${fault}`);
}
