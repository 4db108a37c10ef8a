import type { Batch, Batches } from "../record/record.ts";

/** How lines are classified. */
export interface ClassifyOptions {
  /** The strftime pattern of a stamp that is not built in. */
  readonly timeFormat?: string;
  /** Records which rule decided each key. */
  readonly explain?: boolean;
  /** Leaves out work whose result the caller will not look at. */
  readonly skip?: { readonly times?: boolean; readonly fields?: boolean };
  readonly warn?: (message: string) => void;
}

/** Gives each line its time, stage, level, class and fields. */
export class Classifier {
  constructor(readonly options: ClassifyOptions = {}) {}

  /** Fills in the records of `batch`, and returns them. */
  classify(batch: Batch): Batch {
    return batch;
  }
}

/** Classifies a stream. */
export async function* classifyBatches(batches: Batches, options: ClassifyOptions = {}): AsyncGenerator<Batch> {
  const classifier = new Classifier(options);
  for await (const batch of batches) yield classifier.classify(batch);
}
