import { Tokenizer } from "../tokens/tokenizer.ts";
import type { Drawing } from "./drawing.ts";
import { PaintKernel } from "./paint_kernel.ts";
import { ansiText, piecesOf } from "./pieces.ts";

const encoder = new TextEncoder();

/** Finishes drawings: it finds the tokens of their lines, and gives all as UTF-8. */
export class BytePainter {
  #theme = "";
  #kernel: PaintKernel | undefined;
  #tokenizer: Tokenizer | undefined;

  /** The next call may overwrite the result. */
  paint(drawing: Drawing): Uint8Array {
    const { head, lines, theme, palettes } = drawing;
    if (palettes.length === 0) return encoder.encode(head + lines);
    if (theme !== this.#theme) {
      [this.#theme, this.#kernel, this.#tokenizer] = [theme, PaintKernel.load(JSON.parse(theme)), undefined];
    }
    return this.#kernel?.paint(drawing) ?? encoder.encode(this.#paintPlainly(drawing));
  }

  #paintPlainly({ head, lines, palettes, choices, theme }: Drawing): string {
    const tokenizer = this.#tokenizer ??= new Tokenizer(JSON.parse(theme));
    const all = palettes.map((key) => key.split(","));
    return head + lines.split("\n").map((text, line) => {
      if (!choices[line]) return text;
      const parameters = all[choices[line] - 1];
      const spans = tokenizer.tokens(text).map(({ start, end, token }) => ({ start, end, sgr: parameters[token] }));
      return ansiText(piecesOf(text, spans, parameters[0]));
    }).join("\n");
  }
}
