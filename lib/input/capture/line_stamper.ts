import { concat } from "../../base/bytes/concat.ts";
import { LineSplitter, type SplitOptions } from "../lines/line_splitter.ts";
import { rawBytes } from "../../record/raw_bytes.ts";
import { type Batch, type LogRecord, recordWith } from "../../record/record.ts";
import { interruptingRead, type Read } from "./interruption.ts";
import { readWithFirstCharacter } from "./text_start.ts";
import { type Timeline, toSeconds } from "./capture_clock.ts";

/** A line that took less long has no `dur`. */
const LEAST_DURATION_MS = 50;
/** An open line is looked at for the start of the clock only while that is cheap. */
const SHORT_LINE_BYTES = 4096;

/** Turns the reads of one source into numbered records. */
export interface Stamper {
  readonly isOpen: boolean;
  readonly openBytes: number;
  /** The records that a read completes. */
  push(bytes: Uint8Array, at: number): Batch;
  /** The open one as it shows now. */
  peek(): string;
  /** The open one as a `partial`, unless it shows what it showed the last time. */
  partial(): LogRecord | undefined;
  /** Ends the open one where it stands. More may be pushed afterwards. */
  end(): Batch;
}

/** When the text of the line that these reads make up began. */
function textStart(reads: readonly Read[]): number {
  if (reads.length === 1) return reads[0].at;
  let end = 0;
  const ends = reads.map(({ bytes }) => end += bytes.length);
  return reads[readWithFirstCharacter(concat(reads.map(({ bytes }) => bytes)), ends)].at;
}

/** Makes a record of each line, with the time of its first character. */
export class LineStamper implements Stamper {
  readonly #timeline: Timeline;
  readonly #src: string | undefined;
  readonly #options: SplitOptions;
  #splitter: LineSplitter;
  /** The reads that the open line is made of. */
  #open: Read[] = [];
  /** The open line as it last went out. */
  #partial: LogRecord | undefined;

  constructor(timeline: Timeline, src: string | undefined, options: SplitOptions) {
    this.#timeline = timeline;
    this.#src = src;
    this.#options = options;
    this.#splitter = new LineSplitter(options);
  }

  get isOpen(): boolean {
    return this.#open.length > 0;
  }

  get openBytes(): number {
    return this.#splitter.pendingBytes;
  }

  push(bytes: Uint8Array, at: number): Batch {
    const held = this.#splitter.pendingBytes;
    const lines = this.#splitter.push(bytes);
    this.#open.push({ bytes, at });
    this.#stamp(lines, held, at);
    const pending = this.#splitter.pendingBytes;
    if (pending <= bytes.length) this.#open = pending === 0 ? [] : [{ bytes: bytes.slice(-pending), at }];
    if (!this.#timeline.hasBegun && pending < SHORT_LINE_BYTES && this.peek() !== "") this.#timeline.begin(at);
    return lines;
  }

  peek(): string {
    return this.#splitter.peek();
  }

  partial(): LogRecord | undefined {
    const text = this.peek();
    if (text === (this.#partial?.text ?? "")) return undefined;
    const record = recordWith({ n: this.#partial?.n ?? 0, text, src: this.#src, kind: "partial" });
    this.#timeline.place(record, textStart(this.#open));
    // The record itself goes downstream, where it may be changed.
    this.#partial = { ...record };
    return record;
  }

  end(): Batch {
    const held = this.#splitter.pendingBytes;
    const lines = this.#splitter.end();
    // A partial that was erased must still be replaced, or it would count as the line.
    if (lines[0]?.kind === "tail" && this.#partial) [lines[0].kind, lines[0].eol] = [undefined, ""];
    this.#stamp(lines, held, 0);
    this.#open = [];
    this.#splitter = new LineSplitter(this.#options);
    return lines;
  }

  /** The first `held` bytes of the lines came in earlier reads, and the rest at `at`. */
  #stamp(lines: Batch, held: number, at: number): void {
    if (lines.length === 0) return;
    lines[0].n = this.#partial?.n ?? 0;
    this.#partial = undefined;
    for (let index = 0; index < lines.length; index++) {
      const line = lines[index];
      line.src = this.#src;
      if (line.kind === "tail") {
        line.run = this.#timeline.run;
      } else if (held <= 0) {
        this.#timeline.place(line, at);
      } else {
        const length = rawBytes([line]).length;
        held -= length;
        const parts = this.#stampParts(line, this.#takeReads(length));
        lines.splice(index, 1, ...parts);
        index += parts.length - 1;
      }
    }
  }

  /** A message that broke into the line becomes a line of its own, so that each of the two keeps its time. */
  #stampParts(line: LogRecord, reads: readonly Read[]): Batch {
    const bytes = concat(reads.map(({ bytes }) => bytes));
    const cut = interruptingRead(bytes, reads);
    const [head, rest] = cut < 0 ? [] : [reads.slice(0, cut), reads.slice(cut)].map((part) => this.#lineOf(part));
    // A message that has drawn over the line is all that is left of it.
    if (head && rest && line.text.length > rest.text.length && line.text.startsWith(head.text)) {
      head.n = line.n;
      return [...this.#stampParts(head, reads.slice(0, cut)), ...this.#stampParts(rest, reads.slice(cut))];
    }
    const [start, end] = [textStart(reads), reads[reads.length - 1].at];
    if (end - start >= LEAST_DURATION_MS) line.dur = toSeconds(end - start);
    return [this.#timeline.place(line, start)];
  }

  /** The one line that these reads make on their own, if it shows anything. */
  #lineOf(reads: readonly Read[]): LogRecord | undefined {
    const cr = this.#options.cr === "newline" ? "newline" : "overwrite";
    const splitter = new LineSplitter({ encoding: this.#options.encoding, cr });
    const lines = [...reads.flatMap(({ bytes }) => splitter.push(bytes)), ...splitter.end()];
    return lines.length === 1 && lines[0].text !== "" ? Object.assign(lines[0], { src: this.#src }) : undefined;
  }

  /** Takes the first `length` bytes off the open reads. */
  #takeReads(length: number): Read[] {
    let count = 0;
    while (count < this.#open.length && this.#open[count].bytes.length <= length) {
      length -= this.#open[count++].bytes.length;
    }
    const taken = this.#open.splice(0, count);
    if (length > 0) {
      const { bytes, at } = this.#open[0];
      taken.push({ bytes: bytes.subarray(0, length), at });
      this.#open[0] = { bytes: bytes.subarray(length), at };
    }
    return taken;
  }
}
