/** A unit as a multiple of a base unit. */
interface Measure {
  readonly base: string;
  readonly size: number;
}

const prefixes = new Map(
  Object.entries({ f: -15, p: -12, n: -9, u: -6, μ: -6, m: -3, c: -2, d: -1, h: 2, k: 3, M: 6, G: 9, T: 12 }),
);
const spelledPrefixes = { nano: "n", micro: "u", milli: "m", centi: "c", kilo: "k" };
const prefixable = /^(?:m|g|s|A|K|mol|Hz|N|Pa|J|W|V|F|Ω|S|T|L|M|eV|bar|rad|Da|Bq|Gy|Sv)$/;
const spellings: readonly (readonly [RegExp, string])[] = [
  [/sec(?:ond)?s?$/i, "s"],
  [/met(?:er|re)s?$/i, "m"],
  [/grams?$/i, "g"],
  [/volts?$/i, "V"],
  [/ohms?$/i, "Ω"],
  [/lit(?:er|re)s?$|(?<=^.?)l$/, "L"],
];
/** In seconds. The year is the Julian one, as in a fit on dates. */
const longTimes: readonly (readonly [RegExp, number])[] = [
  [/^min(?:ute)?s?$/i, 60],
  [/^(?:h|[Hh]rs?|[Hh]ours?)$/, 3600],
  [/^(?:d|[Dd]ays?)$/, 86_400],
  [/^weeks?$/i, 604_800],
  [/^(?:yr|year)s?$/i, 31_557_600],
];

/** Any unit that is not known here is a base of its own. */
function measureOf(written: string): Measure {
  const unit = written.normalize("NFKC").trim();
  if (unit.includes("/")) {
    return unit
      .split("/")
      .map(measureOf)
      .reduce((over, under) => ({ base: `${over.base}/${under.base}`, size: over.size / under.size }));
  }
  const time = longTimes.find(([pattern]) => pattern.test(unit));
  if (time) return { base: "s", size: time[1] };
  let symbol = spellings.reduce((text, [pattern, short]) => text.replace(pattern, short), unit);
  for (const [word, letter] of Object.entries(spelledPrefixes)) symbol = symbol.replace(word, letter);
  const exponent = prefixable.test(symbol.slice(1)) ? prefixes.get(symbol[0]) : undefined;
  return exponent === undefined ? { base: symbol, size: 1 } : { base: symbol.slice(1), size: 10 ** exponent };
}

/** Values in another unit, or `undefined` unless the two differ only by metric prefixes or as units of time. */
export function convertUnit(values: Float64Array, from: string, to: string): Float64Array | undefined {
  const [source, target] = [from, to].map(measureOf);
  if (source.base !== target.base) return undefined;
  // The factor above 1 is a whole number, so with it 9 ms is 0.009 s, and not 0.009000000000000001.
  const factor = Number(Math.max(source.size / target.size, target.size / source.size).toPrecision(14));
  if (factor === 1) return values;
  return values.map((value) => (source.size > target.size ? value * factor : value / factor));
}
