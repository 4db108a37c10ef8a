import { captureStampLength } from "../../base/time/capture_stamp.ts";
import type { LogRecord } from "../../record/record.ts";
import type { AdviceRule } from "../../classify/rules/timing_section.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { counted } from "../../base/text/counted.ts";
import { messageOf } from "../lines/message.ts";
import { keepable, type Moment, type Quote, quoteOf, roundSeconds } from "../lines/moment.ts";
import type { Advice } from "./boot_profile.ts";
import { statedSeconds, type TimingRules } from "./timing_rules.ts";

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;
const MAX_NAMES = 50;

/** What one rule has seen. */
interface Finding {
  /** The first line that shows it and has a time, or else the first. */
  first: Quote;
  /** Undefined until a wait could be measured. */
  seconds: number | undefined;
  /** The `t` up to which time has been counted, so that none counts twice. */
  countedTo: number;
  readonly byName: Map<string, number>;
}

/** A wait that a line has begun, and whose length a later line will tell. */
interface Wait {
  readonly line: Moment;
  readonly name: string | undefined;
  /** The `t` of the line before; undefined if that has none. */
  readonly before: number | undefined;
  /** The line also tells how the wait ended, after a row of dots. */
  readonly isWhole?: boolean;
  /** The `t` of the line after, once that has come. */
  next?: { readonly t: number | undefined };
}

/** What a line showed before a CR took the cursor back over it, as with a progress display. */
function overwrittenText({ raw }: LogRecord): string | undefined {
  const end = raw?.lastIndexOf("\r") ?? -1;
  return end > 0
    ? raw!.slice(0, end).split("\r").slice(-8).map((draft) => renderText(draft)).findLast(Boolean)
    : undefined;
}

/** Finds the known causes of delay in one boot, and what each cost. */
export class AdviceTracker {
  readonly #rules: TimingRules;
  readonly #findings = new Map<AdviceRule, Finding>();
  readonly #waits = new Map<AdviceRule, Wait>();
  #previous: Moment | undefined;
  #bytes = 0;
  #firstLine: Quote | undefined;
  #namedBaud: { readonly baud: number; readonly line: Quote } | undefined;

  constructor(rules: TimingRules) {
    this.#rules = rules;
  }

  add(line: Moment): void {
    const { record } = line;
    this.#firstLine ??= quoteOf(line);
    // A line with a host's name was written to a file, not to the console.
    if (record.fields?.host === undefined) {
      this.#bytes += (record.raw ?? record.text).length + 2;
      if (record.run === undefined || record.time === undefined) this.#bytes -= captureStampLength(record.text);
    }
    for (const [rule, wait] of this.#waits) this.#follow(rule, wait, line);
    if (this.#rules.adviceFilter.test(record.text)) {
      const message = messageOf(record);
      for (const rule of this.#rules.advice) this.#match(rule, message, line);
    }
    const overwritten = overwrittenText(record);
    if (overwritten !== undefined) this.#matchOverwritten(overwritten, line);
    this.#previous = line;
  }

  /** `baud` is the port's own rate, if known. `isOver` tells whether the boot reached its end. */
  advice(baud: number | undefined, total: number | null, isOver: boolean): Advice[] {
    for (const [rule, wait] of this.#waits) {
      if (rule.wait === "before" || rule.wait === "around") this.#count(rule, wait, wait.before, wait.line.t);
      // A boot that went on did not wait for ever; the line that says so was just not printed.
      else if (rule.until) this.#count(rule, wait, wait.line.t, isOver ? wait.next?.t : this.#previous?.t);
    }
    this.#waits.clear();
    return this.#rules.advice
      .flatMap((rule) => rule.wait === "printing" ? this.#printing(rule, baud, total) : this.#waited(rule))
      .sort((a, b) => (b.seconds ?? -1) - (a.seconds ?? -1) || a.index - b.index);
  }

  #match(rule: AdviceRule, message: string, line: Moment): void {
    const match = rule.regex.exec(message);
    if (match === null) return;
    const groups = match.groups ?? {};
    if (rule.wait === "printing") {
      if (Number(groups.baud) > 0) this.#namedBaud = { baud: Number(groups.baud), line: quoteOf(line) };
      return;
    }
    const finding = this.#finding(rule, line);
    const stated = statedSeconds(groups);
    if (stated !== undefined) finding.seconds = (finding.seconds ?? 0) + stated;
    else if (!this.#waits.has(rule)) {
      this.#waits.set(rule, { line, name: groups.name, before: this.#previous?.t, isWhole: rule.until?.test(message) });
    }
  }

  #matchOverwritten(text: string, line: Moment): void {
    for (const rule of this.#rules.advice) {
      const match = rule.wait === "around" ? rule.regex.exec(text) : null;
      if (match === null) continue;
      const wait = { line, name: match.groups?.name, before: this.#previous?.t };
      this.#count(rule, wait, wait.before, line.t === undefined ? undefined : line.t + (line.record.dur ?? 0));
    }
  }

  /** Ends a wait at `line`, unless its rule looks for a later one. */
  #follow(rule: AdviceRule, wait: Wait, line: Moment): void {
    wait.next ??= { t: line.t };
    if (!wait.isWhole && rule.until?.test(messageOf(line.record)) === false) return;
    this.#waits.delete(rule);
    const { t, record: { dur } } = wait.line;
    const picksUp = (line.t ?? 0) - (t ?? 0) < ((t ?? 0) - (wait.before ?? t ?? 0)) / 2;
    if (rule.wait === "before") {
      // If the boot does not pick up now, this is not what held it.
      if (picksUp) this.#count(rule, wait, wait.before, t);
    } else if (wait.isWhole && dur === undefined && picksUp) {
      // Some tools stamp a line when it ends, which puts its wait before its stamp.
      this.#count(rule, wait, wait.before, t);
    } else if (rule.wait === "around") this.#count(rule, wait, wait.before ?? t, line.t);
    else this.#count(rule, wait, t, !rule.until && dur !== undefined && t !== undefined ? t + dur : line.t);
  }

  #finding(rule: AdviceRule, line: Moment): Finding {
    let finding = this.#findings.get(rule);
    if (finding === undefined) {
      finding = { first: quoteOf(line), seconds: undefined, countedTo: -Infinity, byName: new Map() };
      this.#findings.set(rule, finding);
    }
    return finding;
  }

  #count(rule: AdviceRule, { line, name }: Wait, from: number | undefined, to: number | undefined): void {
    const finding = this.#finding(rule, line);
    const isTimed = from !== undefined && to !== undefined;
    const seconds = isTimed ? Math.max(0, to - Math.max(from, finding.countedTo)) : 0;
    if (isTimed) {
      if (finding.seconds === undefined) finding.first = quoteOf(line);
      finding.seconds = (finding.seconds ?? 0) + seconds;
      finding.countedTo = Math.max(to, finding.countedTo);
    }
    if (name && (finding.byName.has(name) || finding.byName.size < MAX_NAMES)) {
      finding.byName.set(keepable(name), (finding.byName.get(name) ?? 0) + seconds);
    }
  }

  #waited(rule: AdviceRule): Advice[] {
    const finding = this.#findings.get(rule);
    if (finding === undefined) return [];
    const { first, seconds, byName } = finding;
    // A line that ends a wait comes in every boot. Only the silence before it shows that there was one.
    if (seconds === undefined ? rule.wait === "before" : seconds < rule.least) return [];
    const details = [...byName].sort((a, b) => b[1] - a[1]).map(([name]) => name);
    return [adviceOf(rule, seconds, details, first)];
  }

  #printing(rule: AdviceRule, portBaud: number | undefined, total: number | null): Advice[] {
    const baud = portBaud ?? this.#namedBaud?.baud;
    if (baud === undefined || this.#firstLine === undefined) return [];
    const seconds = this.#bytes * BITS_PER_BYTE / baud;
    // Text that came faster than the rate allows went through no UART: an emulator, or USB.
    if (seconds < rule.least || seconds > (total ?? Infinity) * 1.1) return [];
    const details = [`${counted(this.#bytes, "byte")} at ${baud} baud${total === null ? ", timed or not" : ""}`];
    return [adviceOf(rule, Math.min(seconds, total ?? seconds), details, this.#namedBaud?.line ?? this.#firstLine)];
  }
}

function adviceOf(
  { id, title, advice }: AdviceRule,
  seconds: number | undefined,
  details: string[],
  line: Quote,
): Advice {
  return { id, seconds: seconds === undefined ? null : roundSeconds(seconds), title, details, advice, ...line };
}
