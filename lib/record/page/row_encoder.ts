import { offsetOf, parseTime } from "../../base/time/wall_time.ts";
import type { JsonObject, LogRecord } from "../record.ts";
import type { StyledSpan } from "../terminal/screen_line.ts";
import { sgrParameters } from "../terminal/style.ts";
import { inertJson } from "./markup.ts";
import { FieldSize, FIRST_DIGIT, FIRST_SLOT, foldSign, HAS_T, HAS_TIME, Op, SLOTS } from "./row_code.ts";

type Value = string | number | undefined;

/** Past these, a difference of two is no longer exact in a double. Such values are kept as they are written. */
const MOST_SECONDS = 1e9;
const MOST_WALL_MICROS = 2 ** 52 - 1e15;

const ascii = new TextDecoder();

/** Writes the rows of a page, in the code that `row_code.ts` describes. */
export class RowEncoder {
  #bytes = new Uint8Array(4096);
  #length = 0;
  #values: unknown[] = [];
  readonly #references = new Map<Value, number>();
  readonly #slots: Value[] = SLOTS.map(() => undefined);
  #n = 0;
  #clocks = 0;
  #t = 0;
  #wall = 0;
  #zone: number | undefined;
  #prefix: number | undefined;
  #fieldNames: readonly string[] | undefined;
  /** Two numbers a field, for this line and the one before. */
  #places: number[] = [];
  #lastPlaces: number[] = [];
  /** The last `time` that was parsed: many lines in a row share one. */
  #time = "";
  #timeMicros = 0;
  #timeZone: number | undefined;

  /** Forgets all state, for a new chunk. */
  reset(): void {
    this.#references.clear();
    this.#slots.fill(undefined);
    this.#n =
      this.#clocks =
      this.#t =
      this.#wall =
        0;
    this.#zone = this.#fieldNames = this.#prefix = undefined;
  }

  /** Adds the row for a record, with the colours that the log gave it and any further keys. */
  add(record: LogRecord, colours: readonly StyledSpan[], more: JsonObject | undefined): void {
    if (record.n !== ++this.#n) {
      this.#op(Op.number, foldSign(record.n - this.#n));
      this.#n = record.n;
    }
    // In the order of SLOTS. Spelt out, because a look-up by name takes five times as long.
    const slots = this.#slots;
    if (record.run !== slots[0]) this.#set(0, record.run);
    if (record.src !== slots[1]) this.#set(1, record.src);
    if (record.kind !== slots[2]) this.#set(2, record.kind);
    if (record.stage !== slots[3]) this.#set(3, record.stage);
    if (record.level !== slots[4]) this.#set(4, record.level);
    if (record.class !== slots[5]) this.#set(5, record.class);
    if (record.tag !== slots[6]) this.#set(6, record.tag);
    if (record.eol !== slots[7]) this.#set(7, record.eol);
    if (record.boot !== slots[8]) this.#set(8, record.boot);
    if (record.block !== slots[9]) this.#set(9, record.block);
    if (record.prefix !== this.#prefix) this.#setPrefix(record.prefix);
    if (record.fields !== undefined || this.#fieldNames !== undefined) this.#addFields(record.fields, record.text);
    if (colours.length > 0) this.#addColours(colours);

    let rest = record.extra === undefined ? more : { ...record.extra, ...more };
    if (record.data !== undefined) rest = { ...rest, data: record.data };
    if (record.frames !== undefined) rest = { ...rest, frames: record.frames };
    let { t, time } = record;
    if (record.dur !== undefined) {
      if (record.dur >= 0 && record.dur < MOST_SECONDS) this.#op(Op.duration, Math.round(record.dur * 1e6));
      else rest = { ...rest, dur: record.dur };
    }
    if (t !== undefined && !(Math.abs(t) < MOST_SECONDS)) [rest, t] = [{ ...rest, t }, undefined];
    if (time !== undefined && !this.#parse(time)) [rest, time] = [{ ...rest, time }, undefined];
    if (rest !== undefined) {
      this.#byte(Op.rest);
      this.#values.push(rest);
    }
    this.#endRow(t, time !== undefined);
  }

  /** The comment that holds the rows added since the last call. */
  take(): string {
    const rows = ascii.decode(this.#bytes.subarray(0, this.#length));
    const values = this.#values.length === 0 ? "" : ` ${inertJson(this.#values)}`;
    this.#length = 0;
    this.#values = [];
    return `<!--${rows}${values}-->`;
  }

  #parse(time: string): boolean {
    if (time !== this.#time) {
      this.#time = time;
      this.#timeMicros = parseTime(time);
      this.#timeZone = offsetOf(time);
    }
    return this.#timeMicros >= 0 && this.#timeMicros < MOST_WALL_MICROS;
  }

  #endRow(t: number | undefined, hasTime: boolean): void {
    const clocks = (t === undefined ? 0 : HAS_T) | (hasTime ? HAS_TIME : 0);
    if (clocks !== this.#clocks) this.#op(Op.clocks, this.#clocks = clocks);
    let step = 0;
    if (t !== undefined) {
      step = Math.round(t * 1e6) - this.#t;
      this.#t += step;
    } else if (hasTime) {
      step = this.#timeMicros - this.#wall;
    }
    if (hasTime) {
      if (this.#timeZone !== this.#zone) this.#op(Op.zone, this.#reference(this.#zone = this.#timeZone));
      const skew = this.#timeMicros - this.#wall - step;
      if (skew !== 0) this.#op(Op.skew, foldSign(skew));
      this.#wall = this.#timeMicros;
    }
    this.#number(foldSign(step));
  }

  /** A field is nearly always a part of the text, so its place is enough. */
  #addFields(fields: LogRecord["fields"], text: string): void {
    if (!this.#hasSameNames(fields)) {
      this.#fieldNames = fields && Object.keys(fields);
      this.#op(Op.fieldNames, this.#reference(fields && JSON.stringify(this.#fieldNames)));
      this.#lastPlaces.length = 0;
    }
    const places = this.#places;
    let count = 0;
    let end = 0;
    for (const name in fields) {
      const value = fields[name];
      const endsLine = value.length > 8 && text.endsWith(value);
      let start = endsLine ? text.length - value.length : text.indexOf(value, end);
      if (start < 0) start = text.indexOf(value);
      if (start < 0) {
        places[count++] = this.#reference(value);
        places[count++] = FieldSize.elsewhere;
      } else {
        places[count++] = foldSign(start - end);
        end = start + value.length;
        places[count++] = end === text.length ? FieldSize.toEnd : value.length + FieldSize.least;
      }
    }
    let same = 0;
    while (same < count && places[same] === this.#lastPlaces[same]) same++;
    if (same === count) return;
    this.#byte(Op.fieldPlaces);
    for (let i = 0; i < count; i++) this.#number(places[i]);
    this.#places = this.#lastPlaces;
    this.#lastPlaces = places;
  }

  #hasSameNames(fields: LogRecord["fields"]): boolean {
    const names = this.#fieldNames;
    if (fields === undefined || names === undefined) return false;
    let count = 0;
    for (const name in fields) if (name !== names[count++]) return false;
    return count === names.length;
  }

  #addColours(spans: readonly StyledSpan[]): void {
    this.#op(Op.colours, spans.length);
    let end = 0;
    for (const span of spans) {
      this.#number(span.start - end);
      this.#number(span.end - span.start);
      this.#number(this.#reference(sgrParameters(span.style)));
      end = span.end;
    }
  }

  #setPrefix(prefix: number | undefined): void {
    this.#prefix = prefix;
    this.#byte(Op.noPrefix);
    for (const digit of prefix?.toString(2) ?? "") this.#byte(digit === "1" ? Op.prefixOne : Op.prefixZero);
  }

  #set(slot: number, value: Value): void {
    this.#slots[slot] = value;
    this.#op(FIRST_SLOT + slot, this.#reference(value));
  }

  #reference(value: Value): number {
    if (value === undefined) return 0;
    let reference = this.#references.get(value);
    if (reference === undefined) {
      this.#references.set(value, reference = this.#references.size + 1);
      this.#values.push(value);
    }
    return reference;
  }

  #op(op: number, operand: number): void {
    this.#byte(op);
    this.#number(operand);
  }

  #number(value: number): void {
    for (; value >= 32; value = Math.floor(value / 32)) this.#byte(FIRST_DIGIT + 32 + value % 32);
    this.#byte(FIRST_DIGIT + value);
  }

  #byte(byte: number): void {
    if (this.#length === this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes[this.#length++] = byte;
  }
}
