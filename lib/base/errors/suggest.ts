/** Edits between two words, where swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows: number[][] = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}

/** The known word that a misspelt or shortened one most likely stands for. */
export function closest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const edits = typed.length >= 3 && lower.startsWith(typed) ? 1.5 : distance(typed, lower);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** A hint for an unknown word: the likely one, or else all of them. */
export function suggest(word: string, known: readonly string[]): string {
  const match = closest(word, known);
  return match === undefined ? `Choose from: ${known.join(", ")}.` : `Did you mean ${match}?`;
}
