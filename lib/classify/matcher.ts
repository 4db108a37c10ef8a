import type { Pattern } from "./rules/rule_set.ts";

/** Knows which of a user's regexes is running, so that one which does not end can be found and switched off. */
export interface Watch {
  running: Matcher | undefined;
}

/** As bits. */
export const ALL_PATTERNS = -1;

/** Any of a rule's regexes. They are compiled at first use, since most logs need few of them. */
export class Matcher {
  /** Names the rule in a message. */
  readonly owner: string;
  /** How often it was caught running when time was up. */
  strikes = 0;
  readonly #patterns: readonly Pattern[];
  readonly #watch: Watch | undefined;
  #regexes: readonly RegExp[] | undefined;
  #everywhere: readonly RegExp[] | undefined;

  constructor(patterns: readonly Pattern[], owner: string, watch: Watch | undefined) {
    this.#patterns = patterns;
    this.owner = owner;
    this.#watch = watch;
  }

  /** The first match of the first regex that has one. Only those with their bit in `chosen` are tried. */
  exec(text: string, chosen: number = ALL_PATTERNS): RegExpExecArray | null {
    const regexes = this.#regexes ??= this.#compile("");
    if (this.#watch !== undefined) this.#watch.running = this;
    let match = null;
    for (let at = 0; match === null && at < regexes.length; at++) if (chosen >> at & 1) match = regexes[at].exec(text);
    if (this.#watch !== undefined) this.#watch.running = undefined;
    return match;
  }

  /** The same without the match, which takes long to make. */
  test(text: string, chosen: number = ALL_PATTERNS): boolean {
    const regexes = this.#regexes ??= this.#compile("");
    if (this.#watch !== undefined) this.#watch.running = this;
    let at = 0;
    while (at < regexes.length && !(chosen >> at & 1 && regexes[at].test(text))) at++;
    if (this.#watch !== undefined) this.#watch.running = undefined;
    return at < regexes.length;
  }

  /** `text` with a character that is no word and no space in place of each match. */
  blank(text: string): string {
    if (this.#watch !== undefined) this.#watch.running = this;
    for (const regex of this.#everywhere ??= this.#compile("g")) {
      // Few match, and `replace` alone would compile each to machine code for the first line.
      regex.lastIndex = 0;
      if (regex.test(text)) text = text.replace(regex, "~");
    }
    if (this.#watch !== undefined) this.#watch.running = undefined;
    return text;
  }

  /** From now on it matches nothing. */
  switchOff(): void {
    this.#regexes = this.#everywhere = [];
  }

  #compile(moreFlags: string): RegExp[] {
    return this.#patterns.map(({ source, flags }) => new RegExp(source, flags + moreFlags));
  }
}
