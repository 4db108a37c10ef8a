import { classifyBatches } from "../../classify/classify_batches.ts";
import type { LogRecord } from "../../record/record.ts";
import { loadedOptions } from "./loaded_options.ts";

/** What `classify` is told beyond the default rules. */
export interface ClassifyLogOptions {
  /** Built-in rule sets by name, and rule files by path, as `--rules`. */
  readonly rules?: readonly string[];
  /** The strftime pattern of a stamp that is not recognised, as `--time-format`. */
  readonly timeFormat?: string;
  /** Hears of what did not stop the work, such as a rule whose regex takes too long. */
  readonly warn?: (message: string) => void;
}

/**
 * Gives each line its time, stage, level, class and fields, as `l2h-classify` does. It changes the records in place.
 *
 * @example The stage and level of two lines
 * ```ts
 * import assert from "node:assert/strict";
 * import { classify } from "l2h";
 *
 * const lines = [{ n: 1, text: "Starting kernel ..." }, { n: 2, text: "Kernel panic - not syncing: no init" }];
 * for await (const batch of classify([lines])) {
 *   assert.deepEqual([batch[1].stage, batch[1].level], ["kernel", "fatal"]);
 * }
 * ```
 */
export async function* classify(
  batches: AsyncIterable<LogRecord[]> | Iterable<LogRecord[]>,
  options: ClassifyLogOptions = {},
): AsyncGenerator<LogRecord[]> {
  yield* classifyBatches(batches, await loadedOptions(options));
}
