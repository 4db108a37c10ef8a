import type { Boot } from "./boot_profile.ts";

function whatIsMissing({ timing, stages }: Boot): string | undefined {
  if (timing === "full") return undefined;
  if (timing === "none") return "This log has no times, so nothing in it can be timed.";
  if (timing === "kernel") return "Only the kernel's lines have times, so what came before the kernel is not counted.";
  const untimed = new Set(stages.filter((span) => span.seconds === null).map((span) => span.stage));
  return untimed.size > 0 ? `There are no times for ${[...untimed].join(" or ")}.` : "Most lines have no time.";
}

/** What a reader must know about a boot's times; undefined if every line has a precise one. */
export function timingNote(boot: Boot): string | undefined {
  const missing = !boot.lateKernelStamps && whatIsMissing(boot);
  return [
    boot.wholeSeconds && "The stamps are whole seconds, so each figure may be a second out.",
    boot.lateKernelStamps &&
    "The kernel's lines were stamped when the log daemon started, so the kernel is not counted. " +
      "journalctl -b -o json has their true times.",
    missing && `${missing} Capture with l2h-ts to time every line.`,
  ].filter(Boolean).join(" ") || undefined;
}
