import { UserError } from "../errors/user_error.ts";
import { parseRecord } from "../record/parse_record.ts";
import { type Batch, isShown, type LogRecord, recordWith } from "../record/record.ts";

/** Decides what each line of a source is, a record or text, and numbers what has no number. */
export class LineReader {
  /** Set when a line cannot be read at all. The batch that is returned then holds the lines before it. */
  refusal: UserError | undefined;
  readonly #name: string;
  #lineNumber = 0;
  #lastN = 0;

  constructor(name: string) {
    this.#name = name;
  }

  /** The records for lines that came from the splitter. */
  read(lines: Batch): Batch {
    const batch: Batch = [];
    try {
      for (const line of lines) {
        this.#lineNumber++;
        this.#add(this.#asRecord(line) ?? line, batch);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.refusal = new UserError(`${this.#name}, line ${this.#lineNumber}: ${error.message}`, error.hint);
    }
    return batch;
  }

  /** A `partial` for the unfinished line, unless it is empty or may be the first half of a record. */
  partial(text: string): Batch {
    return text === "" || text[0] === "{" ? [] : [recordWith({ n: this.#lastN + 1, text, kind: "partial" })];
  }

  #asRecord(line: LogRecord): LogRecord | undefined {
    if (line.text.charCodeAt(0) !== 0x7b) return undefined;
    // The splitter may have taken a colour's remains out of `text`, and JSON needs its line whole.
    return parseRecord(line.raw?.charCodeAt(0) === 0x7b ? line.raw : line.raw?.replace(/^[^{]+/, "") ?? line.text);
  }

  #add(record: LogRecord, batch: Batch): void {
    if (record.n === 0 && isShown(record)) record.n = this.#lastN + 1;
    if (record.n > this.#lastN) this.#lastN = record.n;
    batch.push(record);
  }
}
