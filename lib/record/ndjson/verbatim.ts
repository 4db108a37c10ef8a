/** Lets a record that no step has changed be written as the JSON that it was read from. */
import type { LogRecord } from "../record.ts";

const ORIGIN = Symbol("origin");

interface Remembering extends LogRecord {
  [ORIGIN]?: { readonly json: string; readonly was: LogRecord };
}

/** Notes that `json` spells the record as it is now. */
export function rememberJson(record: Remembering, json: string): void {
  record[ORIGIN] = { json, was: { ...record } };
}

/** Whether the record was read from JSON that was noted. */
export function remembersJson(record: Remembering): boolean {
  return record[ORIGIN] !== undefined;
}

/** The JSON that was noted, if it still holds. The values of keys are read-only, so their identity tells. */
export function verbatimJson(record: Remembering): string | undefined {
  const origin = record[ORIGIN];
  if (origin === undefined) return undefined;
  const { was } = origin;
  // Spelt out, as a loop over the keys costs more than it spares.
  const isSame = record.text === was.text && record.run === was.run && record.n === was.n && record.time === was.time &&
    record.t === was.t && record.dur === was.dur && record.raw === was.raw && record.raw64 === was.raw64 &&
    record.eol === was.eol && record.src === was.src && record.kind === was.kind && record.stage === was.stage &&
    record.boot === was.boot && record.level === was.level && record.class === was.class &&
    record.block === was.block && record.fields === was.fields && record.tag === was.tag && record.data === was.data &&
    record.frames === was.frames && record.notes === was.notes && record.prefix === was.prefix &&
    record.extra === was.extra;
  return isSame ? origin.json : undefined;
}
