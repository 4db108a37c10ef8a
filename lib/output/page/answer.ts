/** The top of a page: what `l2h-check` says, cut down to two lines. The writer and the page's script share it. */
import { type BootCheck, isBad, type LogCheck, type Outcome, worstBoot } from "../../analyse/check/log_check.ts";
import { messageOf } from "../../analyse/lines/message.ts";
import type { Quote } from "../../analyse/lines/moment.ts";
import { withCommas } from "../../base/text/counted.ts";
import { formatDuration } from "../../base/time/duration.ts";
import { escapeText } from "../../record/page/markup.ts";
import { describeEnd, describeOutcome, describeSystem, keyLine } from "../check/check_wording.ts";

export interface Answer {
  /** `booting` is a boot that is still under way. */
  readonly outcome: Outcome | "booting";
  /** What follows the outcome: "in the kernel, in 2 of 500 boots." */
  readonly circumstance: string;
  /** The cause in plain words. */
  readonly meaning: string;
  /** The cause, a stall's last line, or the line at which it came up. */
  readonly line: Quote | undefined;
  /** What the cause led to. */
  readonly end?: Quote;
  readonly board: string;
  readonly versions: string;
}

/** What only the place where an answer is shown can know. */
export interface AnswerSetting {
  /** The number that the page gives a row's line, and its message. */
  readonly lineAt?: (row: number) => { readonly number: number; readonly words: string } | undefined;
  /** How many percent of the log have been read, if not all. */
  readonly progress?: number;
  /** For a written answer: how many rows it is of, which tells whether it is still the whole truth. */
  readonly rows?: number;
}

/** With these limits an answer fits the slot that a page keeps for it. */
const MOST_CHARACTERS = { circumstance: 140, meaning: 300, line: 160, board: 70, versions: 160 } as const;

/** What stands before "line 12", where that line is no cause. */
const LINE_LABELS: Partial<Record<Answer["outcome"], string>> = {
  booted: "Up at",
  booting: "Now at",
  stalled: "Stopped at",
};

/** The line that shows how a boot ended. */
export function endingLine(boot: BootCheck): Quote {
  return keyLine(boot) ?? boot.last;
}

/** Whether a boot has its outcome. While the log `isOpen`, one that is merely not up yet has none. */
export function isSettled({ sure, outcome }: BootCheck, isOpen: boolean): boolean {
  return sure || !isOpen || outcome === "crashed" || outcome === "booted";
}

/** The line with which a boot gave up, such as the panic, where its cause lies before that. */
function lastWords({ findings }: LogCheck, { cause, evidence }: BootCheck): Quote | undefined {
  const isLater = (line: Quote): boolean => cause !== null && line.index > cause.index;
  return findings.filter((line) => line.deadly && isLater(line) && evidence.some(({ index }) => index === line.index))
    .sort((a, b) => a.index - b.index).at(-1);
}

/** "4.10 s to 5.20 s" for the boots that came up; empty if none has a time. */
export function bootTimes(boots: readonly BootCheck[]): string {
  const seconds = boots.flatMap(({ outcome, up }) => outcome === "booted" ? up?.seconds ?? [] : []).sort((a, b) =>
    a - b
  );
  return seconds.length === 0 ? "" : [...new Set([seconds[0], seconds.at(-1)!].map(formatDuration))].join(" to ");
}

/** "in 2 of 500 boots; 1 stalled". Each of the `omitted` boots ended like one of `boots`. */
function share(worst: BootCheck, boots: readonly BootCheck[], omitted: number): string {
  const byOutcome = Map.groupBy(boots, ({ outcome }) => outcome);
  const [alike, all] = [byOutcome.get(worst.outcome)!.length, boots.length + omitted].map(withCommas);
  if (all === "1") return "";
  if (byOutcome.size === 1) return all === "2" ? "in both boots" : `in all ${all} boots`;
  const least = omitted > 0 ? "at least " : "";
  const others = [...byOutcome].filter(([outcome]) => outcome !== worst.outcome && outcome !== "booted")
    .map(([outcome, some]) => `; ${least}${withCommas(some.length)} ${outcome}`).join("");
  return `in ${least}${alike} of ${all} boots${others}`;
}

/** Undefined for a log that is no boot. */
export function answerOf(check: LogCheck, isOpen: boolean): Answer | undefined {
  const settled = check.boots.filter((boot) => isSettled(boot, isOpen));
  const worst = worstBoot(settled);
  const isBooting = settled.length < check.boots.length && !isBad(worst?.outcome ?? null);
  const boot = isBooting ? check.boots.findLast((boot) => !settled.includes(boot)) : worst;
  if (boot === undefined) return undefined;
  // A boot that was cut short may not have got as far as naming the board.
  const named = [boot, ...check.boots].find(({ board }) => board !== undefined) ?? boot;
  const system = { board: named.board ?? "", versions: describeSystem({ ...boot, board: undefined }) };
  const where = describeOutcome(isBooting ? { ...boot, outcome: "stalled" } : boot).replace(/^\w+ ?/, "");
  if (isBooting) {
    const circumstance = [where, settled.length > 0 && `in boot ${boot.boot}`].filter(Boolean).join(", ");
    return { outcome: "booting", circumstance, meaning: "", line: boot.last, ...system };
  }
  const times = check.omittedBoots > 0 ? "" : bootTimes(settled);
  const parts = [
    boot.outcome === "booted" ? times && `in ${times}` : where,
    share(boot, settled, check.omittedBoots),
  ].filter(Boolean);
  return {
    outcome: boot.outcome,
    circumstance: parts.length > 0 ? `${parts.join(", ")}.` : "",
    meaning: describeEnd(boot) || (parts.length > 0 ? "" : "The log has too few times to tell how long it took."),
    line: isBad(boot.outcome) ? endingLine(boot) : boot.up,
    end: lastWords(check, boot),
    ...system,
  };
}

function shortened(text: string, part: keyof typeof MOST_CHARACTERS): string {
  const most = MOST_CHARACTERS[part];
  return escapeText(text.length > most ? `${text.slice(0, most).toWellFormed()}…` : text);
}

function lineMarkup(label: string, line: Quote | undefined, { lineAt }: AnswerSetting): string {
  if (line === undefined) return "";
  const { number, words = messageOf(line) } = lineAt?.(line.index) ?? {};
  const name = number ? `${label} line ${number}` : label.replace(/,$| at$/, "");
  return `<button type="button" class="line" data-goes-to="${line.index}"><span>${name}</span> ` +
    `<code>${shortened(words, "line")}</code></button>`;
}

export function answerMarkup(answer: Answer, setting: AnswerSetting): string {
  const { outcome, line } = answer;
  const { progress, rows } = setting;
  const isEnded = outcome !== "booting" && isBad(outcome);
  const written = rows === undefined ? "" : ` data-rows="${rows}"${isEnded ? ` data-cause="${line!.index}"` : ""}`;
  const name = progress !== undefined && outcome === "booting" ? "reading" : outcome;
  return [
    `<div class="answer outcome-${outcome}"${written}><b class="badge">${name[0].toUpperCase()}${name.slice(1)}</b> `,
    `<div class="tier"><p class="headline"><b>${shortened(answer.circumstance, "circumstance")}</b> `,
    shortened(answer.meaning, "meaning"),
    progress === undefined ? "" : ` <span>${progress}% of the log has been read.</span>`,
    `</p><p class="board">${shortened(answer.board, "board")}</p></div><div class="tier"><p class="lines">`,
    lineMarkup(LINE_LABELS[outcome] ?? "Cause,", line, setting),
    lineMarkup("End,", answer.end, setting),
    `</p><p class="versions">${shortened(answer.versions, "versions")}</p></div></div>`,
  ].join("");
}
