/** Notices that a log which is not being redacted holds a secret. */
import { type Job, type Pool, Slot } from "../../base/streams/pool.ts";
import { splitLines } from "../../base/text/split_lines.ts";
import type { RedactSection } from "../../classify/rules/redact_section.ts";
import type { Batch, Batches, LogRecord } from "../../record/record.ts";
import { Policy, SECRET } from "./policy.ts";
import { ValueFinder } from "./value_finder.ts";

/** Which line it is. */
export type Place = Pick<LogRecord, "n" | "src">;

type Watched = Pick<LogRecord, "n" | "src" | "kind" | "text">;

/** A batch that waits for its turn. One that is a row of lines keeps only their text, so that its records can go. */
interface Waiting {
  readonly isSuspect: Slot<boolean>;
  readonly src: string | undefined;
  lines(): readonly Watched[];
}

let scout: ValueFinder | undefined;

/** Whether lines of one source, joined by LF, hold a secret or announce one for the lines after them. */
export const LOOK_FOR_SECRETS: Job<string, boolean> = {
  name: "secrets",
  work: (joined) =>
    (scout ??= new ValueFinder(new Policy({ only: [SECRET] }))).holdsOrAnnounces(splitLines(joined), joined),
};

function isRow(batch: Batch): boolean {
  return batch.every(({ n, src, kind }, at) => kind === undefined && src === batch[0].src && n === batch[0].n + at);
}

function rowOf({ n, src }: Place, joined: string, isSuspect: Slot<boolean>): Waiting {
  return { isSuspect, src, lines: () => splitLines(joined).map((text, at) => ({ n: n + at, src, text })) };
}

/** Passes the stream on as it is, and at its end tells of the first line with a secret. No line after that is searched. */
export async function* watchForSecret(
  batches: Batches,
  sections: readonly RedactSection[] | undefined,
  tell: (line: Place) => void,
  pool?: Pool,
): AsyncGenerator<Batch> {
  const finder = new ValueFinder(new Policy({ sections, only: [SECRET] }));
  const queue: Waiting[] = [];
  let first: Place | undefined;
  function start(batch: Batch): Waiting {
    if (!isRow(batch)) return { isSuspect: new Slot(true), src: undefined, lines: () => batch };
    const texts = batch.map(({ text }) => text);
    const joined = texts.join("\n");
    const isShared = !sections?.length && pool?.wants(joined.length);
    const answer = isShared ? pool!.run(LOOK_FOR_SECRETS, joined) : finder.holdsOrAnnounces(texts, joined);
    return rowOf(batch[0], joined, new Slot(answer));
  }
  async function catchUp(most: number): Promise<void> {
    while (queue.length > most || queue[0]?.isSuspect.isSettled) {
      const { isSuspect, src, lines } = queue.shift()!;
      await isSuspect.settled;
      if (first !== undefined || !isSuspect.take() && !finder.isInBlock(src)) continue;
      const all = lines();
      first = all[finder.inRecords(all).findIndex((found) => found.length > 0)];
    }
  }
  for await (const batch of batches) {
    if (first === undefined && batch.length > 0) queue.push(start(batch));
    yield batch;
    await catchUp(4 * (pool?.depth ?? 0));
  }
  await catchUp(0);
  if (first !== undefined) tell(first);
}
