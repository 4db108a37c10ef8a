import { systemError } from "../../base/errors/user_error.ts";
import { WriterSink } from "../../base/streams/sink.ts";

function describe(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** Whether a regular file is one of the others, by any name. */
export function isAmong(path: string, others: readonly string[]): boolean {
  const file = describe(path);
  return file?.isFile === true &&
    others.map(describe).some((other) => other?.ino === file.ino && other.dev === file.dev);
}

/** A file named by `-o`. One that is also an input is written beside it, and takes its place when it is closed. */
export class OutputFile extends WriterSink {
  readonly #file: Deno.FsFile;
  readonly #path: string;
  #draft: string | undefined;

  /** Whether a regular file has this path. */
  static exists(path: string): boolean {
    return describe(path)?.isFile === true;
  }

  constructor(path: string, inputs: readonly string[] = [], onFailure?: (error: Error) => void) {
    const draft = isAmong(path, inputs) ? `${Deno.realPathSync(path)}.${Deno.pid}.tmp` : undefined;
    let file: Deno.FsFile;
    try {
      const mode = draft === undefined ? undefined : describe(path)?.mode ?? undefined;
      file = Deno.openSync(draft ?? path, { write: true, create: true, truncate: true, mode });
    } catch (error) {
      throw systemError(`cannot write ${path}`, error);
    }
    super(file, path, onFailure);
    this.#file = file;
    this.#path = path;
    this.#draft = draft;
  }

  /** Finishes the file. */
  async close(): Promise<void> {
    await this.flush();
    this.#file.close();
    if (this.#draft !== undefined) Deno.renameSync(this.#draft, Deno.realPathSync(this.#path));
    this.#draft = undefined;
  }

  /** For a command that failed: an input that was to be replaced stays as it was. */
  abandon(): void {
    if (this.#draft !== undefined) Deno.removeSync(this.#draft);
  }
}
