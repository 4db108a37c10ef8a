/**
 * The screen of a two-way console whose records go elsewhere. It lets through text, and the sequences that colour,
 * move the cursor and erase, which a shell's line editor needs. A board cannot set the title or the clipboard, switch
 * modes, or make the terminal type an answer.
 */
import { type Arrival, MARKER_TEXT } from "./messages.ts";

const SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]?|[\]PX^_][^\x07\n\x18\x1a\x1b]*\x07?|[ -/]*[0-~]?)|[\0-\x1f\x7f-\x9f]/g;
const HARMLESS = /^(?:[\b\t\n\r]|\x1b[78DEM]|\x1b\[[\d;:]*[@A-HJ-MPSTXdfmsu])$/;
const UNFINISHED = /\x1b(?:\[[0-?]*[ -/]*|[\]PX^_][^\x07\n\x18\x1a\x1b]*|[ -/]*)$/;
/** A sequence that is longer was cut short by a reset, and must not hold back what follows. */
const LONGEST_SEQUENCE = 4096;

export class Mirror {
  readonly #decoder = new TextDecoder();
  /** A sequence that a read has cut. */
  #held = "";
  #isMidLine = false;

  /** What to write to the terminal for an arrival. Only the source that is typed to is shown. */
  show(arrival: Arrival, target: number): string {
    if (arrival.type === "marker") return this.#ownLine(MARKER_TEXT);
    if (arrival.type === "stopped" || arrival.source !== target) return "";
    if (arrival.type === "opened" && arrival.isLate) return this.#ownLine("[connected]");
    if (arrival.type === "event") return this.#ownLine(`[${arrival.text}]`);
    return arrival.type === "bytes" ? this.#filter(arrival.bytes) : "";
  }

  /** Leaves the terminal plain, at the start of a line. */
  end(): string {
    const text = `\x1b[0m${this.#isMidLine ? "\r\n" : ""}`;
    this.#isMidLine = false;
    return text;
  }

  #ownLine(text: string): string {
    return `${this.end()}${text}\r\n`;
  }

  #filter(bytes: Uint8Array): string {
    const all = this.#held + this.#decoder.decode(bytes, { stream: true });
    const cut = UNFINISHED.exec(all)?.[0] ?? "";
    this.#held = cut.length > LONGEST_SEQUENCE ? "" : cut;
    const text = all.slice(0, all.length - cut.length).replace(SEQUENCE, (found) => HARMLESS.test(found) ? found : "");
    if (text !== "") this.#isMidLine = !text.endsWith("\n");
    return text;
  }
}
