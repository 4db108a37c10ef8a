import { fromBase64 } from "../base/bytes/base64.ts";
import { concat } from "../base/bytes/concat.ts";
import type { LogRecord } from "./record.ts";

const encoder = new TextEncoder();

/** The bytes that the records were made from. Markers, events and the like were never on the wire, and give none. */
export function rawBytes(records: readonly LogRecord[]): Uint8Array {
  const parts: Uint8Array[] = [];
  let text = "";
  for (const record of records) {
    if (record.kind !== undefined && record.kind !== "tail") continue;
    if (record.raw64 === undefined) {
      text += record.raw ?? record.text;
    } else {
      parts.push(encoder.encode(text), fromBase64(record.raw64));
      text = "";
    }
    text += record.eol ?? (record.kind === "tail" ? "" : "\n");
  }
  parts.push(encoder.encode(text));
  return concat(parts);
}
