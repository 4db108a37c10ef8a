/** The one reader: text, records, a mix of both, or a page in, packed or not, batches of records out. */
import { type CrMode, LineSplitter } from "./lines/line_splitter.ts";
import { narrow } from "./lines/wide_text.ts";
import { Failures } from "../base/errors/failures.ts";
import { unpack } from "./unpack/unpack.ts";
import { UserError } from "../base/errors/user_error.ts";
import { type ByteSource, describeSource } from "../base/streams/byte_source.ts";
import { detectPage } from "./pages/detect_page.ts";
import { type Batch, type Batches, type LogRecord, newRunId } from "../record/record.ts";
import { LineReader } from "./line_reader.ts";
import { heldSource } from "../base/streams/held_source.ts";
import { withSilences } from "../base/streams/silences.ts";

/** How input is read. */
export interface ReadOptions {
  /** What a lone CR does. */
  readonly cr?: CrMode;
  /** The code page of text that is not UTF-8. */
  readonly encoding?: string;
  /** For a live view: gives an unfinished line of text as a `partial` when the input falls silent. */
  readonly partials?: boolean;
  /** Most records will be written again unchanged, so they remember their JSON. */
  readonly passesThrough?: boolean;
  /** Told of each record that was read as one, from NDJSON or a page, and not made from text. */
  readonly sawRecord?: (record: LogRecord) => void;
  /** Told once if the records are those of a capture that is running now. */
  readonly onCapture?: () => void;
  /** Told what the user should know, though reading goes on. */
  readonly warn?: (message: string) => void;
}

/** One file, or one member of an archive. */
export interface NamedLog {
  readonly name: string;
  /** Whether it was found in a folder or an archive. */
  readonly isMember?: boolean;
  readonly batches: Batches;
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
  const { chunks, encoding } = await narrow(source.chunks, options.encoding);
  return { source, encoding, ...await detectPage(chunks) };
}

/** Reads one file that is not packed. If it fails midway, the lines before the failure still come out. */
export async function* readFile(file: ByteSource, options: ReadOptions): AsyncGenerator<Batch> {
  const input = await open(file, options);
  if (!input.isPage) return yield* readLines(input, options);
  const { readPage } = await import("./pages/page_reader.ts");
  yield* seen(readPage(input.chunks, describeSource(file.name), options.warn), options);
}

async function* seen(records: Batches, { sawRecord }: ReadOptions): AsyncGenerator<Batch> {
  for await (const batch of records) {
    if (sawRecord !== undefined) { for (const record of batch) sawRecord(record); }
    yield batch;
  }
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
  const reader = new LineReader(name, { ...options, warn });
  const isLive = options.partials && source.reread === undefined && !source.isMember;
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

/** The same, and a capture's lines, which have their run already, get a `src` too. */
export async function* namedAfter(batches: Batches, name: string): AsyncGenerator<Batch> {
  for await (const batch of asOwnRun(batches, name)) {
    for (const record of batch) if (record.kind !== "meta") record.src ??= name;
    yield batch;
  }
}

/** Each log that a source holds, on its own. Be done with one before asking for the next. */
export async function* readEach(source: ByteSource, options: ReadOptions = {}): AsyncGenerator<NamedLog> {
  for await (const file of unpack(source, options.warn)) {
    yield { name: file.name, isMember: file.isMember, batches: readFile(file, options) };
  }
}

/** Reads sources in turn, each as a run. Pages in a row that are copies of one log give it once, with all their notes. */
export async function* readSources(sources: readonly ByteSource[], options: ReadOptions = {}): AsyncGenerator<Batch> {
  const pages: ByteSource[] = [];
  let hasText = false;
  async function* readPages(): AsyncGenerator<Batch> {
    if (pages.length === 0) return;
    const { mergeCopies } = await import("./pages/merge_copies.ts");
    const logs = await mergeCopies(pages.splice(0));
    for (const { batches, name } of logs) {
      yield* seen(!hasText && logs.length === 1 ? batches : asOwnRun(batches, name), options);
    }
  }
  async function* readOneOfMany(file: ByteSource): AsyncGenerator<Batch> {
    const input = await open(file, options);
    if (input.isPage) return void pages.push(await heldSource({ ...file, chunks: input.chunks }));
    hasText = true;
    yield* failures.outlast(readPages());
    yield* asOwnRun(readLines(input, options), file.name);
  }
  const failures = new Failures(options.warn);
  for (const source of sources) {
    for await (const file of unpack(source, options.warn)) {
      if (sources.length === 1 && !file.isMember) yield* failures.outlast(readFile(file, options));
      else yield* failures.outlast(readOneOfMany(file));
    }
  }
  yield* failures.outlast(readPages());
  failures.end();
}

/** Reads one source, which may be an archive. */
export function readSource(source: ByteSource, options: ReadOptions = {}): AsyncGenerator<Batch> {
  return readSources([source], options);
}
