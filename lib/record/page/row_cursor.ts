/** Reads the rows of one chunk of a page, in the code that `row_code.ts` describes. Works in a browser. */
import { formatTime } from "../../base/time/wall_time.ts";
import { parseJsonExactly, recordFromJson } from "../ndjson/parse_record.ts";
import { createRecord, type JsonObject, type Level, LEVELS, type LogRecord } from "../record.ts";
import { FieldSize, FIRST_DIGIT, FIRST_SLOT, HAS_T, HAS_TIME, Op, SLOTS, unfoldSign } from "./row_code.ts";

/** Counts, and no text, belong in these slots. */
const FIRST_COUNT_SLOT = SLOTS.indexOf("boot");
const LAST_DATE_MICROS = 2 ** 53;

function parseList(json: unknown): unknown[] {
  try {
    const list = parseJsonExactly(String(json));
    return Array.isArray(list) ? list : [];
  } catch {
    return [];
  }
}

/** A page may have been damaged or forged, so what does not fit is left out, and nothing here throws. */
export class RowCursor {
  n = 0;
  /** The values of `SLOTS` for this row. */
  readonly slots: (string | number | undefined)[] = SLOTS.map(() => undefined);
  /** Whether any slot differs from the row before. */
  changed = false;
  dur: number | undefined;
  #code = "";
  #at = 0;
  #end = 0;
  #values: unknown[] = [];
  #valueAt = 0;
  readonly #referenced: unknown[] = [undefined];
  #clocks = 0;
  #t = 0;
  #wall = 0;
  #zone: number | undefined;
  #prefix = 0;
  #fieldNames: readonly string[] | undefined;
  #places: number[] = [];
  #colours: number[] | undefined;
  #rest: unknown;

  get t(): number | undefined {
    return this.#clocks & HAS_T ? this.#t / 1e6 : undefined;
  }

  /** `time`, in microseconds since 1970. */
  get wall(): number | undefined {
    return this.#clocks & HAS_TIME && Math.abs(this.#wall) < LAST_DATE_MICROS ? this.#wall : undefined;
  }

  get hasFields(): boolean {
    return this.#fieldNames !== undefined;
  }

  /** Whether this row says anew what stage some lines before it are in. */
  get settles(): boolean {
    return this.#rest !== undefined && (this.#rest as JsonObject | null)?.settles !== undefined;
  }

  /** Goes on with the chunk's next comment. */
  open(comment: string): void {
    const space = comment.indexOf(" ");
    this.#code = comment;
    this.#at = this.#valueAt = 0;
    this.#end = space < 0 ? comment.length : space;
    this.#values = space < 0 ? [] : parseList(comment.slice(space + 1));
  }

  /** Moves to the next row. Past the comment's last, rows count on with what is known. */
  next(): void {
    this.n++;
    this.changed = false;
    this.dur = this.#colours = this.#rest = undefined;
    while (this.#at < this.#end && this.#code.charCodeAt(this.#at) < FIRST_DIGIT) {
      this.#operate(this.#code.charCodeAt(this.#at++));
    }
    const step = unfoldSign(this.#number());
    if (this.#clocks & HAS_T) this.#t += step;
    if (this.#clocks & HAS_TIME) this.#wall += step;
  }

  /** The record for this row, whose line is `text`. The log's own colours come back in `raw`. */
  record(text: string): LogRecord {
    const record = typeof this.#rest === "object" && this.#rest !== null
      ? recordFromJson({ ...this.#rest as JsonObject, text })
      : createRecord(0, text);
    const texts = this.slots as readonly (string | undefined)[];
    const counts = this.slots as readonly (number | undefined)[];
    const wall = this.wall;
    record.n = this.n;
    record.run = texts[0];
    record.src = texts[1];
    record.kind = texts[2];
    record.stage = texts[3];
    record.level = texts[4] as Level | undefined;
    record.class = texts[5];
    record.tag = texts[6];
    record.eol = texts[7];
    record.boot = counts[8];
    record.block = counts[9];
    if (this.#prefix > 0 && Number.isSafeInteger(this.#prefix)) record.prefix = this.#prefix;
    record.t ??= this.t;
    record.dur ??= this.dur;
    if (wall !== undefined) record.time = formatTime(wall, this.#zone);
    if (this.#fieldNames !== undefined) record.fields = this.#fields(this.#fieldNames, text);
    if (this.#colours !== undefined) record.raw = this.#coloured(this.#colours, text);
    return record;
  }

  #operate(op: number): void {
    const slot = op - FIRST_SLOT;
    if (slot >= 0 && slot < SLOTS.length) {
      const value = this.#reference();
      const fits = slot >= FIRST_COUNT_SLOT
        ? Number.isSafeInteger(value)
        : typeof value === "string" && (SLOTS[slot] !== "level" || LEVELS.includes(value as Level));
      this.slots[slot] = fits ? value as string | number : undefined;
      this.changed = true;
    } else if (op === Op.fieldPlaces) this.#readPlaces();
    else if (op === Op.number) this.n += unfoldSign(this.#number());
    else if (op === Op.clocks) this.#clocks = this.#number();
    else if (op === Op.skew) this.#wall += unfoldSign(this.#number());
    else if (op === Op.duration) this.dur = this.#number() / 1e6;
    else if (op === Op.rest) this.#rest = this.#values[this.#valueAt++];
    else if (op === Op.colours) this.#readColours();
    else if (op === Op.noPrefix) this.#prefix = 0;
    else if (op === Op.prefixZero || op === Op.prefixOne) this.#prefix = 2 * this.#prefix + Number(op === Op.prefixOne);
    else if (op === Op.zone) {
      const zone = this.#reference();
      this.#zone = typeof zone === "number" && Math.abs(zone) < 6000 ? Math.trunc(zone) : undefined;
    } else if (op === Op.fieldNames) {
      const names = this.#reference();
      this.#fieldNames = names === undefined ? undefined : parseList(names).map(String);
    }
  }

  #readPlaces(): void {
    for (let i = 0; i < 2 * (this.#fieldNames?.length ?? 0); i += 2) {
      this.#places[i] = this.#number();
      this.#places[i + 1] = this.#number();
      if (this.#places[i + 1] === FieldSize.elsewhere) this.#resolve(this.#places[i]);
    }
  }

  #readColours(): void {
    const colours: number[] = this.#colours = [];
    for (let count = this.#number(); count > 0 && this.#at < this.#end; count--) {
      colours.push(this.#number(), this.#number(), this.#number());
      this.#resolve(colours[colours.length - 1]);
    }
  }

  #fields(names: readonly string[], text: string): Record<string, string> {
    const fields: Record<string, string> = {};
    for (let i = 0, end = 0; i < names.length; i++) {
      const place = this.#places[2 * i];
      const size = this.#places[2 * i + 1];
      if (size === FieldSize.elsewhere) {
        fields[names[i]] = String(this.#referenced[place]);
        continue;
      }
      const start = end + unfoldSign(place);
      end = size === FieldSize.toEnd ? text.length : start + size - FieldSize.least;
      fields[names[i]] = text.slice(start, end);
    }
    return fields;
  }

  #coloured(colours: readonly number[], text: string): string {
    let raw = "";
    let end = 0;
    for (let i = 0; i < colours.length; i += 3) {
      const start = end + colours[i];
      const parameters = String(this.#referenced[colours[i + 2]]).replace(/[^\d;]/g, "");
      raw += `${text.slice(end, start)}\x1b[${parameters}m${text.slice(start, end = start + colours[i + 1])}\x1b[0m`;
    }
    return raw + text.slice(end);
  }

  #reference(): unknown {
    return this.#resolve(this.#number());
  }

  #resolve(reference: number): unknown {
    if (reference === this.#referenced.length) {
      const value = this.#values[this.#valueAt++];
      this.#referenced.push(typeof value === "object" ? undefined : value);
    }
    return this.#referenced[reference];
  }

  #number(): number {
    let value = 0;
    for (let scale = 1; this.#at < this.#end && scale < 2 ** 56; scale *= 32) {
      const digit = this.#code.charCodeAt(this.#at++) - FIRST_DIGIT;
      value += (digit & 31) * scale;
      if (digit < 32) break;
    }
    return value;
  }
}
