import { LineHead } from "../../classify/stamps/find_stamp.ts";
import type { LogRecord } from "../../record/record.ts";

const head = new LineHead();
let headText: string | undefined;

/** Several trackers ask about one line in turn, and its head is read once. */
function headOf(text: string): LineHead {
  if (text !== headText) head.read(headText = text);
  return head;
}

/** What a line says, without its stamps and syslog header. */
export function messageOf({ text, fields }: Pick<LogRecord, "text" | "fields">): string {
  return (fields?.message ?? text.slice(headOf(text).messageStart)).trim();
}

/** The message after the name of its process, if any: the same words from two programs are two things. */
export function statementOf(record: LogRecord): string {
  const message = messageOf(record);
  const process = record.fields?.process ?? headOf(record.text).process;
  return process === undefined || process === "kernel" ? message : `${process}: ${message}`;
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
