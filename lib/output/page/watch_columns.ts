import { compileTemplate } from "../../classify/fields/template.ts";
import { announcedFields, Values } from "../../classify/fields/values.ts";
import type { Batch, Batches } from "../../record/record.ts";
import { templateOf } from "../../record/page/layout.ts";

/** Refuses a broken template at once. The stream passes through, and at its end tells of columns that no line filled. */
export function watchColumns(
  batches: Batches,
  columns: readonly string[],
  warn: (message: string, hint: string) => void,
): Batches {
  let values = new Values();
  const compile = (): ReturnType<typeof compileTemplate> =>
    compileTemplate(columns.map(templateOf).join(""), values, "--columns");
  let render = compile();
  return (async function* (): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      for (const record of batch) {
        const fields = announcedFields(record);
        if (fields !== undefined) {
          values = new Values(fields);
          render = compile();
        }
        if (record.kind === undefined && values.hasUnknown) render(record);
      }
      yield batch;
    }
    values.warnOfUnknown(warn);
  })();
}
