/** What all envelopes have in common. Works in a browser. */
import type { JsonObject, Level } from "../../record/record.ts";

/** A message, and what its envelope says about it. */
export interface Unwrapped {
  /** With its escapes and inner line ends. */
  readonly message: string;
  readonly time?: string;
  readonly level?: Level;
  readonly tag?: string;
  readonly fields?: Readonly<Record<string, string>>;
  readonly bootId?: string;
  /** Microseconds since the boot began: when the message was written, and when it was received. */
  readonly uptime?: { readonly written: number; readonly received: number };
  /** The runtime cut a long line, and the next envelope of this stream goes on with it. */
  readonly isCut?: boolean;
}

const RFC_3339 = /^(\d{4}-[01]\d-[0-3]\dT[0-2]\d:[0-5]\d:[0-6]\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/;

/** A time in RFC 3339 as a record has it. */
export function recordTime(value: unknown): string | undefined {
  const [, seconds, fraction = "", zone = ""] = typeof value === "string" && RFC_3339.exec(value) || [];
  return seconds && `${seconds}.${fraction.slice(0, 6).padEnd(6, "0")}${zone === "Z" ? "+00:00" : zone}`;
}

/** The object that the JSON holds, or an empty one. */
export function parseObject(json: string): JsonObject {
  try {
    return JSON.parse(json);
  } catch {
    return {};
  }
}
