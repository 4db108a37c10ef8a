import type { ReadRange, Resume } from "../../input/pages/find_resume.ts";
import type { Batch, LogRecord } from "../../record/record.ts";

/** Turns one run into the pieces of a file. */
export interface RunWriter {
  /** What stands before all else, given the first batch. */
  begin(batch: Batch): string;
  /** A line that opens, continues or closes the run. */
  mark(record: LogRecord): string;
  push(batch: Batch): string;
  end(): string;
}

/** A kind of file that runs can be added to. */
export interface LogFormat {
  /** What such a file is, like "a page that l2h made". */
  readonly what: string;
  /** Where to go on in a file that may be cut off anywhere; undefined if the file is not of this kind. */
  resume(size: number, read: ReadRange, path: string): Pick<Resume, "keep" | "mend"> | undefined;
  /** Unless it `continues` a file, the writer begins with the file's header. */
  writer(continues: boolean): RunWriter;
}
