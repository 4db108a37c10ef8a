/**
 * Finds the rules whose literals a line holds. This is what lets hundreds of rules cost about as much as one regex.
 * All lines of a batch are searched in one pass over their bytes, which is several times faster than reading strings.
 * tests/classify/rule_index_test.ts holds it to the regexes.
 */
import { FOLDED, isSymbol } from "./rules/folding.ts";
import type { Candidates } from "./candidates.ts";
import { LiteralTable, SHORT_CODES } from "./literal_table.ts";

const LF = 0x0a;
/** Bytes before and after the lines, so that no look at a literal leaves the array. */
const MARGIN = 24;
const encoder = new TextEncoder();

/**
 * Folds the bytes, lists the places at which a used gram ends, and counts them. The loop has no branch for the
 * processor to misjudge.
 */
function findGrams(
  bytes: Uint8Array,
  length: number,
  used: Int32Array,
  codes: Uint16Array,
  places: Int32Array,
): number {
  let count = 0;
  for (let at = 0, gram = 0; at < length; at++) {
    const code = codes[bytes[at]];
    bytes[at] = code;
    gram = gram << 5 | code >> 8;
    places[count] = at;
    count = count + (used[gram & 0x7fff] >> (gram >> 15) & 1) | 0;
  }
  return count;
}

/** Both forms of each byte, so that one look-up gives them. */
const CODES = Uint16Array.from(FOLDED, (folded, byte) => SHORT_CODES[byte] << 8 | folded);

/** A literal that is one rare symbol. The platform finds those faster than a loop could. */
interface Mark {
  readonly symbol: string;
  readonly ids: number[];
  /** Its next place in the joined lines. */
  next: number;
}

export class LiteralIndex {
  readonly #table = new LiteralTable();
  readonly #marks: Mark[] = [];
  #joined = "";
  #bytes = new Uint8Array(0);
  #view = new DataView(this.#bytes.buffer);
  /** Where each line begins in the bytes, and where one more would. */
  #starts = new Int32Array(0);
  /** The same in the joined text. */
  #offsets = new Int32Array(0);
  /** Where a literal's gram may end, in rising order, and then a place beyond all. */
  #places = new Int32Array(0);
  #nextPlace = 0;
  #nextMark = 0;

  /** `isForMessage` says that the literal counts only in the message, not in the line's head. */
  add(literal: string, id: number, isForMessage: boolean): void {
    if (!isSymbol(literal)) return this.#table.add(literal, id, isForMessage);
    const mark = this.#marks.find(({ symbol }) => symbol === literal);
    if (mark === undefined) this.#marks.push({ symbol: literal, ids: [id], next: 0 });
    else mark.ids.push(id);
  }

  /** Searches the lines of a batch. `joined` is the same lines with LF between them. */
  search(texts: readonly string[], joined: string = texts.join("\n")): void {
    this.#joined = joined;
    if (this.#bytes.length < 3 * joined.length + 2 * MARGIN) {
      this.#bytes = new Uint8Array(4 * joined.length + 2 * MARGIN);
      this.#view = new DataView(this.#bytes.buffer);
      this.#places = new Int32Array(this.#bytes.length);
    }
    if (this.#starts.length <= texts.length) {
      [this.#starts, this.#offsets] = [new Int32Array(2 * texts.length + 1), new Int32Array(2 * texts.length + 1)];
    }
    const [bytes, starts, offsets] = [this.#bytes, this.#starts, this.#offsets];
    const length = MARGIN + encoder.encodeInto(joined, bytes.subarray(MARGIN)).written;
    bytes.fill(LF, length, length + MARGIN);
    let start = starts[0] = MARGIN;
    for (let index = 0; index < texts.length; index++) {
      offsets[index + 1] = offsets[index] + texts[index].length + 1;
      // A line has at least as many bytes as characters.
      start += texts[index].length;
      while (bytes[start] !== LF) start++;
      starts[index + 1] = ++start;
    }
    this.#places[findGrams(bytes, length, this.#table.used, CODES, this.#places)] = length;
    this.#nextPlace = this.#nextMark = 0;
    for (const mark of this.#marks) mark.next = -1;
  }

  /** Adds the rules that are worth trying on `text`, which was line `index` of the search. Go through them in order. */
  collect(index: number, text: string, messageStart: number, found: Candidates, prefix = 0): void {
    const table = this.#table;
    const view = this.#view;
    const places = this.#places;
    const start = this.#starts[index];
    const end = this.#starts[index + 1] - 1;
    const isAscii = end - start === text.length;
    const message = start + (isAscii ? messageStart : byteLength(text, messageStart));
    let at = this.#nextPlace;
    while (places[at] < start) at++;
    for (this.#nextPlace = at; places[at] < end; at++) {
      table.collectAround(view, places[at], places[at] >= message, found);
    }
    table.collectFrom(view, start, false, found);
    if (prefix > 0) table.collectFrom(view, start + (isAscii ? prefix : byteLength(text, prefix)), false, found);
    table.collectFrom(view, message, true, found);
    if (this.#nextMark < this.#offsets[index + 1]) this.#collectMarks(index, found);
  }

  #collectMarks(index: number, found: Candidates): void {
    const [start, end] = [this.#offsets[index], this.#offsets[index + 1]];
    const beyond = this.#nextMark = this.#joined.length + 1;
    for (const mark of this.#marks) {
      if (mark.next < start) mark.next = (this.#joined.indexOf(mark.symbol, start) + 1 || beyond + 1) - 1;
      if (mark.next < end) { for (const id of mark.ids) found.add(id); }
      this.#nextMark = Math.min(this.#nextMark, mark.next);
    }
  }
}

function byteLength(text: string, end: number): number {
  return end === 0 ? 0 : encoder.encode(text.slice(0, end)).length;
}
