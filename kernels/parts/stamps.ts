/** The stamps of lib/classify/stamps/common_stamps.ts, in ASCII bytes. No loop passes the LF that ends a line. */
import { Word } from "../../lib/classify/stamps/head_layout.ts";

/** What the last reader found. */
export let format: i32 = Word.None;
export let micros: f64 = 0;
export let date = 0;
export let offset: f64 = NaN;

const MONTHS = memory.data<u32>([
  0x206e614a,
  0x20626546,
  0x2072614d,
  0x20727041,
  0x2079614d,
  0x206e754a,
  0x206c754a,
  0x20677541,
  0x20706553,
  0x2074634f,
  0x20766f4e,
  0x20636544,
]);

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

export function isDigit(byte: i32): bool {
  return u32(byte - 0x30) < 10;
}

export function skipDigits(at: i32): i32 {
  while (isDigit(byteAt(at))) at++;
  return at;
}

/** The value of two digits, or a large negative number. */
function twoDigits(at: i32): i32 {
  return isDigit(byteAt(at)) && isDigit(byteAt(at + 1)) ? byteAt(at) * 10 + byteAt(at + 1) - 528 : -100_000;
}

/** Seconds for `HH:MM:SS`, or a negative number. */
function clockAt(at: i32): i32 {
  if (byteAt(at + 2) !== 0x3a || byteAt(at + 5) !== 0x3a) return -1;
  const hour = twoDigits(at);
  const minute = twoDigits(at + 3);
  const second = twoDigits(at + 6);
  return u32(hour) > 23 || u32(minute) > 59 || u32(second) > 59 ? -1 : hour * 3600 + minute * 60 + second;
}

/** The value of six digits, or a negative number. */
function microsAt(at: i32): i32 {
  const high = twoDigits(at);
  const middle = twoDigits(at + 2);
  const low = twoDigits(at + 4);
  return (high | middle | low) < 0 ? -1 : high * 10_000 + middle * 100 + low;
}

/** What follows could be a zone, a year, AM or PM, or an arrow. */
function mayGoOn(at: i32): bool {
  const byte = byteAt(at);
  return u32(byte - 0x2b) <= 2 || u32(byte - 0x41) < 26 && byteAt(at + 1) < 0x5b;
}

/** Days that only some months have are left to the plain reader. */
function setDate(year: i32, month: i32, day: i32): bool {
  date = year << 9 | month << 5 | day;
  return u32(month - 1) < 12 && day >= 1 && day <= (month === 2 ? 28 : 30 + (month + (month >> 3)) % 2);
}

/** Each reader gives the end of its stamp, or 0. This one sets only `micros`. */
export function readKernelStamp(start: i32): i32 {
  if (byteAt(start) !== 0x5b) return 0;
  let at = start + 1;
  while (byteAt(at) === 0x20) at++;
  const first = at;
  let seconds = 0;
  for (; isDigit(byteAt(at)); at++) seconds = seconds * 10 + byteAt(at) - 0x30;
  if (at === first || at - first > 8 || byteAt(at) !== 0x2e) return 0;
  const fraction = microsAt(at + 1);
  if (fraction < 0 || load<u16>(at + 7) !== 0x205d) return 0;
  micros = f64(seconds) * 1e6 + f64(fraction);
  return at + 9;
}

function readSyslogStamp(start: i32, end: i32): i32 {
  if (end < start + 18 || byteAt(start + 6) !== 0x20 || byteAt(start + 15) !== 0x20) return 0;
  const seconds = clockAt(start + 7);
  if (seconds < 0 || isDigit(byteAt(start + 16)) || mayGoOn(start + 16)) return 0;
  let month = 0;
  while (month < 12 && load<u32>(MONTHS + 4 * month) !== load<u32>(start)) month++;
  const isPadded = byteAt(start + 4) === 0x20 && isDigit(byteAt(start + 5));
  micros = f64(seconds) * 1e6;
  return setDate(0, month + 1, isPadded ? byteAt(start + 5) - 0x30 : twoDigits(start + 4)) ? start + 16 : 0;
}

function readIsoStamp(start: i32, end: i32): i32 {
  if (end < start + 29 || byteAt(start + 4) !== 0x2d || byteAt(start + 7) !== 0x2d) return 0;
  if (byteAt(start + 10) !== 0x20 && byteAt(start + 10) !== 0x54 || byteAt(start + 19) !== 0x2e) return 0;
  const seconds = clockAt(start + 11);
  const fraction = microsAt(start + 20);
  const year = twoDigits(start) * 100 + twoDigits(start + 2);
  const hasOffset = byteAt(start + 26) === 0x2b && end > start + 34 && byteAt(start + 29) === 0x3a;
  const minutes = hasOffset ? twoDigits(start + 27) * 60 + twoDigits(start + 30) : 0;
  const after = start + (hasOffset ? 33 : 27);
  if (seconds < 0 || fraction < 0 || year < 1900 || year > 2200 || u32(minutes) > 14 * 60) return 0;
  if (byteAt(after - 1) !== 0x20 || mayGoOn(after)) return 0;
  micros = f64(seconds) * 1e6 + f64(fraction);
  if (hasOffset) offset = minutes;
  return setDate(year, twoDigits(start + 5), twoDigits(start + 8)) ? after : 0;
}

export function readCommonStamp(start: i32, end: i32): i32 {
  const first = byteAt(start);
  date = 0;
  offset = NaN;
  format = first === 0x5b ? Word.Kernel : isDigit(first) ? Word.Iso : Word.Syslog;
  return first === 0x5b
    ? readKernelStamp(start)
    : isDigit(first)
    ? readIsoStamp(start, end)
    : readSyslogStamp(start, end);
}
