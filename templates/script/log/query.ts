import { stampSpan } from "../../../lib/classify/stamps/find_stamp.ts";
import { compileUserRegex, escapeRegex } from "../../../lib/base/regex/user_regex.ts";

/** `text.slice(start, end)`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** With any of these, a regex could match across a line end, or tell a line among others from a line alone. */
const SEES_LINE_ENDS = /\[\^|\\[sWDnxucpP0-9]|\(\?|\^|\\[bt]-/;

/** Time can explode only with a repeat, or with very many choices. */
const MAY_RUN_AWAY = /[*+{]|(?:[?|][^?|]*){12}/;

/** What is searched for. Case counts only if it has a capital. */
export class Query {
  readonly text: string;
  readonly isRegex: boolean;
  /** Whether it could backtrack without end, and so must run where it can be stopped. */
  readonly mayRunAway: boolean;
  readonly #pattern: RegExp;
  /** Searching a whole chunk at once is several times as fast, where it finds the same. */
  readonly #acrossLines: RegExp | undefined;
  readonly #isAnchored: boolean;

  /** Throws a `UserError` for a broken regex. */
  constructor(text: string, isRegex: boolean) {
    const hasCapital = /\p{Lu}/u.test(isRegex ? text.replace(/\\.|\(\?P/g, "") : text);
    const flags = hasCapital ? "g" : "gi";
    this.#pattern = isRegex ? compileUserRegex(text, "This", flags) : new RegExp(escapeRegex(text), flags);
    const { source, dotAll } = this.#pattern;
    [this.text, this.isRegex] = [text, isRegex];
    this.mayRunAway = isRegex && MAY_RUN_AWAY.test(source.replace(/\\./g, ""));
    this.#isAnchored = isRegex && source.startsWith("^");
    const isLineBound = !isRegex || !dotAll && !SEES_LINE_ENDS.test(source);
    if (isLineBound) this.#acrossLines = new RegExp(source, `${this.#pattern.flags.replace("m", "")}m`);
  }

  /** Calls `found` with the place of each line of `text` that matches. Every line has its line end. */
  scan(text: string, found: (line: number) => void): void {
    const pattern = this.#acrossLines;
    for (let line = 0, start = 0; start < text.length; line++) {
      let end = text.indexOf("\n", start);
      if (pattern === undefined) {
        if (this.#test(text.slice(start, end))) found(line);
      } else {
        pattern.lastIndex = start;
        if (!pattern.test(text)) return;
        for (; end >= 0 && end < pattern.lastIndex; line++) end = text.indexOf("\n", end + 1);
        if (end < 0) return;
        found(line);
      }
      start = end + 1;
    }
  }

  /** What matches in one line. */
  stretches(text: string): Stretch[] {
    const from = (offset: number): Stretch[] => {
      this.#pattern.lastIndex = 0;
      return [...text.slice(offset).matchAll(this.#pattern)].filter(([match]) => match !== "")
        .map((match) => ({ start: offset + match.index, end: offset + match.index + match[0].length }));
    };
    const whole = from(0);
    return whole.length === 0 && this.#isAnchored ? from(afterStamp(text)) : whole;
  }

  #test(line: string): boolean {
    return line.search(this.#pattern) >= 0 ||
      this.#isAnchored && line.slice(afterStamp(line)).search(this.#pattern) >= 0;
  }
}

/** A stamp is mostly not shown, so `^` also matches behind one. */
function afterStamp(line: string): number {
  const stamp = stampSpan(line);
  return stamp?.start === 0 ? stamp.end : 0;
}
