/** The sentences in which the terminal, the page and the files for CI all tell a check. Works in a browser. */
import type { BootCheck, Finding, LogCheck, ShownLine } from "../../analyse/check/log_check.ts";
import type { CheckedLog, Group } from "../../analyse/check/many_logs.ts";
import { counted, withCommas } from "../../base/text/counted.ts";
import { formatDuration } from "../../base/time/duration.ts";
import { OUTCOMES } from "../../classify/rules/check_rule.ts";
import { describeFrames } from "../../record/describe_frames.ts";

const MOST_RANGES = 6;
const PLACES: ReadonlyMap<string | null, string> = new Map([
  [null, ""],
  ["firmware", " in the firmware"],
  ["bootloader", " in the bootloader"],
  ["kernel", " in the kernel"],
  ["init", " during init"],
  ["login", " at a shell"],
  ["app", " in the application"],
  ["shutdown", " during shutdown"],
]);

/** What follows the outcome: " in the kernel", " in 21.62 s", " in the kernel, waiting for the network". */
function circumstance({ outcome, stage, up, stall }: BootCheck): string {
  if (outcome === "booted") return up?.seconds === undefined ? "" : ` in ${formatDuration(up.seconds)}`;
  if (outcome === "restarted") return "";
  if (outcome === "crashed" && up !== undefined && stage === "login") return " after it was up";
  const place = PLACES.get(stage) ?? ` in the stage ${stage}`;
  if (stall?.mayBeFiltered) return `${place}, unless the rest was filtered out`;
  return stall?.waitingFor === undefined ? place : `${place}, waiting for ${stall.waitingFor}`;
}

/** "crashed in the kernel", "booted in 21.62 s". It begins with the outcome. */
export function describeOutcome(boot: BootCheck): string {
  return boot.outcome + circumstance(boot);
}

/** "Boot 2", "Boots 1-3, 5", after the name of their source if they have one. */
export function describeBoots(boots: readonly BootCheck[]): string {
  const ranges: [from: number, to: number][] = [];
  for (const { boot } of boots) {
    if (ranges.at(-1)?.[1] === boot - 1) ranges.at(-1)![1] = boot;
    else ranges.push([boot, boot]);
  }
  const shown = ranges.slice(0, MOST_RANGES).map(([from, to]) => from === to ? `${from}` : `${from}-${to}`);
  const list = shown.join(", ") + (ranges.length > MOST_RANGES ? ", …" : "");
  const name = boots.length > 1 ? `Boots ${list}` : list === "0" ? "The run before boot 1" : `Boot ${list}`;
  return boots[0].src === undefined ? name : `${name} of ${boots[0].src}`;
}

/** The headline of boots that ended alike: "Boots 1-3 crashed in the kernel, in a loop". */
export function headline(boots: readonly BootCheck[]): string {
  const [first] = boots;
  const isLoop = boots.length > 1 && first.signature !== undefined && boots.at(-1)!.boot - first.boot < boots.length;
  const outcome = boots.length > 1 && first.outcome === "booted" ? "booted" : describeOutcome(first);
  return `${describeBoots(boots)} ${outcome}${isLoop ? `, in a loop of ${withCommas(boots.length)}` : ""}`;
}

/** What happened, in whole sentences; empty for a boot that came up. */
export function describeEnd({ outcome, cause, stall, ended, up, stages }: BootCheck): string {
  if (outcome === "restarted") return "It was told to reset, or the log holds only its end. That is no failure.";
  if (outcome === "booted") {
    return up === undefined ? "The log shows no login, but the system ran on after init began." : "";
  }
  if (stall?.mayBeFiltered) return "Lines of this log are missing, so only the whole log can tell whether it came up.";
  const silence = stall?.seconds === undefined
    ? undefined
    : `It ${stall.waitingFor ? "waited" : "was silent"} for at least ${formatDuration(stall.seconds)}.`;
  const plainStall = stages.length === 0
    ? "No boot was seen."
    : "It went silent before it was up, or the log was cut short.";
  return [
    cause?.means ?? stall?.means ?? (stall && !stall.waitingFor ? plainStall : undefined),
    silence,
    stall?.mayBeConsole ? "It may be only the console that went quiet." : undefined,
    ended && `The capture was ${ended}.`,
  ].filter((sentence) => sentence !== undefined).join(" ");
}

/** What to try, if a rule says. */
export function adviceFor({ cause, stall }: BootCheck): string | undefined {
  return cause?.try ?? stall?.try;
}

/** "Heron Carrier · U-Boot 2024.01 · Linux 6.6.14"; empty if the log names none. */
export function describeSystem({ board, versions }: BootCheck): string {
  const { "U-Boot SPL": spl, ...others } = versions;
  const named = Object.entries(spl === versions["U-Boot"] ? others : versions)
    .map(([name, version]) => name === "system" ? version : `${name} ${version}`);
  return [...board === undefined ? [] : [board], ...named].join(" · ");
}

/** "bootloader 2.97 s, kernel 1.20 s, login" */
export function describeStages({ stages }: BootCheck): string {
  return stages.map(({ stage, seconds }) => seconds ? `${stage} ${formatDuration(seconds)}` : stage).join(", ");
}

/** The line that says most about a bad end: the cause, or else the board's last before a stall. */
export function keyLine({ cause, stall, evidence }: BootCheck): ShownLine | undefined {
  return cause ?? (stall && evidence.at(-1));
}

function countLevels(findings: readonly Finding[]): string {
  const count = (level: string): number => findings.filter((finding) => finding.level === level).length;
  const parts = [
    `${withCommas(count("fatal"))} fatal`,
    counted(count("error"), "error"),
    counted(count("warn"), "warning"),
  ];
  return parts.filter((part) => !part.startsWith("0 ")).join(", ") || "none";
}

/** "1 fatal, 3 errors, 12 warnings", or "1 error new, 14 known". */
export function describeFindings({ findings, omittedLevel }: LogCheck): string {
  const fresh = findings.filter(({ known }) => !known);
  const known = findings.length - fresh.length;
  return countLevels(fresh) + (known > 0 ? ` new, ${withCommas(known)} known` : "") +
    (omittedLevel === undefined ? "" : ", and more than can be kept");
}

/** A log in one line: how its worst boot ended, and the line that says most about it. */
export function describeLog(worst: BootCheck | undefined, log: CheckedLog): string {
  if (log.error !== undefined) return `unreadable: ${log.error}`;
  if (worst === undefined) return `no boot (findings: ${describeFindings(log)})`;
  const line = keyLine(worst);
  const alike = log.boots.filter(({ outcome }) => outcome === worst.outcome).length;
  const share = log.boots.length > 1 ? ` (${withCommas(alike)} of ${counted(log.boots.length, "boot")})` : "";
  return describeOutcome(worst) + share + (line === undefined ? "" : `, line ${line.n}: ${line.text.trim()}`);
}

/** "200 boots in 180 logs: 14 crashed, 186 booted" */
export function countOutcomes(logs: readonly LogCheck[]): string {
  const boots = logs.flatMap((log) => log.boots);
  const counts = Map.groupBy(boots, ({ outcome }) => outcome);
  const parts = OUTCOMES.filter((outcome) => counts.has(outcome)).map((outcome) =>
    `${withCommas(counts.get(outcome)!.length)} ${outcome}`
  );
  return `${counted(boots.length, "boot")} in ${counted(logs.length, "log")}${parts.length > 0 ? ": " : ""}${
    parts.join(", ")
  }`;
}

/** "14 of 200 boots: crashed in the kernel" */
export function describeGroup({ boots, example }: Group, logs: readonly LogCheck[]): string {
  const all = logs.reduce((sum, log) => sum + log.boots.length, 0);
  return `${withCommas(boots)} of ${counted(all, "boot")}: ${describeOutcome(example)}`;
}

/** Lines under their numbers, with a > before the one at `keyIndex`, and the source places of their frames below. */
export function numberedLines(lines: readonly ShownLine[], keyIndex?: number): string[] {
  const width = Math.max(...lines.map(({ n }) => String(n).length));
  return lines.flatMap(({ n, index, text, frames = [] }) => [
    `${index === keyIndex ? ">" : " "} ${String(n).padStart(width)}  ${text}`,
    ...describeFrames(frames).map((row) => " ".repeat(width + 6) + row),
  ]);
}

/** A finding in one line of plain text. */
export function describeFinding({ n, level, signature, text, count }: Finding): string {
  return `${signature}  ${level.padEnd(5)}  line ${n}: ${text.trim()}${
    count > 1 ? ` (${withCommas(count)} times)` : ""
  }`;
}
