import type { Batch, Batches } from "../../record/record.ts";
import { isDefaultTheme, mergeThemes, type Theme, themeOfRecord, themeRecord } from "../theme/theme.ts";

/** A stream whose `meta` records, read in order, lay `usual` under its own theme and `given` over it. */
export async function* withTheme(batches: Batches, usual: Theme, given: Theme): AsyncGenerator<Batch> {
  const both = mergeThemes(usual, given);
  let first = isDefaultTheme(both) ? [] : [themeRecord(both)];
  for await (const batch of batches) {
    for (const record of isDefaultTheme(given) ? [] : batch) {
      const own = themeOfRecord(record);
      if (own !== undefined) record.data = { ...record.data as object, theme: mergeThemes(own, given) };
    }
    yield first.length === 0 ? batch : [...first, ...batch];
    first = [];
  }
}
