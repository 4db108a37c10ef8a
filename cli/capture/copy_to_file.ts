import type { Batch, Batches } from "../../lib/record/record.ts";
import { type FileOutputOptions, openFileOutput } from "../runtime/file_output.ts";

/** Passes the batches on, each once it is in the file. `format` is called once more at the end, with none. */
export async function* copyToFile(
  batches: Batches,
  path: string,
  options: FileOutputOptions,
  format: (batch?: Batch) => string | Uint8Array,
): AsyncGenerator<Batch> {
  const file = await openFileOutput(path, options);
  try {
    for await (const batch of batches) {
      await file.write(format(batch));
      yield batch;
    }
    await file.write(format());
  } finally {
    await file.close();
  }
}
