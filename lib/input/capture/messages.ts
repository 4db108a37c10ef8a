/**
 * What the two halves of a capture tell each other. The receiver reads and stamps on a thread of its own, so that
 * nothing which the session does with the lines, and no slow reader after it, can shift a stamp.
 */
import type { JsonObject } from "../../record/record.ts";
import type { ControlLine, LineDetails } from "./line_settings.ts";
import type { WindowSize } from "./link.ts";

/** What becomes a record of the kind `event`. */
export interface CaptureEvent {
  readonly text: string;
  readonly data: JsonObject;
}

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
  /** The answer to an order to lend it. */
  | { readonly type: "lent"; readonly isFree: boolean }
  | { readonly type: "event" } & CaptureEvent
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

/** What is done to a board, each after the one before. */
export type Action =
  | {
    readonly type: "send";
    readonly bytes: Uint8Array;
    /** They are for a program that keeps its own pace. */
    readonly isUnpaced?: boolean;
    /** Told as the first byte goes. */
    readonly event?: CaptureEvent;
    /** Told once the last has gone. */
    readonly notice?: string;
  }
  | { readonly type: "break" | "reset" | "show lines" }
  | { readonly type: "toggle"; readonly line: ControlLine }
  | { readonly type: "baud"; readonly baud: number };

/** An order that is about one source. */
export type SourceOrder =
  | Action
  /** Drops the actions that wait, and the rest of what is being sent. */
  | { readonly type: "cancel" }
  /** Lets go of the source, until it is taken back. See `Link.holdPlace`. */
  | { readonly type: "lend"; readonly holdsPlace: boolean }
  | { readonly type: "take back" };

/** To the receiver. */
export type Order =
  | SourceOrder & { readonly source: number }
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
