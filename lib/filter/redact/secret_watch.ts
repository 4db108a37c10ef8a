/** Notices that a log which is not being redacted holds a secret. */
import type { RedactSection } from "../../classify/rules/redact_section.ts";
import type { Batch, Batches, LogRecord } from "../../record/record.ts";
import { Policy, SECRET } from "./policy.ts";
import { ValueFinder } from "./value_finder.ts";

/** Passes the stream on as it is, and at its end tells of the first line with a secret. No line after that is searched. */
export async function* watchForSecret(
  batches: Batches,
  sections: readonly RedactSection[] | undefined,
  tell: (line: LogRecord) => void,
): AsyncGenerator<Batch> {
  const finder = new ValueFinder(new Policy({ sections, only: [SECRET] }));
  let first: LogRecord | undefined;
  for await (const batch of batches) {
    first ??= batch[finder.inRecords(batch).findIndex((found) => found.length > 0)];
    yield batch;
  }
  if (first !== undefined) tell(first);
}
