import { FORMAT_VERSION, isShown, type LogRecord } from "./record.ts";

const quote: (value: unknown) => string = JSON.stringify;

/** One record as a line of JSON, without the line end. Built by hand, which is faster than `JSON.stringify`. */
export function formatRecord(record: LogRecord): string {
  const shown = isShown(record);
  let json = `{"l2h":${FORMAT_VERSION}`;
  if (record.run !== undefined) json += `,"run":${quote(record.run)}`;
  if (record.n !== 0) json += `,"n":${record.n}`;
  if (record.time !== undefined) json += `,"time":"${record.time}"`;
  if (record.t !== undefined) json += `,"t":${record.t}`;
  if (record.dur !== undefined) json += `,"dur":${record.dur}`;
  if (shown || record.text !== "") json += `,"text":${quote(record.text)}`;
  if (record.raw !== undefined) json += `,"raw":${quote(record.raw)}`;
  if (record.raw64 !== undefined) json += `,"raw64":${quote(record.raw64)}`;
  if (record.eol !== undefined) json += `,"eol":${quote(record.eol)}`;
  if (record.src !== undefined) json += `,"src":${quote(record.src)}`;
  if (record.kind !== undefined) json += `,"kind":${quote(record.kind)}`;
  if (record.stage !== undefined) json += `,"stage":${quote(record.stage)}`;
  if (record.boot !== undefined) json += `,"boot":${record.boot}`;
  if (record.level !== undefined) json += `,"level":"${record.level}"`;
  if (record.class !== undefined) json += `,"class":${quote(record.class)}`;
  if (record.block !== undefined) json += `,"block":${record.block}`;
  if (record.fields !== undefined) json += `,"fields":${quote(record.fields)}`;
  if (record.tag !== undefined) json += `,"tag":${quote(record.tag)}`;
  if (record.data !== undefined) json += `,"data":${quote(record.data)}`;
  if (record.notes !== undefined) json += `,"notes":${quote(record.notes)}`;
  if (record.extra !== undefined) json += formatExtra(record);
  return json + "}";
}

function formatExtra(record: LogRecord): string {
  let json = "";
  for (const [key, value] of Object.entries(record.extra ?? {})) {
    // A known key with a value of the wrong type was kept here. Once the key has a true value, that one stands.
    const isWritten = key !== "extra" && Object.hasOwn(record, key) && record[key as keyof LogRecord] !== undefined;
    if (!isWritten && value !== undefined) json += `,${quote(key)}:${quote(value)}`;
  }
  return json;
}

/** Records as NDJSON. */
export function formatRecords(records: readonly LogRecord[]): string {
  let json = "";
  for (const record of records) json += formatRecord(record) + "\n";
  return json;
}
