import {
  badOption,
  checkOptions,
  CurvesmithError,
  describeValue,
  isList,
  mention,
  phrase,
  type PredintOptions,
  readNumbers,
  rule,
  type Rule,
} from "@curvesmith/core";

/** The checked options of `predint` or `solve`. */
export interface BandRequest extends Required<Pick<PredintOptions, "level" | "interval" | "simultaneous">> {
  /** The new rows' own, one for all or one for each. At most one of the two is given. */
  readonly weight: Float64Array | undefined;
  readonly sigma: Float64Array | undefined;
  /** How many measurements a new observation is the mean of. */
  readonly replicates: number;
}

const positive = /* @__PURE__ */ rule.numberThat((value) => value > 0 && value < Infinity, "a finite number above 0");
const positiveOrList: Rule = (value) => (isList(value) ? undefined : positive(value));
const interval = /* @__PURE__ */ rule.oneOf("observation", "functional");
const level = rule.level;
const rules = {
  predint: { level, interval, simultaneous: rule.trueOrFalse, weight: positiveOrList, sigma: positiveOrList },
  solve: {
    level,
    interval,
    weight: positive,
    sigma: positive,
    replicates: positive,
    domain: /* @__PURE__ */ rule.that(
      (ends) => Array.isArray(ends) && ends.length === 2 && ends[0] < ends[1] && Number.isFinite(ends[1] - ends[0]),
      "[min, max], both finite, with min below max",
    ),
  },
};

function readSpread(source: PredintOptions["sigma"], name: string, points: number): Float64Array | undefined {
  if (source == null) return undefined;
  if (typeof source === "number") return Float64Array.of(source);
  const { values } = readNumbers(source, name, false);
  if (values.length !== points) {
    throw new CurvesmithError(
      "length-mismatch",
      phrase`${mention.option(name)} has ${values.length} values and x has ${points}. Give one number, or one for each x.`,
    );
  }
  const bad = values.findIndex((value) => value <= 0);
  if (bad >= 0)
    throw badOption(phrase`${mention.cell(name, bad)} is ${describeValue(values[bad])}, and must be above 0.`);
  return values;
}

/** Checks the options of a band at this many points, and fills in the defaults. */
export function readBand(
  owner: keyof typeof rules,
  options: (PredintOptions & { replicates?: number }) | undefined,
  points = 1,
): BandRequest {
  checkOptions(owner, options, rules[owner]);
  const weight = readSpread(options?.weight, "weight", points);
  const sigma = readSpread(options?.sigma, "sigma", points);
  if (weight && sigma)
    throw badOption(
      phrase`Give the ${mention.option("weight")} of the new observation or its ${mention.option("sigma")}, not both.`,
    );
  if ((weight || sigma) && options?.interval === "functional") {
    throw badOption(
      phrase`${mention.option(weight ? "weight" : "sigma")} belongs to a new observation, and functional bounds are for the curve. Leave one out.`,
    );
  }
  return {
    level: options?.level ?? 0.95,
    interval:
      options?.interval ??
      (owner === "predint" || weight || sigma || options?.replicates ? "observation" : "functional"),
    simultaneous: options?.simultaneous ?? false,
    weight,
    sigma,
    replicates: options?.replicates ?? 1,
  };
}
