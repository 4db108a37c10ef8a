/** Puts records together as NDJSON. lib/record/ndjson/records_kernel.ts runs it, and `formatRecords` is its plain form. */
import { Has, Row } from "../lib/record/ndjson/line_row.ts";
import { copy, LF, lineEnd, reserve } from "./parts/text.ts";
import { isByte } from "./parts/vectors.ts";

export { allocate } from "./stand_ins/prelude.ts";

const BACKSLASH: i8 = 0x5c;
/** What a line may need besides its pieces: numbers, keys, and the excess of a copy. */
const MOST_OWN_BYTES = 96;

/** The next piece. */
let read = 0;

function putDigits(to: i32, value: u32, count: i32): i32 {
  for (let at = to + count - 1; at >= to; at--, value /= 10) store<u8>(at, 0x30 + value % 10);
  return to + count;
}

function putWhole(to: i32, value: u32): i32 {
  let count = 1;
  for (let rest = value / 10; rest > 0; rest /= 10) count++;
  return putDigits(to, value, count);
}

/** `,"t":1.5` */
function putSeconds(to: i32, micros: u64): i32 {
  store<u64>(to, 0x3a2274222c);
  to = putWhole(to + 5, u32(micros / 1_000_000));
  const fraction = u32(micros % 1_000_000);
  if (fraction === 0) return to;
  store<u8>(to, 0x2e);
  to = putDigits(to + 1, fraction, 6);
  while (load<u8>(to - 1) === 0x30) to--;
  return to;
}

/** `,"text":"` and the next piece, escaped. Gives 0 if that has a control character other than tab. */
function putText(to: i32): i32 {
  store<u64>(to, 0x3a2274786574222c);
  store<u8>(to, 0x22, 8);
  to += 9;
  let at = read;
  let byte = 0;
  while (byte !== LF) {
    const bytes = v128.load(at);
    const controls = isByte(v128.and(bytes, i8x16.splat(-0x20)), 0);
    const plain = ctz(
      i8x16.bitmask(v128.or(controls, v128.or(isByte(bytes, 0x22), isByte(bytes, BACKSLASH)))) | 1 << 16,
    );
    v128.store(to, bytes);
    at += plain;
    to += plain;
    if (plain === 16) continue;
    byte = load<u8>(at++);
    if (byte < 0x09 || byte > LF && byte < 0x20) return 0;
    store<u16>(to, (byte === 0x09 ? 0x74 : byte) << 8 | BACKSLASH);
    to += 2;
  }
  read = at;
  return to - 2;
}

/** Passes the next piece, and gives its length. */
function takePiece(): i32 {
  const start = read;
  read = lineEnd(start) + 1;
  return read - 1 - start;
}

/** Writes `count` records at `to`, and gives where they end; or 0 if their pieces do not end at `end`. */
export function putRecords(rows: usize, count: i32, start: i32, end: i32, to: i32): i32 {
  let opening = 0, openingLength = 0;
  let time = 0, timeLength = 0;
  let labels = 0, labelsLength = 0;
  read = start;
  for (; count > 0; count--, rows += 8 * Row.Count) {
    const pieces = i32(load<f64>(rows, 8 * Row.Pieces));
    if (pieces & Has.Opening) {
      opening = read;
      openingLength = takePiece();
    }
    if (pieces & Has.Time) {
      time = read;
      timeLength = takePiece();
    }
    if (pieces & Has.Labels) {
      labels = read;
      labelsLength = takePiece();
    }
    reserve(to + openingLength + timeLength + labelsLength + 2 * (end - read) + MOST_OWN_BYTES);
    if (pieces & Has.Text) {
      const micros = load<f64>(rows, 8 * Row.T);
      to = copy(putWhole(copy(to, opening, openingLength), u32(load<f64>(rows, 8 * Row.N))), time, timeLength);
      to = putText(micros < 0 ? to : putSeconds(to, u64(micros)));
      if (to === 0) return 0;
      to = copy(to, labels, labelsLength);
    } else {
      to = copy(to, read, takePiece());
    }
    store<u8>(to++, LF);
  }
  return read === end ? to : 0;
}
