/**
 * Follows one source through the stages of its boots.
 *
 * The order of the stages is the frame. A banner, a hand-off or a prompt moves it at once, and a stage's vocabulary
 * does when a few lines agree. Each line is decided from those before it; what it then shows about them is left in
 * `settles`, for a reader that still holds them.
 */
import type { Settlement } from "../../record/settlement.ts";
import { BootMemory } from "./boot_memory.ts";
import { type Clues, copyOf, type StageLine, type StageRule } from "./clues.ts";
import { EARLY, KernelClock } from "./kernel_clock.ts";
import { LeadIn } from "./lead_in.ts";
import { Position } from "./position.ts";
import { INIT, KERNEL, LOADER, RANKS, SHUTDOWN, UP } from "./ranks.ts";
import { Vocabulary } from "./vocabulary.ts";

/** The weight of hints that moves the stage on, and that which skips a stage, begins a boot or ends one. */
const SOME = 2;
const MUCH = 3;
/** After "Restarting system", so many lines of any kind are the next boot. */
const LINES_AFTER_RESTART = 3;
/** If a jump is followed by so many lines and no kernel, it was to an application. */
const LINES_AFTER_JUMP = 12;
const LINES_TO_UNPACK = 6;
/** An unknown loader that has not used a loader's word for so many lines has started something, without saying so. */
const LINES_AFTER_LOADER = 60;
/** A banner that has found no second sign within so many lines was only quoted. */
const PATIENCE = 60;
/** An application stamps its first line within so many microseconds. */
const APP_START = 5e5;
const WORD = /[A-Za-z]{2}|\d\d/;

/** A loader's banner that may have begun the next boot, or may have been asked for. */
interface Doubt {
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

export class StageTracker {
  /** The last line began a boot that is not the first. */
  hasRebooted = false;
  private at: Position;
  private memory = new BootMemory();
  private clock = new KernelClock();
  private words = new Vocabulary();
  private leadIn = new LeadIn();
  private doubt: Doubt | undefined = undefined;
  private guess: Guess | undefined = undefined;
  /** The rule that said which stage the next line has. */
  private handOff: StageRule | undefined = undefined;
  private quotedLines = 0;
  /** The input says that the coming line begins a boot. */
  private isTold = false;
  /** There have been lines of a running system, with or without a stage. */
  private hasLines = false;

  /** `earlierBoots` are those of this source in earlier runs. */
  constructor(earlierBoots = 0) {
    this.at = new Position(earlierBoots);
  }

  get stage(): string | undefined {
    return this.at.stage;
  }

  get boot(): number | undefined {
    return this.at.boot;
  }

  /** For `--explain`: what began the stage. */
  get cause(): string {
    return this.at.cause;
  }

  /** What the last line showed about earlier ones. */
  get settles(): readonly Settlement[] | undefined {
    return this.at.settles;
  }

  /** The last line is the kernel's buffer, printed again. */
  get isReplay(): boolean {
    return this.clock.isReplay;
  }

  /** A copy, on which an unfinished line can be tried. */
  copy(): StageTracker {
    const copy = copyOf(this);
    [copy.at, copy.memory, copy.clock] = [copyOf(this.at), copyOf(this.memory), copyOf(this.clock)];
    [copy.words, copy.leadIn] = [copyOf(this.words), copyOf(this.leadIn)];
    return copy;
  }

  /** Takes the word of a record that has a stage or a boot. */
  follow(stage: string | undefined, boot: number | undefined): void {
    if (stage !== undefined) {
      if (this.at.follow(stage, boot)) this.memory = new BootMemory();
    } else if (boot !== undefined && boot > (this.boot ?? 1)) {
      this.reboot(true);
      [this.at.boot, this.isTold] = [boot, true];
    }
  }

  /** Whether the stage so far is one of these. `none` stands for no stage. */
  isAfter(stages: readonly string[]): boolean {
    return stages.includes(this.stage ?? "none") || this.guess !== undefined && stages.includes(this.guess.firm) ||
      this.handOff !== undefined && stages.includes(this.handOff.thenStage!);
  }

  /** Whether a rule's stage could change anything, if it matched this line. */
  heeds(rule: StageRule, line: StageLine): boolean {
    if (this.quotedLines > 0 || rule.isForConsole && line.isSigned) return false;
    const { rank } = rule;
    if (rank === undefined) return true;
    if (this.isQuoted(rule, rank, line) || rule.sign === "prompt" && rank === UP && this.memory.isRescue) return false;
    if (rule.boot !== undefined || this.memory.end !== undefined || this.guess !== undefined) return true;
    const isBeside = rule.stage !== this.stage && RANKS.has(this.stage) || rule.thenStage !== undefined;
    return rank > this.at.rank || rank === this.at.rank && isBeside;
  }

  /** Clears what the last line left. Call it before each line. */
  open(): void {
    [this.hasRebooted, this.isTold] = [this.isTold, false];
    this.at.settles = undefined;
  }

  /** Moves on by one line. `isOwn` is false if the input has stages, which only named rules then change. */
  advance(line: StageLine, clues: Clues, isOwn: boolean): void {
    const { stageRule, sign, quotes } = clues;
    const { uptime } = line;
    this.clock.open(line, this.at.rank);
    if (sign === "host" && stageRule === undefined) return this.passOver();
    const hasWord = line.isKernel || line.isSigned || WORD.test(line.message);
    const isStrong = (stageRule?.stage ?? stageRule?.boot) !== undefined;
    if (sign === "prompt") this.memory.isAnswering = false;
    if (isStrong) this.obey(stageRule!, line);
    if (isOwn && line.isKernel) this.heedKernel(line, clues);
    else if (isOwn && line.isSigned) this.leadIn.clear();
    else if (isOwn && hasWord && !isStrong) this.weigh(line, clues);
    if (isOwn && line.appUptime >= 0) this.heedAppClock(line);
    if (stageRule?.thenStage !== undefined && stageRule.boot !== "ends") {
      [this.handOff, this.memory.jumpedAt] = [stageRule, line.n];
    }
    if (sign !== undefined) this.heedSign(sign, line);

    const { memory } = this;
    // A line that a reset cut short has the stamp of the boot before.
    if (uptime >= 0 && !(this.hasRebooted && this.at.rank === LOADER)) this.clock.note(uptime);
    if (clues.level === "fatal") memory.expectsReset = true;
    if (hasWord && this.stage !== undefined) memory.lines++;
    if (this.quotedLines > 0 && line.message !== "") this.quotedLines--;
    if (quotes === "kernel") this.clock.mayReplay = true;
    else if (quotes !== undefined) this.quotedLines = quotes;
    this.hasLines ||= line.hasStamp || line.isSigned;
  }

  /** A terminal program or a test harness spoke, so what came before need not lead to what comes after. */
  private passOver(): void {
    this.leadIn.clear();
    if (this.memory.end === "restart") this.memory.end = "stop";
  }

  private isQuoted(rule: StageRule, rank: number, line: StageLine): boolean {
    const { memory, clock, at } = this;
    if (line.isKernel && (rank < KERNEL && rule.isForConsole || clock.replays(line, at.rank))) return true;
    if (rank !== KERNEL || rule.boot === undefined || this.isResetLikely(line)) return false;
    if (!line.isKernel && (clock.mayReplay || memory.bannerOf(rule)?.isStamped)) return true;
    // A board that shows its loader would have shown it again.
    const isAgain = memory.hasLoader && memory.bannerOf(rule) !== undefined && !line.isGlued;
    return isAgain && !line.isKernel && (at.rank === KERNEL || memory.isAnswering);
  }

  private isResetLikely({ n }: StageLine): boolean {
    const { memory, words } = this;
    return memory.end !== undefined || this.doubt !== undefined ||
      this.at.rank > LOADER && words.rank === LOADER && words.reaches(n);
  }

  private obey(rule: StageRule, line: StageLine): void {
    if (rule.rank === LOADER && rule.boot !== undefined) {
      if (!this.takesLoaderBanner(rule, line)) return;
    } else if (this.beginsBoot(rule)) {
      this.beginNext(line, rule.stage === undefined && this.hasLines);
    }
    const { memory } = this;
    if (rule.stage !== undefined) this.enter(rule.stage, rule.name, line, rule.boot === "repeats" ? undefined : rule);
    if (rule.boot !== undefined) memory.noteBanner(rule, line.message, line.uptime >= 0);
    if (rule.rank === KERNEL && rule.sign !== "jump") memory.hasKernel = true;
    if (rule.boot === "ends") {
      memory.end = rule.thenStage === undefined ? "stop" : "restart";
      this.clock.mayReplay = false;
      this.leadIn.clear();
    }
  }

  private beginsBoot(rule: StageRule): boolean {
    const { memory, at } = this;
    const rank = this.guess === undefined ? at.rank : RANKS.get(this.guess.firm) ?? 0;
    const isEarlier = rule.rank !== undefined && rule.rank < rank;
    const isAgain = memory.bannerOf(rule) !== undefined;
    if (rule.boot === "ends" || rule.stage === "shutdown") return false;
    const bearsOutDoubt = this.doubt !== undefined && rule.rank === KERNEL && memory.hasKernel;
    return bearsOutDoubt || rule.boot === "starts" || memory.end !== undefined ||
      rule.boot === "once" && (isEarlier || isAgain) ||
      rule.boot === "repeats" && (isEarlier || isAgain && rule.stage !== at.stage);
  }

  /** Begins the next boot where a loader's banner calls for it. False if the banner has to wait for a second sign. */
  private takesLoaderBanner(rule: StageRule, line: StageLine): boolean {
    const { memory, at, doubt } = this;
    const isAgain = memory.bannerOf(rule) !== undefined;
    if (at.rank === 0 && memory.end === undefined) return true;
    // A bootloader that is built on an RTOS prints the banner of an application just before its own.
    if (at.stage === "app" && memory.lines === 1) return (memory.banners = [], true);
    if (this.isListOfVersions()) return (this.forgetBoot(), true);

    const isLoading = at.rank === LOADER || RANKS.get(this.guess?.firm) === LOADER;
    const isFirst = rule.boot === "starts" && memory.banners.length > 0;
    const isRepeat = isAgain && (rule.boot !== "repeats" || rule.stage !== at.stage && !memory.isLoaderUp);
    const isLate = memory.isLoaderUp && rule.boot === "once" && rule.stage === "firmware";
    const isSuspect = isFirst || isRepeat || !isLoading || isLate;
    const isAnnounced = memory.end !== undefined || memory.expectsReset && isSuspect;
    if (!isSuspect && !isAnnounced && (doubt === undefined || !isAgain)) return true;

    // Many boards start their last firmware only after the hand-off to the kernel.
    const isLastFirmware = !isAgain && !isFirst && (isLoading || at.rank === KERNEL && !memory.hasKernel);
    const mayBeQuoted = memory.isAnswering || at.rank === INIT || isLoading && !isFirst && !memory.isCycle(rule);
    const isSecondSign = doubt !== undefined && (doubt.rule !== rule || doubt.isRepeat && !memory.isAnswering);
    if (isAnnounced || !memory.isAsleep && !isLastFirmware && (isSecondSign || !mayBeQuoted)) {
      this.beginNext(line, false);
      return true;
    }
    const { message, n } = line;
    this.doubt ??= { rule, message, n, from: this.loaderStart(line), isRepeat: memory.repeats(rule, line) };
    return isLoading && !isAgain;
  }

  /** Above a log that was pasted, the versions of its parts may be listed. */
  private isListOfVersions(): boolean {
    const { banners, hasBody, lines } = this.memory;
    return this.at.isFirstBoot && this.at.rank === KERNEL && !hasBody && banners.length > 2 &&
      lines <= banners.length + 2 && banners.every(({ rule }) => rule.sign !== "jump");
  }

  private forgetBoot(): void {
    this.at.forget();
    this.memory = new BootMemory();
  }

  /** Where the boot began, if this line is a loader's that has started anew. */
  private loaderStart(line: StageLine): number {
    if (this.doubt !== undefined) return this.doubt.from;
    const { memory, leadIn, words } = this;
    if (memory.end !== undefined) return leadIn.from || line.n;
    const hinted = this.at.rank > LOADER && words.rank === LOADER && words.reaches(line.n) ? words.from : line.n;
    return Math.min(leadIn.from || line.n, hinted);
  }

  /** Begins the next boot, at this line or as far back as its loader's lines go. */
  private beginNext(line: StageLine, countsLines: boolean): void {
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
  private reboot(countsLines: boolean): boolean {
    if (!this.at.reboot(countsLines)) return false;
    this.hasRebooted = true;
    this.memory = new BootMemory();
    this.clock = new KernelClock();
    this.words.clear();
    this.leadIn.clear();
    this.doubt = this.guess = this.handOff = undefined;
    return true;
  }

  private heedKernel(line: StageLine, { stageRule, level }: Clues): void {
    if (this.clock.isReplay || this.hasRebooted && this.at.rank <= LOADER) return;
    const { uptime } = line;
    if (!this.hasRebooted && !line.isGlued && this.clock.hasRestarted(uptime, this.isResetLikely(line))) {
      this.beginNext(line, true);
    }
    if (this.stage === "init" && uptime > EARLY) this.guess = undefined;
    const isLoading = this.at.rank === LOADER || RANKS.get(this.guess?.firm) === LOADER;
    if (
      this.stage === undefined ? uptime >= 0 && uptime <= EARLY && (!line.isGlued || level !== undefined) : isLoading
    ) {
      this.enter("kernel", "the kernel's stamp", line);
    } else if (stageRule === undefined && this.handOff?.thenStage === "init") {
      this.enter("init", `after ${this.handOff.name}`, line);
    }
    this.memory.hasKernel = this.memory.hasBody = true;
    this.doubt = undefined;
    this.leadIn.clear();
    if (this.words.rank === LOADER) this.words.clear();
  }

  /** An RTOS may print no banner, but its clock starts with it. */
  private heedAppClock(line: StageLine): void {
    const isEarly = line.appUptime < APP_START;
    if (isEarly && this.stage === "app" && this.memory.appUptime > line.appUptime + APP_START) {
      this.beginNext(line, true);
    }
    if (isEarly && this.stage === undefined) this.enter("app", "the application's stamp", line);
    if (this.stage === "app") this.memory.appUptime = line.appUptime;
  }

  /** Weighs a line that no strong rule knows. */
  private weigh(line: StageLine, { hintRule, sign }: Clues): void {
    const { memory, words, leadIn, handOff, doubt, at } = this;
    const { message, n } = line;
    const rank = RANKS.get(hintRule?.hint) ?? 0;
    const isPrompt = sign === "prompt" || sign === "command";
    if (hintRule !== undefined) {
      words.add(hintRule, n, message);
      memory.hasBody = true;
    }
    if (doubt !== undefined && (n - doubt.n > PATIENCE && !memory.isAsleep || rank > LOADER)) this.doubt = undefined;
    if (memory.end !== undefined) return this.weighAfterEnd(line, rank, isPrompt);
    const isEcho = !isPrompt && at.rank > 0 && !(memory.isAnswering && at.rank === LOADER) && memory.isEcho(message);
    if (this.doubt !== undefined && !memory.isAsleep && this.isSecondSign(this.doubt, rank, isEcho)) {
      return this.beginNext(line, false);
    }
    if (at.rank <= LOADER && !isPrompt && !isEcho && !memory.isAnswering) memory.noteLoaderLine(message);
    if (at.rank === 0 && rank <= LOADER || isEcho) leadIn.add(line, rank === LOADER);
    else if (rank > LOADER || n - leadIn.from > PATIENCE || at.rank === LOADER) leadIn.clear();

    if (handOff !== undefined && !(isPrompt && at.rank === LOADER)) this.takeHandOff(handOff, line, rank);
    if (rank === LOADER || isPrompt) memory.lastLoaderLine = n;
    if (hintRule !== undefined) this.heedWords(line);
    else this.guessApplication(n);
  }

  /** Many small systems never say their name. */
  private guessApplication(n: number): void {
    const { at, guess, memory: { lastLoaderLine, banners, isLoaderUp, isAnswering } } = this;
    if (guess !== undefined && at.stage === "kernel" && n - guess.from >= LINES_AFTER_JUMP) {
      at.settle(guess.from, "app", "a jump that no kernel followed");
    } else if (at.rank === LOADER && isLoaderUp && !isAnswering && n - lastLoaderLine > LINES_AFTER_LOADER) {
      if (banners.length > 0) return;
      this.guess = { from: lastLoaderLine + 1, firm: at.stage! };
      at.settle(lastLoaderLine + 1, "app", "many lines with no word of a loader");
    }
  }

  private isSecondSign({ isRepeat }: Doubt, hintRank: number, isEcho: boolean): boolean {
    const isRunning = this.at.rank > KERNEL || this.memory.hasKernel;
    return isEcho && (isRepeat || this.at.rank > LOADER) || hintRank === LOADER && isRunning;
  }

  private weighAfterEnd(line: StageLine, hintRank: number, isPrompt: boolean): void {
    const { leadIn, memory, words } = this;
    if (hintRank === SHUTDOWN) return leadIn.clear();
    if (isPrompt && hintRank !== LOADER) return this.passOver();
    const { from } = leadIn;
    leadIn.add(line, true);
    const isBack = memory.end === "restart" && leadIn.lines >= LINES_AFTER_RESTART || memory.isEcho(line.message);
    if (hintRank !== LOADER && hintRank !== KERNEL && !isBack) return;
    const [stage, cause] = hintRank === 0 ? ["firmware", "lines after a reset"] : [words.stage!, words.cause];
    this.beginNext(line, from > 0);
    this.enter(stage, cause, line);
  }

  private takeHandOff({ thenStage, name, sign }: StageRule, line: StageLine, hintRank: number): void {
    const firm = this.guess?.firm ?? this.stage;
    const isJump = sign === "jump";
    // What unpacks the image speaks like a loader.
    if (isJump && hintRank === LOADER && line.n - this.memory.jumpedAt < LINES_TO_UNPACK) return;
    this.handOff = undefined;
    if (firm === undefined || isJump && (RANKS.get(firm) !== LOADER || hintRank === LOADER || this.guess)) return;
    this.enter(thenStage!, `after ${name}`, line);
    if (isJump) this.guess = { from: line.n, firm };
  }

  /** Moves to the stage whose vocabulary the last lines speak, if they weigh enough. */
  private heedWords(line: StageLine): void {
    const { words, at, memory, guess } = this;
    const { rank, weight, cause, weighedFrom } = words;
    const stage = words.stage!;
    const firm = guess === undefined ? at.rank : RANKS.get(guess.firm) ?? 0;
    if (rank === KERNEL && firm === KERNEL) memory.hasKernel = true;
    if (rank === LOADER && firm > LOADER) {
      const isRunning = firm > KERNEL || memory.hasKernel;
      if (weight <= MUCH || words.rules.length < MUCH || !isRunning || memory.isAsleep || memory.isAnswering) return;
      this.beginNext(line, false);
    } else if (weight < this.weightFor(stage, rank, firm)) {
      return;
    }
    const before = at.stage;
    this.enter(stage, cause, line, undefined, at.rank === LOADER && rank === LOADER ? words.ownFrom : weighedFrom);
    if (before !== undefined && (rank >= UP || rank === INIT && firm === LOADER)) {
      this.guess = guess ?? { from: weighedFrom, firm: before };
    }
  }

  /** How much a stage's vocabulary must weigh to begin it. `firm` is the rank so far, but for a guess. */
  private weightFor(stage: string, rank: number, firm: number): number {
    const isGuess = this.guess !== undefined;
    if (stage === this.stage && !(isGuess && rank === KERNEL) || rank < firm) return Infinity;
    // Any system's log has the words of init and of an application, and any host has a prompt.
    if (firm === 0) return rank === INIT || rank === UP ? Infinity : MUCH;
    if (rank === LOADER && isGuess) return this.words.rules.length > 1 ? MUCH + 1 : Infinity;
    // Firmware loads images too, so the words of one that has said its name count for less.
    const needed = this.memory.banners.length > 0 ? MUCH : SOME;
    if (rank === LOADER) return stage === "bootloader" && this.words.ownWeight >= needed ? 0 : Infinity;
    // An initramfs stops its services too, before it hands over.
    if (rank === SHUTDOWN) return firm === UP ? MUCH + 1 : Infinity;
    if (rank === UP) return stage !== "app" || firm !== LOADER ? Infinity : isGuess ? 1 : MUCH;
    if (isGuess) return rank === KERNEL ? SOME : this.stage === "app" ? MUCH : SOME;
    if (firm === LOADER) return MUCH;
    // A kernel that stamps its lines did not print this one.
    return this.clock.highest >= 0 ? 1 : SOME;
  }

  private heedSign(sign: NonNullable<Clues["sign"]>, line: StageLine): void {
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

  /**
   * Enters a stage, and settles the lines that led up to it. `banner` is the rule, if this line is the stage's first,
   * and `from` an earlier line that is.
   */
  private enter(stage: string, cause: string, line: StageLine, banner?: StageRule, from = line.n): void {
    const { at, words, leadIn, guess, memory } = this;
    const [before, rank] = [at.stage, RANKS.get(stage) ?? at.rank];
    const isInferred = words.cause === cause;
    if (at.rank === 0 && !this.hasRebooted && (rank === LOADER || rank === KERNEL && leadIn.hinted > 0)) {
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
    if (isLeadUp && banner?.boot === undefined || isLeadUp && words.rank < rank) {
      if (words.stage === stage || words.rank < rank) at.settle(words.weighedFrom, words.stage, words.cause);
    } else if (from < line.n && stage !== at.stage) {
      at.settle(from, stage, cause);
    }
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
}
