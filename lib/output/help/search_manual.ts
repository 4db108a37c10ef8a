/** Some text that can be searched, with the words that bring it up. */
export interface Passage {
  readonly address: string;
  readonly text: string;
}

/** A passage that holds every word. */
export interface Hit {
  readonly address: string;
  /** The words around the first match. */
  readonly excerpt: string;
}

const AROUND = 70;

function excerpt(text: string, at: number): string {
  const start = at <= AROUND ? 0 : text.lastIndexOf(" ", at - AROUND) + 1;
  const end = text.indexOf(" ", at + AROUND);
  return `${start > 0 ? "… " : ""}${end < 0 ? text.slice(start) : `${text.slice(start, end)} …`}`;
}

/** Finds a word whole or with a plain ending, so that "port" finds "ports" but not "report" or "portable". */
function wordPattern(word: string): RegExp {
  const literal = word.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const before = /^[\p{L}\p{N}]/u.test(word) ? "(?<![\\p{L}\\p{N}])" : "";
  const after = /[\p{L}\p{N}]$/u.test(word) ? "(?:e?s|e?d|ing)?(?!\\p{L})" : "";
  return new RegExp(before + literal + after, "giu");
}

/** The passages that hold all of the words, in any case; those that say them most often come first. */
export function search(words: readonly string[], passages: readonly Passage[]): Hit[] {
  const patterns = words.map(wordPattern);
  return passages.flatMap(({ address, text }) => {
    const flat = text.replace(/\s+/g, " ").trim();
    const count = Math.min(...patterns.map((pattern) => flat.match(pattern)?.length ?? 0));
    return count === 0 ? [] : [{ address, count, excerpt: excerpt(flat, flat.search(patterns[0])) }];
  }).sort((a, b) => b.count - a.count);
}
