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

/** The passages that hold all of the words, in any case; those that say them most often come first. */
export function search(words: readonly string[], passages: readonly Passage[]): Hit[] {
  const wanted = words.map((word) => word.toLowerCase());
  return passages.flatMap(({ address, text }) => {
    const flat = text.replace(/\s+/g, " ").trim();
    const lower = flat.toLowerCase();
    const count = Math.min(...wanted.map((word) => lower.split(word).length - 1));
    return count === 0 ? [] : [{ address, count, excerpt: excerpt(flat, lower.indexOf(wanted[0])) }];
  }).sort((a, b) => b.count - a.count);
}
