/**
 * A live capture's lines are written at once, and a later line may show that some of them were in another stage or
 * boot. The page then corrects them, as the commands do when they read a file.
 */
import { HINDSIGHT, Hindsight } from "../../../lib/classify/hindsight.ts";
import type { LogRecord } from "../../../lib/record/record.ts";
import { takeSettlements } from "../../../lib/record/settlement.ts";
import type { Chunk } from "./chunk.ts";

/** Applies what `row` of `chunks[index]` settles. It gives the rows that have changed, with their new records. */
export function correctBefore(chunks: readonly Chunk[], index: number, row: number): [number, LogRecord][] {
  let records = chunks[index].records().slice(0, row + 1 - chunks[index].start);
  const carrier = records.at(-1)!;
  const from = Math.min(...takeSettlements({ ...carrier })?.map(({ from }) => from) ?? []);
  while (index > 0 && records.length <= HINDSIGHT && (records[0].n > from || records[0].run !== carrier.run)) {
    records = [...chunks[--index].records(), ...records];
  }
  // What earlier lines settle is in these records already.
  for (const record of records) if (record !== carrier) takeSettlements(record);
  const before = records.map(({ stage, boot }) => ({ stage, boot }));
  new Hindsight().push([...records]);
  const first = chunks[index].start;
  return records.flatMap((record, at): [number, LogRecord][] => {
    const { stage, boot } = record;
    if (stage === before[at].stage && boot === before[at].boot) return [];
    while (chunks[index].end <= first + at) index++;
    (chunks[index].corrections ??= new Map()).set(first + at, { stage, boot, class: record.class });
    return [[first + at, record]];
  });
}
