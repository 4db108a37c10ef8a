/** What a painted line shows beside its text, each on request. */
import { describeWhy } from "../../record/describe_why.ts";
import { parseTime } from "../../base/time/wall_time.ts";
import type { LogRecord } from "../../record/record.ts";
import { RunJoiner } from "../../record/run_joiner.ts";
import { sgrParameters } from "../../record/terminal/style.ts";
import { colourForName } from "./line_styles.ts";
import type { Piece } from "./pieces.ts";

/** What the time column can show: seconds since the start, seconds since the line before, or the time of day. */
export const TIME_COLUMNS = ["elapsed", "delta", "wall"] as const;
export type TimeColumn = typeof TIME_COLUMNS[number];

/** Which margins to show. */
export interface MarginOptions {
  readonly timeColumn?: TimeColumn;
  /** Begins each line with its `n`. */
  readonly showsNumber?: boolean;
  /** Begins each line with its `src`. */
  readonly showsSource?: boolean;
  /** Ends each line with the rules that decided it. */
  readonly explains?: boolean;
}

const [FAINT, FAINT_ITALIC, BOLD] = ["2", "2;3", "1"];
/** A line that comes this many seconds after the one before has its time in bold. */
const LONG_GAP = 1;

/** Keys other than `text` may hold anything, and must not drive the terminal. */
function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f]/g, "?");
}

/** Makes the margins. Give it the lines in order. */
export class Margins {
  /** Whether there is anything to show. */
  readonly isEmpty: boolean;
  readonly #options: MarginOptions;
  readonly #runs = new RunJoiner();
  #previous: number | undefined;
  #sourceWidth = 0;

  constructor(options: MarginOptions) {
    this.#options = options;
    this.isEmpty = options.timeColumn === undefined && !options.showsNumber && !options.showsSource &&
      !options.explains;
  }

  /** What goes before the text. */
  left(record: LogRecord): Piece[] {
    const pieces = this.#options.timeColumn === undefined ? [] : [this.#time(record)];
    if (this.#options.showsNumber && record.n > 0) {
      pieces.unshift({ text: `${record.n}:`.padStart(6) + " ", sgr: FAINT });
    }
    if (!this.#options.showsSource) return pieces;
    const name = printable(record.src ?? "");
    this.#sourceWidth = Math.max(this.#sourceWidth, name.length && name.length + 1);
    return [...pieces, { text: name.padEnd(this.#sourceWidth), sgr: sgrParameters(colourForName(name)) }];
  }

  /** What goes after it. */
  right(record: LogRecord): Piece[] {
    const why = this.#options.explains && record.kind !== "partial" ? describeWhy(record.extra?.why ?? "") : "";
    return why === "" ? [] : [{ text: `  ← ${printable(why)}`, sgr: FAINT_ITALIC }];
  }

  #time(record: LogRecord): Piece {
    const isFinal = record.kind !== "partial";
    if (isFinal) this.#runs.number(record.run, record.n);
    const wall = record.time === undefined ? undefined : parseTime(record.time);
    const elapsed = record.t === undefined ? undefined : this.#runs.elapsed(record.t, wall);
    const delta = elapsed === undefined ? undefined : elapsed - (this.#previous ?? elapsed);
    if (isFinal) this.#previous = elapsed ?? this.#previous;
    const { timeColumn } = this.#options;
    const text = timeColumn === "wall"
      ? (record.time?.slice(11, 23).replace(/[Z+-].*/, "") ?? "").padEnd(12)
      : (timeColumn === "elapsed" ? elapsed?.toFixed(3) : delta?.toFixed(3).replace(/^(?=\d)/, "+")) ?? "";
    return { text: `${text.padStart(9)} `, sgr: delta !== undefined && delta >= LONG_GAP ? BOLD : FAINT };
  }
}
