/**
 * What the two halves of a capture tell each other. The receiver reads and stamps on a thread of its own, so that
 * nothing which the session does with the lines, and no slow reader after it, can shift a stamp.
 */
import type { JsonObject } from "../../record/record.ts";
import type { LineDetails, WindowSize } from "./link.ts";

/** What happened at one source. */
export type News =
  | { readonly type: "bytes"; readonly bytes: Uint8Array }
  | { readonly type: "prompt" }
  /** Whether a pause from now on is the source's own, and not time spent opening it, holding it up or reading a file. */
  | { readonly type: "listening"; readonly isListening: boolean }
  | { readonly type: "opened"; readonly isLate: boolean; readonly line?: LineDetails }
  /** The link is gone. An event follows if that is not the source's natural end. */
  | { readonly type: "closed" }
  | { readonly type: "ended"; readonly exitCode?: number }
  | { readonly type: "lost"; readonly count: number }
  | { readonly type: "event"; readonly text: string; readonly data: JsonObject }
  | { readonly type: "notice"; readonly message: string; readonly hint?: string }
  | { readonly type: "failed"; readonly message: string; readonly hint?: string };

/** One input of the session. `at` is in milliseconds on the capture's monotonic clock. */
export type Arrival =
  & { readonly at: number }
  & (
    | News & { readonly source: number }
    | { readonly type: "marker" }
    /** Reading has stopped, as was ordered. */
    | { readonly type: "stopped" }
  );

/** From the receiver: an arrival, or that every source has been tried once, or that every source is closed. */
export type Report = Arrival | { readonly type: "started" } | { readonly type: "released" };

/** To the receiver. */
export type Order =
  | { readonly type: "send"; readonly source: number; readonly bytes: Uint8Array; readonly paceMs?: number }
  | { readonly type: "break" | "reset"; readonly source: number }
  | { readonly type: "resize"; readonly size: WindowSize }
  /** The session has dealt with this much of the backlog. */
  | { readonly type: "taken"; readonly weight: number }
  | { readonly type: "stop"; readonly isInterrupt: boolean };

export const MARKER_TEXT: string = "-".repeat(40);

/** About what a waiting read takes in memory beyond its bytes. */
const READ_OVERHEAD = 256;

/** How much of the buffer a read fills. */
export function weightOf(bytes: Uint8Array): number {
  return bytes.length + READ_OVERHEAD;
}
