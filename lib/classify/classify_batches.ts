import { inOrder } from "../base/streams/pool.ts";
import type { Batch, Batches } from "../record/record.ts";
import { Classifier, type ClassifyOptions, type Turn } from "./classifier.ts";

async function* turnsOf(batches: Batches | Iterable<Batch>, classifier: Classifier): AsyncGenerator<Turn> {
  for await (const batch of batches) yield classifier.admit(batch);
}

/** Classifies a stream. */
export async function* classifyBatches(
  batches: Batches | Iterable<Batch>,
  options: ClassifyOptions = {},
): AsyncGenerator<Batch> {
  const { pool } = options;
  const classifier = new Classifier(options);
  const turns = inOrder(turnsOf(batches, classifier), pool?.depth ?? 1, (turn) => pool && classifier.scout(turn, pool));
  try {
    for await (const [turn, scouting] of turns) {
      const ready = classifier.take(turn, scouting);
      if (ready.length > 0) yield ready;
    }
  } finally {
    // If the input fails, the lines before the failure still come out.
    const rest = classifier.end();
    if (rest.length > 0) yield rest;
  }
}
