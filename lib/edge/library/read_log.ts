import { readSource } from "../../input/reader.ts";
import type { LogRecord } from "../../record/record.ts";
import { settlePartials } from "../../record/settle_partials.ts";
import { fileChunks } from "./file_chunks.ts";

/** A file's path or URL, the bytes of a log, or a stream of them such as `process.stdin`. */
export type LogInput = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>;

/** How `readLog` turns bytes into lines. */
export interface ReadLogOptions {
  /** What a lone CR does, as `--cr`. */
  readonly cr?: "auto" | "overwrite" | "newline";
  /** The code page of text that is not UTF-8, as `--encoding`. */
  readonly encoding?: string;
  /** Hears of what did not stop the reading, such as a line that had to be split. */
  readonly warn?: (message: string) => void;
}

async function* givenChunks(input: Exclude<LogInput, string | URL>): AsyncGenerator<Uint8Array> {
  if (input instanceof Uint8Array) return yield input;
  for await (const chunk of input) yield typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
}

/**
 * Reads text, records, gzip or a page, as the commands do. It yields a batch of records for each read.
 *
 * @example Escapes and overwritten progress are gone from `text`
 * ```ts
 * import assert from "node:assert/strict";
 * import { readLog } from "l2h";
 *
 * const bytes = new TextEncoder().encode("\x1b[32m OK \x1b[0m eth0 is up\r\n");
 * for await (const [first] of readLog(bytes)) assert.equal(first.text, " OK  eth0 is up");
 * ```
 */
export function readLog(input: LogInput, options: ReadLogOptions = {}): AsyncGenerator<LogRecord[]> {
  const source = typeof input === "string" || input instanceof URL
    ? { name: String(input), chunks: fileChunks(input) }
    : { name: "the input", chunks: givenChunks(input) };
  return settlePartials(readSource(source, options));
}
