import { FORMAT_VERSION, isShown, type LogRecord } from "../record.ts";
import { verbatimJson } from "./verbatim.ts";

const stringify: (value: unknown) => string = JSON.stringify;
const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;

/** What `JSON.stringify` gives, which is slow to start on a short string. */
function quote(text: string): string {
  return NEEDS_ESCAPE.test(text) ? stringify(text) : `"${text}"`;
}

/** Spells one key. It remembers the last value, since lines in a row mostly share their run, stage and class. */
function member(key: string): (value: string) => string {
  let [last, json] = ["", `,"${key}":""`];
  return (value) => value === last ? json : json = `,"${key}":${quote(last = value)}`;
}

const [run, eol, src, stage, label] = ["run", "eol", "src", "stage", "class"].map(member);

/** A record's JSON up to its number. */
export function formatOpening(record: LogRecord): string {
  return `{"l2h":${FORMAT_VERSION}${record.run === undefined ? "" : run(record.run)}`;
}

/** The keys after the text that lines in a row often share. */
export function formatLabels(record: LogRecord): string {
  let json = "";
  if (record.eol !== undefined) json += eol(record.eol);
  if (record.src !== undefined) json += src(record.src);
  if (record.kind !== undefined) json += `,"kind":${quote(record.kind)}`;
  if (record.stage !== undefined) json += stage(record.stage);
  if (record.boot !== undefined) json += `,"boot":${record.boot}`;
  if (record.level !== undefined) json += `,"level":"${record.level}"`;
  if (record.class !== undefined) json += label(record.class);
  if (record.block !== undefined) json += `,"block":${record.block}`;
  if (record.prefix !== undefined) json += `,"prefix":${record.prefix}`;
  if (record.fields !== undefined) json += `,"fields":${stringify(record.fields)}`;
  if (record.tag !== undefined) json += `,"tag":${quote(record.tag)}`;
  return json;
}

/** One record as a line of JSON, without the line end. Built by hand, which is faster than `JSON.stringify`. */
export function formatRecord(record: LogRecord): string {
  const shown = isShown(record);
  let json = formatOpening(record);
  if (record.n !== 0) json += `,"n":${record.n}`;
  if (record.time !== undefined) json += `,"time":"${record.time}"`;
  if (record.t !== undefined) json += `,"t":${record.t}`;
  if (record.dur !== undefined) json += `,"dur":${record.dur}`;
  if (shown || record.text !== "") json += `,"text":${quote(record.text)}`;
  if (record.raw !== undefined) json += `,"raw":${quote(record.raw)}`;
  if (record.raw64 !== undefined) json += `,"raw64":${quote(record.raw64)}`;
  json += formatLabels(record);
  if (record.data !== undefined) json += `,"data":${stringify(record.data)}`;
  if (record.frames !== undefined) json += `,"frames":${stringify(record.frames)}`;
  if (record.notes !== undefined) json += `,"notes":${stringify(record.notes)}`;
  if (record.extra !== undefined) json += formatExtra(record);
  return json + "}";
}

function formatExtra(record: LogRecord): string {
  let json = "";
  for (const [key, value] of Object.entries(record.extra ?? {})) {
    // A known key with a value of the wrong type was kept here. Once the key has a true value, that one stands.
    const isWritten = key !== "extra" && Object.hasOwn(record, key) && record[key as keyof LogRecord] !== undefined;
    if (!isWritten && value !== undefined) json += `,${quote(key)}:${stringify(value)}`;
  }
  return json;
}

/** Records as NDJSON. */
export function formatRecords(records: readonly LogRecord[]): string {
  let json = "";
  for (const record of records) json += (verbatimJson(record) ?? formatRecord(record)) + "\n";
  return json;
}
