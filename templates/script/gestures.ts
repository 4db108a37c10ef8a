/** Turns keys, clicks on rows, the address and the browser's own commands into actions. */
import type { Actions, Parts } from "./actions.ts";
import { selectionAsText } from "./clipboard.ts";
import { type ActionName, keyName, KEYS } from "./keys.ts";

const ACTION_OF_KEY: ReadonlyMap<string, ActionName> = new Map(
  Object.entries(KEYS).flatMap(([name, [keys]]) => keys.map((key) => [key, name as ActionName] as const)),
);
/** In a text field, every other key is the field's. */
const WHILE_TYPING: readonly string[] = ["Ctrl-S", "Ctrl-F", "F3", "Shift-F3"];

function isTyping(event: Event): boolean {
  return event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
}

function listenToKeys({ model, viewport }: Parts, actions: Actions): void {
  document.addEventListener("keydown", (event) => {
    const key = keyName(event);
    // The browser's find would miss most of a very long log, and not say so.
    const name = key === "Ctrl-F" && !viewport.isFindable ? "search" : ACTION_OF_KEY.get(key);
    if (name === undefined || event.defaultPrevented || isTyping(event) && !WHILE_TYPING.includes(key)) return;
    event.preventDefault();
    actions[name]();
  });
  // After a click on a button, the arrows and Page Down should still scroll the log.
  document.addEventListener("click", ({ detail }) => {
    const isOnButton = document.activeElement?.matches("button:not(dialog *)");
    if (detail > 0 && isOnButton) model.log.root.focus({ preventScroll: true });
  });
}

function listenToRows({ model, navigator, toast }: Parts): void {
  const { log, selection, time } = model;
  const rowAt = (event: Event, part: string): number | undefined => {
    const row = (event.target as Element).closest(part)?.closest<HTMLElement>("[data-row]")?.dataset.row;
    return row === undefined ? undefined : Number(row);
  };
  let isDragging = false;
  log.root.addEventListener("mousedown", (event) => {
    const row = event.button === 0 ? rowAt(event, ".n") : undefined;
    if (row === undefined) return;
    event.preventDefault();
    log.root.focus({ preventScroll: true });
    isDragging = true;
    navigator.select(event.shiftKey ? selection.anchor ?? row : row, row);
  });
  log.root.addEventListener("mouseover", (event) => {
    isDragging &&= event.buttons === 1;
    const row = isDragging ? rowAt(event, ".row") : undefined;
    if (row !== undefined && row !== selection.focus) selection.set(selection.anchor, row);
  });
  document.addEventListener("mouseup", () => isDragging = false);
  log.root.addEventListener("click", (event) => {
    const row = getSelection()?.isCollapsed === false ? undefined : rowAt(event, ".t");
    if (row !== undefined && !time.toggleZero(row)) toast.show("This line has no time.");
  });
}

function listenToBrowser({ model, viewport, dialogs }: Parts): void {
  document.addEventListener("copy", (event) => {
    const text = isTyping(event) ? undefined : selectionAsText(model);
    if (text === undefined) return;
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  });
  addEventListener("beforeunload", (event) => {
    if (model.notes.isUnsaved || dialogs.hasOpenWords) event.preventDefault();
  });
  for (const [name, isPrinting] of [["beforeprint", true], ["afterprint", false]] as const) {
    addEventListener(name, () => {
      model.looks.setPrinting(isPrinting);
      viewport.setPrinting(isPrinting);
    });
  }
}

export function listenToInput(parts: Parts, actions: Actions): void {
  listenToKeys(parts, actions);
  listenToRows(parts);
  listenToBrowser(parts);
}
