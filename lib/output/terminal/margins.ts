/** What a painted line shows beside its text. */
import { describeWhy } from "../../record/describe_why.ts";
import { printable } from "../../base/text/printable.ts";
import { formatLocalTime, parseTime, tslogStamp } from "../../base/time/wall_time.ts";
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

/** Whether a line came out of `journalctl -o json`. Its text is then the bare message, and says neither when nor who. */
export function isJournalEntry({ raw, fields, time }: LogRecord): boolean {
  if (raw === undefined || fields === undefined || time === undefined) return false;
  // The further lines of a message have no bytes of their own.
  return raw === ""
    ? (fields.unit ?? fields.process) !== undefined
    : raw.includes("__REALTIME_TIMESTAMP") && raw.includes('MESSAGE"');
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
    if (this.#options.showsSource) {
      const name = printable(record.src ?? "");
      this.#sourceWidth = Math.max(this.#sourceWidth, name.length && name.length + 1);
      pieces.push({ text: name.padEnd(this.#sourceWidth), sgr: sgrParameters(colourForName(name)) });
    }
    return isJournalEntry(record) ? [...pieces, ...this.#journalHead(record)] : pieces;
  }

  /** What goes after it. */
  right(record: LogRecord): Piece[] {
    const why = this.#options.explains && record.kind !== "partial" ? describeWhy(record.extra?.why ?? "") : "";
    return why === "" ? [] : [{ text: `  ← ${printable(why)}`, sgr: FAINT_ITALIC }];
  }

  #journalHead({ time, fields }: LogRecord): Piece[] {
    const stamp = this.#options.timeColumn ? "" : `${tslogStamp(formatLocalTime(parseTime(time!))).slice(0, 23)} `;
    const name = printable(fields!.unit ?? fields!.process ?? "");
    return [{ text: stamp, sgr: FAINT }, { text: name && `${name}: `, sgr: sgrParameters(colourForName(name)) }];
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
