import { tslogStamp } from "../clock/wall_time.ts";
import type { LogRecord } from "../record/record.ts";

/** Turns settled records into one output format. */
export interface TextWriter {
  write(records: readonly LogRecord[]): string;
  /** What is still to be written when the input ends. */
  end(): string;
}

/** Whether text and CSV have a line for the record. A spacer is only drawn, and the times say as much. */
export function isExported(record: LogRecord): boolean {
  return record.kind !== "meta" && record.kind !== "tail" && record.kind !== "spacer";
}

/** A line of text for each record. */
export function textLines(records: readonly LogRecord[], render: (record: LogRecord) => string): string {
  let text = "";
  for (const record of records) if (isExported(record)) text += render(record) + "\n";
  return text;
}

/** Clean text. */
export function plainWriter(): TextWriter {
  return { write: (records) => textLines(records, (record) => record.text), end: () => "" };
}

/** Text in tslog's format. A line that has no date, or begins with that very stamp, stays as it is. */
export function stampedWriter(warn: (message: string, hint: string) => void): TextWriter {
  let [timed, untimed] = [0, 0];
  const stamped = ({ time, text }: LogRecord): string => {
    if (time === undefined) return untimed++, text;
    timed++;
    const stamp = tslogStamp(time);
    return text.startsWith(stamp) ? text : `${stamp} ${text}`;
  };
  return {
    write: (records) => textLines(records, stamped),
    end(): string {
      if (timed === 0 && untimed > 0) {
        warn("no line has a date and time, so none got a stamp", "For elapsed time, try --format '{t:.6} {text}'.");
      }
      return "";
    },
  };
}
