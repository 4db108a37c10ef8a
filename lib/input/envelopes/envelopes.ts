/** Logs that wrap each message: journalctl's JSON, Docker's json-file, CRI and LAVA. Works in a browser. */
import type { JsonObject } from "../../record/record.ts";
import { withoutSpeltEnd } from "../../record/terminal/spelt_escapes.ts";
import { fromJournal } from "./journal.ts";
import { fromLava } from "./lava.ts";
import { parseObject, recordTime, type Unwrapped } from "./unwrapped.ts";

const CRI = /^(\S{20,35}) (stdout|stderr) ([FP])(?::\S*)?(?: |$)/;

function fromDocker({ log, stream, time }: JsonObject): Unwrapped | undefined {
  if (typeof log !== "string" || stream !== "stdout" && stream !== "stderr") return undefined;
  return { message: log, time: recordTime(time), fields: { stream }, isCut: !log.endsWith("\n") };
}

/** A cheap test, true of the text of every envelope. */
export function mayBeEnvelope(text: string): boolean {
  if (text.length < 29) return false;
  const first = text.charCodeAt(0);
  if (first === 0x32 || first === 0x31) return text.charCodeAt(10) === 0x54 && CRI.test(text);
  return first === 0x7b || first === 0x2d && text.charCodeAt(2) === 0x7b ||
    first === 0x64 && text.startsWith("data: {");
}

/** What a line wraps; undefined if it is no envelope. Give it the line as it came. */
export function unwrap(line: string): Unwrapped | undefined {
  const cri = CRI.exec(line);
  if (cri !== null) {
    const time = recordTime(cri[1]);
    return time === undefined
      ? undefined
      : { message: line.slice(cri[0].length), time, fields: { stream: cri[2] }, isCut: cri[3] === "P" };
  }
  const json = withoutSpeltEnd(line.slice(line.indexOf("{")));
  if (/^\{ ?"dt"/.test(json) && json.includes('"lvl"')) return fromLava(json);
  if (json.includes('"__REALTIME_TIMESTAMP"')) return fromJournal(parseObject(json));
  return json.includes('"log"') && json.includes('"stream"') ? fromDocker(parseObject(json)) : undefined;
}

/** The lines of a message, with their escapes. */
export function messageLines(message: string): string[] {
  return message.replace(/\r*\n$/, "").split(/\r*\n/);
}
