import { createRecord, type LogRecord } from "../record.ts";

/** The keys that l2h writes before the text of a log line. */
const HEAD = new RegExp(
  String.raw`^\{"l2h":1(?:,"run":"(\w+)")?,"n":([1-9]\d{0,14})` +
    String.raw`(?:,"time":"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}(?:[+-]\d\d:\d\d)?)")?` +
    String.raw`(?:,"t":(\d+(?:\.\d+)?))?,"text":"`,
);
/** What would make the line more than its head says. Inside a string the quotes would be escaped. */
const MORE = /"(?:kind|dur|t|time|run|l2h)":/g;

/** Only the run, number and times of a log line, for a filter that passes on its bytes. Undefined for anything unusual. */
export function recordTimes(line: string): LogRecord | undefined {
  const head = HEAD.exec(line);
  if (head === null || !line.endsWith("}")) return undefined;
  MORE.lastIndex = head[0].length;
  if (MORE.test(line)) return undefined;
  const record = createRecord(+head[2], "");
  record.run = head[1];
  record.time = head[3];
  if (head[4] !== undefined) record.t = +head[4];
  return record;
}
