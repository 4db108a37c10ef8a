import type { Batch } from "../record/record.ts";
import { findPrefixShape, type PrefixShape } from "./stamps/prefix_shape.ts";

/** A log's prefix is learnt from so many of its first lines. */
export const PREFIX_SAMPLE = 200;
/** A live log is looked at when it has so many lines. */
const STEPS: readonly number[] = [3, 6, 12, 24, 50, 100, PREFIX_SAMPLE];
/** No prefix is longer. */
const MOST_CHARACTERS = 400;

/** Learns the prefix of one source from its first lines. */
export class PrefixLearner {
  shape: PrefixShape | undefined = undefined;
  /** More lines could change the shape. */
  isOpen = true;
  #sample: string[] = [];

  /** Takes the next line of a live log, or all the first lines of one that was read ahead. */
  learn(lines: Batch): void {
    const isWhole = lines.length >= STEPS[0];
    const count = this.#sample.push(
      ...(isWhole ? lines : [lines[0]]).map(({ text }) => text.slice(0, MOST_CHARACTERS)),
    );
    if (isWhole || STEPS.includes(count)) this.shape = findPrefixShape(this.#sample);
    if (isWhole || count >= PREFIX_SAMPLE) [this.isOpen, this.#sample] = [false, []];
  }
}
