/** Strong evidence: banners, hand-offs and prompts, and whether one of them begins the next boot. */
import { BootMemory } from "./boot_memory.ts";
import type { StageLine, StageRule } from "./clues.ts";
import { INIT, KERNEL, LOADER, RANKS, UP } from "./ranks.ts";
import type { Trail } from "./trail.ts";

/** Whether a rule's stage could change anything, if it matched this line. */
export function heeds(trail: Trail, rule: StageRule, line: StageLine): boolean {
  if (trail.quotedLines > 0 || rule.isForConsole && line.isSigned) return false;
  const { rank } = rule;
  if (rank === undefined) return true;
  if (isQuoted(trail, rule, rank, line) || rule.sign === "prompt" && rank === UP && trail.memory.isRescue) return false;
  if (rule.boot !== undefined || trail.memory.end !== undefined || trail.guess !== undefined) return true;
  const isBeside = rule.stage !== trail.at.stage && RANKS.has(trail.at.stage) || rule.thenStage !== undefined;
  return rank > trail.at.rank || rank === trail.at.rank && isBeside;
}

function isQuoted(trail: Trail, rule: StageRule, rank: number, line: StageLine): boolean {
  const { memory, clock, at } = trail;
  if (line.isKernel && (rank < KERNEL && rule.isForConsole || clock.replays(line, at.rank))) return true;
  if (rank !== KERNEL || rule.boot === undefined || trail.isResetLikely(line)) return false;
  if (!line.isKernel && (clock.mayReplay || memory.bannerOf(rule)?.isStamped)) return true;
  // A board that shows its loader would have shown it again.
  const isAgain = memory.hasLoader && memory.bannerOf(rule) !== undefined && !line.isGlued;
  return isAgain && !line.isKernel && (at.rank === KERNEL || memory.isAnswering);
}

export function obey(trail: Trail, rule: StageRule, line: StageLine): void {
  if (rule.rank === LOADER && rule.boot !== undefined) {
    if (!takesLoaderBanner(trail, rule, line)) return;
  } else if (beginsBoot(trail, rule)) {
    trail.beginNext(line, rule.stage === undefined && trail.hasLines);
  }
  const { memory } = trail;
  if (rule.stage !== undefined) trail.enter(rule.stage, rule.name, line, rule.boot === "repeats" ? undefined : rule);
  if (rule.boot !== undefined) memory.noteBanner(rule, line.message, line.uptime >= 0);
  if (rule.rank === KERNEL && rule.sign !== "jump") memory.hasKernel = true;
  if (rule.boot === "ends") {
    memory.end = rule.thenStage === undefined ? "stop" : "restart";
    trail.clock.mayReplay = false;
    trail.leadIn.clear();
  }
}

function beginsBoot(trail: Trail, rule: StageRule): boolean {
  const { memory, at } = trail;
  const rank = trail.firmRank;
  const isEarlier = rule.rank !== undefined && rule.rank < rank;
  const isAgain = memory.bannerOf(rule) !== undefined;
  if (rule.boot === "ends" || rule.stage === "shutdown") return false;
  const bearsOutDoubt = trail.doubt !== undefined && rule.rank === KERNEL && memory.hasKernel;
  return bearsOutDoubt || rule.boot === "starts" || memory.end !== undefined ||
    rule.boot === "once" && (isEarlier || isAgain) ||
    rule.boot === "repeats" && (isEarlier || isAgain && rule.stage !== at.stage);
}

/** Begins the next boot where a loader's banner calls for it. False if the banner has to wait for a second sign. */
function takesLoaderBanner(trail: Trail, rule: StageRule, line: StageLine): boolean {
  const { memory, at, doubt } = trail;
  const isAgain = memory.bannerOf(rule) !== undefined;
  if (at.rank === 0 && memory.end === undefined) return true;
  // A bootloader that is built on an RTOS prints the banner of an application just before its own.
  if (at.stage === "app" && memory.lines === 1) return (memory.banners = [], true);
  if (isListOfVersions(trail)) return (forgetBoot(trail), true);

  const isLoading = trail.firmRank === LOADER;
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
    trail.beginNext(line, false);
    return true;
  }
  const { message, n } = line;
  trail.doubt ??= { rule, message, n, from: trail.loaderStart(line), isRepeat: memory.repeats(rule, line) };
  return isLoading && !isAgain;
}

/** Above a log that was pasted, the versions of its parts may be listed. */
function isListOfVersions(trail: Trail): boolean {
  const { banners, hasBody, lines } = trail.memory;
  return trail.at.isFirstBoot && trail.at.rank === KERNEL && !hasBody && banners.length > 2 &&
    lines <= banners.length + 2 && banners.every(({ rule }) => rule.sign !== "jump");
}

function forgetBoot(trail: Trail): void {
  trail.at.forget();
  trail.memory = new BootMemory();
}
