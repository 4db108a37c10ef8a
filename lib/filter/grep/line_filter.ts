import { UserError } from "../../base/errors/user_error.ts";
import { isAtLeast, type Level, type LogRecord } from "../../record/record.ts";
import { Choice } from "../../base/errors/choice.ts";
import { matchesAny } from "./pattern.ts";
import { TimeBound } from "./time_bound.ts";

/** The keys that lines can be chosen by. */
export const CHOICE_KEYS = ["stage", "class", "boot", "src", "tag"] as const;

/** What a line must be. All that is given must hold. */
export interface Criteria {
  /** One of them must match. Undefined lets any text pass, and an empty list none. */
  readonly patterns?: readonly RegExp[];
  /** Turns the patterns round, or without any, the choice by keys and times. */
  readonly invert?: boolean;
  readonly excluded: readonly RegExp[];
  readonly level?: Level;
  /** For each key, the values that are wanted, or with `!` unwanted. */
  readonly choices: Readonly<Record<typeof CHOICE_KEYS[number], readonly string[]>>;
  /** Like `pid=1` or `process!=cron`. */
  readonly fields: readonly string[];
  readonly since?: string;
  readonly until?: string;
}

type KeyedChoice = readonly [choice: Choice, value: (record: LogRecord) => string | undefined];

function fieldChoices(conditions: readonly string[]): KeyedChoice[] {
  const items = new Map<string, string[]>();
  for (const condition of conditions) {
    const [, name, not, value] = /^([^=]+?)(!?)=(.*)$/s.exec(condition) ?? [];
    if (name === undefined) {
      throw new UserError(`--field needs a name and a value, not "${condition}"`, "Write it like pid=1 or pid!=1.");
    }
    items.set(name, [...items.get(name) ?? [], not + value]);
  }
  return [...items].map(([name, values]) => {
    // A field may be named as its column is headed: "Event ID" for event_id.
    const plainName = name.toLowerCase().replaceAll(" ", "_");
    return [new Choice(name, values), ({ fields }) => fields?.[name] ?? fields?.[plainName]];
  });
}

/** Decides which lines match. Give it every line in order. */
export class LineFilter {
  readonly #criteria: Criteria;
  readonly #choices: readonly KeyedChoice[];
  readonly #since: TimeBound | undefined;
  readonly #until: TimeBound | undefined;
  #hasSeenLines = false;

  constructor(criteria: Criteria) {
    const { choices, fields, since, until } = criteria;
    const badBoot = choices.boot.find((boot) => !/^!?[1-9]\d*$/.test(boot));
    if (badBoot !== undefined) {
      throw new UserError(`--boot needs a number from 1 up, not "${badBoot}"`, "l2h-profile lists a log's boots.");
    }
    this.#criteria = criteria;
    this.#choices = [
      ...CHOICE_KEYS.filter((key) => choices[key].length > 0)
        .map((key): KeyedChoice => [new Choice(key, choices[key]), (record) => record[key]?.toString()]),
      ...fieldChoices(fields),
    ];
    this.#since = since === undefined ? undefined : new TimeBound(since, "--since");
    this.#until = until === undefined ? undefined : new TimeBound(until, "--until");
  }

  /** Whether it looks at anything but the text. */
  get looksAtKeys(): boolean {
    return this.#choices.length > 0 || (this.#criteria.level ?? this.#since ?? this.#until) !== undefined;
  }

  /** Whether it has been given a line. */
  get hasSeenLines(): boolean {
    return this.#hasSeenLines;
  }

  /** Each file has a clock of its own. */
  beginFile(): void {
    this.#since?.restart();
    this.#until?.restart();
  }

  matches(record: LogRecord): boolean {
    this.#hasSeenLines = true;
    const { patterns, invert = false, excluded } = this.#criteria;
    const isChosen = this.#hasTheKeys(record);
    const isKept = patterns === undefined
      ? isChosen !== invert
      : isChosen && matchesAny(patterns, record.text) !== invert;
    return isKept && !matchesAny(excluded, record.text);
  }

  /** After the last line: throws if a time could never be compared, and warns of misspelt names. */
  finish(warn: (message: string, hint: string) => void): void {
    if (!this.#hasSeenLines) return;
    this.#since?.checkWasUsable();
    this.#until?.checkWasUsable();
    for (const [choice] of this.#choices) choice.warnOfMisspelt(warn);
  }

  /** No test is skipped, because each learns from the lines that it sees. */
  #hasTheKeys(record: LogRecord): boolean {
    const { level } = this.#criteria;
    let holds = level === undefined || isAtLeast(record.level, level);
    for (const [choice, value] of this.#choices) if (!choice.allows(value(record))) holds = false;
    if (this.#since !== undefined && !(this.#since.compare(record) >= 0)) holds = false;
    if (this.#until !== undefined && this.#until.compare(record) > 0) holds = false;
    return holds;
  }
}
