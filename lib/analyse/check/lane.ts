/** Cuts the lines of one source in one run into boots, and hears what the capture says about how they end. */
import { isBlank } from "../lines/message.ts";
import type { Moment } from "../lines/moment.ts";
import { BootWatch, type WatchSettings } from "./boot_watch.ts";
import type { Ending } from "./course.ts";
import { type Mark, markOf } from "./mark.ts";
import type { Sign } from "./sign_finder.ts";
import { type Verdict, verdictOf } from "./verdict.ts";

/** A ROM names the reason for a reset within so many lines. */
const REASON_LINES = 5;
/** `--fail-on` lets a few seconds of lines pass before the capture ends, and this many are remembered. */
const MOST_BEFORE_END = 500;

export class Lane {
  readonly #settings: WatchSettings;
  readonly #close: (verdict: Verdict | undefined) => void;
  #watch: BootWatch;
  /** The boot before, for as long as this one may still tell how it ended. */
  #before: BootWatch | undefined;
  #told: Ending | undefined;
  #toldBefore: Ending | undefined;
  #firstBoot: number | undefined;
  #partial: { readonly line: Moment; readonly signs: readonly Sign[] } | undefined;
  #captured: Moment[] = [];

  /** `close` is given the verdict of each boot that is over. */
  constructor(settings: WatchSettings, close: (verdict: Verdict | undefined) => void) {
    this.#settings = settings;
    this.#close = close;
    this.#watch = new BootWatch(undefined, settings);
  }

  /** The marks that are no findings yet. */
  get tracing(): readonly Mark[] {
    return this.#watch.tracing;
  }

  /** Takes a line of the board's. */
  add(line: Moment, signs: readonly Sign[]): void {
    const { boot, run } = line.record;
    this.#partial = undefined;
    if (boot !== undefined && boot !== this.#watch.boot) this.#begin(boot, line);
    this.#passTime(line);
    if (isBlank(line.record)) return;
    this.#watch.add(line, signs);
    if (run !== undefined && this.#captured.push(line) > 2 * MOST_BEFORE_END) this.#captured.splice(0, MOST_BEFORE_END);
    if (this.#before === undefined) return;
    const reason = signs.find(({ rule }) => rule.role === "reason");
    const outcome = reason?.rule.outcome;
    if (outcome === "crashed" || outcome === "failed") {
      this.#toldBefore ??= { outcome, links: [markOf(line, reason, undefined, [line])], isFinal: true };
    }
    if (this.#watch.lines >= REASON_LINES) this.#closeBefore();
  }

  /** Takes a line that a later record will replace. */
  addPartial(line: Moment, signs: readonly Sign[]): void {
    const { boot } = line.record;
    if (boot === undefined || boot === this.#watch.boot) this.#partial = { line, signs };
  }

  /** Takes a line of a test harness's. */
  addRemark(line: Moment): void {
    this.#passTime(line);
    this.#watch.isAwaited = true;
  }

  /** The log has got as far as this line's time, whoever wrote it. */
  #passTime({ t }: Moment): void {
    if (t !== undefined) this.#watch.latest = t;
  }

  /** Takes the event with which a capture ends. `n` is the line that `--fail-on` matched, if that ended it. */
  endCapture(event: Moment, n: number | undefined, wasWaiting: boolean): void {
    const watch = this.#watch;
    this.#passTime(event);
    if (n !== undefined) {
      const line = this.#captured.findLast(({ record }) => record.n === n);
      if (line === undefined) return;
      const context = this.#captured.filter(({ index }) => Math.abs(index - line.index) <= REASON_LINES);
      const told: Ending = { outcome: "failed", links: [markOf(line, undefined, undefined, context)], isFinal: true };
      if (line.record.boot === watch.boot) this.#told = told;
      else if (this.#before !== undefined) this.#toldBefore = told;
      else this.#told = told;
    }
    // A limit on time is also how one takes a sample of any log.
    if (n === undefined && !wasWaiting && watch.boot === undefined && watch.lines > 0) return;
    watch.ended = event.record;
    watch.first ??= event;
  }

  /** The verdicts that are still open to change. */
  verdicts(): (Verdict | undefined)[] {
    const watch = this.#watch;
    const partial = this.#partial;
    const current = verdictOf(watch, {
      course: partial ? watch.courseWith(partial.line, partial.signs) : watch.course,
      recent: partial ? [...watch.recent, partial.line] : watch.recent,
      isFirst: watch.boot === this.#firstBoot,
      isFollowed: false,
      told: this.#told,
    });
    return [this.#verdictBefore(), current];
  }

  /** Closes the boots that are open. The lane takes no more lines. */
  end(): void {
    this.#watch.endTraces();
    this.verdicts().forEach(this.#close);
  }

  #begin(boot: number, line: Moment): void {
    this.#closeBefore();
    this.#watch.endTraces();
    // Only a capture's clock shows how long the board was silent. The kernel's starts again.
    if (line.record.time !== undefined) this.#passTime(line);
    this.#before = this.#watch;
    this.#watch = new BootWatch(boot, this.#settings);
    this.#firstBoot ??= boot;
  }

  #verdictBefore(): Verdict | undefined {
    const watch = this.#before;
    if (watch === undefined) return undefined;
    const { course, recent, boot } = watch;
    const told = boot === undefined ? undefined : this.#toldBefore;
    return verdictOf(watch, {
      course,
      recent,
      isFirst: (boot ?? this.#firstBoot) === this.#firstBoot,
      isFollowed: true,
      told,
    });
  }

  #closeBefore(): void {
    this.#close(this.#verdictBefore());
    this.#before = this.#toldBefore = undefined;
  }
}
