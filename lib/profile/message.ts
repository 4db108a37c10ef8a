import { messageStart } from "../clock/find_stamp.ts";
import type { LogRecord } from "../record/record.ts";

/** What is left of a colour sequence where a test lab has stripped the ESC bytes. */
const COLOUR_REMAINS = /\[\d{1,2}(?:;\d{1,3}){0,4}m/g;

/** What a line says, without its stamps and syslog header. */
export function messageOf({ text, fields }: Pick<LogRecord, "text" | "fields">): string {
  const message = fields?.message ?? text.slice(messageStart(text));
  return (message.includes("[0") ? message.replace(COLOUR_REMAINS, "") : message).trim();
}

/** Whether a line holds nothing but stamps and spaces. */
export function isBlank(record: LogRecord): boolean {
  const { text } = record;
  if (text.length === 0) return true;
  // A stamp ends in a digit, a bracket or a space, and no stamp ends in a word. That spares most lines the search.
  const last = text.charCodeAt(text.length - 1);
  if (text.length > 48 || last > 0x39 && last !== 0x5d || last === 0x2e || last === 0x29) return false;
  return !/[a-y]{4}/.test(text) && messageOf(record) === "";
}
