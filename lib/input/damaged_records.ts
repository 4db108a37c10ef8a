import { mendRecord } from "../record/ndjson/cut_record.ts";
import { parseRecord } from "../record/ndjson/parse_record.ts";
import type { LogRecord } from "../record/record.ts";

const MOST_WARNINGS = 5;
/** The start of a record that goes on in the next line, or a list of them, as `jq .` and `jq -s` write. */
const RESHAPED = /^\s+"(?:l2h|__REALTIME_TIMESTAMP)" ?: "?\d+"?,?$|^\[\{"l2h": ?\d/;
/** The end of a record, as `tail -c` leaves it. */
const HEADLESS = /^[^{].*"\}$|^[^{].*\d\}$|^\}$/;

/** Reads what looks like a record and is none, and names it in a warning. */
export class DamagedRecords {
  readonly #warn: ((message: string) => void) | undefined;
  #count = 0;
  #mayLackStart = false;

  constructor(warn?: (message: string) => void) {
    this.#warn = warn;
  }

  /** The records in a line that begins with one that is cut off. A later writer may have glued its own to it. */
  mend(line: string, number: number): LogRecord[] {
    const records = line.split(/(?=\{"l2h":\d+,")/).map((piece) => {
      const whole = parseRecord(piece.replace(/\0+$/, ""));
      if (whole === undefined) this.#tell(`the record in line ${number} is cut off or damaged`);
      return whole ?? mendRecord(piece);
    });
    return records.filter((record) => record !== undefined);
  }

  /** Looks at one of the first lines of text. */
  seeText(text: string, number: number): void {
    if (number === 1) this.#mayLackStart = HEADLESS.test(text);
    if (!RESHAPED.test(text) || this.#count > 0) return;
    this.#tell("this JSON is read as text, since it is not one object a line; jq -c writes it so");
  }

  /** Looks at the record in the second line. */
  seeSecond(record: LogRecord): void {
    if (this.#mayLackStart && record.n > 1) this.#tell("the record in line 1 is cut off or damaged");
  }

  #tell(message: string): void {
    if (++this.#count <= MOST_WARNINGS) this.#warn?.(message);
    else if (this.#count === MOST_WARNINGS + 1) this.#warn?.("more records are damaged");
  }
}
