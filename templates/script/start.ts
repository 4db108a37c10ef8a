/**
 * The page's script. It leaves the log's own elements as they are, and builds the rest around them.
 * `data-state` on the root goes from `loading` to `lines`, when they can be read, to `ready`, with the timeline.
 */
import { createActions, type Parts } from "./actions.ts";
import { element, generated } from "./element.ts";
import { listenToInput } from "./gestures.ts";
import { analyse } from "./log/analyse.ts";
import { readModel } from "./model.ts";
import { Navigator } from "./navigator.ts";
import { NoteDialogs } from "./notes/note_dialogs.ts";
import { legend } from "./panels/legend.ts";
import { noteList } from "./panels/note_list.ts";
import { emptyNotice, notices } from "./panels/notices.ts";
import { SearchBox } from "./panels/search_box.ts";
import { selectionBar } from "./panels/selection_bar.ts";
import { Toast } from "./panels/toast.ts";
import { toolbar } from "./panels/toolbar.ts";
import { afterFrame } from "./slices.ts";
import { Switches } from "./switches.ts";
import { Timeline } from "./timeline/timeline.ts";
import { RowPainter } from "./view/row_painter.ts";
import { Viewport } from "./view/viewport.ts";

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
  return { model, viewport, painter, navigator, dialogs, searchBox, switches, toast };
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
  const { model, painter, navigator, viewport, toast } = parts;
  const actions = createActions(parts);
  const timeline = new Timeline(model, navigator, viewport);
  document.title = model.title;
  root.before(
    generated(element("header", {}, toolbar(parts, actions), notices(model, actions), timeline.element, legend(model))),
  );
  root.after(
    generated(noteList(parts, actions)),
    generated(
      element(
        "section",
        { class: "floating", "aria-label": "Status" },
        emptyNotice(model),
        toast.element,
        selectionBar(parts, actions),
      ),
    ),
  );
  root.prepend(...[painter.header() ?? []].flat());
  root.tabIndex = 0;
  root.focus({ preventScroll: true });
  listenToInput(parts, actions);
  // The lines of a long log should not wait for the timeline. A short one's comes with them, so that nothing jumps.
  if (model.log.size > LONG_LOG_ROWS) await afterFrame();
  timeline.show(await analyse(model));
  dataset.state = "ready";
}

document.documentElement.dataset.state = "loading";
document.addEventListener("DOMContentLoaded", start);
