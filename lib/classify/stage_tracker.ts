/**
 * Follows one source through the stages of its boots.
 *
 * Stages have ranks, and a stage of the user's own has the rank of the one before it. Only a banner, or the kernel's
 * clock starting again, begins the next boot.
 */
import type { ActiveRule } from "./active_rule.ts";
import type { Line } from "./line.ts";
import { RANKS } from "./ranks.ts";

const KERNEL = RANKS.get("kernel")!;
const SECOND = 1e6;
/** A kernel stamp up to this belongs to a boot, even without a banner. */
const EARLY = 10 * SECOND;
/** The kernel's first stamp, behind what a reset cut off. */
const FIRST_STAMP = /\[ +0\.0+\] /;

export class StageTracker {
  stage: string | undefined = undefined;
  boot: number | undefined = undefined;
  /** For `--explain`: what began the stage. */
  cause = "";
  /** The last line began a boot that is not the first. */
  hasRebooted = false;
  /** The last line is the kernel's buffer, printed again. */
  isReplay = false;
  /** The boots of this source in earlier runs. */
  readonly #earlierBoots: number;
  #rank = 0;
  #banners: readonly ActiveRule[] = [];
  /** Those that came with the kernel's stamp. Without one, they are a program's output. */
  #stampedBanners: readonly ActiveRule[] = [];
  #isDown = false;
  /** The input says that the coming line begins a boot. */
  #isTold = false;
  #hasLines = false;
  /** The highest kernel stamp of this boot, and the last. */
  #highest = -1;
  #last = -1;
  #linesInBoot = 0;
  #quotedLines = 0;
  #mayReplay = false;
  #givenStage: string | undefined = undefined;
  #givenBoot: number | undefined = undefined;

  constructor(earlierBoots = 0) {
    this.#earlierBoots = earlierBoots;
  }

  /** A copy, on which an unfinished line can be tried. */
  copy(): StageTracker {
    const copy = Object.assign(new StageTracker(this.#earlierBoots), this);
    [copy.#rank, copy.#banners, copy.#isDown, copy.#hasLines] = [
      this.#rank,
      this.#banners,
      this.#isDown,
      this.#hasLines,
    ];
    [copy.#highest, copy.#last, copy.#linesInBoot] = [this.#highest, this.#last, this.#linesInBoot];
    [copy.#quotedLines, copy.#mayReplay] = [this.#quotedLines, this.#mayReplay];
    copy.#stampedBanners = this.#stampedBanners;
    [copy.#givenStage, copy.#givenBoot] = [this.#givenStage, this.#givenBoot];
    return copy;
  }

  /** Takes the word of a record that has a stage. A stage from a named rule lasts until that word changes. */
  follow(stage: string, boot: number | undefined): void {
    if (stage === this.#givenStage && boot === this.#givenBoot) return;
    if (boot !== undefined && boot !== this.#givenBoot) {
      this.boot = Math.max(boot, this.#givenBoot === undefined ? 0 : this.boot! + boot - this.#givenBoot);
      this.#banners = [];
    }
    [this.#givenStage, this.#givenBoot] = [stage, boot];
    this.#enter(stage, "the input");
  }

  /** Takes the word of a record that has a boot and no stage. */
  followBoot(boot: number): void {
    if (boot <= (this.boot ?? 1)) return;
    this.#reboot(true);
    this.boot = boot;
    this.#isTold = true;
  }

  /** Whether `rule` could change anything, if it matched this line. */
  heeds(rule: ActiveRule, line: Line): boolean {
    if (this.#quotedLines > 0 || rule.isForConsole && line.isSigned) return false;
    const { rank } = rule;
    if (rank === undefined) return true;
    if (this.#isQuoted(rule, rank, line)) return false;
    if (rule.boot !== undefined || this.#isDown) return true;
    return rank > this.#rank || rank === this.#rank && rule.stage !== this.stage && RANKS.has(this.stage);
  }

  /** Moves on by one line. `rule` is the one that applies to it, if any. `isOwn` is false if the input has stages. */
  advance(line: Line, rule: ActiveRule | undefined, quotes: ActiveRule["quotes"], isOwn: boolean): void {
    const { uptime } = line.head;
    this.hasRebooted = this.#isTold;
    this.#isTold = false;
    this.isReplay = this.#replays(line);
    if (uptime >= 0 && !this.isReplay) this.#mayReplay = false;
    if (rule !== undefined) this.#obey(rule);
    if (isOwn && line.isKernel && !this.isReplay && !this.hasRebooted) this.#heedKernel(uptime);
    if (rule?.boot === "once" && uptime >= 0) this.#stampedBanners = [...this.#stampedBanners, rule];
    // A line that a reset cut short has the stamp of the boot before.
    if (uptime >= 0 && !(this.hasRebooted && this.#rank > 0 && this.#rank < KERNEL)) {
      this.#last = uptime;
      if (uptime > this.#highest) this.#highest = uptime;
    }
    if (line.messageStart < line.text.length) {
      if (this.#quotedLines > 0) this.#quotedLines--;
      if (this.stage !== undefined) this.#linesInBoot++;
    }
    if (quotes === "kernel") this.#mayReplay = true;
    else if (quotes !== undefined) this.#quotedLines = quotes;
    this.#hasLines ||= line.head.hasStamp || line.isSigned;
  }

  #isQuoted(rule: ActiveRule, rank: number, line: Line): boolean {
    if (line.isKernel) return rank < KERNEL && rule.isForConsole || this.#replays(line);
    if (rank !== KERNEL) return false;
    return this.#mayReplay || !this.#isDown && this.#stampedBanners.includes(rule) && !FIRST_STAMP.test(line.text);
  }

  #replays({ head: { uptime } }: Line): boolean {
    if (!this.#mayReplay || uptime < 0 || uptime >= this.#highest && this.#rank <= KERNEL) return false;
    // What is printed again runs forward. A second fall is a reset in the middle of it.
    if (this.isReplay && uptime < this.#last - 2 * SECOND) return false;
    // On a quiet console, most of the buffer has not been seen before.
    return uptime <= this.#highest || this.#rank > KERNEL && (this.isReplay || uptime <= EARLY);
  }

  #obey(rule: ActiveRule): void {
    const { rank } = rule;
    const isEarlier = rank !== undefined && rank < this.#rank;
    const isNextBoot = rule.boot === "starts" ||
      rule.boot === "once" && (isEarlier || this.#banners.includes(rule)) ||
      rule.boot === "repeats" && (isEarlier || rule.stage !== this.stage && this.#banners.includes(rule)) ||
      this.#isDown && rule.boot !== "ends" && rule.stage !== "shutdown";
    // A bootloader that is built on an RTOS prints the banner of an application just before its own.
    if (isEarlier && this.stage === "app" && this.#linesInBoot === 1) this.#banners = [];
    else if (isNextBoot && !this.hasRebooted) this.#reboot(rule.stage === undefined && this.#hasLines);
    if (rule.boot !== undefined && !this.#banners.includes(rule)) this.#banners = [...this.#banners, rule];
    if (rule.boot === "ends") [this.#isDown, this.#mayReplay] = [true, false];
    if (rule.stage !== undefined) this.#enter(rule.stage, rule.name);
  }

  /** Banners go missing, but the kernel's stamps still tell that it runs, and that it has started again. */
  #heedKernel(uptime: number): void {
    const fall = uptime < 0 ? 0 : this.#highest - uptime;
    if (this.#isDown ? fall > SECOND || fall > 0 && uptime < SECOND : fall > EARLY && uptime < EARLY / 2) {
      this.#reboot(true);
    }
    const isBooting = this.stage === undefined ? uptime >= 0 && uptime <= EARLY : this.#rank < KERNEL;
    if (isBooting) this.#enter("kernel", "the kernel's stamp");
  }

  /** `countsLines` says that lines without a stage were a boot too. */
  #reboot(countsLines: boolean): void {
    if (this.boot === undefined && !countsLines) return;
    this.boot = (this.boot ?? this.#earlierBoots + 1) + 1;
    this.hasRebooted = true;
    this.stage = undefined;
    this.#rank = this.#linesInBoot = 0;
    this.#banners = this.#stampedBanners = [];
    this.#isDown = this.#mayReplay = false;
    this.#highest = this.#last = -1;
  }

  #enter(stage: string, cause: string): void {
    this.boot ??= this.#earlierBoots + 1;
    if (stage === this.stage) return;
    this.stage = stage;
    this.cause = cause;
    this.#rank = RANKS.get(stage) ?? this.#rank;
    this.#mayReplay = false;
  }
}
