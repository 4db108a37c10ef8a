import { Classifier, type ClassifyOptions } from "../../classify/classifier.ts";
import { hexText } from "../../input/capture/frame_stamper.ts";
import type { Arrival } from "../../input/capture/messages.ts";
import { columnAfter } from "../../input/capture/row_moves.ts";
import { Session, type SessionOptions } from "../../input/capture/session.ts";
import { type Batch, isShown, type LogRecord } from "../../record/record.ts";
import type { ScreenSize } from "../terminal/live_view.ts";
import { Margins, type TimeColumn } from "../terminal/margins.ts";
import { Painter, type PaintOptions } from "../terminal/painter.ts";
import { type Piece, plainText, textWidth } from "../terminal/pieces.ts";
import { BoardScreen, type PaintedLine } from "./board_screen.ts";
import type { Gutter } from "./open_line.ts";
import { TokenReader } from "./token_reader.ts";

const [LF, CR] = [0x0a, 0x0d];
const NO_PARTIALS = { silence: Infinity, gap: Infinity, patience: Infinity };

export interface ConsoleViewOptions extends Pick<SessionOptions, "sources" | "split" | "target" | "wallOffset"> {
  readonly size: () => ScreenSize;
  readonly paint: Pick<PaintOptions, "colour" | "theme" | "usualTheme">;
  readonly classifying: ClassifyOptions;
  /** The kind of time that shows when times are on. */
  readonly timeColumn: TimeColumn;
  readonly showsTimes: boolean;
  readonly frameGapMs: number;
  readonly showsHex: boolean;
  /** See `BoardScreenOptions`. */
  readonly answer?: (text: string) => void;
}

/** Tabs as the spaces that they are for the board, which knows of no gutter. */
function withoutTabs(pieces: readonly Piece[]): Piece[] {
  let column = 0;
  const spaced = (part: string): string => {
    const width = part === "\t" ? columnAfter(column, part)! - column : textWidth(part);
    column += width;
    return part === "\t" ? " ".repeat(width) : part;
  };
  return pieces.map(({ text, sgr }) => ({ text: text.replace(/\t|[^\t]+/g, spaced), sgr }));
}

/**
 * What a two-way console shows. The source that is typed to has the screen, and the lines of the others come between
 * its own. It makes its own records of the arrivals, so that it never waits for whoever reads the capture's.
 */
export class ConsoleView {
  readonly screen: BoardScreen;
  readonly #options: ConsoleViewOptions;
  readonly #session: Session;
  readonly #classifier: Classifier;
  readonly #painter: Painter;
  readonly #times: Margins;
  readonly #names: Margins;
  #reader: TokenReader;
  #target: number;
  #showsTimes: boolean;
  #showsHex: boolean;

  constructor(options: ConsoleViewOptions) {
    const { sources, split, target, wallOffset, size, answer } = this.#options = options;
    [this.#target, this.#showsTimes, this.#showsHex] = [target, options.showsTimes, options.showsHex];
    this.screen = new BoardScreen({ size, answer, gutter: (at) => this.#gutter(at) });
    this.#session = new Session({
      ...{ sources, target, wallOffset, split: { cr: split.cr, encoding: split.encoding } },
      ...{ pace: NO_PARTIALS, script: { steps: [], until: [], failOn: [] }, startedAt: 0 },
      frameGapMs: options.showsHex ? options.frameGapMs : undefined,
      send: () => {},
      warn: () => {},
    });
    this.#classifier = new Classifier({ ...options.classifying, warn: undefined, explain: false });
    this.#painter = new Painter(options.paint);
    this.#times = new Margins({ timeColumn: options.timeColumn });
    this.#names = new Margins({ showsSource: sources.length > 1 });
    // The column is as wide as the longest name from the start.
    for (const { src } of sources) this.#names.left({ n: 0, text: "", src });
    this.#reader = new TokenReader(split.encoding);
  }

  /** Gives the screen to another source. */
  set target(source: number) {
    this.screen.leaveLine();
    this.#target = source;
    this.#reader = new TokenReader(this.#options.split.encoding);
  }

  /** Gives the new state. */
  toggleTimes(): boolean {
    this.#showsTimes = !this.#showsTimes;
    this.screen.renewGutter();
    return this.#showsTimes;
  }

  /** Gives the new state. */
  toggleHex(at: number): boolean {
    this.#showsHex = !this.#showsHex;
    this.screen.restore();
    this.#session.setFrameGap(this.#showsHex ? this.#options.frameGapMs : undefined);
    this.#showRecords(at);
    return this.#showsHex;
  }

  take(arrival: Arrival): void {
    // For the person who types, a prompt is not over when the server says so.
    if (arrival.type === "prompt") return;
    const isTarget = "source" in arrival && arrival.source === this.#target;
    if (arrival.type === "stopped" || arrival.type === "closed" && isTarget) this.screen.restore();
    if (arrival.type === "bytes" && isTarget) return this.#takeBytes(arrival.bytes, arrival.at);
    this.#session.take(arrival);
    this.#showRecords(arrival.at);
  }

  /** Shows the source places that a later step has found for these records. */
  showFrames(records: Batch): void {
    const rows = records.flatMap((record) => record.frames ? this.#painter.frameRows(record) : []);
    if (rows.length > 0) this.screen.insert(rows);
  }

  /** A line at a time, so that each line end meets its own record. */
  #takeBytes(bytes: Uint8Array, at: number): void {
    this.#session.advance(at);
    this.#showRecords(at);
    const endsAtCr = this.#options.split.cr === "newline";
    const isLineEnd = (byte: number): boolean => !this.#showsHex && (byte === LF || endsAtCr && byte === CR);
    while (bytes.length > 0) {
      const end = bytes.findIndex(isLineEnd) + 1;
      const piece = bytes.subarray(0, end || bytes.length);
      bytes = bytes.subarray(piece.length);
      this.screen.write(this.#showsHex ? [`${hexText(piece)} `] : this.#reader.read(piece, end > 0), at);
      this.#session.take({ type: "bytes", source: this.#target, bytes: piece, at });
      this.#showRecords(at, end > 0 && !endsAtCr);
    }
  }

  #showRecords(at: number, isLineFeed = false): void {
    const collected = this.#session.collect().filter(isShown);
    if (collected.length === 0) return;
    const { src } = this.#options.sources[this.#target];
    const records = this.#classified(collected);
    const own = records.filter((record) => record.kind === undefined && record.src === src);
    if (own.length > 0) this.screen.endLine(this.#paint(own), isLineFeed, at);
    if (own.length < records.length) this.screen.insert(this.#paint(records.filter((it) => !own.includes(it))).rows);
  }

  /** Rules that join lines would hold some back, so the records that went in are those that are shown. */
  #classified(records: Batch): Batch {
    this.#painter.draw(this.#classifier.classify([...records]).filter(({ kind }) => kind === "meta"));
    return records;
  }

  #paint(records: Batch): PaintedLine {
    const rows = records.map((record) => {
      const pieces = this.#painter.pieces(record);
      return this.#painter.text([
        ...this.#margins(record),
        ...record.text.includes("\t") ? withoutTabs(pieces) : pieces,
      ]);
    });
    return { text: records.map(({ text }) => text).join(""), rows };
  }

  #margins({ n, run, time, t, src, kind }: LogRecord): Piece[] {
    const place = { n, text: "", run, time, t, src, kind };
    const times = this.#times.left(place);
    return [...this.#showsTimes ? times : [], ...this.#names.left(place)];
  }

  #gutter(at: number): Gutter {
    const pieces = this.#margins(this.#session.stampAt(this.#target, at));
    return { text: this.#painter.text(pieces), width: textWidth(plainText(pieces)) };
  }
}
