/** The options of `createLogger`. */
import type { Level, LogRecord } from "../../record/record.ts";

/** What begins a line of text: one of these names, or a strftime pattern such as `%H:%M:%S.%3f`. */
export type StampStyle = "datetime" | "time" | "iso" | "elapsed" | "none" | `${string}%${string}`;

/** What is written, and how. Set on the logger, it holds for each destination that does not set it. */
export interface OutputOptions {
  /** Keeps this level and worse. The default is `debug`: everything. */
  readonly level?: Level;
  /** Keeps only entries with one of these tags. `!name` drops that tag instead. */
  readonly tags?: readonly string[];
  /** For text and the terminal. The default is `datetime`, which is tslog's stamp. */
  readonly stamp?: StampStyle;
  /** For text and the terminal: makes the whole line, without its line end. */
  readonly format?: (record: Readonly<LogRecord>) => string;
  /** For a page that does not exist yet. The default is the file's name. */
  readonly title?: string;
}

/** A place to write to, with options of its own. */
export interface Destination extends OutputOptions {
  /** `stderr`, `stdout`, or the path of a file. */
  readonly to: string;
  /** The default goes by the name: `.html` and `.htm` are a page, `.ndjson` and `.jsonl` records, the rest text. */
  readonly as?: "text" | "ndjson" | "html";
}

/** The options of a logger. */
export interface LoggerOptions extends OutputOptions {
  /** One place or several: `stderr` (the default), `stdout`, or the path of a file, which is added to. */
  readonly to?: string | Destination | readonly (string | Destination)[];
}
