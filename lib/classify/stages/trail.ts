import { BootMemory } from "./boot_memory.ts";
import { type Clues, copyOf, type StageLine, type StageRule } from "./clues.ts";
import { KernelClock } from "./kernel_clock.ts";
import { LeadIn } from "./lead_in.ts";
import { Position } from "./position.ts";
import { KERNEL, LOADER, RANKS, SHUTDOWN, UP } from "./ranks.ts";
import { Vocabulary } from "./vocabulary.ts";

/** A loader's banner that may have begun the next boot, or may have been asked for. */
export interface Doubt {
  readonly rule: StageRule;
  readonly message: string;
  readonly n: number;
  /** Where that boot would begin. */
  readonly from: number;
  readonly isRepeat: boolean;
}

/** A stage that later lines may take back, such as what a loader jumped to. */
interface Guess {
  readonly from: number;
  /** The stage before it. */
  readonly firm: string;
}

/** All that is known of one source's way through its boots, and the steps by which it moves on. */
export class Trail {
  at: Position;
  memory: BootMemory = new BootMemory();
  clock: KernelClock = new KernelClock();
  words: Vocabulary = new Vocabulary();
  leadIn: LeadIn = new LeadIn();
  doubt: Doubt | undefined = undefined;
  guess: Guess | undefined = undefined;
  /** The rule that said which stage the next line has. */
  handOff: StageRule | undefined = undefined;
  /** The number of the latest line. */
  lastLine = 0;
  /** So many more lines are a command's output. */
  quotedLines = 0;
  /** There have been lines of a running system, with or without a stage. */
  hasLines = false;
  /** The current line began a boot that is not the first. */
  hasRebooted = false;

  constructor(earlierBoots: number) {
    this.at = new Position(earlierBoots);
  }

  /** The rank so far, leaving a guess aside. */
  get firmRank(): number {
    return this.guess === undefined ? this.at.rank : RANKS.get(this.guess.firm) ?? 0;
  }

  /** Whether no later line can change the stage or the boot of those so far. */
  get isSettled(): boolean {
    const { at, memory, leadIn, words } = this;
    if (at.rank === LOADER || at.rank === KERNEL && (!memory.hasBody || memory.unstamped > 0)) return false;
    return (this.guess ?? this.doubt) === undefined && leadIn.from === 0 && !words.mayGoOn(this.lastLine);
  }

  copy(): Trail {
    const copy = copyOf(this);
    [copy.at, copy.memory, copy.clock] = [copyOf(this.at), copyOf(this.memory), copyOf(this.clock)];
    [copy.words, copy.leadIn] = [copyOf(this.words), copyOf(this.leadIn)];
    return copy;
  }

  /**
   * Enters a stage, and settles the lines that led up to it. `banner` is the rule, if this line is the stage's first,
   * and `from` an earlier line that is.
   */
  enter(stage: string, cause: string, line: StageLine, banner?: StageRule, from = line.n): void {
    const { at, words, leadIn, guess, memory } = this;
    const [before, rank] = [at.stage, RANKS.get(stage) ?? at.rank];
    const wasLoading = this.firmRank === LOADER;
    const isInferred = words.cause === cause;
    const showsLoader = rank === LOADER || rank === KERNEL && (leadIn.hinted > 0 || banner?.sign === "jump");
    if (at.rank === 0 && !this.hasRebooted && showsLoader) {
      // A stamp from before the first loader is that of an earlier kernel.
      if (rank === LOADER) this.clock = new KernelClock();
      const start = leadIn.start(line);
      const isFirmware = stage === "firmware" || banner?.rank === LOADER;
      if (start < line.n) {
        at.settle(start, isFirmware ? "firmware" : "bootloader", `what follows (${cause})`);
      }
    } else if (guess !== undefined && rank < at.rank + (banner?.rank === KERNEL ? 1 : 0)) {
      // The jump led to one more loader, or the stopping of services was no shutdown.
      at.settle(guess.from, guess.firm, `what follows (${cause})`);
    }
    const isLeadUp = words.rank > Math.max(at.rank, LOADER) && words.rank <= rank && words.reaches(line.n);
    // A loader may print one line in the kernel's words before its banner, such as the command line.
    if (isLeadUp && (banner?.boot === undefined || words.rank < rank || words.weight > 1)) {
      if (words.stage === stage || words.rank < rank) at.settle(words.weighedFrom, words.stage, words.cause);
    } else if (from < line.n && stage !== at.stage) {
      at.settle(from, stage, cause);
    }
    if (rank === LOADER && !wasLoading) memory.lastLoaderLine = line.n;
    at.enter(stage, cause, line.n);
    if (stage !== before) {
      at.cause = isInferred ? `inferred from ${cause}` : cause;
      this.clock.mayReplay = memory.isAnswering = false;
      memory.isRescue &&= rank < UP;
      memory.expectsReset &&= rank === SHUTDOWN;
    }
    memory.hasLoader ||= rank === LOADER;
    this.guess = this.handOff = undefined;
    if (rank > LOADER) this.doubt = undefined;
    words.clear();
    leadIn.clear();
  }

  /** Begins the next boot, at this line or as far back as its loader's lines go. */
  beginNext(line: StageLine, countsLines: boolean): void {
    const { doubt, words } = this;
    const from = this.loaderStart(line);
    const stage = words.rank === LOADER && words.from <= from ? words.stage : "firmware";
    if (!this.reboot(countsLines) || from === line.n) return;
    if (from !== doubt?.n) this.at.settle(from, stage, "lines between a reset and the next stage");
    if (doubt === undefined) return;
    this.at.settle(doubt.n, doubt.rule.stage, `${doubt.rule.name}, which later lines bore out`);
    this.memory.noteBanner(doubt.rule, doubt.message, false);
  }

  /** `countsLines` says that lines without a stage were a boot too. False if there is no boot to end. */
  reboot(countsLines: boolean): boolean {
    if (!this.at.reboot(countsLines)) return false;
    this.hasRebooted = true;
    this.memory = new BootMemory();
    this.clock = new KernelClock();
    this.words.clear();
    this.leadIn.clear();
    this.doubt = this.guess = this.handOff = undefined;
    return true;
  }

  /** Where the boot began, if this line is a loader's that has started anew. */
  loaderStart(line: StageLine): number {
    if (this.doubt !== undefined) return this.doubt.from;
    const { memory, leadIn, words } = this;
    if (memory.end !== undefined) return leadIn.from || line.n;
    const hinted = this.at.rank > LOADER && words.rank === LOADER && words.reaches(line.n) ? words.from : line.n;
    return Math.min(leadIn.from || line.n, hinted);
  }

  isResetLikely({ n }: StageLine): boolean {
    const { memory, words } = this;
    return memory.end !== undefined || this.doubt !== undefined ||
      this.at.rank > LOADER && words.rank === LOADER && words.reaches(n);
  }

  /** A terminal program or a test harness spoke, so what came before need not lead to what comes after. */
  passOver(): void {
    this.leadIn.clear();
    if (this.memory.end === "restart") this.memory.end = "stop";
  }

  heedSign(sign: NonNullable<Clues["sign"]>, line: StageLine): void {
    const { memory } = this;
    if (sign === "suspend" || sign === "resume") memory.isAsleep = sign === "suspend";
    if (sign === "rescue") memory.isRescue = true;
    if (sign === "reset") memory.expectsReset = true;
    if (sign === "countdown" && this.at.rank <= LOADER) memory.isLoaderUp = true;
    if (sign !== "prompt" && sign !== "command" && sign !== "reset") return;
    // A banner may be glued to a prompt, which then is from before it.
    if (this.hasRebooted || this.doubt?.n === line.n) return;
    memory.isAnswering = sign === "command";
    memory.expectsReset = sign === "reset";
    memory.isAsleep = false;
    memory.isLoaderUp ||= this.at.rank === LOADER;
    if (this.at.rank !== 0 || this.words.rank !== LOADER || sign === "reset") this.leadIn.clear();
    this.doubt = undefined;
  }
}
