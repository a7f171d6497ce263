import {
  CurvesmithError,
  type FitSettings,
  type FitSummary,
  type GoodnessOfFit,
  type ModelSpec,
  type Predictor,
  type Range,
} from "@curvesmith/core";
import { checkTimeUnit, isRecord } from "@curvesmith/core/internal";
import type { Context } from "../result/record.js";
import { damaged, Field } from "./field.js";

/** Runs a check that was written for callers, and blames the file for what it finds. */
export function fromFile<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof CurvesmithError) || error.code === "bad-file" || error.code === "unknown-model") throw error;
    throw damaged(error.message.replace(/\.$/, ""));
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new CurvesmithError(
      "bad-file",
      "This is not a saved fit: it is not JSON, or it was cut short. Save it again.",
    );
  }
}

function adviceFor(format: unknown): string {
  if (format === "curvesmith-project") return 'It is a project: open it with loadProject or "curvesmith run".';
  if (format === "curvesmith-global-fit") return 'It is a global fit: each entry of its "fits" is a saved fit.';
  return "Give what a fit's toJSON() or --save wrote.";
}

/** The top of a saved fit, given as JSON text or as what that parses to, once its format and version are known. */
export function openSaved(saved: unknown): Field {
  const value = typeof saved === "string" ? parse(saved) : saved;
  if (!isRecord(value) || value.format !== "curvesmith-fit") {
    throw new CurvesmithError("bad-file", `This is not a saved fit. ${adviceFor(isRecord(value) && value.format)}`);
  }
  const file = new Field(value);
  const version = file.at("version").numberThat((v) => Number.isInteger(v) && v > 0, "a whole number from 1");
  if (version <= 2) return file;
  throw new CurvesmithError(
    "bad-file",
    `This fit was saved in version ${version} of the format, by a newer Curvesmith. This one reads up to version 2: update it.`,
  );
}

/** The spec of the model. Whoever builds the model checks the inside of an equation's. */
export function readSpec(field: Field, depth = 0): ModelSpec {
  if (typeof field.value === "string") return field.value;
  const sum = field.optional("sum");
  if (sum && depth < 20) return { sum: sum.list().map((term) => readSpec(term, depth + 1)) };
  if (field.optional("equation") ?? field.optional("terms")) return field.value as ModelSpec;
  return field.refuse("a name, an equation, terms or a sum");
}

/** Two finite numbers in order. */
export function readRange(field: Field): Range {
  const [min, max] = field.list(2).map((limit) => limit.finite());
  return min <= max ? [min, max] : field.refuse("in ascending order");
}

function readPredictor(field: Field): Predictor {
  const normalization = field.optional("normalization");
  const time = field.optional("time");
  return {
    name: field.at("name").text(),
    variable: field.at("variable").text(),
    range: readRange(field.at("range")),
    ...(normalization && {
      normalization: {
        mean: normalization.at("mean").finite(),
        std: normalization.at("std").numberThat((std) => std > 0 && std < Infinity, "above 0"),
      },
    }),
    ...(time && {
      time: {
        origin: time.at("origin").numberThat((origin) => !Number.isNaN(new Date(origin).getTime()), "a date"),
        unit: fromFile(() => checkTimeUnit(time.at("unit").text())),
      },
    }),
  };
}

/** Options as they were given: their infinities are numbers again. None is nested deeper than a rule's limits. */
function readSetting(field: Field, depth: number): unknown {
  const { value } = field;
  if (value === "Infinity" || value === "-Infinity") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (depth > 2) field.refuse("a number");
  if (Array.isArray(value)) return field.list().map((item) => readSetting(item, depth + 1));
  return Object.fromEntries(Object.keys(value).map((key) => [key, readSetting(field.at(key), depth + 1)]));
}

/** What every saved fit says about how it was asked for, and how well it fitted. */
export type SavedContext = Context & { readonly gof: GoodnessOfFit };

/** Reads that part of a saved fit. */
export function readContext(file: Field): SavedContext {
  const predictors = file.at("predictors").list().map(readPredictor);
  if (!predictors.length) file.at("predictors").refuse("a list of one or more");
  const goodness = (name: keyof GoodnessOfFit) => file.at("gof").at(name).number();
  file.at("options").record();
  return {
    predictors,
    options: readSetting(file.at("options"), 0) as FitSettings,
    weighting: file.at("weighting").word("none", "weights", "sigma"),
    warnings: file
      .at("warnings")
      .list()
      .map((warning) => ({ code: warning.at("code").text(), message: warning.at("message").text() })),
    sample: undefined,
    gof: {
      sse: goodness("sse"),
      rsquare: goodness("rsquare"),
      dfe: goodness("dfe"),
      adjrsquare: goodness("adjrsquare"),
      rmse: goodness("rmse"),
    },
  };
}

/** How the saved fit went. */
export function readSummary(output: Field): FitSummary {
  return {
    numobs: output.at("numobs").count(),
    numparam: output.at("numparam").finite(),
    exitflag: output.at("exitflag").finite(),
    iterations: output.at("iterations").count(),
    funcCount: output.at("funcCount").count(),
    algorithm: output.at("algorithm").text(),
    message: output.at("message").text(),
    robustScale: output.optional("robustScale")?.number(),
    smoothingParam: output.optional("smoothingParam")?.finite(),
    lambda: output.optional("lambda")?.number(),
  };
}
