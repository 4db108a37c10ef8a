/**
 * Reads the heads of the plainest lines: ASCII, with one of three stamps or none. It gives what `LineHead` in
 * lib/classify/stamps/find_stamp.ts would, and leaves every line that it has a doubt about to that.
 */
import { Flag, Integer, Real, Word } from "../lib/classify/stamps/head_layout.ts";
import { mayBeFacility, mayBeGlued, mayHoldStamp, mayNameCaller, mayNamePriority } from "./parts/doubts.ts";
import { byteAt, date, format, micros, offset, readCommonStamp, readKernelStamp, skipDigits } from "./parts/stamps.ts";
import { LF } from "./parts/text.ts";
import { isByte, isWithin } from "./parts/vectors.ts";
import { Int32Array } from "./stand_ins/prelude.ts";

export { allocate } from "./stand_ins/prelude.ts";

/** Adds a part of a line to the table's words, and gives its place; or 0 if `isHost`, and that is no host's name. */
declare function addWord(line: i32, start: i32, end: i32, isHost: bool): i32;

const SLOTS = 1024;
/** For each slot the start, the length and the place of a word of this batch. Hosts have the second half. */
const known = new Int32Array(2 * 3 * SLOTS);

let line = 0;
let lineStart = 0;
let row = changetype<Int32Array>(0);

function areSame(first: i32, second: i32, length: i32): bool {
  for (let at = 0; at < length; at += 16) {
    const same = i8x16.bitmask(i8x16.eq(v128.load(first + at), v128.load(second + at)));
    if (ctz(~same) < min(16, length - at)) return false;
  }
  return true;
}

function placeOf(start: i32, end: i32, isHost: bool): i32 {
  const length = end - start;
  const lastFour = load<i32>(end - 4) >>> 8 * max(0, 4 - length);
  const slot = 3 * (((lastFour + length) * -0x61c8864f >>> 22) + (isHost ? SLOTS : 0));
  if (known[slot + 1] !== length || !areSame(known[slot], start, length)) {
    known[slot] = start;
    known[slot + 1] = length;
    known[slot + 2] = addWord(line, start - lineStart, end - lineStart, isHost);
  }
  return known[slot + 2];
}

/** The end of a run of `[\w./@()+-]`. */
function nameEnd(start: i32): i32 {
  let at = start;
  let others = 0;
  for (; others === 0; at += 16) {
    const bytes = v128.load(at);
    const letters = v128.or(isWithin(bytes, 0x40, 0x5a), isWithin(bytes, 0x61, 0x7a));
    const signs = v128.or(isWithin(bytes, 0x28, 0x29), v128.or(isByte(bytes, 0x2b), isByte(bytes, 0x5f)));
    others = i8x16.bitmask(v128.or(v128.or(letters, signs), isWithin(bytes, 0x2d, 0x39))) ^ 0xffff;
  }
  return min(start + 128, at - 16 + ctz(others));
}

/** Reads `process[pid]: ` into the row, and gives where the message begins; or 0. `name` is where its name ends. */
function readProcess(start: i32, name: i32, end: i32, needsPid: bool): i32 {
  const isKernel = name === start + 6 && load<u32>(start) === 0x6e72656b && load<u16>(start + 4) === 0x6c65;
  let colon = name;
  if (byteAt(name) === 0x5b) {
    colon = skipDigits(name + 1);
    if (colon === name + 1 || byteAt(colon++) !== 0x5d) return 0;
  } else if (needsPid && !isKernel) {
    return 0;
  }
  if (name === start || byteAt(colon) !== 0x3a || colon + 1 < end && byteAt(colon + 1) !== 0x20) return 0;
  row[Integer.Process] = isKernel ? Word.Kernel : placeOf(start, name, false);
  if (colon > name) row[Integer.Pid] = placeOf(name + 1, colon - 1, false);
  return min(end, colon + 2);
}

/** Reads `host process[pid]: `, or a part of it. Gives where the message begins, or 0 for a doubt. */
function readSender(start: i32, end: i32, isSyslog: bool, hasUptime: bool): i32 {
  const first = nameEnd(start);
  if (first === start) return start;
  if (byteAt(first) !== 0x20) return readProcess(start, first, end, true) || start;
  if (start === lineStart) return start;
  const second = nameEnd(first + 1);
  if (mayBeFacility(start, first) || !hasUptime && mayBeFacility(first + 1, second)) return 0;
  const message = readProcess(first + 1, second, end, !isSyslog);
  if (message === 0) return start;
  return (row[Integer.Host] = placeOf(start, first, true)) === 0 ? 0 : message;
}

function putStamp(reals: usize, end: i32): void {
  row[Integer.Format] = format;
  row[Integer.Clock] = format === Word.Kernel ? Word.Uptime : Word.Wall;
  row[Integer.End] = end - lineStart;
  row[Integer.Date] = date;
  store<f64>(reals, micros, 8 * Real.Micros);
  store<f64>(reals, offset, 8 * Real.Offset);
  store<f64>(reals, NaN, 8 * Real.Lap);
}

/** Fills the row, unless there is a doubt. */
function readHead(start: i32, end: i32, reals: usize): void {
  const stampEnd = readCommonStamp(start, end);
  const kind = stampEnd === 0 ? Word.None : format;
  let body = stampEnd || start;
  let uptime: f64 = -1;
  if (kind !== Word.None) putStamp(reals, stampEnd);
  // grabserial's seconds are not padded, as the kernel's are.
  if (kind === Word.Kernel && body < start + 14 && byteAt(start + 1) !== 0x20) return;
  const innerEnd = kind === Word.Iso ? readKernelStamp(body) : 0;
  if (innerEnd !== 0) body = innerEnd;
  if (kind === Word.Kernel || innerEnd !== 0) uptime = micros;
  if (uptime >= 0 ? mayNameCaller(body) : kind !== Word.Syslog && (mayNamePriority(body) || mayHoldStamp(body, end))) {
    return;
  }

  let message = readSender(
    body,
    end,
    uptime < 0 && kind !== Word.None && (kind === Word.Syslog || !isNaN(offset)),
    uptime >= 0,
  );
  if (message === 0 || kind === Word.Syslog && message === body) return;
  const isKernel = row[Integer.Process] === Word.Kernel;
  const relayedEnd = isKernel ? readKernelStamp(message) : 0;
  if (relayedEnd !== 0) {
    message = relayedEnd;
    uptime = micros;
  }
  const hasHost = row[Integer.Host] !== Word.None;
  if (!hasHost && (uptime >= 0 || kind === Word.Syslog) && mayBeGlued(message + 1, end)) return;
  row[Integer.BodyStart] = body - start;
  row[Integer.MessageStart] = message - start;
  row[Integer.Flags] = Flag.IsKnown | (kind === Word.None ? 0 : Flag.HasStamp) |
    (isKernel || uptime >= 0 && !hasHost ? Flag.IsKernel : 0);
  store<f64>(reals, uptime, 8 * Real.Uptime);
  store<f64>(reals, -1, 8 * Real.AppUptime);
}

/** Reads `count` lines that each end in LF, and gives where they end. All other arguments are addresses. */
export function readHeads(at: i32, count: i32, integers: usize, reals: usize): i32 {
  memory.fill(changetype<usize>(known), 0, 4 * 2 * 3 * SLOTS);
  memory.fill(integers, 0, 4 * Integer.Count * count);
  for (line = 0; line < count; line++) {
    lineStart = at;
    let ends = 0;
    let wide = 0;
    for (; ends === 0; at += 16) {
      const bytes = v128.load(at);
      ends = i8x16.bitmask(isByte(bytes, LF));
      wide |= i8x16.bitmask(bytes) & (ends ^ ends - 1);
    }
    at += ctz(ends) - 15;
    row = changetype<Int32Array>(integers + 4 * Integer.Count * line);
    if (wide === 0) readHead(lineStart, at - 1, reals + 8 * Real.Count * line);
  }
  return at;
}
