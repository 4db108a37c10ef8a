import { checkBatches } from "../../analyse/check/checker.ts";
import type { LogCheck } from "../../analyse/check/log_check.ts";
import type { LogRecord } from "../../record/record.ts";
import { classifyBatches } from "../../classify/classify_batches.ts";
import type { ClassifyLogOptions } from "./classify_log.ts";
import { loadedOptions } from "./loaded_options.ts";

/** What `check` is told beyond the default rules. */
export interface CheckLogOptions extends ClassifyLogOptions {
  /** The signatures of findings that are not new, as `--known`. */
  readonly known?: Iterable<string>;
  /** A boot is up at its first line that matches, as `--up`. */
  readonly up?: RegExp;
}

/**
 * Says whether each boot came up, and if not, why, as `l2h-check` does. It classifies the records that need it.
 *
 * @example Why a board does not boot
 * ```ts
 * import assert from "node:assert/strict";
 * import { check, readLog } from "l2h";
 *
 * const { outcome, boots } = await check(readLog("examples/panic-loop.log"));
 * assert.equal(outcome, "crashed");
 * assert.match(boots[0].cause!.text, /Cannot open root device/);
 * ```
 */
export async function check(
  batches: AsyncIterable<LogRecord[]> | Iterable<LogRecord[]>,
  { known = [], up, ...given }: CheckLogOptions = {},
): Promise<LogCheck> {
  const options = await loadedOptions(given);
  return checkBatches(classifyBatches(batches, options), {
    ...options,
    rules: options.rules?.check,
    known: new Set(known),
    // With these flags, a regex would go on from where its last match ended.
    up: up && new RegExp(up, up.flags.replace(/[gy]/g, "")),
  });
}
