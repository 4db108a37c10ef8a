/** Says how a boot went, from what was kept of it. */
import { statementOf } from "../lines/message.ts";
import { type Moment, placeOf, quoteOf, roundSeconds } from "../lines/moment.ts";
import { isRelayedKernel } from "../lines/relayed_kernel.ts";
import type { BootWatch } from "./boot_watch.ts";
import type { Course, Ending } from "./course.ts";
import { type BootCheck, type Cause, isBad, type Outcome, type ShownLine, type StageEntry } from "./log_check.ts";
import { type Mark, shownLine, signatureOfMark } from "./mark.ts";
import { worded } from "./sign_finder.ts";
import { signatureOf } from "./signature.ts";

/** A stored log must go on for this many lines after init has begun. */
const LEAST_AFTER_INIT = 5;
/** User space that has printed this many lines is at work, whatever they say. */
const LEAST_AT_WORK = 150;
const MOST_ERRORS_BEFORE = 2;
/** A log that begins in one of these has missed the boot. */
const LATE_STAGES: readonly (string | undefined)[] = ["login", "shutdown"];

/** What the verdict needs to know beyond the boot's own lines. */
export interface Circumstances {
  readonly course: Course;
  /** The board's last lines, with one that is not finished. */
  readonly recent: readonly Moment[];
  readonly isFirst: boolean;
  /** Another boot has begun. */
  readonly isFollowed: boolean;
  /** The capture or the next boot told how this one ended. */
  readonly told: Ending | undefined;
}

/** A boot's verdict, and the signatures of the lines that are part of its bad end. */
export interface Verdict {
  readonly check: BootCheck;
  readonly deadly: readonly string[];
}

function secondsBetween(from: number | undefined, to: number | undefined): number | undefined {
  return from === undefined || to === undefined || to < from ? undefined : roundSeconds(to - from);
}

/** `dmesg` and the journal never show a login, but someone logged in to read them. */
function isStoredLog(watch: BootWatch): boolean {
  return watch.mayBeStored && watch.stage === "init" && watch.linesInStage >= LEAST_AFTER_INIT && !watch.ended;
}

/** Routers and cameras often have no login on their console. Someone who waited for one would not have stopped the log. */
function isAtWork(watch: BootWatch, { isFollowed }: Circumstances): boolean {
  const { stage, roles, ended, isAwaited, linesInStage } = watch;
  if (stage !== "init" || isFollowed || ended || isAwaited || roles.has("manager")) return false;
  return roles.has("working") || linesInStage >= LEAST_AT_WORK;
}

/** The outcome of a boot that no line speaks against; undefined if its lines are no boot. */
function quietOutcome(watch: BootWatch, circumstances: Circumstances): Outcome | undefined {
  const { course, isFirst, isFollowed } = circumstances;
  const firstStage = watch.stages[0]?.stage;
  if (firstStage === undefined && course.up === undefined) {
    if (isFollowed) return watch.boot === undefined ? undefined : "restarted";
    return watch.ended === undefined && course.wait === undefined ? undefined : "stalled";
  }
  if (isFirst && isFollowed && LATE_STAGES.includes(firstStage)) return "restarted";
  if (course.up !== undefined) return "booted";
  // A board that waits at its bootloader's prompt is in someone's hands.
  if (isFollowed && (course.isReset || course.wait?.[0].sign?.rule.role === "prompt")) return "restarted";
  if (firstStage === "shutdown") return undefined;
  // What shuts down in good order had come up, though its console never said so.
  if (watch.stage === "shutdown" && !watch.awaitsLine && watch.stages.some(({ stage }) => stage === "init")) {
    return "booted";
  }
  const ranOn = !watch.awaitsLine && (isStoredLog(watch) || isAtWork(watch, circumstances));
  return ranOn && course.wait === undefined ? "booted" : "stalled";
}

function causeOf(links: readonly Mark[]): Cause {
  const sentence = (key: "means" | "try"): string | undefined => {
    const sign = links.find(({ sign }) => sign?.rule[key] !== undefined)?.sign;
    return worded(sign?.rule[key], sign);
  };
  const [first] = links;
  const rule = first.sign?.rule.name;
  return {
    ...shownLine(first.line),
    signature: signatureOfMark(first),
    rule,
    means: sentence("means"),
    try: sentence("try"),
  };
}

/** The errors that stand right before a line. They may explain it, or be another task's. */
function errorsBefore({ context, line }: Mark): Moment[] {
  const before = context.slice(0, context.indexOf(line)).slice(-MOST_ERRORS_BEFORE);
  return before.slice(before.findLastIndex(({ record }) => record.level !== "error" || record.block !== undefined) + 1);
}

function evidenceOf(watch: BootWatch, marks: readonly Mark[], last?: Moment): ShownLine[] {
  const witnesses = marks.flatMap(({ sign }) => sign?.rule.evidence ?? []).flatMap((name) =>
    watch.witnesses.get(name) ?? []
  );
  const trace = marks.find((mark) => mark.trace.length > 0)?.trace ?? [];
  const lines = new Set([
    ...marks.slice(0, 1).flatMap(errorsBefore),
    ...marks.map((mark) => mark.line),
    ...witnesses,
    ...trace,
    ...last ? [last] : [],
  ]);
  return [...lines].sort((a, b) => a.index - b.index).map(shownLine);
}

type Account = Pick<BootCheck, "cause" | "signature" | "stall" | "evidence" | "context">;

function accountOfStall(watch: BootWatch, { course, recent }: Circumstances, hang: readonly Mark[] = []): Account {
  const { wait = [], handover } = course;
  const last = recent.at(-1);
  const sign = (wait.at(-1) ?? handover)?.sign;
  const waitingFor = worded(sign?.rule.waitsFor, sign);
  const seconds = secondsBetween((wait[0]?.line ?? last)?.t ?? (last ? undefined : 0), watch.latest) || undefined;
  const cause = hang.length === 0 ? null : causeOf(hang);
  // Which driver happens to speak last differs from boot to boot, so a wait names the stall better.
  const where = waitingFor ?? sign?.rule.name ?? (last === undefined ? "" : statementOf(last.record));
  return {
    cause,
    signature: cause?.signature ?? signatureOf(where, `stalled in ${watch.stage}`),
    stall: {
      waitingFor,
      seconds,
      mayBeConsole: wait.length === 0 && cause === null && handover !== undefined,
      means: worded(sign?.rule.means, sign),
      try: worded(sign?.rule.try, sign),
    },
    evidence: evidenceOf(watch, [...hang, ...wait.length === 0 && handover ? [handover] : wait], last),
    context: (hang[0]?.context ?? recent).map(shownLine),
  };
}

function accountOfEnding(watch: BootWatch, links: readonly Mark[]): Account {
  const cause = causeOf(links);
  const context = links[0].context.map(shownLine);
  return { cause, signature: cause.signature, evidence: evidenceOf(watch, links), context };
}

function stagesOf({ stages }: BootWatch): StageEntry[] {
  return stages.map(({ stage, line }, at) => {
    const start = at === 0 && isRelayedKernel(line) ? undefined : line.t;
    return { stage, ...placeOf(line), seconds: secondsBetween(start, stages[at + 1]?.line.t) };
  });
}

function endingOf(watch: BootWatch, { course, told }: Circumstances): Ending | undefined {
  const { ending } = course;
  const isGuess = ending?.isFinal === false && ending.links.at(-1)!.sign === undefined;
  if (told !== undefined && (ending === undefined || ending.outcome === "stalled" || isGuess)) return told;
  // A hang in a log that is no boot is only a finding, and so is an error after which the board was told to reset.
  if (ending?.outcome === "stalled" && watch.stage === undefined && !watch.beginsEarly) return undefined;
  return ending?.isFinal === false && ending.outcome !== "crashed" && course.isReset &&
      ending.links[0].sign === undefined
    ? undefined
    : ending;
}

/** Undefined if the lines are no boot, and hold no crash. */
export function verdictOf(watch: BootWatch, circumstances: Circumstances): Verdict | undefined {
  const { course, recent, isFollowed, told } = circumstances;
  const ending = endingOf(watch, circumstances);
  const outcome = ending?.outcome ?? quietOutcome(watch, circumstances);
  const last = recent.at(-1) ?? watch.first;
  if (outcome === undefined || last === undefined) return undefined;
  const account: Account = outcome === "stalled"
    ? accountOfStall(watch, circumstances, ending?.links)
    : ending === undefined
    ? { cause: null, evidence: [], context: [] }
    : accountOfEnding(watch, ending.links);
  const { board, ...versions } = Object.fromEntries(watch.facts);
  const { up } = course;
  const end = outcome === "stalled" ? undefined : ending?.links.at(-1)?.line;
  const isSure = ending === undefined ? up !== undefined : ending.isFinal;
  const check: BootCheck = {
    boot: watch.boot ?? (isFollowed ? 0 : 1),
    run: last.record.run,
    src: last.record.src,
    outcome,
    sure: isSure || isFollowed || told !== undefined || watch.ended !== undefined,
    stage: (end !== undefined && end.record.boot === watch.boot ? end : last).record.stage ?? watch.stage ?? null,
    ...account,
    up: up && outcome !== "restarted" && outcome !== "failed"
      ? { ...quoteOf(up), seconds: secondsBetween(watch.origin, up.t) || undefined }
      : undefined,
    ended: watch.ended?.text,
    first: placeOf(watch.first ?? last),
    last: quoteOf(last),
    stages: stagesOf(watch),
    board,
    versions,
  };
  return { check, deadly: isBad(outcome) ? ending?.links.map(signatureOfMark) ?? [] : [] };
}
