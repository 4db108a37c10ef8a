/** The way from classified records to a page: in a file, on standard output, or served. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import { formatLocalTime, tslogStamp } from "../../lib/base/time/wall_time.ts";
import type { ClassifyOptions } from "../../lib/classify/classifier.ts";
import type { PageOptions } from "../../lib/output/page/page_writer.ts";
import { withTheme } from "../../lib/output/page/with_theme.ts";
import type { Batch, Batches } from "../../lib/record/record.ts";
import { openRedaction, warnOfSecrets } from "../redact_flags.ts";
import { isStdoutStored } from "../runtime/files_read.ts";
import { classifyOptions, openInputs, previewClassified, readClassified } from "../runtime/input.ts";
import { commaList } from "../runtime/parse_flags.ts";
import { warn } from "../runtime/stdio.ts";
import { givenTheme, usualTheme } from "../runtime/theme_flags.ts";
import { openSymbols } from "../symbol_flags.ts";
import { checkPageFile, writePageFile } from "./page_file.ts";
import type { PageFlags } from "./page_flags.ts";
import { openPageStatus, type PageInput, watchInputs } from "./page_status.ts";

export interface PageOutput {
  /** How the records are to be classified. */
  readonly classifying: ClassifyOptions;
  /** Lets `--redact` find the secrets in a first pass, so that it replaces them on earlier lines too. */
  learn(preview: () => Promise<Batches | undefined>): Promise<void>;
  /** If the input fails midway, the page keeps what came, and stays unfinished. */
  write(classified: Batches, input: PageInput): Promise<void>;
  /** Stops serving. A page that could not be seen otherwise is served until Ctrl-C, unless a script waits for the end. */
  close(isScripted?: boolean): Promise<void>;
}

type Known = ReadonlySet<string> | undefined;

const NO_BATCHES: Batches = { async *[Symbol.asyncIterator](): AsyncGenerator<never> {} };

/** "NAME from 2026-03-01 14:39:11", for a record's `time`, or else for now. */
function datedTitle(name: string, time: string | undefined): string {
  return `${name} from ${tslogStamp(time ?? formatLocalTime(Date.now() * 1000)).slice(0, 19)}`;
}

/** `safe` makes a text fit to be sent. */
function pageOptions(flags: PageFlags, input: PageInput, known: Known, safe: (text: string) => string): PageOptions {
  const [name, title, source] = [flags.name, flags.title, input.name].map((text) => text && safe(text));
  const isDated = title === undefined && (name !== undefined || flags["log-time"]);
  const columns = commaList(flags.columns, "--columns");
  return {
    title: !isDated ? title : (first) => datedTitle(name ?? source!, flags["log-time"] ? first?.time : undefined),
    defaultTitle: source,
    meta: { ...columns.length > 0 && { table: { columns } }, ...known && { known: [...known] } },
  };
}

/** Spares the classifier the syslog fields, which the page reads from the text by itself. */
function forPage(options: ClassifyOptions, flags: PageFlags): ClassifyOptions {
  const areDerived = options.rules === undefined && options.timeFormat === undefined && flags.columns.length === 0;
  return areDerived ? { ...options, skip: { fields: true } } : options;
}

/** Adds the theme to the stream, and checks the columns against it. */
async function laidOut(batches: Batches, flags: PageFlags): Promise<Batches> {
  const themed = withTheme(batches, await usualTheme(flags), await givenTheme(flags));
  if (flags.columns.length === 0) return themed;
  const { watchColumns } = await import("../../lib/output/page/watch_columns.ts");
  return watchColumns(themed, commaList(flags.columns, "--columns"), warn);
}

/**
 * Checks the flags and begins to serve. Call it before a capture begins, so that a mistake costs no boot. If the page
 * `isOptional`, it is made only where a flag asks for it.
 */
export async function openPageOutput(flags: PageFlags, isOptional = false): Promise<PageOutput> {
  if (flags.title !== undefined && flags.name !== undefined) {
    throw new UserError("-t and -n both give the title", "Keep one.");
  }
  if (flags.host !== undefined && flags.serve === undefined) throw new UserError("--host needs --serve");
  const classifying = forPage(await classifyOptions(flags), flags);
  const addFrames = await openSymbols(flags, classifying);
  const redaction = await openRedaction(flags, classifying.rules);
  const known = flags.known === undefined
    ? undefined
    : (await (await import("../check/known_flags.ts")).openKnown(flags.known, false))?.signatures;
  await laidOut(NO_BATCHES, flags);
  // A pipe that nobody reads would hold up a page that is only meant to be served.
  const isKept = flags.serve === undefined && !isOptional || flags.output !== undefined || flags.append ||
    isStdoutStored();
  if (isKept) await checkPageFile(flags);
  const serving = flags.serve === undefined
    ? undefined
    : new (await import("./serving.ts")).Serving(flags.serve, flags.host, isKept);
  let wasLive = false;
  return {
    classifying,
    learn: async (preview) => await redaction?.learn(await preview()),
    async write(classified: Batches, input: PageInput): Promise<void> {
      wasLive = input.isLive;
      const options = pageOptions(flags, input, known, (text) => redaction?.text(text) ?? text);
      let batches = addFrames(classified);
      if (isKept || serving) {
        batches = await laidOut(redaction?.apply(batches) ?? warnOfSecrets(batches, classifying.rules), flags);
      }
      batches = serving?.tap(batches, options) ?? batches;
      const status = flags.quiet ? undefined : await openPageStatus(input, flags);
      const onWritten = (batch: Batch): void => {
        status?.show(batch);
        input.showFrames?.(batch);
      };
      try {
        if (isKept) {
          await writePageFile(batches, { flags, input, options, timeLimit: classifying.timeLimit, onWritten });
        } else for await (const batch of batches) onWritten(batch);
      } finally {
        status?.end();
      }
    },
    close: async (isScripted = false) => await serving?.close(!isScripted && !(isKept && wasLive)),
  };
}

/** Makes the page of these files, or of standard input. */
export async function renderFiles(flags: PageFlags, operands: readonly string[]): Promise<void> {
  const input = watchInputs(openInputs(operands));
  const page = await openPageOutput(flags);
  await page.learn(() => previewClassified(input.sources, flags, page.classifying));
  await page.write(await readClassified(input.sources, flags, page.classifying), input);
  await page.close();
}
