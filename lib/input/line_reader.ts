import { UserError } from "../base/errors/user_error.ts";
import { type Batch, isShown, type LogRecord, recordWith } from "../record/record.ts";
import { RECORD_OPENING } from "../record/ndjson/cut_record.ts";
import { RecordParser } from "../record/ndjson/record_parser.ts";
import { withoutSpeltEnd } from "../record/terminal/spelt_escapes.ts";
import { DamagedRecords } from "./damaged_records.ts";
import { mayBeEnvelope } from "./envelopes/envelopes.ts";
import { Unwrapper } from "./envelopes/unwrapper.ts";

function asRecord(line: LogRecord, parser: RecordParser): LogRecord | undefined {
  if (line.text.charCodeAt(0) !== 0x7b) return undefined;
  // The splitter may have taken a colour's remains out of `text`, and JSON needs its line whole.
  return parser.parse(line.raw === undefined ? line.text : withoutSpeltEnd(line.raw.slice(line.raw.indexOf("{"))));
}

/** Records that were written in another shape show it within this many lines. */
const FIRST_LINES = 40;

/** As in `ReadOptions`. */
interface LineOptions {
  readonly passesThrough?: boolean;
  readonly sawRecord?: (record: LogRecord) => void;
  readonly warn?: (message: string) => void;
}

/** Decides what each line of a source is, a record, an envelope or text, and numbers what has no number. */
export class LineReader {
  /** Set when a line cannot be read at all. The batch that is returned then holds the lines before it. */
  refusal: UserError | undefined;
  readonly #name: string;
  readonly #options: LineOptions;
  readonly #unwrapper = new Unwrapper((record) => this.#add(record));
  readonly #damaged: DamagedRecords;
  #followsRecord = false;
  #batch: Batch = [];
  #lineNumber = 0;
  #lastN = 0;

  constructor(name: string, options: LineOptions = {}) {
    this.#name = name;
    this.#options = options;
    this.#damaged = new DamagedRecords(options.warn);
  }

  /** The records for lines that came from the splitter. `areLast` says that no more will come. */
  read(lines: Batch, areLast = false): Batch {
    const batch = this.#batch = [];
    const parser = new RecordParser(this.#options.passesThrough);
    try {
      for (const line of lines) {
        this.#lineNumber++;
        const record = asRecord(line, parser);
        if (record !== undefined) this.#takeRecord(record);
        else this.#takeText(line);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.refusal = new UserError(`${this.#name}, line ${this.#lineNumber}: ${error.message}`, error.hint);
    }
    if (areLast || this.refusal) this.#unwrapper.flush();
    return batch;
  }

  /** A `partial` for the unfinished line, unless it is empty or may be the first half of a record. */
  partial(text: string): Batch {
    return text === "" || text[0] === "{" ? [] : [recordWith({ n: this.#lastN + 1, text, kind: "partial" })];
  }

  #takeRecord(record: LogRecord): void {
    if (this.#lineNumber === 2) this.#damaged.seeSecond(record);
    this.#followsRecord = true;
    this.#options.sawRecord?.(record);
    // A record with `raw` may have been unwrapped already.
    this.#take(record, record.raw === undefined && record.kind === undefined);
  }

  #takeText(line: LogRecord): void {
    const { text } = line;
    // NDJSON may have blank lines.
    if (this.#followsRecord && text.trim() === "" && line.kind === undefined) return;
    if (text.charCodeAt(0) === 0x7b && text.startsWith(RECORD_OPENING)) {
      const records = this.#damaged.mend(text, this.#lineNumber);
      if (records.length > 0) return records.forEach((record) => this.#takeRecord(record));
    }
    if (this.#lineNumber <= FIRST_LINES) this.#damaged.seeText(text, this.#lineNumber);
    this.#followsRecord = false;
    this.#take(line, true);
  }

  #take(record: LogRecord, mayBeWrapped: boolean): void {
    if (mayBeWrapped && mayBeEnvelope(record.text) && this.#unwrapper.take(record)) return;
    this.#unwrapper.flush();
    this.#add(record);
  }

  #add(record: LogRecord): void {
    if (record.n === 0 && isShown(record)) record.n = this.#lastN + 1;
    if (record.n > this.#lastN) this.#lastN = record.n;
    this.#batch.push(record);
  }
}
