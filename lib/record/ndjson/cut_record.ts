/** Saves what can be saved of a record that a killed writer or a full disk cut off. */
import type { LogRecord } from "../record.ts";
import { parseRecord } from "./parse_record.ts";

/** How every record that l2h writes begins. Inside a string its quotes would be escaped. */
export const RECORD_OPENING = '{"l2h":';

const CHARACTERS = String.raw`[^"\\\0-\x1f]*(?:\\(?:u[\da-f]{4}|[^u])[^"\\\0-\x1f]*)*`;
/** The members that are whole, and then the start of the text, if that is where the cut fell. */
const START = new RegExp(
  String.raw`^(\{"l2h":\d+(?:,"\w+":(?:"${CHARACTERS}"|[\d.]+(?=,)))*)(,"text":"${CHARACTERS})?`,
);

/** The record, with the keys and the text that came before the cut; undefined if that fell before its text. */
export function mendRecord(line: string): LogRecord | undefined {
  const [, whole, text] = START.exec(line) ?? [];
  return whole === undefined ? undefined : parseRecord(`${whole}${text === undefined ? "" : `${text}"`}}`);
}
