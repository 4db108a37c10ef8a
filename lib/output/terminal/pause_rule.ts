/** The rule that marks a pause: as a record, and as lines on a terminal. */
import { type Piece, textWidth } from "./pieces.ts";
import type { JsonObject, LogRecord } from "../../record/record.ts";
import { showsAsItIs } from "../../record/terminal/screen_line.ts";

/** How a rule is laid out. A `spacer` record has these keys in its `data`. */
export interface RuleLayout {
  readonly dash?: string;
  /** Empty lines above and below. */
  readonly padding?: number;
  /** The number of dashes. The default fills the row. */
  readonly width?: number;
  /** Puts the label after the dashes. */
  readonly right?: boolean;
}

export const MOST_PADDING = 1000;
export const MOST_DASHES = 65535;

/** Whether a rule can be drawn with `text`. */
export function isDash(text: string): boolean {
  return text.length <= 16 && showsAsItIs(text) && !text.includes("\t") && textWidth(text) > 0;
}

/** A green date, a yellow time and a blue duration, as spacer has them, and the pause in magenta. */
function wordColour(word: string): string {
  return /^\d{4}-/.test(word) ? "32" : /[()]/.test(word) ? "35" : /^[\d.]+[a-z]+$/.test(word) ? "34" : "33";
}

/** The rule alone, without its padding. `label` is its date, its time and its durations. */
function rulePieces(label: string, layout: RuleLayout, columns: number): Piece[] {
  const { dash = "━", width, right } = layout;
  const words = label.split(" ").filter((word) => word !== "");
  const room = columns - textWidth(words.join("")) - words.length;
  const dashes = { text: dash.repeat(width ?? Math.max(0, Math.floor(room / textWidth(dash)))), sgr: "2" };
  const parts = words.map((text) => ({ text, sgr: wordColour(text) }));
  return (right ? [dashes, ...parts] : [...parts, dashes]).filter(({ text }) => text !== "")
    .flatMap((piece, index) => index === 0 ? [piece] : [{ text: " ", sgr: "" }, piece]);
}

/** The rule with its padding. */
export function ruleLines(label: string, layout: RuleLayout, columns: number): Piece[][] {
  const padding = Array<Piece[]>(layout.padding ?? 0).fill([]);
  return [...padding, rulePieces(label, layout, columns), ...padding];
}

function countUpTo(value: unknown, most: number): number | undefined {
  return Number.isInteger(value) ? Math.max(0, Math.min(value as number, most)) : undefined;
}

/** The lines for a `spacer` record. */
export function spacerLines(record: LogRecord, columns: number): Piece[][] {
  const { dash, padding, width, right } = (record.data ?? {}) as JsonObject;
  return ruleLines(record.text, {
    dash: typeof dash === "string" && isDash(dash) ? dash : undefined,
    padding: countUpTo(padding, MOST_PADDING),
    width: countUpTo(width, MOST_DASHES),
    right: right === true,
  }, columns);
}
