/** Logs that are a line an entry: text and NDJSON. */
import { formatRecords } from "../../record/ndjson/format_record.ts";
import type { Batch } from "../../record/record.ts";
import type { LogFormat } from "./log_format.ts";

const TEXT_HEADER = "# l2h log\n";
const RECORD_START = '{"l2h":';
const LF = 0x0a;

/** Such a file is known by how it starts, whatever byte-order mark or line ends an editor gave it. */
function resumeAfter(start: string): LogFormat["resume"] {
  return (size, read) => {
    const head = new TextDecoder().decode(read(0, Math.min(size, 4 + start.length))).replace("\r", "");
    if (head.startsWith(start)) return { keep: size, mend: read(size - 1, size)[0] === LF ? "" : "\n" };
    return start.startsWith(head) ? { keep: 0, mend: "" } : undefined;
  };
}

/** A text log, whose lines `write` makes. */
export function textFormat(write: (batch: Batch) => string): LogFormat {
  return {
    what: "a text log that l2h began",
    resume: resumeAfter(TEXT_HEADER),
    writer: (continues) => ({
      begin: () => continues ? "" : TEXT_HEADER,
      mark: (record) => `${record.text}\n`,
      push: write,
      end: () => "",
    }),
  };
}

/** A file of records. Each names its run, so none is marked. */
export const NDJSON_FORMAT: LogFormat = {
  what: "a file of l2h records",
  resume: resumeAfter(RECORD_START),
  writer: () => ({ begin: () => "", mark: () => "", push: formatRecords, end: () => "" }),
};
