/** The input side that all filters share: their flags, files and standard input, and the classifier. */
import { classifyBatches, type ClassifyOptions } from "../../lib/classify/classifier.ts";
import { timeFormat } from "../../lib/classify/stamps/time_format.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { fileIdentity } from "../../lib/edge/files/file_identity.ts";
import { fileSource } from "../../lib/edge/files/file_source.ts";
import { stdinSource } from "../../lib/edge/files/stdin_source.ts";
import type { ByteSource } from "../../lib/base/streams/byte_source.ts";
import { type ReadOptions, readSource, readSources } from "../../lib/input/reader.ts";
import type { Batches } from "../../lib/record/record.ts";
import type { Flags, FlagValues } from "./command.ts";
import { isStdin, isStdinStored, noteCapture, noteInput } from "./files_read.ts";
import { afterInterrupt } from "./interrupt.ts";
import { warn } from "./stdio.ts";

/** How bytes become lines. */
export const BYTE_FLAGS = {
  cr: { value: "MODE", choices: ["auto", "overwrite", "newline"], help: "what a lone CR does" },
  encoding: { value: "NAME", help: "the code page of text that is not UTF-8, such as cp437 or shift_jis" },
} as const satisfies Flags;

/** The flags of every command that accepts text. */
export const INPUT_FLAGS = {
  rules: { value: "NAME|FILE", repeat: true, help: "classify with these rules too; they replace what is there" },
  "time-format": { value: "PATTERN", help: "the strftime pattern of a stamp that is not recognised" },
  explain: { help: "show which rule decided each line" },
  ...BYTE_FLAGS,
} as const satisfies Flags;

export type InputFlags = FlagValues<typeof INPUT_FLAGS>;

/** After Ctrl-C, how long a command that ends a pipeline waits for an input that stays open. */
const RENDERER_DRAIN_MS = 950;
/** A filter gives up sooner, so that its last line still reaches the renderer. */
export const FILTER_DRAIN_MS = 650;

/** The named files, or standard input. All are checked before any is read. */
export function openInputs(operands: readonly string[], drainMs: number = RENDERER_DRAIN_MS): ByteSource[] {
  if (operands.length === 0 && Deno.stdin.isTerminal()) {
    throw new UserError("no input", "Name a file or pipe a log in; - reads what you type. See --help.");
  }
  const stop = afterInterrupt(drainMs);
  return (operands.length === 0 ? ["-"] : operands).map((name) => {
    const source = isStdin(name) ? stdinSource(isStdinStored(), stop) : fileSource(name, stop);
    noteInput(source.name);
    return source;
  });
}

/** The reader's options for these flags. */
export function readOptions(flags: FlagValues<typeof BYTE_FLAGS>): ReadOptions {
  return { cr: flags.cr, encoding: flags.encoding, warn, onCapture: noteCapture };
}

/** The classifier's options for these flags. Loads the rule files, so call it before any output is opened. */
export async function classifyOptions(flags: InputFlags): Promise<ClassifyOptions> {
  const options = { timeFormat: flags["time-format"], explain: flags.explain, warn };
  if (options.timeFormat !== undefined) timeFormat(options.timeFormat);
  if (flags.rules.length === 0) return options;
  for (const name of flags.rules) if (fileIdentity(name) !== undefined) noteInput(name);
  const [{ namedRules }, { ruleStore }] = await Promise.all([
    import("../../lib/classify/named_rules.ts"),
    import("./rule_store.ts"),
  ]);
  return { ...options, ...await namedRules(flags.rules, ruleStore()) };
}

/** What a command may add to `classifyOptions`. `readsAhead` is by default whether all sources are regular files. */
export type InputOptions = ClassifyOptions & Pick<ReadOptions, "partials"> & { readonly readsAhead?: boolean };

/** One file, or one member of an archive. */
export interface NamedLog {
  readonly name: string;
  readonly batches: Batches;
}

function areStored(sources: readonly ByteSource[]): boolean {
  return sources.every((source) => source.reread !== undefined);
}

/** Reads the sources as one stream, and fills in what their records lack. */
export async function readClassified(
  sources: readonly ByteSource[],
  flags: InputFlags,
  given?: InputOptions,
): Promise<Batches> {
  const options: InputOptions = { readsAhead: areStored(sources), ...given ?? await classifyOptions(flags) };
  const reading = { ...readOptions(flags), partials: options.partials, warn: options.warn };
  return classifyBatches(readSources(sources, reading), options);
}

/** Reads and classifies each log on its own. Be done with one before asking for the next. */
export async function* readLogs(
  sources: readonly ByteSource[],
  flags: InputFlags,
  given?: InputOptions,
): AsyncGenerator<NamedLog> {
  const options = given ?? await classifyOptions(flags);
  for (const source of sources) {
    const own: InputOptions = { readsAhead: areStored([source]), ...options };
    yield { name: source.name, batches: classifyBatches(readSource(source, readOptions(flags)), own) };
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
