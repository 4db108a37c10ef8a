import { formatLocalTime } from "../../base/time/wall_time.ts";
import { systemError, UserError } from "../../base/errors/user_error.ts";
import { type Batch, type Batches, isShown, newRunId, recordWith } from "../../record/record.ts";
import { PartialSettler } from "../../record/settle_partials.ts";
import type { FileSystem, OpenFile } from "./file_system.ts";
import { lock } from "./lock.ts";
import type { LogFormat, RunWriter } from "./log_format.ts";

const encoder = new TextEncoder();

function readRange(file: OpenFile, start: number, end: number): Uint8Array {
  const bytes = new Uint8Array(end - start);
  for (let at = 0; at < bytes.length;) {
    const count = file.readAt(bytes.subarray(at), start + at);
    if (count === 0) return bytes.subarray(0, at);
    at += count;
  }
  return bytes;
}

/**
 * Adds one run to a log file. What it is given is in the file when the call returns.
 *
 * The file is opened and locked for each write alone. So a capture that lasts hours keeps nobody else waiting, and a
 * file that was added to, replaced or rotated meanwhile is simply taken up again where it now ends.
 */
export class Appender {
  /** The id of the run, which records that have none are given. */
  readonly #run: string;
  readonly #path: string;
  readonly #format: LogFormat;
  readonly #files: FileSystem;
  /** The opening and closing lines are a run of their own, and leave the log's numbers and times as they are. */
  readonly #marksRun = newRunId();
  #marks = 0;
  #writer: RunWriter | undefined;
  /** The file as the last write left it. */
  #left: ReturnType<OpenFile["describe"]>;

  /** Refuses a file of another kind now, and leaves it untouched. */
  constructor(path: string, format: LogFormat, files: FileSystem, run: string = newRunId()) {
    this.#run = run;
    this.#path = path;
    this.#format = format;
    this.#files = files;
    this.#withFile((file) => void this.#findResume(file));
  }

  /** Adds records that hold no partials. */
  push(batch: Batch): void {
    for (const record of batch) if (isShown(record)) record.run ??= this.#run;
    this.#write(batch, (writer) => writer.push(batch));
  }

  /** Adds a whole stream, and ends the run. If the input fails midway, what came stays, with no closing line. */
  async addRun(batches: Batches, watch?: (batch: Batch) => void): Promise<void> {
    const settler = new PartialSettler();
    for await (const batch of batches) {
      this.push(settler.push(batch));
      watch?.(batch);
    }
    this.push(settler.end());
    this.close();
  }

  /** Ends the run. A later `push` takes it up again. */
  close(): void {
    this.#write([], (writer) => this.#mark(writer, "closed") + writer.end());
    this.#writer = undefined;
  }

  #write(batch: Batch, make: (writer: RunWriter) => string): void {
    this.#withFile((file) => {
      const found = file.describe();
      let text = "";
      if (this.#writer === undefined || found?.size !== this.#left?.size || found?.inode !== this.#left?.inode) {
        const { keep, mend } = this.#findResume(file);
        if (keep !== found?.size) file.truncate(keep);
        this.#writer = this.#format.writer(keep > 0);
        text = mend + this.#writer.begin(batch);
        if (this.#marks === 0) text += this.#mark(this.#writer, "opened");
        else if (batch.length > 0) text += this.#mark(this.#writer, "continued");
      }
      // After a write that failed, the writer's idea of the file's end is wrong.
      this.#left = undefined;
      const bytes = encoder.encode(text + make(this.#writer));
      for (let at = 0; at < bytes.length;) at += file.append(bytes.subarray(at));
      this.#left = file.describe();
    });
  }

  #mark(writer: RunWriter, event: "opened" | "continued" | "closed"): string {
    const now = formatLocalTime(Date.now() * 1000).replace(/T(.{8})\.\d+/, " $1 ");
    const text = `==== Run ${this.#run} ${event} ${now} ====`;
    return writer.mark(recordWith({ run: this.#marksRun, n: ++this.#marks, text, kind: "event" }));
  }

  #findResume(file: OpenFile): NonNullable<ReturnType<LogFormat["resume"]>> {
    const size = file.describe()?.size;
    if (size === undefined) throw new UserError(`cannot append to ${this.#path}: it is not a regular file`);
    const resume = this.#format.resume(size, (start, end) => readRange(file, start, end), this.#path);
    if (resume !== undefined) return resume;
    throw new UserError(
      `cannot append to ${this.#path}: it is not ${this.#format.what}`,
      "It is left as it was. Name a new file, which later runs can then be added to.",
    );
  }

  #withFile(work: (file: OpenFile) => void): void {
    let file: OpenFile | undefined;
    let unlock: (() => void) | undefined;
    try {
      file = this.#files.open(this.#path);
      if (file.describe() !== undefined) unlock = lock(file, this.#path, this.#files);
      work(file);
    } catch (error) {
      throw systemError(`cannot write ${this.#path}`, error);
    } finally {
      unlock?.();
      file?.close();
    }
  }
}
