/**
 * The page's script. It leaves the log's own elements as they are, and builds the rest around them.
 * `data-state` on the root goes from `loading` to `lines`, when they can be read, to `ready`, when they are analysed.
 */
import { type Actions, createActions, type Parts } from "./actions.ts";
import { Address } from "./address.ts";
import { element, generated } from "./element.ts";
import { listenToInput } from "./gestures.ts";
import { readModel } from "./model.ts";
import { Navigator } from "./navigator.ts";
import { NoteDialogs } from "./notes/note_dialogs.ts";
import { answerBar, writtenAnswer } from "./panels/answer_bar.ts";
import { followButton, openLines } from "./panels/live_parts.ts";
import { noteList } from "./panels/note_list.ts";
import { emptyNotice, noteTeaser, notices } from "./panels/notices.ts";
import { problemList } from "./panels/problem_list.ts";
import { SearchBox } from "./panels/search_box.ts";
import { selectionBar } from "./panels/selection_bar.ts";
import { Toast } from "./panels/toast.ts";
import { toolbar } from "./panels/toolbar.ts";
import { viewOptions } from "./panels/view_options.ts";
import { afterFrame } from "./slices.ts";
import { Switches } from "./switches.ts";
import { Timeline } from "./timeline/timeline.ts";
import { RowPainter } from "./view/row_painter.ts";
import { Viewport } from "./view/viewport.ts";

/** From this width on the style sheet puts a list beside the log, and not under it. */
const WIDE = "(width >= 860px)";
const LONG_LOG_ROWS = 20_000;

/** Undoes what an earlier run of this script left in a page that the browser saved. */
function tidy(root: HTMLElement): void {
  for (const made of document.querySelectorAll("[data-made]")) made.remove();
  for (const box of root.querySelectorAll("[style]")) box.removeAttribute("style");
  for (const drawn of root.querySelectorAll(".drawn")) drawn.removeAttribute("class");
  root.removeAttribute("class");
}

function assemble(root: HTMLElement): Parts {
  const model = readModel(root);
  const switches = new Switches();
  const toast = new Toast();
  const dialogs: NoteDialogs = new NoteDialogs(model, toast, (row) => viewport.elementOf(row));
  const painter = new RowPainter(model, dialogs);
  const viewport = new Viewport(model, painter);
  const navigator = new Navigator(model, viewport);
  const searchBox = new SearchBox(model, navigator, switches);
  const address = new Address(model, navigator, searchBox, switches);
  return { model, viewport, painter, navigator, dialogs, searchBox, address, switches, toast };
}

function surround(parts: Parts, actions: Actions): void {
  const { model, painter, navigator, viewport, toast, switches } = parts;
  const { root } = model.log;
  const header = element(
    "header",
    {},
    answerBar(model, navigator),
    toolbar(parts, actions),
    notices(model, actions),
    new Timeline(model, navigator, viewport).element,
    viewOptions(parts, actions),
  );
  const [hasNotes, isWide] = [model.notes.all.length > 0, matchMedia(WIDE).matches];
  if (hasNotes && isWide) switches.toggle("notes");
  const floating = element(
    "section",
    { class: "floating", "aria-label": "Status" },
    emptyNotice(model),
    followButton(parts, actions),
    hasNotes && !isWide && noteTeaser(model, actions),
    toast.element,
    selectionBar(parts, actions),
  );
  root.before(generated(header));
  root.after(...[noteList(parts, actions), problemList(parts, actions), floating].map(generated));
  root.prepend(...[painter.header() ?? []].flat());
  if (model.feed.state === "live") root.append(openLines(model));
}

/** The page opens where its address says; else a live one at its end, and that of a failed boot at the cause. */
function chooseFirstView({ model, viewport, address }: Parts): void {
  const { analysis, feed, log } = model;
  if (address.follow()) return;
  if (feed.state === "live") return viewport.follow();
  const open = (row: number | undefined): void => {
    if (row !== undefined && row < log.size && !viewport.hasMoved) viewport.open(row);
  };
  const written = writtenAnswer(model)?.dataset.cause;
  if (written !== undefined) open(Number(written));
  else analysis.changed.listen(() => analysis.isDone && open(analysis.cause));
}

async function start(): Promise<void> {
  const { dataset } = document.documentElement;
  const root = document.getElementById("log");
  if (root === null) {
    dataset.state = "ready";
    return document.body.append(
      generated(element("p", "notice", "This page is unfinished: it ends before its first line.")),
    );
  }
  tidy(root);
  dataset.state = "lines";
  const parts = assemble(root);
  const { model } = parts;
  const actions = createActions(parts);
  document.title = model.title;
  surround(parts, actions);
  root.tabIndex = 0;
  root.focus({ preventScroll: true });
  listenToInput(parts, actions);
  chooseFirstView(parts);
  // The lines of a long log should not wait for the analysis. A short one's comes with them, so that nothing jumps.
  if (model.log.size > LONG_LOG_ROWS) await afterFrame();
  await model.analysis.run();
  dataset.state = "ready";
}

document.documentElement.dataset.state = "loading";
document.addEventListener("DOMContentLoaded", start);
