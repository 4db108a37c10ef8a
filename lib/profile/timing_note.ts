import type { Boot } from "./profile.ts";

const HOW_TO_TIME = "Capture with l2h-ts to time every line.";

/** What a reader must know about a boot's times; undefined if every line has a precise one. */
export function timingNote({ timing, stages, wholeSeconds }: Boot): string | undefined {
  if (timing === "none") return `This log has no times, so nothing in it can be timed. ${HOW_TO_TIME}`;
  if (timing === "kernel") {
    return `Only the kernel's lines have times, by its own clock, so what came before it is not counted. ${HOW_TO_TIME}`;
  }
  if (timing === "partial") {
    const untimed = new Set(stages.filter((span) => span.seconds === null).map((span) => span.stage));
    if (untimed.size === 0) return `Most lines have no time, so a wait may lie anywhere among them. ${HOW_TO_TIME}`;
    return `There are no times for ${[...untimed].join(" or ")}. ${HOW_TO_TIME}`;
  }
  return wholeSeconds && "The stamps are whole seconds, so each figure may be a second out.";
}
