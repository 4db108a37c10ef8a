import { concat } from "../../base/bytes/concat.ts";
import { LineSplitter, type SplitOptions } from "../lines/line_splitter.ts";
import { rawBytes } from "../../record/raw_bytes.ts";
import { type Batch, type LogRecord, recordWith } from "../../record/record.ts";
import { readWithFirstCharacter } from "./text_start.ts";
import { type Timeline, toSeconds } from "./capture_clock.ts";

/** A line that took less long has no `dur`. */
const LEAST_DURATION_MS = 50;
/** An open line is looked at for the start of the clock only while that is cheap. */
const SHORT_LINE_BYTES = 4096;

interface Read {
  readonly bytes: Uint8Array;
  readonly at: number;
}

/** When the text of the line that these reads make up began. */
function textStart(reads: readonly Read[]): number {
  if (reads.length === 1) return reads[0].at;
  let end = 0;
  const ends = reads.map(({ bytes }) => end += bytes.length);
  return reads[readWithFirstCharacter(concat(reads.map(({ bytes }) => bytes)), ends)].at;
}

/** Turns the reads of one source into numbered lines, each with the time of its first character. */
export class LineStamper {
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

  /** The lines that a read completes. */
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

  /** The open line as it shows now. */
  peek(): string {
    return this.#splitter.peek();
  }

  /** The open line as a `partial`, unless it shows what it showed the last time. */
  partial(): LogRecord | undefined {
    const text = this.peek();
    if (text === (this.#partial?.text ?? "")) return undefined;
    const record = recordWith({ n: this.#partial?.n ?? 0, text, src: this.#src, kind: "partial" });
    this.#timeline.place(record, textStart(this.#open));
    // The record itself goes downstream, where it may be changed.
    this.#partial = { ...record };
    return record;
  }

  /** Ends the open line where it stands. More may be pushed afterwards. */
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
    for (const line of lines) {
      line.src = this.#src;
      if (line.kind === "tail") {
        line.run = this.#timeline.run;
      } else if (held <= 0) {
        this.#timeline.place(line, at);
      } else {
        const length = rawBytes([line]).length;
        held -= length;
        const reads = this.#takeReads(length);
        const [start, end] = [textStart(reads), reads[reads.length - 1].at];
        if (end - start >= LEAST_DURATION_MS) line.dur = toSeconds(end - start);
        this.#timeline.place(line, start);
      }
    }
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
