import { type Batch, recordWith } from "../../record/record.ts";
import { type Highlight, themeRecord } from "../theme/theme.ts";
import { compileEach, type PatternOptions } from "../../filter/grep/pattern.ts";
import type { Pick } from "../../filter/grep/select.ts";

/** What a reader of painted lines is shown besides. Records need neither: a gap shows in their numbers. */
export interface Decoration {
  readonly highlights: readonly Highlight[];
  /** Puts `--` between lines that were no neighbours, as grep does. */
  readonly partsGroups: boolean;
}

/** What marks the matches in painted lines. */
export function matchHighlights(patterns: readonly string[], options: PatternOptions): Highlight[] {
  const edge = options.word ? "\\b" : "";
  return compileEach(patterns, "the pattern", options).map(({ source, ignoreCase }) => ({
    // A highlight with exactly one group would paint only that group.
    regex: `${ignoreCase ? "(?i)" : ""}${edge}(?:${source})${edge}()()`,
    style: { bold: true, inverse: true },
  }));
}

/** The records to write for what was picked. */
export async function* pickedRecords(source: AsyncIterable<Pick[]>, decoration: Decoration): AsyncGenerator<Batch> {
  const { highlights, partsGroups } = decoration;
  if (highlights.length > 0) yield [themeRecord({ highlights })];
  let previous: object | undefined;
  for await (const picks of source) {
    const batch: Batch = [];
    for (const { record, group } of picks) {
      const followsGap = partsGroups && group !== undefined && previous !== undefined && group !== previous;
      if (followsGap) batch.push(recordWith({ kind: "marker", text: "--", run: record.run }));
      previous = group ?? previous;
      batch.push(record);
    }
    yield batch;
  }
}
