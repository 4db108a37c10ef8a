/** The one reader: text, records, a mix of both, gzip or a page in, batches of records out. */
import { type CrMode, LineSplitter } from "./lines/line_splitter.ts";
import { unpack } from "./unpack/unpack.ts";
import { UserError } from "../base/errors/user_error.ts";
import { type ByteSource, describeSource } from "../base/streams/byte_source.ts";
import { detectPage } from "./pages/detect_page.ts";
import { type Batch, type Batches, type LogRecord, newRunId } from "../record/record.ts";
import { LineReader } from "./line_reader.ts";
import { withSilences } from "../base/streams/silences.ts";

/** How input is read. */
export interface ReadOptions {
  /** What a lone CR does. */
  readonly cr?: CrMode;
  /** The code page of text that is not UTF-8. */
  readonly encoding?: string;
  /** For a live view: gives an unfinished line of text as a `partial` when the input falls silent. */
  readonly partials?: boolean;
  /** Told once if the records are those of a capture that is running now. */
  readonly onCapture?: () => void;
  /** Told what the user should know, though reading goes on. */
  readonly warn?: (message: string) => void;
}

const PARTIAL_AFTER_MS = 50;
const FRESH_MS = 1000;

/** A source without its packing. */
interface Input {
  readonly source: ByteSource;
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly encoding: string | undefined;
  readonly isPage: boolean;
}

async function open(source: ByteSource, options: ReadOptions): Promise<Input> {
  const unpacked = await unpack(source.chunks, describeSource(source.name), options.encoding);
  return { source, encoding: unpacked.encoding, ...await detectPage(unpacked.chunks) };
}

/** Reads one source. If it fails midway, the lines before the failure still come out. */
export async function* readSource(source: ByteSource, options: ReadOptions = {}): AsyncGenerator<Batch> {
  const input = await open(source, options);
  if (!input.isPage) return yield* readLines(input, options);
  const { readPage } = await import("./pages/page_reader.ts");
  yield* readPage(input.chunks, describeSource(source.name), options.warn);
}

/** Whether the line was stamped a moment ago. */
function isFreshlyCaptured(record: LogRecord | undefined): boolean {
  return record?.run !== undefined && record.time !== undefined &&
    Math.abs(Date.parse(record.time) - Date.now()) < FRESH_MS;
}

async function* readLines(input: Input, options: ReadOptions): AsyncGenerator<Batch> {
  const { source } = input;
  const name = describeSource(source.name);
  const warn = (message: string): void => options.warn?.(`${name}: ${message}`);
  const splitter = new LineSplitter({ cr: options.cr, encoding: input.encoding, holdsRecords: true, warn });
  const reader = new LineReader(name);
  const isLive = options.partials && source.reread === undefined;
  let onCapture = source.reread === undefined ? options.onCapture : undefined;
  let failure: unknown;
  try {
    for await (const chunk of isLive ? withSilences(input.chunks, PARTIAL_AFTER_MS) : input.chunks) {
      const batch = chunk === undefined ? reader.partial(splitter.peek()) : reader.read(splitter.push(chunk));
      if (onCapture !== undefined && isFreshlyCaptured(batch.at(-1))) onCapture = void onCapture();
      if (batch.length > 0) yield batch;
      if (reader.refusal) throw reader.refusal;
    }
  } catch (error) {
    if (!(error instanceof UserError) || reader.refusal) throw error;
    failure = error;
  }
  const rest = reader.read(splitter.end(), true);
  if (rest.length > 0) yield rest;
  if (failure ?? reader.refusal) throw failure ?? reader.refusal;
}

/** Gives the lines that belong to no run one, and a `src`. */
export async function* asOwnRun(batches: Batches, name: string): AsyncGenerator<Batch> {
  const run = newRunId();
  for await (const batch of batches) {
    for (const record of batch) {
      if (record.run !== undefined || record.kind === "meta") continue;
      record.run = run;
      record.src ??= name;
    }
    yield batch;
  }
}

/** Reads sources in turn, each as a run. Pages in a row that are copies of one log give it once, with all their notes. */
export async function* readSources(sources: readonly ByteSource[], options: ReadOptions = {}): AsyncGenerator<Batch> {
  if (sources.length === 1) return yield* readSource(sources[0], options);
  const pages: ByteSource[] = [];
  async function* readPages(): AsyncGenerator<Batch> {
    if (pages.length === 0) return;
    const { mergeCopies } = await import("./pages/merge_copies.ts");
    const areAll = pages.length === sources.length;
    const logs = await mergeCopies(pages.splice(0));
    for (const log of logs) yield* areAll && logs.length === 1 ? log.batches : asOwnRun(log.batches, log.name);
  }
  for (const source of sources) {
    const input = await open(source, options);
    if (input.isPage) {
      pages.push({ name: source.name, chunks: input.chunks });
    } else {
      yield* readPages();
      yield* asOwnRun(readLines(input, options), source.name);
    }
  }
  yield* readPages();
}
