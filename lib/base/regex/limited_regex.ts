/**
 * Keeps a regex from a flag or a theme from hanging a command, which would then be deaf to Ctrl-C too. V8 moves a runaway regex to
 * its linear-time engine where it can, so only the others pay for a limit.
 */
import { UserError } from "../errors/user_error.ts";
import { timeLimit } from "./time_limit.ts";
import { compileUserRegex } from "./user_regex.ts";

const MILLISECONDS = 1000;
/** Once may be a process that was suspended. */
const TRIES = 2;

/** Time can grow exponentially only where a group is repeated. */
const REPEATED_GROUP = /\)[*+{]/;
/** Look-around, back-references and counted repeats, which the linear-time engine lacks. */
const NEEDS_BACKTRACKING = /\(\?<?[=!]|\(\?[ims-]+:|\\[1-9k]|\{\d/;

class LimitedRegex extends RegExp {
  readonly #what: string;
  readonly #limit = timeLimit(process.getBuiltinModule("node:vm"));

  constructor(regex: RegExp, what: string) {
    super(regex);
    this.#what = what;
  }

  /** `test` and `search` come here too. */
  override exec(text: string): RegExpExecArray | null {
    let match: RegExpExecArray | null = null;
    for (let tries = 0; tries < TRIES; tries++) {
      if (this.#limit(() => match = super.exec(text), MILLISECONDS)) return match;
    }
    throw new UserError(
      `${this.#what} takes too long on a line: ${this.source}`,
      "Write it without a repeat inside a repeat, such as (\\w+)+.",
    );
  }
}

/** The same regex, but one that throws rather than backtrack without end. `what` names it in that error. */
export function limitRegex(regex: RegExp, what: string): RegExp {
  const isLinear = !/[iuv]/.test(regex.flags) && !NEEDS_BACKTRACKING.test(regex.source);
  return isLinear || !REPEATED_GROUP.test(regex.source) ? regex : new LimitedRegex(regex, what);
}

/** Compiles the regex that a flag such as `--until` gives. */
export function compileFlagRegex(pattern: string, flag: string): RegExp {
  return limitRegex(compileUserRegex(pattern, flag), flag);
}
