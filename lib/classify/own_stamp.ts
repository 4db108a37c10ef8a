import { type LineHead, readStamp } from "./stamps/find_stamp.ts";
import { readStampAs } from "./stamps/stamp.ts";
import { timeFormat } from "./stamps/time_format.ts";
import type { RuleSet } from "./rules/rule_set.ts";
import { Matcher, type Watch } from "./matcher.ts";

/** After this many lines without one, a stream that may never end is told that its stamp was not found. */
const PATIENCE = 1000;

/** The stamp that `--time-format` or a rule file describes. It goes before those that are built in. */
export class OwnStamp {
  readonly #format: ReturnType<typeof timeFormat> | undefined;
  readonly #finder: Matcher | undefined;
  readonly #warn: ((message: string) => void) | undefined;
  /** Lines so far, or -1 once there is nothing to warn of. */
  #misses = 0;

  constructor(pattern: string | undefined, set: RuleSet | undefined, watch: Watch, warn?: (message: string) => void) {
    const format = pattern ?? set?.stamp?.format;
    this.#format = format === undefined ? undefined : timeFormat(format);
    this.#finder = set?.stamp?.regex && new Matcher([set.stamp.regex], `${set.name}: stamp`, watch);
    this.#warn = warn;
  }

  /** Reads it into the head, and says whether the line has it. */
  readonly read = (text: string, { stamp }: LineHead): boolean => {
    const match = this.#finder?.exec(text);
    const part = match ? match.groups?.stamp ?? match[0] : text;
    const isFound = match !== null && (this.#format ? readStampAs(this.#format, part, stamp) : readStamp(part, stamp));
    if (isFound && match) {
      const start = text.indexOf(part, match.index);
      stamp.start += start;
      stamp.end += start;
      if (text[stamp.end] === " ") stamp.end++;
    }
    if (isFound) this.#misses = -1;
    else if (this.#misses >= 0 && ++this.#misses === PATIENCE) this.end(`none of the first ${PATIENCE} lines`);
    return isFound;
  };

  /** Says so if a time format matched no line. */
  end(which = "no line"): void {
    if (this.#misses > 0 && this.#format) this.#warn?.(`the time format "${this.#format.name}" matches ${which}`);
    this.#misses = -1;
  }
}
