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
/** Of the lines before the reason, fewer than this are the ROM's own. More are the end of the run that it reset. */
const BANNER_LINES = 3;
const KERNEL_START_MICROS = 5e5;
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
  /** The reason for a reset that the log does not show. It explains this boot, if that gets no further either. */
  #reason: Ending | undefined;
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
    const reason = signs.find(({ rule }) => rule.role === "reason");
    if (reason !== undefined) this.#hearReason(line, reason);
    if (this.#before !== undefined && this.#watch.lines >= REASON_LINES) this.#closeBefore();
  }

  #hearReason(line: Moment, sign: Sign): void {
    const { outcome } = sign.rule;
    if (outcome !== "crashed" && outcome !== "failed") return;
    const ending: Ending = { outcome, links: [markOf(line, sign, undefined, [line])], isFinal: true };
    const before = this.#before;
    if (before !== undefined && (before.boot !== undefined || before.lines >= BANNER_LINES)) {
      if (!before.course.isReset) this.#toldBefore ??= ending;
    } else if (this.#watch.lines > BANNER_LINES) this.#told ??= ending;
    else this.#reason = ending;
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
      told: this.#told ?? (watch.course.up ? undefined : this.#reason),
    });
    return [this.#verdictBefore(), current];
  }

  /** Closes the boots that are open. The lane takes no more lines. */
  end(): void {
    this.#watch.endTraces();
    this.verdicts().forEach(this.#close);
  }

  #begin(boot: number, line: Moment): void {
    this.#firstBoot ??= boot;
    const { boot: earlier, course } = this.#watch;
    if (earlier === undefined && this.#isMidway(line) && course.ending?.outcome !== "crashed") {
      this.#watch.boot = boot;
      return;
    }
    this.#closeBefore();
    this.#watch.endTraces();
    // Only a capture's clock shows how long the board was silent. The kernel's starts again.
    if (line.record.time !== undefined) this.#passTime(line);
    this.#before = this.#watch;
    this.#toldBefore = this.#told;
    this.#watch = new BootWatch(boot, this.#settings);
    this.#told = this.#reason = undefined;
  }

  /** No boot begins at such a line, so the lines without a stage before it were part of the same one. */
  #isMidway({ record }: Moment): boolean {
    if (record.stage === "kernel") return this.#settings.finder.lineOf(record).uptime > KERNEL_START_MICROS;
    return record.stage === "init" || record.stage === "login" || record.stage === "shutdown";
  }

  #verdictBefore(): Verdict | undefined {
    const watch = this.#before;
    if (watch === undefined) return undefined;
    const { course, recent, boot } = watch;
    return verdictOf(watch, {
      course,
      recent,
      isFirst: (boot ?? this.#firstBoot) === this.#firstBoot,
      isFollowed: true,
      told: this.#toldBefore,
    });
  }

  #closeBefore(): void {
    this.#close(this.#verdictBefore());
    this.#before = this.#toldBefore = undefined;
  }
}
