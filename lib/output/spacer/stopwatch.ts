import { eraseRows, plainText, rowCount } from "../terminal/pieces.ts";
import type { Pause } from "../../filter/pauses/pause_label.ts";
import type { Spacer } from "./pause_marker.ts";

/** A rule that counts its pause up, drawn over itself on a terminal. */
export class Stopwatch {
  readonly #spacer: Spacer;
  readonly #pause: Pause;
  readonly #columns: () => number;
  readonly #quietSince: number;
  #drawn: string | undefined;

  /** The input fell silent `quietFor` seconds ago. */
  constructor(spacer: Spacer, pause: Pause, quietFor: number, columns: () => number) {
    this.#spacer = spacer;
    this.#pause = pause;
    this.#columns = columns;
    this.#quietSince = performance.now() - 1000 * quietFor;
  }

  /** The output that brings the rule up to date. `isLast` finishes it. */
  draw(isLast = false): string {
    const lines = this.#spacer.lines({ ...this.#pause, gap: (performance.now() - this.#quietSince) / 1000 });
    const padding = "\n".repeat(lines.length >> 1);
    const rule = lines[lines.length >> 1];
    if (plainText(rule) === this.#drawn) return isLast ? `\n${padding}` : "";
    const before = this.#drawn === undefined ? padding : eraseRows(rowCount(this.#drawn, this.#columns()));
    this.#drawn = plainText(rule);
    return before + this.#spacer.text(rule) + (isLast ? `\n${padding}` : "");
  }
}
