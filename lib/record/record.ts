/** The line record that passes between commands. docs/records.md describes each key. Works in a browser. */

/** The version of the record format that this release writes, and the highest that it reads. */
export const FORMAT_VERSION = 1;

/** The levels, worst first. */
export const LEVELS = ["fatal", "error", "warn", "info", "debug"] as const;
/** How much a line matters. */
export type Level = typeof LEVELS[number];

/** The built-in stages, in the order of a boot. Rules may add more. */
export const STAGES = ["firmware", "bootloader", "kernel", "init", "login", "app", "shutdown"] as const;

/** What a record is, if not a log line. Any other string is a later release's kind, and passes through. */
export type Kind = "marker" | "event" | "spacer" | "partial" | "meta" | "tail" | (string & Record<never, never>);

/** Any JSON object. */
export type JsonObject = { readonly [key: string]: unknown };

/** The place in the source of one address on a line. What is not known of it is left out. */
export interface Frame {
  /** As the line spells it. */
  readonly address: string;
  readonly function?: string;
  readonly file?: string;
  readonly line?: number;
}

/** One line of a log, with what is known about it. */
export interface LogRecord {
  /** The capture, logger call or file that the line came from. */
  run?: string;
  /** The line number within the run, from 1. It is 0 on `meta` and `tail`, which are no lines. */
  n: number;
  /** `YYYY-MM-DDTHH:MM:SS.ffffff`, with the offset where it is known. */
  time?: string;
  /** Seconds since the run's first timed line. */
  t?: number;
  /** Seconds that the line stayed open. */
  dur?: number;
  /** The line as a terminal would show it. */
  text: string;
  /** The line as it came, where that differs from `text`. */
  raw?: string;
  /** The same in base64, where it is not UTF-8. */
  raw64?: string;
  /** The line end as it came; absent for `"\n"`. */
  eol?: string;
  src?: string;
  kind?: Kind;
  stage?: string;
  boot?: number;
  level?: Level;
  class?: string;
  /** The `n` of the first line of the oops, traceback or message that this line is part of. */
  block?: number;
  /** How many characters of `text` stand before the line proper, such as a quote mark or a prompt that it landed on. */
  prefix?: number;
  fields?: Readonly<Record<string, string>>;
  tag?: string;
  data?: unknown;
  /** The source places of the addresses on this line, innermost first. */
  frames?: readonly Frame[];
  /** Comments and annotations that begin at this line. */
  notes?: readonly JsonObject[];
  /** Keys that this release does not know. They are written back beside the others. */
  extra?: JsonObject;
}

/** All records of one read: the unit of work. A step may change the records that it is given. */
export type Batch = LogRecord[];

/** A stream of batches. */
export type Batches = AsyncIterable<Batch>;

/** Makes a record. Every key is present, if undefined, so that all records share one shape and loops stay fast. */
export function createRecord(n: number, text: string): LogRecord {
  return {
    run: undefined,
    n,
    time: undefined,
    t: undefined,
    dur: undefined,
    text,
    raw: undefined,
    raw64: undefined,
    eol: undefined,
    src: undefined,
    kind: undefined,
    stage: undefined,
    boot: undefined,
    level: undefined,
    class: undefined,
    block: undefined,
    prefix: undefined,
    fields: undefined,
    tag: undefined,
    data: undefined,
    frames: undefined,
    notes: undefined,
    extra: undefined,
  };
}

/** Makes a record that has more than a number and a text. */
export function recordWith(keys: Partial<LogRecord>): LogRecord {
  return Object.assign(createRecord(0, ""), keys);
}

/** Whether the record has a place among the lines that a reader sees. */
export function isShown(record: LogRecord): boolean {
  return record.kind !== "meta" && record.kind !== "tail";
}

/** Whether `level` is `least` or worse. */
export function isAtLeast(level: Level | undefined, least: Level): boolean {
  return level !== undefined && LEVELS.indexOf(level) <= LEVELS.indexOf(least);
}

/** A short random id for a run. */
export function newRunId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(6)), (byte) => (byte % 36).toString(36)).join("");
}
