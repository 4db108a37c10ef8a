import { Analysis } from "./log/analysis.ts";
import { Filter } from "./log/filter.ts";
import { LiveFeed } from "./log/live_feed.ts";
import { Log } from "./log/page_log.ts";
import { type PageMeta, readPageMeta } from "./log/page_meta.ts";
import { Search } from "./log/line_search.ts";
import { TimeColumn } from "./log/time_column.ts";
import { NoteStore } from "./notes/note_store.ts";
import { LineSelection } from "./view/line_selection.ts";
import { Looks } from "./view/looks.ts";

/** All that the page knows. Views listen to these parts, and actions change them. */
export interface Model {
  readonly title: string;
  readonly log: Log;
  readonly meta: PageMeta;
  readonly feed: LiveFeed;
  readonly analysis: Analysis;
  readonly looks: Looks;
  readonly filter: Filter;
  readonly search: Search;
  readonly time: TimeColumn;
  readonly selection: LineSelection;
  readonly notes: NoteStore;
}

/** Reads the log's element. */
export function readModel(root: HTMLElement): Model {
  const meta = readPageMeta(root);
  const log = new Log(root, meta.foldsBlocks);
  const filter = new Filter(log);
  const feed = new LiveFeed(log);
  return {
    title: meta.page.title ?? document.title,
    log,
    meta,
    feed,
    analysis: new Analysis(log, meta, feed),
    looks: new Looks(meta),
    filter,
    search: new Search(log, filter),
    time: new TimeColumn(log),
    selection: new LineSelection(),
    notes: new NoteStore(log, meta.types),
  };
}
