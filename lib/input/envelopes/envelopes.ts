/** Logs that wrap each message: journalctl's JSON, Docker's json-file, CRI and LAVA. Works in a browser. */
import type { JsonObject } from "../../record/record.ts";
import { withoutSpeltEnd } from "../../record/terminal/spelt_escapes.ts";
import { fromJournal } from "./journal.ts";
import { fromLava } from "./lava.ts";
import { parseObject, recordTime, type Unwrapped } from "./unwrapped.ts";

const CRI = /^(\S{20,35}) (stdout|stderr) ([FP])(?::\S*)?(?: |$)/;

/** A brace, or the last character of a spelt line end. */
const MAY_END_ENVELOPE = "}M5 ";
/** A list's dash or a prefix, such as a stamp or `job | `. After words, JSON is only quoted in a message. */
const BEFORE_ENVELOPE = /^(?:[^{]{0,100}(?:- (?=\{ ?"dt")|\| )|data: |[^{a-z]{1,100})\{/;

function fromDocker({ log, stream, time }: JsonObject): Unwrapped | undefined {
  if (typeof log !== "string" || stream !== "stdout" && stream !== "stderr") return undefined;
  return { message: log, time: recordTime(time), fields: { stream }, isCut: !log.endsWith("\n") };
}

/** A cheap test, true of the text of every envelope. */
export function mayBeEnvelope(text: string): boolean {
  if (text.length < 29) return false;
  const first = text.charCodeAt(0);
  if ((first === 0x32 || first === 0x31) && text.charCodeAt(10) === 0x54 && CRI.test(text)) return true;
  return first === 0x7b || MAY_END_ENVELOPE.includes(text[text.length - 1]) && BEFORE_ENVELOPE.test(text);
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
