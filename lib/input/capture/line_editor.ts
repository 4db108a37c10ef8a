const [CTRL_C, BS, LF, CR, CTRL_U, ESC, DEL] = [0x03, 0x08, 0x0a, 0x0d, 0x15, 0x1b, 0x7f];
const FUNCTION_KEY = /^\x1b(?:\[[0-?]*[ -/]*[@-~]|O.)/;
const LONGEST_KEY_BYTES = 16;

/** The answer to a question of the console, while it is typed. Backspace and Ctrl-U erase; Esc and Ctrl-C cancel. */
export class LineEditor {
  readonly #decoder = new TextDecoder();
  text = "";
  state: "open" | "answered" | "cancelled" = "open";

  /** Takes keys until the answer is over, and gives those that are left. */
  take(typed: Uint8Array): Uint8Array {
    let at = 0;
    while (at < typed.length && this.state === "open") {
      const key = typed[at];
      const sequence = FUNCTION_KEY.exec(String.fromCharCode(...typed.subarray(at, at + LONGEST_KEY_BYTES)))?.[0];
      at += sequence?.length ?? 1;
      if (sequence !== undefined) continue;
      if (key === CR || key === LF) this.state = "answered";
      else if (key === ESC || key === CTRL_C) this.state = "cancelled";
      else if (key === BS || key === DEL) this.text = this.text.replace(/.$/u, "");
      else if (key === CTRL_U) this.text = "";
      else if (key >= 0x20) this.text += this.#decoder.decode(Uint8Array.of(key), { stream: true });
    }
    return typed.subarray(at);
  }
}
