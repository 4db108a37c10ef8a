/** What a server sends to a page that it serves, as server-sent events. Works in a browser. */
import type { LogRecord } from "../record.ts";

/** The attribute of a served page's root. It says at which byte of the log's markup the events are to go on. */
export const LIVE_ATTRIBUTE = "data-live";

/** A served page lies at this path, and its events at `events` below it. */
export const LIVE_PATH = /^\/([0-9a-f]{32})\/(events)?$/;

/** The data of one event, as JSON. */
export interface LiveUpdate {
  /** The markup that follows what the page has. It may go on within the last chunk, and never ends within a line. */
  readonly html: string;
  /** The lines that have no end yet, such as a prompt. They replace those of the event before. */
  readonly open: readonly LogRecord[];
}
