import { classifyBatches } from "../classify/classifier.ts";
import type { LogRecord } from "../record/record.ts";

/** What `classify` is told beyond the default rules. */
export interface ClassifyLogOptions {
  /** The strftime pattern of a stamp that is not recognised, as `--time-format`. */
  readonly timeFormat?: string;
}

/**
 * Gives each line its time, stage, level, class and fields, as `l2h-classify` does. It changes the records in place.
 */
export async function* classify(
  batches: AsyncIterable<LogRecord[]> | Iterable<LogRecord[]>,
  options: ClassifyLogOptions = {},
): AsyncGenerator<LogRecord[]> {
  yield* classifyBatches(batches as AsyncIterable<LogRecord[]>, options);
}
