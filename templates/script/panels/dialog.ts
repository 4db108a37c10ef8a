import { button, type Child, element, generated } from "../element.ts";

export interface DialogOptions {
  readonly title: string;
  readonly content: readonly Child[];
  /** The dialog opens beside this, so that it does not cover it. */
  readonly near?: HTMLElement;
  readonly look?: string;
  readonly hint?: string;
  /** The main button. Its action returns what is wrong, if the dialog must stay open. */
  readonly submit?: readonly [label: string, action: () => string | void];
  /** Returns whether it used the key. */
  readonly onKey?: (key: string) => boolean;
  readonly onClose?: () => void;
}

const SPACE = 8;

function placeNear(dialog: HTMLDialogElement, target: HTMLElement): void {
  const { top, bottom } = target.getBoundingClientRect();
  const { height, width } = dialog.getBoundingClientRect();
  const y = bottom + height + 2 * SPACE <= innerHeight ? bottom + SPACE : top - height - SPACE;
  if (y < SPACE || y + height > innerHeight) return;
  const indent = target.querySelector(".body")?.getBoundingClientRect().left ?? 0;
  dialog.style.margin = `${y}px auto auto ${Math.max(SPACE, Math.min(indent, innerWidth - width - SPACE))}px`;
}

/** Opens a dialog that Esc closes, and returns a function that closes it. */
export function openDialog({ title, content, near, look, hint, submit, onKey, onClose }: DialogOptions): () => void {
  const problem = element("span", { class: "hint", role: "status" }, hint);
  const form = element("form", {}, element("h2", { id: "dialog-title" }, title), ...content);
  const dialog = generated(element("dialog", { class: look, "aria-labelledby": "dialog-title" }, form));
  // The `close` event comes a moment late, and the next key may be there before it.
  const close = (): void => {
    if (!dialog.isConnected) return;
    dialog.close();
    dialog.remove();
    onClose?.();
    document.getElementById("log")?.focus({ preventScroll: true });
  };
  const attempt = (): void => {
    const wrong = submit?.[1]();
    if (!wrong) return close();
    problem.textContent = wrong;
    problem.classList.add("wrong");
  };
  form.append(element(
    "div",
    "dialog-foot",
    problem,
    button({}, close, submit ? "Cancel" : "Close"),
    submit && element("button", { class: "primary" }, submit[0]),
  ));
  form.addEventListener("submit", (event) => (event.preventDefault(), attempt()));
  dialog.addEventListener("close", close);
  dialog.addEventListener("pointerdown", (event) => event.target === dialog && submit === undefined && close());
  dialog.addEventListener("keydown", (event) => {
    const hasControl = event.ctrlKey || event.metaKey;
    if (event.isComposing) return;
    // Ctrl-S goes on to save the page, and must find what was typed here in it.
    if (hasControl && event.key.toLowerCase() === "s") return void (submit && attempt());
    event.stopPropagation();
    if (event.key === "Escape") close();
    else if (hasControl && event.key === "Enter") attempt();
    else if (hasControl || event.altKey || !onKey?.(event.key)) return;
    event.preventDefault();
  });
  document.body.append(dialog);
  dialog.showModal();
  if (near !== undefined) placeNear(dialog, near);
  return close;
}

/** An input with its label. */
export function field(label: string, input: HTMLElement): HTMLElement {
  return element("label", "field", element("span", {}, label), input);
}

/** Asks for one line of text. `accept` returns what is wrong with it, if anything. */
export function askForText(
  title: string,
  label: string,
  text: string,
  verb: string,
  accept: (text: string) => string | void,
): void {
  const input = element("input", { value: text, autofocus: true, autocomplete: "off" });
  openDialog({ title, content: [field(label, input)], submit: [verb, () => accept(input.value.trim())] });
  input.select();
}
