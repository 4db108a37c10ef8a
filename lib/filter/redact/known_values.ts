/** The values that were found so far: where they come again, and what stands in for each. */
import classifierRules from "../../../build/default-rules.txt" with { type: "text" };
import { GIVEN, type Policy } from "./policy.ts";
import { type Occurrence, SHORTEST, SpellingIndex } from "./spelling_index.ts";
import { macDigits, macSpellings, textSpellings } from "./spellings.ts";
import type { Finding } from "./value_finder.ts";

/** One secret or identity, in all its spellings. */
export interface Value {
  readonly kind: string;
  /** It is replaced where no rule finds it, too. */
  readonly spreads: boolean;
  /** Given when it is first replaced. */
  standIn?: string;
}

/** A value's place in a text. */
export type Span = Occurrence<Value>;

const MAC = "mac";
const STAND_INS = /<([a-z-]+)-(\d{1,9})>/gi;
/** Short numbers come everywhere: as ids, sizes and addresses. */
const SMALL_NUMBER = /^(?:0*\d{1,5}|0x[0-9a-f]{1,8}|[\d.:]{1,6}\D)$/i;
/** An IP address, which a longer one may begin with. */
const ADDRESS = /^[\d.]+\.\d+$|::/;
const PLAIN_WORDS = /^[a-z][a-z -]*$/i;
const ALPHANUMERIC = /[\p{L}\d]/u;

/** Whether the text cannot be part of a word or a number by chance. */
function isUnmistakable(text: string): boolean {
  return text.length >= 8 && (/\d/.test(text) && /[a-z]/i.test(text) || text.length >= 12) && !ADDRESS.test(text);
}

/** Whether the span is no part of a longer word or number, such as a stamp or a version. */
function standsAlone(line: string, { start, end }: Span): boolean {
  const joins = (at: number): boolean => ALPHANUMERIC.test(line[at - 1] ?? "") && ALPHANUMERIC.test(line[at] ?? "");
  const joinsNumber = (at: number): boolean => /^\d\.\d$/.test(line.slice(Math.max(0, at), at + 3));
  return !joins(start) && !joins(end) && !joinsNumber(start - 2) && !joinsNumber(end - 1);
}

/** A copy, since a slice would keep all lines of its read in memory. */
function detached(text: string): string {
  return JSON.parse(JSON.stringify(text));
}

export class KnownValues {
  /** How many values of each kind were replaced. */
  readonly counts = new Map<string, number>();
  readonly #policy: Policy;
  /** By kind and text. */
  readonly #values = new Map<string, Value>();
  readonly #wholes = new WeakMap<object, Value>();
  readonly #index = new SpellingIndex<Value>();
  readonly #lastNumbers = new Map<string, number>();
  #commonWords: ReadonlySet<string> | undefined;

  constructor(policy: Policy) {
    this.#policy = policy;
    for (const text of policy.also) this.learn({ kind: GIVEN, start: 0, text });
  }

  /** The value of a finding, if it is known. */
  get({ kind, text }: Finding): Value | undefined {
    return this.#values.get(`${kind} ${this.#usualSpelling(kind, text)}`);
  }

  /** The value of a finding, which is known from now on. */
  learn(finding: Finding): Value {
    const known = this.get(finding);
    if (known !== undefined) return known;
    const { kind, whole } = finding;
    const text = detached(this.#usualSpelling(kind, finding.text));
    const spreads = kind === GIVEN || this.#isDistinctive(text);
    const value = (whole && this.#wholes.get(whole)) ?? { kind, spreads };
    if (whole !== undefined) this.#wholes.set(whole, value);
    for (const spelling of kind === MAC ? [text] : textSpellings(text)) {
      if (!this.#values.has(`${kind} ${spelling}`)) this.#values.set(`${kind} ${spelling}`, value);
    }
    for (const spelling of !spreads ? [] : kind === MAC ? macSpellings(text) : textSpellings(text)) {
      this.#index.add(spelling, value, this.#policy.isAnyCase(kind));
    }
    return value;
  }

  /** Keeps the stand-ins of an earlier redaction from being given to other values. */
  reserveStandIns(line: string): void {
    if (!line.includes("<")) return;
    for (const [, kind, number] of line.matchAll(STAND_INS)) {
      this.#lastNumbers.set(kind, Math.max(this.#lastNumbers.get(kind) ?? 0, Number(number)));
    }
  }

  /** Where known values come in a line. */
  find(line: string): Span[] {
    const spans = this.#index.find(line);
    if (spans.length === 0) return spans;
    return spans.filter((span) => isUnmistakable(line.slice(span.start, span.end)) || standsAlone(line, span));
  }

  /** The first part of a known value with which an unfinished line ends. */
  begunAtEnd(line: string): Span | undefined {
    return this.#index.begunAtEnd(line);
  }

  standIn(value: Value): string {
    if (value.standIn !== undefined) return value.standIn;
    const number = (this.#lastNumbers.get(value.kind) ?? 0) + 1;
    this.#lastNumbers.set(value.kind, number);
    this.counts.set(value.kind, (this.counts.get(value.kind) ?? 0) + 1);
    return value.standIn = `<${value.kind}-${number}>`;
  }

  #usualSpelling(kind: string, text: string): string {
    return kind === MAC ? macDigits(text) : this.#policy.isAnyCase(kind) ? text.toLowerCase() : text;
  }

  /**
   * To replace the password `root` everywhere would ruin the log, and give the password away. The words that the
   * classifier looks for count as common, so that no line changes its stage or level.
   */
  #isDistinctive(text: string): boolean {
    if (text.length < SHORTEST || SMALL_NUMBER.test(text) || !ALPHANUMERIC.test(text)) return false;
    if (text.length > SHORTEST && !PLAIN_WORDS.test(text) && /\d/.test(text) && !/^[a-z]+\d\d?$/i.test(text)) {
      return true;
    }
    this.#commonWords ??= new Set(
      [classifierRules.replace(/\\\\./g, " "), ...this.#policy.sections.flatMap((section) => section.common ?? [])]
        .join(" ").toLowerCase().match(/[a-z][a-z\d]*/g),
    );
    const words = text.toLowerCase().split("-");
    return !words.every((word) => this.#commonWords!.has(word));
  }
}
