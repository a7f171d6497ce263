/** Edits (insert, delete, replace, swap neighbours) that turn one word into the other. */
function editDistance(from: string, to: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    [beforeLast, last] = [last, row];
  }
  return last[to.length];
}

/** ` Did you mean "exp2"?` for the known name nearest to a wrong one, or "" when none is near. */
export function didYouMean(wrong: string, known: Iterable<string>): string {
  const typed = wrong.slice(0, 64).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 2)) + 1;
  for (const name of known) {
    const lower = name.slice(0, 64).toLowerCase();
    const sharesStem = Math.min(typed.length, lower.length) > 2 && (typed.startsWith(lower) || lower.startsWith(typed));
    // Of two names that are as many edits away, the one with the same stem is the nearer.
    const edits = editDistance(typed, lower);
    const distance = sharesStem && edits ? Math.min(edits - 0.25, 1.5) : edits;
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}
