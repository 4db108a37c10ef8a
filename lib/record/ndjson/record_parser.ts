import { parseRecord } from "./parse_record.ts";
import { createRecord, type LogRecord } from "../record.ts";
import { rememberJson } from "./verbatim.ts";

const TIME = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}(?:[+-]\d\d:\d\d)?`;
const SECONDS = String.raw`(?:0|[1-9]\d{0,14})(?:\.\d+)?`;
/** A string that is spelt as it is, and that a terminal shows as it is. */
const PLAIN = String.raw`[^"\\\0-\x1f\x7f-\x9f\ufeff]*`;

/** A log line as l2h writes it, up to the end of its text. */
const HEAD = new RegExp(
  String.raw`^\{"l2h":1(?:,"run":"(\w{1,12})")?,"n":([1-9]\d{0,14})(?:,"time":"(${TIME})")?(?:,"t":(${SECONDS}))?` +
    `,"text":"(${PLAIN})"`,
);
/** What may follow it: keys that many lines share. */
const LABELS = new RegExp(
  String
    .raw`^(?:,"(?:(?:eol|src|stage|level|class|tag)":"(?:[^"\\]|\\[rn]){0,64}"|(?:boot|block|prefix)":\d{1,15})){0,8}` +
    String.raw`(?:,"fields":\{[^{}]{0,200}\})?\}$`,
);

/** Whether the line is in l2h's own form, and reading it had nothing to mend. */
function isAsWritten(record: LogRecord, line: string): boolean {
  return line.startsWith('{"l2h":1,') && line.includes(`,"text":${JSON.stringify(record.text)},`);
}

/**
 * `parseRecord` for the lines of one read, in about half the time. They mostly share all that follows their text with a line
 * before them, so that is parsed once. Anything unusual is left to `parseRecord`.
 */
export class RecordParser {
  /** By their JSON. */
  readonly #labels = new Map<string, LogRecord>();
  #lastJson = "";
  #last: LogRecord | undefined;
  readonly #remembers: boolean;

  /** With `remembers`, a classified record that stays unchanged is later written as the line that it came from. */
  constructor(remembers = false) {
    this.#remembers = remembers;
  }

  parse(line: string): LogRecord | undefined {
    const usual = this.#parseUsual(line);
    const record = usual ?? parseRecord(line);
    // One without a class is about to get one.
    if (this.#remembers && record?.class !== undefined && (usual !== undefined || isAsWritten(record, line))) {
      rememberJson(record, line);
    }
    return record;
  }

  #parseUsual(line: string): LogRecord | undefined {
    const head = HEAD.exec(line);
    const labels = head === null ? undefined : this.#labelsOf(line.slice(head[0].length));
    if (head === null || labels === undefined) return undefined;
    const record = createRecord(+head[2], head[5]);
    record.run = head[1];
    record.time = head[3];
    if (head[4] !== undefined) record.t = +head[4];
    record.eol = labels.eol;
    record.src = labels.src;
    record.stage = labels.stage;
    record.boot = labels.boot;
    record.level = labels.level;
    record.class = labels.class;
    record.block = labels.block;
    record.prefix = labels.prefix;
    record.tag = labels.tag;
    if (labels.fields !== undefined) record.fields = { ...labels.fields };
    return record;
  }

  #labelsOf(json: string): LogRecord | undefined {
    if (json === this.#lastJson) return this.#last;
    let labels = this.#labels.get(json);
    if (labels === undefined && LABELS.test(json)) {
      labels = parseRecord(`{"l2h":1,"text":""${json}`);
      if (labels === undefined || labels.extra !== undefined) return undefined;
      this.#labels.set(json, labels);
    }
    this.#lastJson = json;
    return this.#last = labels;
  }
}
