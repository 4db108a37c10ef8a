/** The words that the terminal report and the page share. */
import { formatDuration } from "../../base/time/duration.ts";
import { counted } from "../../base/text/counted.ts";
import type { Change, Comparison, LineChange, LineRef, LoneUnit, WorstBoot } from "../../analyse/diff/comparison.ts";
import type { Side } from "../../analyse/diff/sides.ts";
import { describeOutcome } from "../check/check_wording.ts";

/** `+4.02 s`. */
export function signed(seconds: number): string {
  const size = formatDuration(Math.abs(seconds));
  return size === "0 ms" ? size : `${seconds < 0 ? "-" : "+"}${size}`;
}

/** A side's median, with its spread if it has several runs. */
export function figure(change: Change, side: Side): string {
  const spread = change.samples[side].length > 1 ? ` ±${formatDuration(change.spread[side])}` : "";
  return formatDuration(change[side]) + spread;
}

/** A side's inputs, and how many runs they hold. */
export function describeSide({ files, runs }: Comparison, side: Side): string {
  return `${files[side].join(", ")} (${counted(runs[side], "run")})`;
}

function describeWorst(worst: WorstBoot | undefined): string {
  if (worst === undefined) return "no boot was seen";
  const { check, alike, boots } = worst;
  const which = alike < boots ? `${alike} of ${boots} boots` : boots > 1 ? `all ${boots} boots` : "it";
  // Boots with one outcome may have met it in different places.
  return `${which} ${check.outcome === "booted" || alike > 1 ? check.outcome : describeOutcome(check)}`;
}

/** What to open with if the outcome changed, and the lines that each side's bad end goes back to. */
export function outcomeNews(
  { outcomeChanged, worst: { before, after } }: Comparison,
): { readonly sentence: string; readonly lines: readonly [Side, LineRef][] } | undefined {
  if (!outcomeChanged) return undefined;
  const [was, is] = [describeWorst(before), describeWorst(after)];
  const lineOf = (side: Side, worst: WorstBoot | undefined): [Side, LineRef][] => {
    const line = worst?.check.cause ?? (worst?.check.stall && worst.check.last);
    return line ? [[side, { file: worst!.file, n: line.n, text: line.text }]] : [];
  };
  return {
    sentence: `The outcome changed: before, ${was}; after, ${is}${
      before?.check.outcome === after?.check.outcome ? ", for another cause" : ""
    }.`,
    lines: [...lineOf("before", before), ...lineOf("after", after)],
  };
}

/** A change's name where its lines are shown beside it. */
export function titleOf({ kind, name, stage, within }: Change): string {
  if (kind !== "wait") return kind === "stage" ? `stage ${name}` : name;
  return within ? `a wait within ${within}` : `a wait${stage ? ` in ${stage}` : ""}`;
}

/** What the runs say of a stage; nothing where there are too few. */
export function verdictOf({ clear, delta }: Change, { knowsNoise }: Comparison): string {
  if (!knowsNoise) return "";
  return clear ? (delta > 0 ? "slower" : "faster") : "noise";
}

/** The lists of changed times, with their headings. */
export function timeSections({ slower, faster, knowsNoise }: Comparison): [string, readonly Change[]][] {
  return knowsNoise
    ? [["Clearly slower", slower], ["Clearly faster", faster]]
    : [["Slower in this run", slower], ["Faster in this run", faster]];
}

/** What to say if no time stands out. */
export function calmVerdict({ slower, faster, stages, knowsNoise }: Comparison): string | undefined {
  if (slower.length + faster.length > 0 || stages.length === 0) return undefined;
  return knowsNoise ? "No time changed by more than the noise." : "No time stands out.";
}

/** The lists of units that only one side has, with their headings. */
export function unitSections(
  { addedUnits, removedUnits, stoppedBooting }: Comparison,
): [string, readonly LoneUnit[]][] {
  return [["New units", addedUnits], [
    stoppedBooting ? "Units that went, or were not reached" : "Units that went",
    removedUnits,
  ]];
}

/** The lists of lines that came or went, with their headings and the side that has them. */
export function lineSections(
  { added, removed, occasional, stoppedBooting }: Comparison,
): [string, Side, readonly LineChange[]][] {
  return [
    ["New problems", "after", added.filter(({ level }) => level)],
    // A boot that died has not mended what would have come later.
    [
      stoppedBooting ? "Problems that went, or were not reached" : "Problems that went",
      "before",
      removed.filter(({ level }) => level),
    ],
    ["Problems in only some runs after", "after", occasional.after],
    ["Problems in only some runs before", "before", occasional.before],
    ["New lines", "after", added.filter(({ level }) => !level)],
    ["Lines that went", "before", removed.filter(({ level }) => !level)],
  ];
}

/** How often a line came, where that is not simply once in every input of its side. */
export function frequencyOf({ times, inputs }: LineChange, allInputs: number): string {
  const most = Math.max(times.before, times.after);
  const count = times.before > 0 && times.after > 0 ? `${times.before}× → ${times.after}×` : most > 1 && `${most}×`;
  return [count, inputs < allInputs && `in ${inputs} of ${allInputs}`].filter(Boolean).join(", ");
}
