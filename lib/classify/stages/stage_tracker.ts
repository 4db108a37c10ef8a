/**
 * Follows one source through the stages of its boots.
 *
 * The order of the stages is the frame. A banner, a hand-off or a prompt moves it at once, and a stage's vocabulary
 * does when a few lines agree. Each line is decided from those before it; what it then shows about them is left in
 * `settles`, for a reader that still holds them.
 */
import type { Settlement } from "../../record/settlement.ts";
import { heeds, obey } from "./banners.ts";
import { BootMemory } from "./boot_memory.ts";
import type { Clues, StageLine, StageRule } from "./clues.ts";
import { LOADER } from "./ranks.ts";
import { heedAppClock, heedKernel, isEarlyKernelLine } from "./stamp_evidence.ts";
import { Trail } from "./trail.ts";
import { weigh } from "./weighing.ts";

const WORD = /[A-Za-z]{2}|\d\d/;

export class StageTracker {
  readonly #trail: Trail;
  /** The input says that the coming line begins a boot. */
  #isTold = false;

  /** `earlierBoots` are those of this source in earlier runs. */
  constructor(earlierBoots = 0, trail: Trail = new Trail(earlierBoots)) {
    this.#trail = trail;
  }

  get stage(): string | undefined {
    return this.#trail.at.stage;
  }

  get boot(): number | undefined {
    return this.#trail.at.boot;
  }

  /** For `--explain`: what began the stage. */
  get cause(): string {
    return this.#trail.at.cause;
  }

  /** What the last line showed about earlier ones. */
  get settles(): readonly Settlement[] | undefined {
    return this.#trail.at.settles;
  }

  get isSettled(): boolean {
    return this.#trail.isSettled;
  }

  /** The last line began a boot that is not the first. */
  get hasRebooted(): boolean {
    return this.#trail.hasRebooted;
  }

  /** The last line is the kernel's buffer, printed again. */
  get isReplay(): boolean {
    return this.#trail.clock.isReplay;
  }

  /** A copy, on which an unfinished line can be tried. */
  copy(): StageTracker {
    return new StageTracker(0, this.#trail.copy());
  }

  /** Takes the word of a record that has a stage or a boot. */
  follow(stage: string | undefined, boot: number | undefined): void {
    const trail = this.#trail;
    if (stage !== undefined) {
      if (trail.at.follow(stage, boot)) trail.memory = new BootMemory();
    } else if (boot !== undefined && boot > (this.boot ?? 1)) {
      trail.reboot(true);
      trail.at.boot = boot;
      this.#isTold = true;
    }
  }

  /** Whether the stage so far is one of these. `none` stands for no stage. */
  isAfter(stages: readonly string[], line: StageLine): boolean {
    const { at, guess, handOff } = this.#trail;
    // An excerpt's first line has only its own stamp to show that a kernel runs.
    if (at.stage === undefined && isEarlyKernelLine(line) && stages.includes("kernel")) return true;
    return stages.includes(at.stage ?? "none") || guess !== undefined && stages.includes(guess.firm) ||
      handOff !== undefined && stages.includes(handOff.thenStage!);
  }

  /** Whether a rule's stage could change anything, if it matched this line. */
  heeds(rule: StageRule, line: StageLine): boolean {
    return heeds(this.#trail, rule, line);
  }

  /** Clears what the last line left. Call it before each line. */
  open(): void {
    this.#trail.hasRebooted = this.#isTold;
    this.#trail.at.settles = undefined;
    this.#isTold = false;
  }

  /** Moves on by one line. `isOwn` is false if the input has stages, which only named rules then change. */
  advance(line: StageLine, clues: Clues, isOwn: boolean): void {
    const trail = this.#trail;
    const { stageRule, sign } = clues;
    trail.lastLine = line.n;
    trail.clock.open(line, trail.at.rank);
    if (sign === "host" && stageRule === undefined) return trail.passOver();
    const { isKernel, isSigned } = line;
    const hasWord = isKernel || isSigned || WORD.test(line.message);
    const isStrong = (stageRule?.stage ?? stageRule?.boot) !== undefined;
    if (sign === "prompt") trail.memory.isAnswering = false;
    if (isStrong) obey(trail, stageRule!, line);
    if (isOwn && isKernel) heedKernel(trail, line, clues);
    else if (isOwn && isSigned) trail.leadIn.clear();
    else if (isOwn && hasWord && !isStrong) weigh(trail, line, clues);
    if (isOwn && line.appUptime >= 0) heedAppClock(trail, line);
    if (stageRule?.thenStage !== undefined && stageRule.boot !== "ends") {
      trail.handOff = stageRule;
      trail.memory.jumpedAt = line.n;
    }
    if (sign !== undefined) trail.heedSign(sign, line);
    if (hasWord && this.stage !== undefined) trail.memory.lines++;
    this.#remember(line, clues);
  }

  #remember(line: StageLine, { level, quotes }: Clues): void {
    const trail = this.#trail;
    // A line that a reset cut short has the stamp of the boot before.
    if (line.uptime >= 0 && !(trail.hasRebooted && trail.at.rank === LOADER)) trail.clock.note(line.uptime);
    if (level === "fatal") trail.memory.expectsReset = true;
    if (trail.quotedLines > 0 && line.message !== "") trail.quotedLines--;
    if (quotes === "kernel") trail.clock.mayReplay = true;
    else if (quotes !== undefined) trail.quotedLines = quotes;
    trail.hasLines ||= line.hasStamp || line.isSigned;
  }
}
