/** Finds the pages that are copies of one log, and merges their notes. */
import { type ByteSource, describeSource } from "../../base/streams/byte_source.ts";
import type { Batch, Batches, JsonObject } from "../../record/record.ts";
import { hashText } from "../../base/text/hash_text.ts";
import { mergeNotes } from "../../record/page/note.ts";
import { readPage } from "./page_reader.ts";

interface Copy {
  readonly name: string;
  readonly bytes: readonly Uint8Array[];
  /** A hash of each line. */
  readonly lines: readonly number[];
  readonly notes: ReadonlyMap<number, readonly JsonObject[]>;
  readonly meta: Batch;
}

async function survey(page: ByteSource): Promise<Copy> {
  const bytes: Uint8Array[] = [];
  for await (const chunk of page.chunks) bytes.push(chunk);
  const lines: number[] = [];
  const notes = new Map<number, readonly JsonObject[]>();
  const meta: Batch = [];
  for await (const batch of readPage(bytes, describeSource(page.name))) {
    for (const record of batch) {
      if (record.notes !== undefined) notes.set(lines.length, record.notes);
      if (record.kind === "meta") meta.push(record);
      else lines.push(hashText(`${record.run} ${record.n} ${record.text}`));
    }
  }
  return { name: page.name, bytes, lines, notes, meta };
}

/** A copy may have been cut off, even within its last line, or have had runs appended. */
function isCopyOf(short: Copy, long: Copy): boolean {
  const sure = short.lines.length < long.lines.length && short.lines.length > 1 ? -1 : undefined;
  return short.lines.slice(0, sure).every((hash, row) => hash === long.lines[row]);
}

async function* readMerged([longest, ...others]: readonly Copy[]): AsyncGenerator<Batch> {
  let row = 0;
  for await (const batch of readPage(longest.bytes, describeSource(longest.name))) {
    for (const record of batch) {
      if (record.kind === "meta") continue;
      const added = others.flatMap((copy) => copy.notes.get(row) ?? []);
      if (added.length > 0) record.notes = mergeNotes([...record.notes ?? [], ...added]);
      row++;
    }
    yield batch;
  }
  // The types that only the other copies have.
  const types = others.flatMap((copy) => copy.meta).filter((record) => "types" in (record.data as JsonObject));
  if (types.length > 0) yield types;
}

/** One stream for each log among the pages, in the order of their first copies. */
export async function mergeCopies(pages: readonly ByteSource[]): Promise<{ name: string; batches: Batches }[]> {
  const logs: Copy[][] = [];
  for (const page of pages) {
    const copy = await survey(page);
    const isLonger = (log: Copy[]): boolean => copy.lines.length > log[0].lines.length;
    const log = logs.find((log) => isLonger(log) ? isCopyOf(log[0], copy) : isCopyOf(copy, log[0]));
    if (log === undefined) logs.push([copy]);
    else if (isLonger(log)) log.unshift(copy);
    else log.push(copy);
  }
  return logs.map((copies) => ({ name: copies[0].name, batches: readMerged(copies) }));
}
