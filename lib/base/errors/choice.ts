import { closest } from "./suggest.ts";

/** How many of a log's values are remembered for a suggestion. */
const MOST_SEEN = 50;

/** The values of one key that are wanted: those listed, or with `!` all but those. */
export class Choice {
  readonly #what: string;
  readonly #wanted: readonly string[];
  readonly #unwanted: readonly string[];
  readonly #seen = new Set<string>();

  /** `what` names the key in a warning, like "stage". */
  constructor(what: string, items: readonly string[]) {
    this.#what = what;
    this.#wanted = items.filter((item) => !item.startsWith("!"));
    this.#unwanted = items.filter((item) => item.startsWith("!")).map((item) => item.slice(1));
  }

  allows(value: string | undefined): boolean {
    if (value === undefined) return this.#wanted.length === 0;
    const [isWanted, isUnwanted] = [this.#wanted.includes(value), this.#unwanted.includes(value)];
    if (isWanted || isUnwanted || this.#seen.size < MOST_SEEN) this.#seen.add(value);
    return !isUnwanted && (isWanted || this.#wanted.length === 0);
  }

  /** Tells of each listed name that no line had, if it looks like a misspelling of one that some line had. */
  warnOfMisspelt(warn: (message: string, hint: string) => void): void {
    for (const name of [...this.#wanted, ...this.#unwanted]) {
      const likely = this.#seen.has(name) || /^\d+$/.test(name) ? undefined : closest(name, this.#seen);
      if (likely !== undefined) warn(`no line has the ${this.#what} "${name}"`, `Did you mean ${likely}?`);
    }
  }
}
