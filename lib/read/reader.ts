/** The one reader: text, records, a mix of both, gzip or a page in, batches of records out. */
import { type CrMode, LineSplitter } from "../bytes/line_splitter.ts";
import { unpack } from "../bytes/unpack.ts";
import { UserError } from "../errors/user_error.ts";
import { type ByteSource, describeSource } from "../io/byte_source.ts";
import { type Batch, newRunId } from "../record/record.ts";
import { LineReader } from "./line_reader.ts";
import { withSilences } from "./silences.ts";

/** How input is read. */
export interface ReadOptions {
  /** What a lone CR does. */
  readonly cr?: CrMode;
  /** The code page of text that is not UTF-8. */
  readonly encoding?: string;
  /** For a live view: gives an unfinished line of text as a `partial` when the input falls silent. */
  readonly partials?: boolean;
  /** Told what the user should know, though reading goes on. */
  readonly warn?: (message: string) => void;
}

const PARTIAL_AFTER_MS = 50;

/** Reads one source. If it fails midway, the lines before the failure still come out. */
export async function* readSource(source: ByteSource, options: ReadOptions = {}): AsyncGenerator<Batch> {
  const name = describeSource(source.name);
  const input = await unpack(source.chunks, name, options.encoding);
  const warn = (message: string): void => options.warn?.(`${name}: ${message}`);
  const splitter = new LineSplitter({ cr: options.cr, encoding: input.encoding, holdsRecords: true, warn });
  const reader = new LineReader(name);
  const isLive = options.partials && source.size === undefined;
  let failure: unknown;
  try {
    for await (const chunk of isLive ? withSilences(input.chunks, PARTIAL_AFTER_MS) : input.chunks) {
      const batch = chunk === undefined ? reader.partial(splitter.peek()) : reader.read(splitter.push(chunk));
      if (batch.length > 0) yield batch;
      if (reader.refusal) throw reader.refusal;
    }
  } catch (error) {
    if (!(error instanceof UserError) || reader.refusal) throw error;
    failure = error;
  }
  const rest = reader.read(splitter.end());
  if (rest.length > 0) yield rest;
  if (failure ?? reader.refusal) throw failure ?? reader.refusal;
}

/** Reads sources in turn. Where there are several, the lines of each that belong to no run get one, and a `src`. */
export async function* readSources(sources: readonly ByteSource[], options: ReadOptions = {}): AsyncGenerator<Batch> {
  if (sources.length === 1) return yield* readSource(sources[0], options);
  for (const source of sources) {
    const run = newRunId();
    for await (const batch of readSource(source, options)) {
      for (const record of batch) {
        if (record.run !== undefined || record.kind === "meta") continue;
        record.run = run;
        record.src ??= source.name;
      }
      yield batch;
    }
  }
}
