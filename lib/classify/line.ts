import { LineHead } from "./stamps/find_stamp.ts";
import { measurePrefix, type PrefixShape } from "./stamps/prefix_shape.ts";
import { hasHead, type HeadTable, takeHead } from "./stamps/head_table.ts";
import { tslogStamp } from "../base/time/wall_time.ts";
import type { Batch, LogRecord } from "../record/record.ts";

/** Rules see no more of a line than this, which bounds what one line can cost. */
const MOST_CHARACTERS = 16384;
/** The kernel and Zephyr print whenever they like, so their stamp may land on a prompt or any unfinished line. */
const GLUED_STAMP = /(?<!["'=`])\[(?:(?=[ \d]{5})[ ]{0,4}\d{1,8}\.\d{6}(?:@\d+)?\]|\d\d:\d\d:\d\d\.\d{3},\d{3}\] <)/g;
const TSLOG_STAMP = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d+ /;

/** The part of a record's text that rules see. A log that was copied from a web page has no-break spaces. */
function seenText({ text }: LogRecord): string {
  const seen = text.length > MOST_CHARACTERS ? text.slice(0, MOST_CHARACTERS) : text;
  return seen.includes("\u00a0") ? seen.replaceAll("\u00a0", " ") : seen;
}

/** The lines of a batch as rules see them, each alone and joined by LF. */
export interface SeenLines {
  readonly texts: readonly string[];
  readonly joined: string;
}

/** `seenText` for a whole batch, in which mostly no text changes. */
export function seenLines(batch: Batch): SeenLines {
  let texts = batch.map(({ text }) => text.length > MOST_CHARACTERS ? text.slice(0, MOST_CHARACTERS) : text);
  const joined = texts.join("\n");
  if (!joined.includes("\u00a0")) return { texts, joined };
  texts = batch.map(seenText);
  return { texts, joined: texts.join("\n") };
}

function isCutFrom(text: string, tag: string): boolean {
  const at = text.indexOf(tag);
  return at > 0 && /^(?: *(?:\([ \d]+\))?:|$)/.test(text.slice(at + tag.length, at + tag.length + 24));
}

/** The line that is being classified, as the rules see it. One object serves line after line. */
export class Line {
  readonly head: LineHead = new LineHead();
  /** Its place in the batch. */
  index = 0;
  n = 0;
  text = "";
  /** How much of `text` is no part of the line proper. */
  prefix = 0;
  messageStart = 0;
  /** Where another line that landed on this one begins; 0 if there is none. */
  gluedAt = 0;
  /** This is that other line. */
  isGlued = false;
  /** A logger or an envelope gave it a tag. */
  isTagged = false;
  /** The kernel printed it. */
  isKernel = false;
  /** A program signed it: with its pid, as in syslog, or with a tag. */
  isSigned = false;
  /** What the rules have cut from it so far. */
  fields: Readonly<Record<string, string>> | undefined = undefined;
  #givenFields: LogRecord["fields"];
  #givenTime: string | undefined;
  #givenT: number | undefined;
  #message: string | undefined;
  #signed = { process: "", pid: "", sender: "[]" };

  /**
   * Starts on a record. `readOwnStamp` reads a stamp that the user has described into the head, and `shape` is that of
   * the log's prefix.
   */
  load(record: LogRecord, readOwnStamp?: (text: string, head: LineHead) => boolean, shape?: PrefixShape): void {
    const { head } = this;
    const text = seenText(record);
    this.#take(record, text);
    const measured = shape === undefined ? 0 : measurePrefix(shape, text, head.stamp);
    const hasStamp = measured > 0 && head.stamp.end > 0;
    this.prefix = Math.min(record.prefix ?? measured, text.length);
    this.#read(readOwnStamp?.(text, head) || hasStamp);
  }

  /** Starts on a record without a prefix, whose head is in `heads` at `index`. `text` is what rules see of it. */
  loadKnown(record: LogRecord, text: string, heads: HeadTable): void {
    this.#take(record, text);
    this.prefix = 0;
    takeHead(heads, this.index, this.head);
    this.#findMessage();
  }

  /** Starts a line that has seen no record on a bare text, whose head may be in `heads`. */
  loadText(text: string, index: number, heads: HeadTable): void {
    this.text = text;
    this.index = index;
    if (hasHead(heads, index)) {
      takeHead(heads, index, this.head);
      return this.#findMessage();
    }
    this.#read(false);
    this.findGlued();
  }

  #take(record: LogRecord, text: string): void {
    this.text = text;
    this.n = record.n;
    this.#givenFields = record.fields;
    this.#givenTime = record.time;
    this.#givenT = record.t;
    // A tag that the rules cut from the line stands in it before a colon, and signs nothing.
    this.isTagged = record.tag !== undefined && !isCutFrom(text, record.tag);
    this.isGlued = false;
  }

  /** Looks for another line that landed on this one, and ends the message there. */
  findGlued(): void {
    const { text, head } = this;
    const bracket = text.indexOf("[", this.messageStart + 1);
    if (bracket < 0 || head.pid !== undefined && !head.isKernel || head.host !== undefined) return;
    GLUED_STAMP.lastIndex = bracket;
    const at = GLUED_STAMP.exec(text)?.index ?? 0;
    // The kernel ends its own line first, unless a reset cuts it. After a space, it quotes an older one.
    if (at === 0 || head.isKernel && text[at - 1] === " " || text[this.messageStart] === "{") return;
    this.gluedAt = at;
    this.#message = text.slice(this.messageStart, at);
  }

  /** Turns to the line that landed on this one. A capture tool's stamp holds for both. */
  turnToGlued(): void {
    const { head } = this;
    [this.prefix, this.isGlued] = [this.gluedAt, true];
    this.#read(head.hasStamp && head.stamp.clock !== "uptime");
  }

  #read(hasOwnStamp: boolean): void {
    this.head.read(this.text, hasOwnStamp, this.prefix);
    this.#findMessage();
  }

  #findMessage(): void {
    const { head } = this;
    // After a stamp that looks like syslog's, `Internal error: ` passes for a host and a process.
    const isSure = head.pid !== undefined || head.isKernel || head.priority !== undefined;
    this.messageStart = isSure ? head.messageStart : head.bodyStart;
    const given = this.#givenFields;
    this.isKernel = head.isKernel || given !== undefined && given.process === "kernel";
    this.isSigned = this.isTagged || head.pid !== undefined || given !== undefined && given.pid !== undefined;
    this.fields = this.#message = undefined;
    this.gluedAt = 0;
  }

  /** The text after the stamps, the host and `process[pid]: `. */
  get message(): string {
    return this.#message ??= this.text.slice(this.messageStart);
  }

  get uptime(): number {
    return this.head.uptime;
  }

  get appUptime(): number {
    return this.head.appUptime;
  }

  get hasStamp(): boolean {
    return this.head.hasStamp;
  }

  get hasPriority(): boolean {
    return this.head.priority !== undefined;
  }

  /** When it came, on the capture's clock or its own; NaN if it has neither. */
  get seconds(): number {
    return this.#givenT ?? (this.head.hasStamp ? this.head.stamp.micros / 1e6 : NaN);
  }

  /** The line as tslog would have written it. */
  get stampedText(): string {
    const time = this.#givenTime;
    return time === undefined || TSLOG_STAMP.test(this.text) ? this.text : `${tslogStamp(time)} ${this.text}`;
  }

  /** `name[pid]`, `name`, `kernel`, or nothing. */
  get sender(): string {
    const process = this.head.process ?? this.#givenFields?.process ?? (this.head.isKernel ? "kernel" : "");
    const pid = this.head.pid ?? this.#givenFields?.pid;
    if (pid === undefined) return process;
    // The same string again is compared much faster than a new one.
    const last = this.#signed;
    if (last.process !== process || last.pid !== pid) this.#signed = { process, pid, sender: `${process}[${pid}]` };
    return this.#signed.sender;
  }

  field(name: string): string | undefined {
    for (const fields of [this.fields, this.#givenFields, this.head.fields]) {
      if (fields !== undefined && Object.hasOwn(fields, name)) return fields[name];
    }
    return undefined;
  }
}
