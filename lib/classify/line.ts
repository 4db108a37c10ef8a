import { LineHead } from "./stamps/find_stamp.ts";
import { tslogStamp } from "../base/time/wall_time.ts";
import type { LogRecord } from "../record/record.ts";

/** Rules see no more of a line than this, which bounds what one line can cost. */
const MOST_CHARACTERS = 16384;
const TSLOG_STAMP = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d+ /;

/** The part of a record's text that rules see. */
export function seenText({ text }: LogRecord): string {
  return text.length > MOST_CHARACTERS ? text.slice(0, MOST_CHARACTERS) : text;
}

/** The line that is being classified, as the rules see it. One object serves line after line. */
export class Line {
  readonly head: LineHead = new LineHead();
  /** Its place in the batch. */
  index = 0;
  text = "";
  messageStart = 0;
  /** What the rules have cut from it so far. */
  fields: Readonly<Record<string, string>> | undefined = undefined;
  #givenFields: LogRecord["fields"];
  #givenTime: string | undefined;
  #isTagged = false;
  #message: string | undefined;

  /** Starts on a record. `readOwnStamp` reads a stamp that the user has described into the head. */
  load(record: LogRecord, readOwnStamp: ((text: string, head: LineHead) => boolean) | undefined): void {
    const { head } = this;
    const text = this.text = seenText(record);
    head.read(text, readOwnStamp !== undefined && readOwnStamp(text, head));
    // After a stamp that looks like syslog's, `Internal error: ` passes for a host and a process.
    const isSure = head.pid !== undefined || head.isKernel || head.priority !== undefined;
    this.messageStart = isSure ? head.messageStart : head.bodyStart;
    this.fields = this.#message = undefined;
    this.#givenFields = record.fields;
    this.#givenTime = record.time;
    this.#isTagged = record.tag !== undefined;
  }

  /** The text after the stamps, the host and `process[pid]: `. */
  get message(): string {
    return this.#message ??= this.text.slice(this.messageStart);
  }

  /** The line as tslog would have written it. */
  get stampedText(): string {
    const time = this.#givenTime;
    return time === undefined || TSLOG_STAMP.test(this.text) ? this.text : `${tslogStamp(time)} ${this.text}`;
  }

  /** Whether the kernel printed it. */
  get isKernel(): boolean {
    return this.head.isKernel || this.#givenFields?.process === "kernel";
  }

  /** Whether a program signed it: with its pid, as in syslog, or with a tag. */
  get isSigned(): boolean {
    return this.#isTagged || this.head.pid !== undefined || this.#givenFields?.pid !== undefined;
  }

  /** `name[pid]`, `name`, `kernel`, or nothing. */
  get sender(): string {
    const process = this.head.process ?? this.#givenFields?.process ?? (this.head.isKernel ? "kernel" : "");
    const pid = this.head.pid ?? this.#givenFields?.pid;
    return pid === undefined ? process : `${process}[${pid}]`;
  }

  field(name: string): string | undefined {
    for (const fields of [this.fields, this.#givenFields, this.head.fields]) {
      if (fields !== undefined && Object.hasOwn(fields, name)) return fields[name];
    }
    return undefined;
  }
}
