/** Notices that a log which is not being redacted holds a secret. */
import { inOrder, type Job, type Pool } from "../../base/streams/pool.ts";
import { splitLines } from "../../base/text/split_lines.ts";
import type { RedactSection } from "../../classify/rules/redact_section.ts";
import type { Batch, Batches, LogRecord } from "../../record/record.ts";
import { Policy, SECRET } from "./policy.ts";
import { ValueFinder } from "./value_finder.ts";

let scout: ValueFinder | undefined;

/** Whether lines of one source, joined by LF, hold a secret or announce one for the lines after them. */
export const LOOK_FOR_SECRETS: Job<string, boolean> = {
  name: "secrets",
  work: (joined) =>
    (scout ??= new ValueFinder(new Policy({ only: [SECRET] }))).holdsOrAnnounces(splitLines(joined), joined),
};

/** Passes the stream on as it is, and at its end tells of the first line with a secret. No line after that is searched. */
export async function* watchForSecret(
  batches: Batches,
  sections: readonly RedactSection[] | undefined,
  tell: (line: LogRecord) => void,
  pool?: Pool,
): AsyncGenerator<Batch> {
  const finder = new ValueFinder(new Policy({ sections, only: [SECRET] }));
  let first: LogRecord | undefined;
  function mayHoldOne(batch: Batch): boolean | Promise<boolean> {
    if (first !== undefined) return false;
    if (batch.some(({ src, kind }) => kind !== undefined || src !== batch[0].src)) return true;
    const texts = batch.map(({ text }) => text);
    const joined = texts.join("\n");
    const isShared = !sections?.length && pool?.wants(joined.length);
    return isShared ? pool!.run(LOOK_FOR_SECRETS, joined) : finder.holdsOrAnnounces(texts, joined);
  }
  for await (const [batch, isSuspect] of inOrder(batches, pool?.depth ?? 1, mayHoldOne)) {
    if (isSuspect || finder.isInBlock(batch[0]?.src)) {
      first ??= batch[finder.inRecords(batch).findIndex((found) => found.length > 0)];
    }
    yield batch;
  }
  if (first !== undefined) tell(first);
}
