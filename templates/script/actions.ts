import { counted } from "../../lib/base/text/counted.ts";
import type { Address } from "./address.ts";
import { copyText, notesAsMarkdown, rowsAsMarkdown, rowsAsText } from "./clipboard.ts";
import type { ActionName } from "./keys.ts";
import type { Rows } from "./log/page_log.ts";
import type { Model } from "./model.ts";
import type { Navigator } from "./navigator.ts";
import type { NoteDialogs } from "./notes/note_dialogs.ts";
import { savePage } from "./notes/save_page.ts";
import { askForText } from "./panels/dialog.ts";
import { showKeys } from "./panels/key_list.ts";
import type { SearchBox } from "./panels/search_box.ts";
import type { Toast } from "./panels/toast.ts";
import type { Switches } from "./switches.ts";
import type { RowPainter } from "./view/row_painter.ts";
import type { Viewport } from "./view/viewport.ts";

/** What a key or a button can do. */
export type Actions = Readonly<Record<ActionName | "copy" | "copyLink" | "copyNotes" | "options", () => void>>;

/** What actions act on. */
export interface Parts {
  readonly model: Model;
  readonly viewport: Viewport;
  readonly painter: RowPainter;
  readonly navigator: Navigator;
  readonly dialogs: NoteDialogs;
  readonly searchBox: SearchBox;
  readonly address: Address;
  readonly switches: Switches;
  readonly toast: Toast;
}

const MOST_UNFOLDED_AT_ONCE = 2000;

export function createActions(parts: Parts): Actions {
  const { model, viewport, painter, navigator, dialogs, searchBox, address, switches, toast } = parts;
  const { log, filter, search, time, notes } = model;

  const orSay = (message: string, action: () => boolean) => (): void => void (action() || toast.show(message));
  /** Selected text becomes selected lines, which stay marked while a dialog has the cursor. */
  const onSelection = (action: (rows: Rows) => void) => (): void => {
    const rows = navigator.selected;
    if (rows === undefined) return toast.show("Select some lines first: click a line number, or drag over text.");
    navigator.select(rows.first, rows.last);
    action(rows);
  };
  const copy = async (text: string, what: string): Promise<void> =>
    toast.show(await copyText(text) ? `Copied ${what}.` : "The browser does not allow copying here.");
  const copyNotes = (): void => {
    if (notes.all.length === 0) toast.show("There are no notes yet.");
    else copy(notesAsMarkdown(model), `${counted(notes.all.length, "note")} as Markdown`);
  };
  const toMatch = (step: 1 | -1) => (): void => {
    if (search.query === undefined) searchBox.focus();
    else if (!navigator.toMatch(step)) toast.show("No line matches.");
  };

  return {
    down: () => navigator.step(1, false),
    up: () => navigator.step(-1, false),
    extendDown: () => navigator.step(1, true),
    extendUp: () => navigator.step(-1, true),
    nextProblem: orSay("No warning or error is shown.", () => navigator.toProblem(1)),
    previousProblem: orSay("No warning or error is shown.", () => navigator.toProblem(-1)),
    cause: orSay("No boot has come to a bad end.", () => navigator.toCause()),
    goToLine: () =>
      askForText("Go to a line", "Line", "", "Go", (text) => {
        const rows = log.rowsNamed(text.replace(/[\s,#]/g, ""));
        return rows === undefined ? "Write it like 120 or 120-135." : navigator.goTo(rows);
      }),
    first: () => navigator.toEnd(-1),
    last: () => navigator.toEnd(1),
    selectAll: () => navigator.select(filter.nextShown(0, 1), filter.nextShown(log.size - 1, -1)),

    search: () => searchBox.focus(),
    nextMatch: toMatch(1),
    previousMatch: toMatch(-1),
    regex: () => switches.toggle("regex"),
    onlyMatches: () => search.showOnly(!search.isOnly),

    problemList: () => viewport.keepPlace(() => switches.toggle("problems")),
    options: () => switches.toggle("options"),
    timeMode(): void {
      if (time.mode === undefined) toast.show("This log has no times.");
      else time.setMode(time.modes[(time.modes.indexOf(time.mode) + 1) % time.modes.length]);
    },
    zero: orSay("This line has no time.", () => time.toggleZero(navigator.selected?.first)),
    wrap: () => viewport.keepPlace(() => switches.toggle("wrap")),
    unfold: onSelection(({ first, last }) => {
      const rows = Array.from({ length: Math.min(last - first + 1, MOST_UNFOLDED_AT_ONCE) }, (_, at) => first + at);
      if (!painter.toggleJson(rows)) toast.show("The selected lines hold no JSON.");
    }),
    timeline: () => switches.toggle("timeline"),
    scheme: () => model.looks.toggleScheme(),
    help: showKeys,

    comment: onSelection((rows) => dialogs.comment(rows)),
    annotate: onSelection((rows) => dialogs.annotate(rows)),
    newType: () => dialogs.newType(),
    nameMarker: onSelection(({ first, last }) => {
      const marker = log.markers.find((row) => row >= first && row <= last);
      if (marker === undefined) toast.show("No marker is selected.");
      else dialogs.nameMarker(marker);
    }),
    undo: () => toast.show(notes.undo() ? "Undone." : "There is nothing to undo."),
    redo: () => toast.show(notes.redo() ? "Redone." : "There is nothing to redo."),
    noteList: () => viewport.keepPlace(() => switches.toggle("notes")),
    markdown(): void {
      const rows = navigator.selected;
      if (rows === undefined) copyNotes();
      else copy(rowsAsMarkdown(model, rows), "the selection as Markdown");
    },
    save: () => toast.show(`Downloading ${savePage(model)}, with ${counted(notes.all.length, "note")}.`),
    escape(): void {
      toast.hide();
      if (navigator.selected !== undefined) navigator.select();
      else if (switches.panel !== undefined) viewport.keepPlace(() => switches.toggle(switches.panel!));
      else searchBox.clear();
    },

    copy: onSelection((rows) => copy(rowsAsText(model, rows), "the text")),
    copyLink: onSelection(() => copy(address.href, "the link")),
    copyNotes,
  };
}
