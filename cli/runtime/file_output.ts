/** The one way to write a file that a flag names. docs/filters.md says what it promises. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import { type Sink, WriterSink } from "../../lib/base/streams/sink.ts";
import { fileIdentity } from "../../lib/edge/files/file_identity.ts";
import { fileSource } from "../../lib/edge/files/file_source.ts";
import { checkWritable, TargetFile } from "../../lib/edge/files/target_file.ts";
import { detectPage } from "../../lib/input/pages/detect_page.ts";
import { holdsNotes } from "../../lib/input/pages/holds_notes.ts";
import type { Flags } from "./command.ts";
import { isInput, readsPipe, watchCapture } from "./files_read.ts";
import { interrupted, onExit } from "./interrupt.ts";
import { fail, isStdout, stdout, warn } from "./stdio.ts";

/** Every command that writes a file has this flag. */
export const FORCE_FLAG = {
  force: { help: "overwrite a file that holds notes" },
} as const satisfies Flags;

export interface FileOutputOptions {
  /** The flag that named the file, for messages. `-o` if left out. */
  readonly flag?: string;
  /** The value of `--force`. */
  readonly force?: boolean;
  /** The output is a page with all lines and notes of the input, so it may replace a page that is read. */
  readonly isPage?: boolean;
  /** This process captures, so the file itself grows from the first write on. */
  readonly isCapture?: boolean;
}

/** An output that is whole once `close` has resolved. If the command fails first, an older file stays as it was. */
export interface FileOutput extends Sink {
  close(): Promise<void>;
}

/** A pipe that is still open after this long is taken to be live. */
const LIVE_AFTER_MS = 2000;

async function holdsPage(path: string): Promise<boolean> {
  if (fileIdentity(path) === undefined) return false;
  const { isPage, chunks } = await detectPage(fileSource(path).chunks);
  for await (const _ of chunks) break;
  return isPage;
}

/** A file that cannot be read shows no notes. */
async function checkNotes(path: string): Promise<void> {
  if (!await Promise.try(() => holdsNotes(fileSource(path))).catch(() => false)) return;
  throw new UserError(`${path} holds notes, which would be lost`, "Choose another name, or give --force.");
}

/** Refuses what `openFileOutput` would, and touches nothing. Call it after the inputs are opened. */
export async function checkFileOutput(path: string | undefined, options: FileOutputOptions = {}): Promise<void> {
  if (isStdout(path)) return;
  if (isInput(path)) {
    if (!options.isPage || !await holdsPage(path)) {
      throw new UserError(`${options.flag ?? "-o"} would overwrite the input ${path}`, "Give it another name.");
    }
  } else if (!options.force && fileIdentity(path) !== undefined) await checkNotes(path);
  checkWritable(path);
}

/** Standard output, or else the file, which is not touched before the first write. */
export async function openFileOutput(path: string | undefined, options: FileOutputOptions = {}): Promise<FileOutput> {
  if (isStdout(path)) {
    return { write: (data) => stdout.write(data), flush: () => stdout.flush(), close: () => stdout.flush() };
  }
  await checkFileOutput(path, options);
  const isRead = isInput(path);
  const isPiped = readsPipe();
  const file = new TargetFile(path, () => isRead || !options.isCapture);
  const sink = new WriterSink(file, path, fail);
  const isRerun = options.isPage && !isRead && await holdsPage(path);

  // A draft must not hide a live log for hours. Yet `cat a.log x.log |` opens x.log late, so it takes a sure sign.
  let isLive = watchCapture(() => isLive = true);
  const showLive = (): void => isLive && !isRead ? file.takeName() : undefined;
  function onLate(): void {
    if (isRerun) isLive = true;
    showLive();
    if (file.draft !== undefined) warn(`${path} is replaced when the input ends; until then, see ${file.draft}`);
  }
  let timer: AbortSignal | undefined;
  const forget = onExit(() => {
    if (file.draft !== undefined && isPiped) warn(`${path} is as it was; what came so far is in ${file.draft}`);
    else file.discardDraft();
  });

  return {
    write(data: string | Uint8Array): Promise<void> {
      if (data.length === 0) return sink.flush();
      const before = sink.write(data);
      // Not `setTimeout`, whose first call would add a third to the start-up.
      if (isPiped) (timer ??= AbortSignal.timeout(LIVE_AFTER_MS)).addEventListener("abort", onLate);
      sink.flush().then(showLive, () => {});
      return before;
    },
    flush: () => sink.flush(),
    async close(): Promise<void> {
      timer?.removeEventListener("abort", onLate);
      await sink.flush();
      if (isRead && interrupted.aborted) return warn(`interrupted, so ${path} is as it was`);
      // From here on the draft may be the only whole copy.
      forget();
      await file.finish();
    },
  };
}

/** Writes a whole output, given at once or in pieces. */
export async function writeFileOutput(
  path: string | undefined,
  content: string | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
  options: FileOutputOptions = {},
): Promise<void> {
  const output = await openFileOutput(path, options);
  try {
    for await (const piece of typeof content === "string" ? [content] : content) await output.write(piece);
  } finally {
    await output.flush();
  }
  await output.close();
}
