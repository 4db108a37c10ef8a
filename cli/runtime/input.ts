/** The input side that all filters share: their flags, files and standard input, and the classifier. */
import type { ClassifyOptions } from "../../lib/classify/classifier.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { describePath } from "../../lib/edge/files/file_identity.ts";
import { fileSource } from "../../lib/edge/files/file_source.ts";
import { folderSources } from "../../lib/edge/files/folder_sources.ts";
import { stdinSource } from "../../lib/edge/files/stdin_source.ts";
import type { ByteSource } from "../../lib/base/streams/byte_source.ts";
import {
  namedAfter,
  type NamedLog,
  readEach,
  readFile,
  type ReadOptions,
  readSources,
} from "../../lib/input/reader.ts";
import type { Batches } from "../../lib/record/record.ts";
import { settlePartials } from "../../lib/record/settle_partials.ts";
import type { Flags, FlagValues } from "./command.ts";
import { isOwnOutput, isStdin, isStdinStored, noteCapture, noteInput } from "./files_read.ts";
import { afterInterrupt } from "./interrupt.ts";
import { sharedPool } from "./shared_pool.ts";
import { warn } from "./stdio.ts";

/** How bytes become lines. */
export const BYTE_FLAGS = {
  cr: { value: "MODE", choices: ["auto", "overwrite", "newline"], help: "what a lone CR does" },
  encoding: { value: "NAME", help: "the code page of text that is not UTF-8, such as cp437 or shift_jis" },
} as const satisfies Flags;

/** The flags of every command that accepts text. */
export const INPUT_FLAGS = {
  rules: { value: "NAME|FILE", repeat: true, help: "add these rules, which win over the built-in ones" },
  "time-format": { value: "PATTERN", help: "the strftime pattern of a stamp that is not recognised" },
  explain: { help: "show which rule decided each line" },
  merge: { help: "interleave the lines of several logs by their times" },
  ...BYTE_FLAGS,
} as const satisfies Flags;

export type InputFlags = FlagValues<typeof INPUT_FLAGS>;

/** After Ctrl-C, how long a command that ends a pipeline waits for an input that stays open. */
const RENDERER_DRAIN_MS = 950;
/** A filter gives up sooner, so that its last line still reaches the renderer. */
export const FILTER_DRAIN_MS = 650;

/** Batches that wait for a worker keep the garbage collector busy. On two cores, that costs what the worker spares. */
const CORES_TO_SCOUT = 3;

function openInput(name: string, stop: AbortSignal): ByteSource[] {
  if (isStdin(name)) return [stdinSource(isStdinStored(), stop)];
  if (!describePath(name)?.isDirectory) return [fileSource(name, stop)];
  const files = [...folderSources(name, stop)].filter((file) => !isOwnOutput(file.name));
  if (files.length === 0) throw new UserError(`the folder ${name} holds no files`);
  return files;
}

/** The named files, those in the named folders, or standard input. All are checked before any is read. */
export function openInputs(operands: readonly string[], drainMs: number = RENDERER_DRAIN_MS): ByteSource[] {
  if (operands.length === 0 && Deno.stdin.isTerminal()) {
    throw new UserError("no input", "Name a file or pipe a log in; - reads what you type. See --help.");
  }
  const stop = afterInterrupt(drainMs);
  const sources = (operands.length === 0 ? ["-"] : operands).flatMap((name) => openInput(name, stop));
  for (const source of sources) noteInput(source.name);
  return sources;
}

/** Whether the operands name several logs, as far as that shows before they are read. */
export function holdsSeveral(operands: readonly string[]): boolean {
  return operands.length > 1 ||
    operands.some((name) => /\.(?:zip|tar(?:\.\w+)?|t[gx]z)$/i.test(name) || describePath(name)?.isDirectory);
}

/** The reader's options for these flags. */
export function readOptions(flags: FlagValues<typeof BYTE_FLAGS>): ReadOptions {
  return { cr: flags.cr, encoding: flags.encoding, warn, onCapture: noteCapture };
}

/** The classifier's options for these flags. Loads the rule files, so call it before any output is opened. */
export async function classifyOptions(flags: InputFlags): Promise<ClassifyOptions> {
  const options = { timeFormat: flags["time-format"], explain: flags.explain, warn, pool: sharedPool(CORES_TO_SCOUT) };
  if (options.timeFormat !== undefined) {
    (await import("../../lib/classify/stamps/time_format.ts")).timeFormat(options.timeFormat);
  }
  if (flags.rules.length === 0) return options;
  const [{ namedRules }, { ruleStore }] = await Promise.all([
    import("../../lib/classify/named_rules.ts"),
    import("./rule_store.ts"),
  ]);
  return { ...options, ...await namedRules(flags.rules, ruleStore()) };
}

/** What a command may add to `classifyOptions`. `readsAhead` is by default whether all sources are regular files. */
export type InputOptions = ClassifyOptions & Pick<ReadOptions, "partials" | "passesThrough" | "sawRecord"> & {
  /** For `readLogs`, where only the text will be looked at. */
  readonly skipsClassifier?: boolean;
};

/** The classifier and its rules are loaded only by a command that uses them. */
async function classified(batches: Batches, options: ClassifyOptions): Promise<Batches> {
  return (await import("../../lib/classify/classify_batches.ts")).classifyBatches(batches, options);
}

function areStored(sources: readonly ByteSource[]): boolean {
  return sources.every((source) => source.reread !== undefined);
}

function readingFor(flags: InputFlags, { partials, passesThrough, sawRecord, warn }: InputOptions): ReadOptions {
  return { ...readOptions(flags), partials, passesThrough, sawRecord, warn };
}

/** Times come from the classifier, so each log has one of its own before the lines meet. */
async function* readMerged(sources: readonly ByteSource[], flags: InputFlags, given: InputOptions): Batches {
  const [{ mergeLogs }, { sideBySideFiles }] = await Promise.all([
    import("../../lib/filter/merge/merge_logs.ts"),
    import("../../lib/input/unpack/side_by_side_files.ts"),
  ]);
  const options: InputOptions = { ...given, partials: false, skip: { ...given.skip, times: false } };
  const logs: NamedLog[] = [];
  for (const source of sources) {
    for (const file of await sideBySideFiles(source, options.warn)) {
      const lines = settlePartials(namedAfter(readFile(file, readingFor(flags, options)), file.name));
      logs.push({ name: file.name, batches: await classified(lines, options) });
    }
  }
  yield* mergeLogs(logs, options.warn);
}

/** Reads the sources as one stream, and fills in what their records lack. */
export async function readClassified(
  sources: readonly ByteSource[],
  flags: InputFlags,
  given?: InputOptions,
): Promise<Batches> {
  const options: InputOptions = { readsAhead: areStored(sources), ...given ?? await classifyOptions(flags) };
  if (flags.merge) return readMerged(sources, flags, options);
  options.pool?.expect(sources.reduce((sum, { size = 0 }) => sum + size, 0));
  return classified(readSources(sources, readingFor(flags, options)), options);
}

/** Reads the sources as one stream, for a command that needs only their text. */
export async function readUnclassified(sources: readonly ByteSource[], flags: InputFlags): Promise<Batches> {
  if (flags.merge) return readClassified(sources, flags);
  // The rules change nothing here, but a wrong name is still a mistake, and no output may land on them.
  await classifyOptions(flags);
  return readSources(sources, readOptions(flags));
}

/**
 * Reads and classifies each log on its own; `--merge` makes one of all. Be done with one before asking for the next.
 * A log that cannot be read fails in its `batches`, so the caller may go on with the others.
 */
export async function* readLogs(
  sources: readonly ByteSource[],
  flags: InputFlags,
  given?: InputOptions,
): AsyncGenerator<NamedLog> {
  const options = given ?? await classifyOptions(flags);
  if (flags.merge) {
    const name = sources.map((source) => source.name).join(" + ");
    return yield { name, batches: await readClassified(sources, flags, options) };
  }
  for (const source of sources) {
    const own: InputOptions = { readsAhead: areStored([source]), ...options };
    for await (const log of readEach(source, readingFor(flags, own))) {
      yield { ...log, batches: own.skipsClassifier ? log.batches : await classified(log.batches, own) };
    }
  }
}

/** A silent pass over the sources that leaves them to be read, or undefined if one of them can be read only once. */
export async function previewClassified(
  sources: readonly ByteSource[],
  flags: InputFlags,
  given?: InputOptions,
): Promise<Batches | undefined> {
  if (!areStored(sources)) return undefined;
  const again = sources.map((source) => ({ ...source, chunks: source.reread!() }));
  return readClassified(again, flags, { ...given ?? await classifyOptions(flags), warn: undefined });
}
