/** Writes a page to its file, or to standard output. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import type { ClassifyOptions } from "../../lib/classify/classifier.ts";
import type { Appender } from "../../lib/output/append/appender.ts";
import { type PageOptions, PageWriter } from "../../lib/output/page/page_writer.ts";
import type { Batch, Batches } from "../../lib/record/record.ts";
import { checkFileOutput, openFileOutput } from "../runtime/file_output.ts";
import { fail } from "../runtime/stdio.ts";
import { AnswerFirst, clearAnswer } from "./answer_first.ts";
import type { PageFlags } from "./page_flags.ts";
import type { PageInput } from "./page_status.ts";

export interface PageJob {
  readonly flags: PageFlags;
  readonly input: PageInput;
  readonly options: PageOptions;
  readonly timeLimit: ClassifyOptions["timeLimit"];
  readonly onWritten: (batch: Batch) => void;
}

/** A silent source still gets a page that opens, but a title that is on its way has this long to arrive. */
const HEAD_AFTER_MS = 300;

async function openPageAppender(flags: PageFlags, options: PageOptions): Promise<Appender> {
  const [{ openAppender }, { pageFormat }] = await Promise.all([
    import("../append.ts"),
    import("../../lib/output/append/page_format.ts"),
  ]);
  return openAppender(flags.output, pageFormat(options));
}

/** Refuses what `writePageFile` would, and touches nothing. */
export async function checkPageFile(flags: PageFlags): Promise<void> {
  if (flags.append) return void await openPageAppender(flags, {});
  if (flags.output === undefined && Deno.stdout.isTerminal()) {
    throw new UserError(
      "a page is of no use on a terminal",
      "Name a file with -o, redirect the output with >, or give --serve.",
    );
  }
  await checkFileOutput(flags.output, { force: flags.force, isPage: true });
}

export async function writePageFile(batches: Batches, job: PageJob): Promise<void> {
  const { flags, input, options, onWritten } = job;
  if (flags.append) {
    const appender = await openPageAppender(flags, options);
    clearAnswer(flags.output!);
    return appender.addRun(batches, onWritten);
  }
  const writer = new PageWriter(options);
  const answer = new AnswerFirst(flags.output, job.timeLimit, input.isLive);
  const output = await openFileOutput(flags.output, { force: flags.force, isPage: true, isCapture: input.isCapture });
  // Not `setTimeout`, whose first call would add a third to the start-up.
  const timer = input.isLive && !flags["log-time"] ? AbortSignal.timeout(HEAD_AFTER_MS) : undefined;
  const writeHead = (): void => void output.write(answer.count(writer.push([]))).catch(fail);
  timer?.addEventListener("abort", writeHead);
  try {
    for await (const batch of batches) {
      await output.write(answer.count(writer.push(batch)));
      onWritten(batch);
      await answer.push(batch);
    }
    await output.write(answer.count(writer.end()));
  } finally {
    timer?.removeEventListener("abort", writeHead);
    await output.flush();
  }
  await output.close();
  answer.fillIn();
}
