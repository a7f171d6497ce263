// The body of a plain function, such as `(x, { a, tau }) => a * Math.exp(-x / tau)`, is nearly model text already. This
// only rearranges its source: the parser of equations reads the result, and the caller checks it against the function.

const signature = /^[^(]*\(\s*(\{[^{}]*\}|[\w$]+)\s*,\s*(\{[^{}]*\}|[\w$]+)\s*,?\s*\)\s*(?:=>)?(.*)$/su;
const identifier = /(?<![.\p{L}\d_$])([\p{L}_$][\p{L}\d_$]*)(?:\.([\p{L}_][\p{L}\d_]*))?/gu;
const declaration = /(?:\b(?:const|let|var)\s|,)\s*([\p{L}_][\p{L}\d_]*)\s*=(?!=)/gu;
/** What model text reads, but not as JavaScript does: bitwise operators, `++`, `--`, an index and an octal number. */
const otherMeaning = /[~^[]|(?<!&)&(?!&)|(?<!\|)\|(?!\|)|\+\+|--|(?<![\w.]|e[-+])0\d/;

/** What the source of a model function says. */
export interface FunctionSource {
  /** Its body as model text, in which its first argument is x, or has the predictors as members. */
  readonly text: string;
  /** The members that it names of its second argument. */
  readonly coefficients: readonly string[];
  /** Whether it names only its arguments, its own constants and `Math`, with operators that model text shares. */
  readonly isSelfContained: boolean;
}

/** For each local name that a pattern such as `{ a, tau: t }` binds, the member that it stands for. */
function bindings(pattern: string): [local: string, member: string][] {
  const entries = pattern.startsWith("{") ? pattern.slice(1, -1).split(",") : [];
  return entries
    .map((entry) => entry.split(":").map((name) => name.trim()))
    .map(([member, local = member]) => [local, member]);
}

/** Reads the source of a function of two arguments. */
export function readSource(source: string): FunctionSource | undefined {
  const [, first, second, body] = signature.exec(source.replace(/\/\/.*|\/\*[^]*?\*\//g, "")) ?? [];
  if (body === undefined) return undefined;
  const locals = Array.from(body.matchAll(declaration), ([, name]) => [name, name] as const);
  const names = new Map([[first, "x"], ...locals, ...bindings(first), ...bindings(second)]);
  const coefficients: string[] = [];
  let isSelfContained = !otherMeaning.test(body);
  const text = body
    .trim()
    .replace(/^\{(.*)\}$/s, "$1")
    .replace(/\b(?:const|let|var)\s*(\{[^{}]*\})\s*=\s*([\w$]+)/g, (whole, pattern: string, from: string) => {
      if (from !== first && from !== second && from !== "Math") return whole;
      for (const [local, member] of bindings(pattern)) names.set(local, from === "Math" ? `Math.${member}` : member);
      return "";
    })
    .replace(/\bif\s*(\([^;{}]*\))\s*\{?\s*return\b([^;{}]*);\s*\}?\s*(?:else\b)?/g, "$1 ? ($2) :")
    .replace(/:\s*return\b/g, ":")
    .replace(declaration, ";$1 =")
    .replace(/\breturn\b/g, ";")
    .replace(/,\s*\)/g, ")")
    .replace(identifier, (whole, name: string, member?: string) => {
      if (member && name === second) coefficients.push(member);
      if (member && (name === first || name === second)) return member;
      isSelfContained &&= member ? name === "Math" : names.has(name);
      return member ? whole : (names.get(name) ?? name);
    });
  return { text, coefficients, isSelfContained };
}
