import type { LogRecord } from "../../record/record.ts";

/** Turns settled records into lines of text. */
export interface TextWriter {
  write(records: readonly LogRecord[]): string;
  /** After the last record: warns of what looks like a mistake. */
  end(): void;
}

/**
 * Whether text and CSV have a line for the record. A spacer is only drawn, and the times say as much. The event of a
 * capture's end is left out, because scripts take the last line for the board's.
 */
export function isExported({ kind, data }: LogRecord): boolean {
  if (kind === "event") return (data as { event?: unknown } | null | undefined)?.event !== "ended";
  return kind !== "meta" && kind !== "tail" && kind !== "spacer";
}

/** A line of text for each record. */
export function textLines(records: readonly LogRecord[], render: (record: LogRecord) => string): string {
  let text = "";
  for (const record of records) if (isExported(record)) text += render(record) + "\n";
  return text;
}

/** Clean text. */
export function plainWriter(): TextWriter {
  return { write: (records) => textLines(records, (record) => record.text), end: () => {} };
}
