import { UserError } from "../../base/errors/user_error.ts";
import { renderText, showsAsItIs } from "../terminal/screen_line.ts";
import {
  createRecord,
  FORMAT_VERSION,
  type Frame,
  type JsonObject,
  type Level,
  LEVELS,
  type LogRecord,
} from "../record.ts";

const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?$/;

function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && value as number > 0;
}

function hasOnlyStrings(object: JsonObject): object is Readonly<Record<string, string>> {
  for (const key in object) if (typeof object[key] !== "string") return false;
  return true;
}

function isFrame(value: unknown): value is Frame {
  return isObject(value) && typeof value.address === "string" && (value.line === undefined || isCount(value.line)) &&
    [value.function, value.file].every((name) => name === undefined || typeof name === "string");
}

/** Checks the keys once, here at the edge. What is unknown or of the wrong type is kept in `extra`. */
export function recordFromJson(json: JsonObject): LogRecord {
  const { run, n, time, t, dur, text, raw, raw64, eol, src, kind, stage, boot, level, block, fields, tag, notes } =
    json;
  const record = createRecord(0, "");
  let known = "l2h" in json ? 1 : 0;
  if (typeof run === "string") known++, record.run = run;
  if (isCount(n)) known++, record.n = n;
  if (typeof time === "string" && TIME.test(time)) known++, record.time = time;
  if (Number.isFinite(t)) known++, record.t = t as number;
  if (Number.isFinite(dur)) known++, record.dur = dur as number;
  if (typeof text === "string") known++, record.text = text;
  if (typeof raw === "string") known++, record.raw = raw;
  if (typeof raw64 === "string") known++, record.raw64 = raw64;
  if (typeof eol === "string") known++, record.eol = eol;
  if (typeof src === "string") known++, record.src = src;
  if (typeof kind === "string") known++, record.kind = kind;
  if (typeof stage === "string") known++, record.stage = stage;
  if (isCount(boot)) known++, record.boot = boot;
  if (level !== undefined && LEVELS.includes(level as Level)) known++, record.level = level as Level;
  if (typeof json.class === "string") known++, record.class = json.class;
  if (isCount(block)) known++, record.block = block;
  if (isCount(json.prefix)) known++, record.prefix = json.prefix;
  if (isObject(fields) && hasOnlyStrings(fields)) known++, record.fields = fields;
  if (typeof tag === "string") known++, record.tag = tag;
  if (json.data !== undefined) known++, record.data = json.data;
  if (Array.isArray(json.frames) && json.frames.every(isFrame)) known++, record.frames = json.frames;
  if (Array.isArray(notes) && notes.every(isObject)) known++, record.notes = notes;

  for (const _ in json) known--;
  if (known < 0) {
    const isKept = (key: string): boolean => key === "l2h" || record[key as keyof LogRecord] === json[key];
    record.extra = Object.fromEntries(Object.entries(json).filter(([key]) => !isKept(key)));
  }
  // Anyone can write a record, so its text is held to the same promise as a captured line's.
  if (!showsAsItIs(record.text)) {
    if (record.raw64 === undefined) record.raw ??= record.text;
    record.text = renderText(record.text.replace(/\r?\n/g, " "));
  }
  return record;
}

const { rawJSON } = JSON as { rawJSON?: (source: string) => unknown };

/** Keeps the digits of a number that a double cannot hold, such as a 64-bit id in `data`. */
function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  const isRounded = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isRounded && rawJSON && context?.source ? rawJSON(context.source) : value;
}

const LONG_NUMBER = /\d{16}|\de\+?\d\d/i;

/** `JSON.parse`, but a number that a double cannot hold is written back with all its digits. */
export function parseJsonExactly(json: string): unknown {
  return JSON.parse(json, LONG_NUMBER.test(json) ? keepDigits : undefined);
}

/** The record that a line holds, or undefined if the line is just text. `n` is 0 if the record has none. */
export function parseRecord(line: string): LogRecord | undefined {
  if (line.charCodeAt(0) !== 0x7b || !(line.startsWith('{"l2h":') || line.includes('"l2h"'))) return undefined;
  let json: JsonObject;
  try {
    json = JSON.parse(line);
  } catch {
    return undefined;
  }
  if (!isCount(json.l2h)) return undefined;
  if (json.l2h > FORMAT_VERSION) {
    throw new UserError(
      `this record has format version ${json.l2h}, and this release reads up to version ${FORMAT_VERSION}`,
      "Upgrade l2h to read it.",
    );
  }
  if (typeof json.text !== "string" && (typeof json.kind !== "string" || json.text !== undefined)) return undefined;
  const record = recordFromJson(json);
  const hasForeignValues = record.extra !== undefined || record.data !== undefined;
  return hasForeignValues && LONG_NUMBER.test(line) ? recordFromJson(JSON.parse(line, keepDigits)) : record;
}
