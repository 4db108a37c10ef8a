/** Signs that a line's head is not of a plain kind. Each is true of all lines that its regex matches, and of few others. */
import { byteAt, isDigit, skipDigits } from "./stamps.ts";
import { isByte } from "./vectors.ts";

function isBlank(byte: i32): bool {
  return byte <= 0x20 && byte !== 0x0a;
}

function skipBlanks(at: i32): i32 {
  while (isBlank(byteAt(at))) at++;
  return at;
}

/** For `TELLTALE_START` in stamp_formats.ts. */
function mayBeginStamp(start: i32): bool {
  if (byteAt(start) === 0x7b || byteAt(start + 2) === 0x28 && isDigit(byteAt(start + 3))) return true;
  let at = start;
  while (at < start + 4 && u32(byteAt(at) - 0x41) < 26) at++;
  if (byteAt(at) === 0x5b && isDigit(byteAt(skipBlanks(at + 1)))) return true;
  at = skipBlanks(start);
  if (byteAt(at) === 0x22 || byteAt(at) === 0x5f) return true;
  if (byteAt(at) === 0x5b) at++;
  const after = byteAt(skipDigits(at));
  return isDigit(byteAt(at)) && (after === 0x2e || after === 0x2c || after === 0x5d);
}

/** For `TELLTALE_PART` there, and `GLUED_STAMP` in line.ts, at a colon, a bracket or an equals sign. */
function mayGoOnAsStamp(sign: i32): bool {
  let at = sign + 1;
  if (byteAt(sign) === 0x3a) {
    if (!isDigit(byteAt(at)) || !isDigit(byteAt(at + 1))) return false;
    return byteAt(at + 2) === 0x5d || byteAt(at + 2) === 0x3a && isDigit(byteAt(at + 3)) && isDigit(byteAt(at + 4));
  }
  if (byteAt(sign) === 0x3d) return skipDigits(at + 1) >= at + 10;
  while (isBlank(byteAt(at)) || byteAt(at) === 0x3c || byteAt(at) === 0x2b) at++;
  const after = byteAt(skipDigits(at));
  return isDigit(byteAt(at)) && (after === 0x2e || after === 0x2c || after === 0x3a);
}

/** Whether a stamp may begin at one of the three signs between `start` and `end`. */
function maySignStamp(start: i32, end: i32, colon: i8, equals: i8): bool {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    let signs = i8x16.bitmask(v128.or(isByte(bytes, 0x5b), v128.or(isByte(bytes, colon), isByte(bytes, equals))));
    for (; signs !== 0 && at + ctz(signs) < end; signs &= signs - 1) if (mayGoOnAsStamp(at + ctz(signs))) return true;
  }
  return false;
}

/** For `mayHoldStamp`. */
export function mayHoldStamp(start: i32, end: i32): bool {
  return mayBeginStamp(start) || maySignStamp(start, end, 0x3a, 0x3d);
}

/** For `GLUED_STAMP`. */
export function mayBeGlued(start: i32, end: i32): bool {
  return maySignStamp(start, end, 0x5b, 0x5b);
}

/** For `CALLER` in find_stamp.ts. */
export function mayNameCaller(start: i32): bool {
  let at = start;
  while (at < start + 3 && byteAt(at) === 0x20) at++;
  const byte = byteAt(at);
  if (byte === 0x2d || byte === 0x2e || byte === 0x49) return byteAt(at + 1) === 0x28 || byteAt(at + 1) === 0x5b;
  return byte === 0x3c || byte === 0x28 || byte === 0x5b || byte === 0x63 && isDigit(byteAt(at + 1));
}

/** For `PRIORITY` and `DECODED` there, and a host that was redacted. */
export function mayNamePriority(start: i32): bool {
  return byteAt(start) === 0x3c || byteAt(start + 6) === 0x3a && byteAt(start) >= 0x61;
}

/** For `FACILITY` there, of a name that ends at `end`. It has a dot, and then a priority of three to seven letters. */
export function mayBeFacility(start: i32, end: i32): bool {
  let dot = end;
  while (dot > start && byteAt(dot - 1) >= 0x61) dot--;
  return byteAt(end) === 0x20 && end - start <= 16 && dot > start && byteAt(dot - 1) === 0x2e &&
    u32(end - dot - 3) <= 4;
}
