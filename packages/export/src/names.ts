/**
 * Hands out distinct identifiers of ASCII letters, digits and underscores, as like the wanted names as it can. `avoid`
 * matches further names that one identifier may not have.
 */
export function createNamer(isReserved: (name: string) => boolean): (wanted: string, avoid?: RegExp) => string {
  const taken = new Set<string>();
  return (wanted, avoid) => {
    const letters = wanted
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[α-ωΑ-Ω]/g, (letter) => greekName(letter) ?? "_")
      .replace(/[\W_]+/g, "_")
      .replace(/^_|_$/g, "")
      .slice(0, 40);
    const stem = /^[A-Za-z]/.test(letters) ? letters : `v${letters}`;
    let name = isReserved(stem) || avoid?.test(stem) ? `${stem}_` : stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem}_${copy}`;
    taken.add(name);
    return name;
  };
}

/** The Greek alphabet in the order of Unicode, which has two sigmas. */
export const greekLetters =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

/** "tau" for τ, and "Omega" for Ω. */
export function greekName(letter: string): string | undefined {
  const lower = letter.toLowerCase();
  const name: string | undefined = greekLetters.split(" ")[lower.charCodeAt(0) - "α".charCodeAt(0)];
  return name && lower !== letter ? name[0].toUpperCase() + name.slice(1) : name;
}

/** Users' text for a line comment: nothing is left that could end it, continue it, close a tag or set an encoding. */
export function commentText(text: string): string {
  const plain = text.replace(/[^\p{L}\p{N}_+\-*/^(),.]+/gu, " ").trim();
  return plain.length > 90 ? `${plain.slice(0, 87)}...` : plain;
}
