import type { LogRecord } from "../../record/record.ts";
import type { AdviceRule } from "../../classify/rules/timing_section.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { counted } from "../../base/text/counted.ts";
import { messageOf } from "../lines/message.ts";
import { keepable, type Moment, type Quote, quoteOf, roundSeconds } from "../lines/moment.ts";
import type { Advice } from "./boot_profile.ts";
import { PrintingTracker } from "./printing_tracker.ts";
import { statedSeconds, type TimingRules } from "./timing_rules.ts";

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
  /** The `t` of the line before, or of the one that `since` matched; undefined if that has none. */
  readonly before: number | undefined;
  /** The line also tells how the wait ended, after a row of dots. */
  readonly isWhole?: boolean;
  /** The `t` of the line after, once that has come. */
  next?: { readonly t: number | undefined };
}

/** What a rule about printing has seen. */
interface Printing {
  readonly tracker: PrintingTracker;
  /** The line that names the rate, or else the first that counts. */
  line?: Quote;
  baud?: number;
}

function appliesIn({ stages }: AdviceRule, { record }: Moment): boolean {
  return stages === undefined || stages.includes(record.stage!);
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
  readonly #printing: ReadonlyMap<AdviceRule, Printing>;
  /** The `t` of the first line that matched a rule's `since`, until the rule itself matches. */
  readonly #since = new Map<AdviceRule, number | undefined>();
  /** The rules whose `unless` has matched. */
  readonly #moot = new Set<AdviceRule>();
  #previous: Moment | undefined;

  constructor(rules: TimingRules) {
    this.#rules = rules;
    this.#printing = new Map(
      rules.advice.filter(({ wait }) => wait === "printing").map((rule) => [rule, { tracker: new PrintingTracker() }]),
    );
  }

  add(line: Moment): void {
    const { record } = line;
    for (const [rule, printing] of this.#printing) {
      const counts = appliesIn(rule, line);
      printing.tracker.add(line, counts);
      if (counts) printing.line ??= quoteOf(line);
    }
    for (const [rule, wait] of this.#waits) this.#follow(rule, wait, line);
    if (this.#rules.adviceFilter.test(record.text)) {
      const message = messageOf(record);
      for (const rule of this.#rules.advice) if (appliesIn(rule, line)) this.#match(rule, message, line);
    }
    const overwritten = overwrittenText(record);
    if (overwritten !== undefined) this.#matchOverwritten(overwritten, line);
    this.#previous = line;
  }

  /** The advice for the lines so far. `baud` is the port's own rate, if known. */
  advice(baud: number | undefined): Advice[] {
    return this.#rules.advice.filter((rule) => !this.#moot.has(rule))
      .flatMap((rule) => rule.wait === "printing" ? this.#printed(rule, baud) : this.#waited(rule))
      .sort((a, b) => (b.seconds ?? -1) - (a.seconds ?? -1) || a.index - b.index);
  }

  #match(rule: AdviceRule, message: string, line: Moment): void {
    if (rule.unless?.test(message)) this.#moot.add(rule);
    if (!this.#since.has(rule) && rule.since?.test(message)) this.#since.set(rule, line.t);
    const match = rule.regex.exec(message);
    if (match === null) return;
    const groups = match.groups ?? {};
    const printing = this.#printing.get(rule);
    if (printing !== undefined) {
      if (Number(groups.baud) > 0) [printing.baud, printing.line] = [Number(groups.baud), quoteOf(line)];
      return;
    }
    const finding = this.#finding(rule, line);
    const stated = statedSeconds(groups);
    if (stated !== undefined) finding.seconds = (finding.seconds ?? 0) + stated;
    else if (!this.#waits.has(rule)) {
      const before = this.#since.get(rule) ?? this.#previous?.t;
      this.#waits.set(rule, { line, name: groups.name, before, isWhole: rule.until?.test(message) });
      this.#since.delete(rule);
    }
  }

  #matchOverwritten(text: string, line: Moment): void {
    for (const rule of this.#rules.advice) {
      const match = rule.wait === "around" && appliesIn(rule, line) ? rule.regex.exec(text) : null;
      if (match === null) continue;
      const wait = { line, name: match.groups?.name, before: this.#previous?.t };
      this.#count(rule, wait, wait.before, line.t === undefined ? undefined : line.t + (line.record.dur ?? 0));
    }
  }

  /** Ends a wait at `line`, unless its rule looks for a later one. */
  #follow(rule: AdviceRule, wait: Wait, line: Moment): void {
    wait.next ??= { t: line.t };
    const message = messageOf(line.record);
    if (!wait.isWhole && rule.until?.test(message) === false) return;
    if (rule.wait === "before") {
      // Several lines may tell of one wait's end, and only another line shows that the boot goes on.
      if (rule.regex.test(message)) return void this.#waits.set(rule, { ...wait, line });
      if (message === "" || line.t === undefined || rule.ignore?.test(message)) return;
    }
    this.#waits.delete(rule);
    const { t, record: { dur } } = wait.line;
    const picksUp = t !== undefined && line.t !== undefined && line.t - t < (t - (wait.before ?? t)) / 2;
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

  #count(rule: AdviceRule, wait: Wait, from: number | undefined, to: number | undefined): void {
    countWait(this.#finding(rule, wait.line), wait, from, to);
  }

  #waited(rule: AdviceRule): Advice[] {
    const settled = this.#findings.get(rule);
    if (settled === undefined) return [];
    // A wait that is still open is counted in a copy, since more lines may come.
    const finding = { ...settled, byName: new Map(settled.byName) };
    const open = this.#waits.get(rule);
    if (open && rule.wait === "around") countWait(finding, open, open.before, open.line.t);
    // A boot that went on did not wait for ever; the line that says so was just not printed.
    else if (open && rule.until) countWait(finding, open, open.line.t, open.next?.t);
    const { first, seconds, byName } = finding;
    // A line that ends a wait comes in every boot. Only the silence before it shows that there was one.
    if (seconds === undefined ? rule.wait === "before" : seconds < rule.least) return [];
    const details = [...byName].sort((a, b) => b[1] - a[1]).map(([name]) => name);
    return [adviceOf(rule, seconds, details, first)];
  }

  #printed(rule: AdviceRule, portBaud: number | undefined): Advice[] {
    const { tracker, line, baud: namedBaud } = this.#printing.get(rule)!;
    const baud = portBaud ?? namedBaud;
    const cost = baud === undefined ? undefined : tracker.cost(baud);
    if (cost === undefined || line === undefined || cost.seconds < rule.least) return [];
    const details = [`${counted(cost.bytes, "byte")} at ${baud} baud`];
    return [adviceOf(rule, cost.isUntimed ? undefined : cost.seconds, details, line)];
  }
}

function countWait(finding: Finding, { line, name }: Wait, from: number | undefined, to: number | undefined): void {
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

function adviceOf(
  { id, title, advice }: AdviceRule,
  seconds: number | undefined,
  details: string[],
  line: Quote,
): Advice {
  return { id, seconds: seconds === undefined ? null : roundSeconds(seconds), title, details, advice, ...line };
}
