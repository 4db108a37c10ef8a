/** Weak evidence: the vocabulary of the last few lines, and what follows a jump or a reset. */
import type { Clues, StageLine, StageRule } from "./clues.ts";
import { INIT, KERNEL, LOADER, RANKS, SHUTDOWN, UP } from "./ranks.ts";
import type { Doubt, Trail } from "./trail.ts";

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
/** A kernel that stamps its lines did not print so many in a row without a stamp. */
const LINES_WITHOUT_STAMP = 20;
/** A banner that has found no second sign within so many lines was only quoted. */
const PATIENCE = 60;

/** Weighs a line that no strong rule knows. */
export function weigh(trail: Trail, line: StageLine, { hintRule, sign }: Clues): void {
  const { memory, words, leadIn, handOff, doubt, at } = trail;
  const { message, n } = line;
  const rank = hintRule === undefined ? 0 : RANKS.get(hintRule.hint) ?? 0;
  const isPrompt = sign === "prompt" || sign === "command";
  if (hintRule !== undefined) {
    words.add(hintRule, n, message);
    memory.hasBody = true;
  }
  if (doubt !== undefined && (n - doubt.n > PATIENCE && !memory.isAsleep || rank > LOADER)) trail.doubt = undefined;
  if (memory.end !== undefined) return weighAfterEnd(trail, line, rank, isPrompt);
  const isEcho = !isPrompt && at.rank > 0 && !(memory.isAnswering && at.rank === LOADER) && memory.isEcho(message);
  if (trail.doubt !== undefined && !memory.isAsleep && isSecondSign(trail, trail.doubt, rank, isEcho)) {
    return trail.beginNext(line, false);
  }
  if (at.rank <= LOADER && !isPrompt && !isEcho && !memory.isAnswering) memory.noteLoaderLine(message);
  // A kernel that has lost its banner is known by its words, and what led up to those still counts.
  const mayBeFirstKernel = at.rank === 0 && rank === KERNEL;
  if (at.rank === 0 && rank <= LOADER || isEcho) leadIn.add(line, rank === LOADER);
  else if (!mayBeFirstKernel && (rank > LOADER || n - leadIn.from > PATIENCE || at.rank === LOADER)) leadIn.clear();

  if (handOff !== undefined && !(isPrompt && at.rank === LOADER)) takeHandOff(trail, handOff, line, rank);
  if (rank === LOADER || isPrompt) memory.lastLoaderLine = n;
  if (hintRule !== undefined) heedWords(trail, line);
  else guessApplication(trail, n);
  guessUserSpace(trail, line, rank);
}

/** A quiet kernel does not say that it starts init, and a capture may have lost the line. */
function guessUserSpace(trail: Trail, { n, hasPriority }: StageLine, hintRank: number): void {
  const { at, memory, clock } = trail;
  const isOpen = at.stage === "kernel" && clock.highest >= 0 && (trail.guess ?? trail.doubt) === undefined;
  if (!isOpen || hasPriority || hintRank === LOADER || hintRank === KERNEL || memory.expectsReset) memory.unstamped = 0;
  else if (memory.unstamped++ === 0) memory.firstUnstamped = n;
  if (memory.unstamped < LINES_WITHOUT_STAMP) return;
  trail.guess = { from: memory.firstUnstamped, firm: "kernel" };
  at.settle(memory.firstUnstamped, "init", "many lines without the kernel's stamp");
}

/** Many small systems never say their name. */
function guessApplication(trail: Trail, n: number): void {
  const { at, guess, memory: { banners, isLoaderUp } } = trail;
  if (guess !== undefined && at.stage === "kernel" && n - guess.from >= LINES_AFTER_JUMP) {
    at.settle(guess.from, "app", "a jump that no kernel followed");
  } else if (isLoaderUp && banners.length === 0 && isLoaderSilent(trail, n)) {
    takeForApplication(trail, "many lines with no word of a loader");
  }
}

/** Whether it is a loader's stage, yet many lines have had no word of a loader, and are no command's output. */
function isLoaderSilent({ at, memory }: Trail, n: number): boolean {
  return at.rank === LOADER && !memory.isAnswering && n - memory.lastLoaderLine > LINES_AFTER_LOADER;
}

function takeForApplication(trail: Trail, cause: string): void {
  trail.guess = { from: trail.memory.lastLoaderLine + 1, firm: trail.at.stage! };
  trail.at.settle(trail.guess.from, "app", cause);
}

function isSecondSign(trail: Trail, { isRepeat }: Doubt, hintRank: number, isEcho: boolean): boolean {
  const isRunning = trail.at.rank > KERNEL || trail.memory.hasKernel;
  return isEcho && (isRepeat || trail.at.rank > LOADER) || hintRank === LOADER && isRunning;
}

function weighAfterEnd(trail: Trail, line: StageLine, hintRank: number, isPrompt: boolean): void {
  const { leadIn, memory, words } = trail;
  if (hintRank === SHUTDOWN) return leadIn.clear();
  if (isPrompt && hintRank !== LOADER) return trail.passOver();
  const { from } = leadIn;
  leadIn.add(line, true);
  const isBack = memory.end === "restart" && leadIn.lines >= LINES_AFTER_RESTART || memory.isEcho(line.message);
  if (hintRank !== LOADER && hintRank !== KERNEL && !isBack) return;
  const [stage, cause] = hintRank === 0 ? ["firmware", "lines after a reset"] : [words.stage!, words.cause];
  trail.beginNext(line, from > 0);
  trail.enter(stage, cause, line);
}

function takeHandOff(trail: Trail, { thenStage, name, sign }: StageRule, line: StageLine, hintRank: number): void {
  const firm = trail.guess?.firm ?? trail.at.stage;
  const isJump = sign === "jump";
  // What unpacks the image speaks like a loader.
  if (isJump && hintRank === LOADER && line.n - trail.memory.jumpedAt < LINES_TO_UNPACK) return;
  trail.handOff = undefined;
  if (firm === undefined || isJump && (RANKS.get(firm) !== LOADER || hintRank === LOADER || trail.guess)) return;
  trail.enter(thenStage!, `after ${name}`, line);
  if (isJump) trail.guess = { from: line.n, firm };
}

/** Moves to the stage whose vocabulary the last lines speak, if they weigh enough. */
function heedWords(trail: Trail, line: StageLine): void {
  const { words, at, memory, guess } = trail;
  const { rank, weight, cause, weighedFrom } = words;
  const stage = words.stage!;
  const firm = trail.firmRank;
  if (rank === KERNEL && firm === KERNEL) memory.hasKernel = true;
  if (stage === "app" && isLoaderSilent(trail, line.n)) {
    return takeForApplication(trail, cause);
  }
  if (rank === LOADER && firm > LOADER) {
    const isRunning = firm > KERNEL || memory.hasKernel;
    if (weight <= MUCH || words.rules.length < MUCH || !isRunning || memory.isAsleep || memory.isAnswering) return;
    trail.beginNext(line, false);
  } else if (weight < weightFor(trail, stage, rank, firm)) {
    return;
  }
  const before = at.stage;
  trail.enter(stage, cause, line, undefined, at.rank === LOADER && rank === LOADER ? words.ownFrom : weighedFrom);
  if (before !== undefined && (rank >= UP || rank === INIT && firm === LOADER)) {
    trail.guess = guess ?? { from: weighedFrom, firm: before };
  }
}

/** How much a stage's vocabulary must weigh to begin it. `firm` is the rank so far, but for a guess. */
function weightFor(trail: Trail, stage: string, rank: number, firm: number): number {
  const isGuess = trail.guess !== undefined;
  if (stage === trail.at.stage && !(isGuess && rank === KERNEL) || rank < firm) return Infinity;
  // Any system's log has the words of init and of an application, and any host has a prompt.
  if (firm === 0) return rank === INIT || rank === UP ? Infinity : MUCH;
  if (rank === LOADER && isGuess) return trail.words.rules.length > 1 ? MUCH + 1 : Infinity;
  // Firmware loads images too, so the words of one that has said its name count for less.
  const needed = trail.memory.banners.length === 0 ? SOME : trail.words.isOwnVaried ? MUCH : Infinity;
  if (rank === LOADER) return stage === "bootloader" && trail.words.ownWeight >= needed ? 0 : Infinity;
  // An initramfs stops its services too, before it hands over.
  if (rank === SHUTDOWN) return firm === UP ? MUCH + 1 : Infinity;
  if (rank === UP) return stage !== "app" || firm !== LOADER ? Infinity : isGuess ? 1 : MUCH;
  if (isGuess) return rank === KERNEL ? SOME : trail.at.stage === "app" ? MUCH : SOME;
  if (firm === LOADER) return MUCH;
  // A kernel that stamps its lines did not print this one.
  return trail.clock.highest >= 0 ? 1 : SOME;
}
