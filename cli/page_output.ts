/** The output side of the commands that make a page: its flags, its file, and what standard error shows meanwhile. */
import type { Appender } from "../lib/output/append/appender.ts";
import type { ClassifyOptions } from "../lib/classify/classifier.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { type PageOptions, PageWriter } from "../lib/output/page/page_writer.ts";
import { formatLocalTime, tslogStamp } from "../lib/base/time/wall_time.ts";
import { withTheme } from "../lib/output/page/with_theme.ts";
import type { Batches } from "../lib/record/record.ts";
import { openPageStatus, type PageInput } from "./page_status.ts";
import type { Flags, FlagValues } from "./runtime/command.ts";
import { checkFileOutput, FORCE_FLAG, openFileOutput } from "./runtime/file_output.ts";
import { commaList } from "./runtime/parse_flags.ts";
import { fail, warn } from "./runtime/stdio.ts";
import { givenTheme, THEME_FLAGS, usualTheme } from "./runtime/theme_flags.ts";

export { type PageInput, watchInputs } from "./page_status.ts";

/** "NAME from 2026-03-01 14:39:11", for a record's `time`, or else for now. */
function datedTitle(name: string, time: string | undefined): string {
  return `${name} from ${tslogStamp(time ?? formatLocalTime(Date.now() * 1000)).slice(0, 19)}`;
}

export const PAGE_FLAGS = {
  output: { short: "o", value: "FILE", help: "write the page to this file" },
  append: { help: "add a run to the page that -o names, and keep what it holds" },
  ...FORCE_FLAG,
  title: { short: "t", value: "TITLE", help: "the page's title" },
  name: { short: "n", value: "NAME", help: 'make the title "NAME from <time>", the time being now' },
  "log-time": { short: "l", help: "with -n, take the time from the first line" },
  columns: { value: "A,B,…", repeat: true, help: "show these fields or keys as a table" },
  quiet: { short: "q", help: "show neither lines nor progress on standard error" },
  ...THEME_FLAGS,
} as const satisfies Flags;

export type PageFlags = FlagValues<typeof PAGE_FLAGS>;

/** A silent source still gets a page that opens, but a title that is on its way has this long to arrive. */
const HEAD_AFTER_MS = 300;
const NO_BATCHES: Batches = { async *[Symbol.asyncIterator](): AsyncGenerator<never> {} };

function pageOptions(flags: PageFlags, input: PageInput): PageOptions {
  const { name, title } = flags;
  const isDated = title === undefined && (name !== undefined || flags["log-time"]);
  const columns = commaList(flags.columns, "--columns");
  return {
    title: !isDated ? title : (first) => datedTitle(name ?? input.name, flags["log-time"] ? first?.time : undefined),
    defaultTitle: input.name,
    meta: columns.length === 0 ? {} : { table: { columns } },
  };
}

/** Spares the classifier the syslog fields, which the page reads from the text by itself. */
export function forPage(options: ClassifyOptions, flags: PageFlags): ClassifyOptions {
  const areDerived = options.rules === undefined && options.timeFormat === undefined && flags.columns.length === 0;
  return areDerived ? { ...options, skip: { fields: true } } : options;
}

/** Adds the theme to the stream, and checks the columns against it. */
async function prepared(batches: Batches, flags: PageFlags): Promise<Batches> {
  const themed = withTheme(batches, await usualTheme(flags), await givenTheme(flags));
  if (flags.columns.length === 0) return themed;
  const { watchColumns } = await import("../lib/output/page/watch_columns.ts");
  return watchColumns(themed, commaList(flags.columns, "--columns"), warn);
}

async function openPageAppender(flags: PageFlags, options: PageOptions): Promise<Appender> {
  const [{ openAppender }, { pageFormat }] = await Promise.all([
    import("./append.ts"),
    import("../lib/output/append/page_format.ts"),
  ]);
  return openAppender(flags.output, pageFormat(options));
}

/** Refuses what `writePage` would. Call it before a capture begins, so that a mistake costs no boot. */
export async function checkPageOutput(flags: PageFlags): Promise<void> {
  if (flags.title !== undefined && flags.name !== undefined) {
    throw new UserError("-t and -n both give the title", "Keep one.");
  }
  await prepared(NO_BATCHES, flags);
  if (flags.append) return void await openPageAppender(flags, {});
  if (flags.output === undefined && Deno.stdout.isTerminal()) {
    throw new UserError("a page is of no use on a terminal", "Name a file with -o, or redirect the output with >.");
  }
  await checkFileOutput(flags.output, { force: flags.force, isPage: true });
}

async function appendPage(batches: Batches, flags: PageFlags, input: PageInput): Promise<void> {
  const appender = await openPageAppender(flags, pageOptions(flags, input));
  const status = flags.quiet ? undefined : await openPageStatus(input, flags);
  try {
    await appender.addRun(batches, (batch) => status?.show(batch));
  } finally {
    status?.end();
  }
}

/** Writes classified records as a page. If the input fails midway, the page keeps what came, and stays unfinished. */
export async function writePage(records: Batches, flags: PageFlags, input: PageInput): Promise<void> {
  await checkPageOutput(flags);
  const batches = await prepared(records, flags);
  if (flags.append) return appendPage(batches, flags, input);
  const writer = new PageWriter(pageOptions(flags, input));
  const output = await openFileOutput(flags.output, { force: flags.force, isPage: true, isCapture: input.isCapture });
  const status = flags.quiet ? undefined : await openPageStatus(input, flags);
  // Not `setTimeout`, whose first call would add a third to the start-up.
  const timer = input.isLive && !flags["log-time"] ? AbortSignal.timeout(HEAD_AFTER_MS) : undefined;
  const writeHead = (): void => void output.write(writer.push([])).catch(fail);
  timer?.addEventListener("abort", writeHead);
  try {
    for await (const batch of batches) {
      await output.write(writer.push(batch));
      status?.show(batch);
    }
    await output.write(writer.end());
  } finally {
    timer?.removeEventListener("abort", writeHead);
    status?.end();
    await output.flush();
  }
  await output.close();
}
