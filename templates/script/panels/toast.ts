import { button, element, fill } from "../element.ts";

const SHOWN_MS = 5000;

/** A short message that goes away by itself. */
export class Toast {
  readonly element: HTMLElement = element("div", { class: "toast", role: "status" });
  #timer: ReturnType<typeof setTimeout> | undefined;

  show(message: string, action?: readonly [label: string, run: () => void]): void {
    fill(this.element, [
      element("span", {}, message),
      action && button({}, () => (this.hide(), action[1]()), action[0]),
    ]);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.hide(), SHOWN_MS);
  }

  hide(): void {
    this.element.replaceChildren();
  }
}
