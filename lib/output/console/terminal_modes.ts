/**
 * The modes that a board may set in the user's terminal, and the way back. They are those that full-screen programs and
 * line editors need. None resizes the window, changes its colours for good, or makes the terminal speak unasked.
 */

/** By number, with `?` for a private one: whether it is on in a terminal that no program has touched. */
const USUAL: ReadonlyMap<string, boolean> = new Map([
  ["4", false], // insert
  ["?1", false], // arrow keys for applications
  ["?5", false], // reverse video, for a flash
  ["?6", false], // rows count from the scroll region
  ["?7", true], // wrap
  ["?12", false], // blinking cursor
  ["?25", true], // visible cursor
  ...["?9", "?1000", "?1002", "?1003", "?1006", "?1015"].map((mouse) => [mouse, false] as const),
  ["?2004", false], // marked pastes
  ["?47", false],
  ["?1047", false],
  ["?1049", false],
]);
const ALTERNATE_SCREENS = ["?47", "?1047", "?1049"];
const [SHIFT_OUT, SHIFT_IN] = ["\x0e", "\x0f"];

export class TerminalModes {
  /** What undoes each setting that is not as usual. */
  readonly #undo = new Map<string, string>();
  /** The first and last row of the scroll region, from 1, if there is one. */
  region: readonly [top: number, bottom: number] | undefined;

  get isAlternate(): boolean {
    return ALTERNATE_SCREENS.some((mode) => this.#undo.has(mode));
  }

  /** Whether letters now show as the lines of boxes. */
  get drawsBoxes(): boolean {
    return this.#undo.has(this.#undo.has("shift") ? ")" : "(");
  }

  /** Whether the terminal is set up as only a program that draws the screen would have it. */
  get suggestsProgram(): boolean {
    return this.#undo.has("?1") || this.#undo.has("?25") || this.drawsBoxes;
  }

  /** What of `token` goes to the terminal; undefined if it sets no mode. */
  take(token: string): string | undefined {
    const [, mark, numbers, switched] = /^\x1b\[(\??)([\d;]+)([hl])$/.exec(token) ?? [];
    if (switched) return numbers.split(";").map((number) => this.#switch(mark + number, switched === "h")).join("");
    const [, top, bottom] = /^\x1b\[(\d*)(?:;(\d*))?r$/.exec(token) ?? [];
    if (top !== undefined) {
      this.region = top || bottom ? [Number(top) || 1, Number(bottom) || Infinity] : undefined;
      // Setting a region moves the cursor.
      return this.#set("region", this.region && "\x1b7\x1b[r\x1b8", token);
    }
    if (/^\x1b[()][0AB]$/.test(token)) return this.#set(token[1], token[2] !== "B" && `\x1b${token[1]}B`, token);
    // Line noise is full of these, and some terminals have boxes in their second set from the start.
    if (token === SHIFT_OUT) return this.#undo.has(")") ? this.#set("shift", SHIFT_IN, token) : "";
    if (token === SHIFT_IN) return this.#undo.delete("shift") ? token : "";
    if (token === "\x1b=" || token === "\x1b>") return this.#set("keypad", token === "\x1b=" && "\x1b>", token);
    if (/^\x1b\[\d? q$/.test(token)) return this.#set("cursor", /[1-9]/.test(token) && "\x1b[0 q", token);
    return token === "\x1b[!p" ? this.restore(ALTERNATE_SCREENS) : undefined;
  }

  /** What puts the terminal back as it was found, the latest change first. */
  restore(kept: readonly string[] = []): string {
    const changes = [...this.#undo].filter(([name]) => !kept.includes(name)).reverse();
    for (const [name] of changes) this.#undo.delete(name);
    this.region = undefined;
    return changes.map(([, undo]) => undo).join("");
  }

  #switch(mode: string, isOn: boolean): string {
    const usual = USUAL.get(mode);
    // Leaving a screen that was never entered would put the cursor back to some old place.
    if (usual === undefined || !isOn && ALTERNATE_SCREENS.includes(mode) && !this.isAlternate) return "";
    if (!isOn && ALTERNATE_SCREENS.includes(mode)) ALTERNATE_SCREENS.forEach((screen) => this.#undo.delete(screen));
    const sequence = (on: boolean): string => `\x1b[${mode}${on ? "h" : "l"}`;
    return this.#set(mode, isOn !== usual && sequence(usual), sequence(isOn));
  }

  #set(name: string, undo: string | false | undefined, sequence: string): string {
    if (undo) this.#undo.set(name, undo);
    else this.#undo.delete(name);
    return sequence;
  }
}
