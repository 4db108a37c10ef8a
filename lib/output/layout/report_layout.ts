/** How the reports of l2h-check, l2h-profile and l2h-diff are set on a terminal. */
import type { Quote } from "../../analyse/lines/moment.ts";
import { stampSpan } from "../../classify/stamps/find_stamp.ts";
import { wrap } from "../../base/text/wrap.ts";
import { characterWidth } from "../../record/terminal/row.ts";
import { sgrParameters, type Style } from "../../record/terminal/style.ts";
import { DEFAULT_STYLES } from "../theme/default_styles.ts";
import { withCommas } from "../../base/text/counted.ts";

/** Where a report goes. */
export interface ReportOptions {
  /** The terminal's columns; undefined in a pipe, where no line is cut. */
  readonly columns?: number;
  readonly hasColour: boolean;
  /** How many entries each list shows. */
  readonly top: number;
}

const PROSE_COLUMNS = 100;
const LEAST_COLUMNS = 40;
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const STYLED_OR_CHARACTER = /\x1b\[[\d;]*m|[^]/gu;

export const FAINT: Style = { faint: true };
export const BOLD: Style = { bold: true };

/** The theme's style for a stage or a level, which may be a user's own and have none. */
export function styleOf(group: "stages" | "levels", name: string | undefined): Style {
  return Object.entries(DEFAULT_STYLES[group]).find(([known]) => known === name)?.[1] ?? {};
}

/** Collects the lines of a report. */
export class ReportLayout {
  readonly top: number;
  /** The columns that prose and bars may fill. */
  readonly width: number;
  readonly #options: ReportOptions;
  readonly #lines: string[] = [];

  constructor(options: ReportOptions) {
    this.#options = options;
    this.top = options.top;
    this.width = Math.max(LEAST_COLUMNS, Math.min(options.columns ?? PROSE_COLUMNS, PROSE_COLUMNS));
  }

  /** Makes any text safe for a terminal, and styles it. Whatever comes from a log or a file name goes through here. */
  paint(text: string, style: Style = {}): string {
    const safe = text.replace(/[\0-\x1f\x7f-\x9f]/g, " ");
    const parameters = this.#options.hasColour && safe !== "" ? sgrParameters(style) : "";
    return parameters === "" ? safe : `\x1b[${parameters}m${safe}\x1b[0m`;
  }

  /** A line's number and text. Its first stamp is left out, since the report gives the times. */
  quote({ n, text }: Pick<Quote, "n" | "text">, style?: Style): string {
    const stamp = stampSpan(text);
    const shown = (stamp?.start === 0 ? text.slice(stamp.end) : text).trim();
    const words = shown ? this.paint(shown, style) : this.paint("(empty)", FAINT);
    return `${this.paint(String(n).padStart(6), FAINT)}  ${words}`;
  }

  /** A bar from `start` to `end`, as shares of `columns`. Whatever took any time shows. */
  bar(start: number, end: number, columns: number, style: Style): string {
    const lead = Math.max(0, Math.min(columns - 1, Math.round(start * columns)));
    const eighths = Math.min(
      8 * (columns - lead),
      Math.max(end > start ? 1 : 0, Math.round((end - start) * columns * 8)),
    );
    const blocks = "█".repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
    return " ".repeat(lead) + this.paint(blocks, style) + " ".repeat(columns - lead - blocks.length);
  }

  /** Starts a section, after an empty line. */
  heading(title: string, aside = ""): void {
    if (this.#lines.length > 0) this.#lines.push("");
    this.prose(`${title}${aside}`, "", (line) => line.replace(title, () => this.paint(title, BOLD)));
  }

  /** One line, cut to the terminal's width. */
  row(painted: string): void {
    this.#lines.push(this.#cut(painted.trimEnd()));
  }

  /** A paragraph, wrapped. */
  prose(text: string, lead = "", dress = (line: string): string => line): void {
    this.#lines.push(...wrap(this.paint(text), this.width, lead).split("\n").map(dress));
  }

  /** Says how many entries a list left out. */
  more(count: number): void {
    if (count > 0) this.row(this.paint(`  and ${withCommas(count)} more; --top shows them`, FAINT));
  }

  toString(): string {
    return this.#lines.map((line) => `${line}\n`).join("");
  }

  #cut(painted: string): string {
    const limit = Math.max(LEAST_COLUMNS, this.#options.columns ?? Infinity);
    let [used, fits] = [0, 0];
    for (const { 0: piece, index } of painted.matchAll(STYLED_OR_CHARACTER)) {
      if (used < limit) fits = index;
      used += piece.startsWith("\x1b") ? 0 : characterWidth(piece);
      if (used > limit) return `${painted.slice(0, fits)}…${this.#options.hasColour ? "\x1b[0m" : ""}`;
    }
    return painted;
  }
}
