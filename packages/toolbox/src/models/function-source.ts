// The body of a plain function, such as `(x, { a, tau }) => a * Math.exp(-x / tau)`, is nearly model text already. This
// only rearranges its source: the parser of equations reads the result, and the caller checks it against the function.

const signature = /^[^(]*\(\s*(\{[^{}]*\}|[\w$]+)\s*,\s*(\{[^{}]*\}|[\w$]+)\s*,?\s*\)\s*(?:=>)?(.*)$/su;
const identifier = /(?<![.\p{L}\d_$])([\p{L}_$][\p{L}\d_$]*)(?:\.([\p{L}_][\p{L}\d_]*))?/gu;

/** For each local name that a pattern such as `{ a, tau: t }` binds, the member that it stands for. */
function bindings(pattern: string): [local: string, member: string][] {
  const entries = pattern.startsWith("{") ? pattern.slice(1, -1).split(",") : [];
  return entries
    .map((entry) => entry.split(":").map((name) => name.trim()))
    .map(([member, local = member]) => [local, member]);
}

/** A function's source as model text, in which its first argument is x, or has the predictors as members. */
export function textOfSource(source: string): string | undefined {
  const [, first, second, body] = signature.exec(source.replace(/\/\/.*|\/\*[^]*?\*\//g, "")) ?? [];
  if (body === undefined) return undefined;
  const names = new Map([[first, "x"], ...bindings(first), ...bindings(second)]);
  return body
    .trim()
    .replace(/^\{(.*)\}$/s, "$1")
    .replace(/\b(?:const|let|var)\s*(\{[^{}]*\})\s*=\s*([\w$]+)/g, (whole, pattern: string, from: string) => {
      if (from !== first && from !== second && from !== "Math") return whole;
      for (const [local, member] of bindings(pattern)) names.set(local, from === "Math" ? `Math.${member}` : member);
      return "";
    })
    .replace(/\bif\s*(\([^;{}]*\))\s*\{?\s*return\b([^;{}]*);\s*\}?\s*(?:else\b)?/g, "$1 ? ($2) :")
    .replace(/:\s*return\b/g, ":")
    .replace(/\b(?:const|let|var|return)\b/g, ";")
    .replace(/,\s*\)/g, ")")
    .replace(identifier, (whole, name: string, member?: string) =>
      member ? (name === first || name === second ? member : whole) : (names.get(name) ?? name),
    );
}
