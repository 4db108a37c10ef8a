import { roundSeconds } from "../lines/moment.ts";
import type { StageSpan } from "./boot_profile.ts";

/** The time of all spans of one stage; null if none has a time. */
export function stageSeconds(spans: readonly StageSpan[], stage: string): number | null {
  const timed = spans.filter((span) => span.stage === stage && span.seconds !== null);
  return timed.length === 0 ? null : roundSeconds(timed.reduce((sum, span) => sum + span.seconds!, 0));
}
