/** What a terminal shows for some output, as judged by xterm.js. */
import xterm from "@xterm/headless";

/** A terminal's screen and scrollback. */
export class Screen {
  readonly #terminal: xterm.Terminal;

  constructor(columns = 80, rows = 24) {
    const options = { allowProposedApi: true, convertEol: true, reflowCursorLine: true, scrollback: 10_000 };
    this.#terminal = new xterm.Terminal({ cols: columns, rows, ...options });
  }

  async write(output: string | Uint8Array) {
    await new Promise<void>((resolve) => this.#terminal.write(output, resolve));
    return this;
  }

  resize(columns: number, rows: number) {
    this.#terminal.resize(columns, rows);
  }

  /** The rows, without the empty ones at the end. */
  get rows() {
    const buffer = this.#terminal.buffer.active;
    const rows = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row)!.translateToString(true));
    while (rows.at(-1) === "") rows.pop();
    return rows;
  }

  /** The look of the first place that shows `text`, like "bold 1 on 4". Its cells must all look the same. */
  lookOf(text: string) {
    const row = this.rows.findIndex((shown) => shown.includes(text));
    if (row < 0) throw new Error(`no ${text} in:\n${this.rows.join("\n")}`);
    const [line, start] = [this.#terminal.buffer.active.getLine(row)!, this.rows[row].indexOf(text)];
    const looks = new Set([...text].map((_, at) => describe(line.getCell(start + at)!)));
    if (looks.size > 1) throw new Error(`${text} has several looks: ${[...looks].join(" | ")}`);
    return [...looks][0];
  }
}

function describe(cell: xterm.IBufferCell) {
  const colour = (value: number, isRgb: boolean) => isRgb ? `#${value.toString(16).padStart(6, "0")}` : `${value}`;
  return [
    cell.isBold() && "bold",
    cell.isDim() && "faint",
    cell.isItalic() && "italic",
    cell.isUnderline() && "underline",
    cell.isInverse() && "inverse",
    !cell.isFgDefault() && colour(cell.getFgColor(), cell.isFgRGB()),
    !cell.isBgDefault() && `on ${colour(cell.getBgColor(), cell.isBgRGB())}`,
  ].filter(Boolean).join(" ") || "plain";
}

/** The screen after `output`. */
export function screenOf(output: string | Uint8Array, columns = 200, rows = 24) {
  return new Screen(columns, rows).write(output);
}

/** Text without its colour sequences. */
export function uncoloured(text: string) {
  return text.replace(/\x1b\[[\d;]*m/g, "");
}
