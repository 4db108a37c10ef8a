import { type AnnouncedField, announcedFields } from "../../../lib/classify/fields/values.ts";
import { keysOf, pageFromJson, type PageLayout } from "../../../lib/record/page/layout.ts";
import { parseObject } from "../../../lib/record/page/markup.ts";
import { type NoteType, readNoteTypes } from "../../../lib/record/page/note.ts";
import { classStyles, metaRecord, metaTopic } from "../../../lib/record/meta.ts";
import type { CheckSection } from "../../../lib/classify/rules/check_rule.ts";
import { checkFromTopic } from "../../../lib/classify/rules/check_section.ts";
import type { TimingSection } from "../../../lib/classify/rules/timing_section.ts";
import { timingFromTopic } from "../../../lib/classify/rules/timing_topic.ts";
import { mergeThemes, type Theme, themeOfRecord } from "../../../lib/output/theme/theme.ts";

/** What the page's `meta` records say, later ones overruling earlier ones. */
export interface PageMeta {
  readonly page: PageLayout;
  /** The topic `table`, not yet checked. */
  readonly table: unknown;
  readonly fields: readonly AnnouncedField[];
  /** CSS, not yet safe, for each class label of the user's rules. */
  readonly classes: ReadonlyMap<string, string>;
  /** Whether a table shows each block as one row: its first line has the fields of all. */
  readonly foldsBlocks: boolean;
  readonly timing: readonly TimingSection[];
  readonly check: CheckSection;
  /** The signatures that `--known` accepted; undefined without it. */
  readonly known: ReadonlySet<string> | undefined;
  readonly theme: Theme;
  readonly types: readonly NoteType[];
}

export function readPageMeta(root: HTMLElement): PageMeta {
  const records = [...root.querySelectorAll<HTMLDataElement>(":scope > data")]
    .map((data) => metaRecord(parseObject(data.value) ?? {}));
  const topics = (name: string): unknown[] => records.flatMap((record) => [metaTopic(record, name) ?? []]).flat();
  const known = records.map((record) => metaTopic(record, "known") as object | undefined).findLast(Boolean);
  return {
    page: pageFromJson(Object.assign({}, ...topics("page").map(keysOf))),
    table: topics("table").at(-1),
    fields: records.map(announcedFields).findLast((fields) => fields !== undefined) ?? [],
    foldsBlocks: topics("table").length > 0 && topics("entries").includes(true),
    timing: timingFromTopic(topics("timing")),
    check: checkFromTopic(topics("check")),
    known: known && new Set(Array.isArray(known) ? known.map(String) : []),
    classes: new Map(records.flatMap(classStyles)),
    theme: records.reduce((theme: Theme, record) => mergeThemes(theme, themeOfRecord(record) ?? {}), {}),
    types: readNoteTypes(topics("types")),
  };
}
