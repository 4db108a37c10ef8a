import { LineHead } from "../../classify/stamps/find_stamp.ts";
import type { LogRecord } from "../../record/record.ts";

const head = new LineHead();
let headText: string | undefined;
let headPrefix: number | undefined;

/** Several trackers ask about one line in turn, and its head is read once. */
function headOf({ text, prefix }: Pick<LogRecord, "text" | "prefix">): LineHead {
  if (text !== headText || prefix !== headPrefix) head.read(headText = text, false, headPrefix = prefix);
  return head;
}

/** What a line says, without its stamps and syslog header. */
export function messageOf(record: Pick<LogRecord, "text" | "fields" | "prefix">): string {
  return (record.fields?.message ?? record.text.slice(headOf(record).messageStart)).trim();
}

/** The message after the name of its process, if any: the same words from two programs are two things. */
export function statementOf(record: LogRecord): string {
  const message = messageOf(record);
  const process = record.fields?.process ?? headOf(record).process;
  return process === undefined || process === "kernel" ? message : `${process}: ${message}`;
}

/** Whether a line holds nothing but stamps and spaces. */
export function isBlank(record: LogRecord): boolean {
  const { text } = record;
  if (text.length <= (record.prefix ?? 0)) return true;
  // A stamp ends in a digit, a bracket or a space, and no stamp ends in a word. That spares most lines the search.
  const last = text.charCodeAt(text.length - 1);
  if (text.length > 48 || last > 0x39 && last !== 0x5d || last === 0x2e || last === 0x29) return false;
  return !/[a-y]{4}/.test(text) && messageOf(record) === "";
}
