/**
 * The fast path for the three stamps that most lines have. Each reader accepts only the plainest spelling, and gives
 * what the table of formats would; anything else is left to the table. Works in a browser.
 */
import type { Stamp } from "./stamp.ts";

const SPACE = 0x20;
const ENGLISH_MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** The value of two digits, or a large negative number. */
function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at);
  const ones = text.charCodeAt(at + 1);
  return isDigit(tens) && isDigit(ones) ? tens * 10 + ones - 528 : -1e6;
}

/** Seconds for `HH:MM:SS`, or a negative number. */
function clockAt(text: string, at: number): number {
  if (text.charCodeAt(at + 2) !== 0x3a || text.charCodeAt(at + 5) !== 0x3a) return -1;
  const hour = twoDigits(text, at);
  const minute = twoDigits(text, at + 3);
  const second = twoDigits(text, at + 6);
  return hour > 23 || minute > 59 || second > 59 ? -1 : hour * 3600 + minute * 60 + second;
}

/** The value of six digits, or a negative number. */
function microsAt(text: string, at: number): number {
  const high = twoDigits(text, at);
  const middle = twoDigits(text, at + 2);
  const low = twoDigits(text, at + 4);
  return (high | middle | low) < 0 ? -1 : high * 1e4 + middle * 100 + low;
}

/** `[    1.234567] ` at `start`. */
export function readKernelStamp(text: string, start: number, stamp: Stamp): boolean {
  if (text.length < start + 11 || text.charCodeAt(start) !== 0x5b) return false;
  const last = text.length - 9;
  let at = start + 1;
  while (at < last && text.charCodeAt(at) === SPACE) at++;
  const first = at;
  let seconds = 0;
  for (; at < last && isDigit(text.charCodeAt(at)); at++) seconds = seconds * 10 + text.charCodeAt(at) - 0x30;
  if (at === first || at - first > 8 || text.charCodeAt(at) !== 0x2e) return false;
  const fraction = microsAt(text, at + 1);
  if (fraction < 0 || text.charCodeAt(at + 7) !== 0x5d || text.charCodeAt(at + 8) !== SPACE) return false;
  return stamp.reset("kernel", "uptime", start, at + 9, seconds * 1e6 + fraction);
}

/** What follows could be a zone, a year, AM or PM, or an arrow, which only the table reads. */
function mayGoOn(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= 0x2b && code <= 0x2d || code >= 0x41 && code <= 0x5a && text.charCodeAt(at + 1) < 0x5b;
}

/** `Mar  1 14:39:08 `. */
function readSyslogStamp(text: string, stamp: Stamp): boolean {
  if (text.charCodeAt(6) !== SPACE || text.charCodeAt(15) !== SPACE || text.charCodeAt(3) !== SPACE) return false;
  const seconds = clockAt(text, 7);
  if (seconds < 0 || isDigit(text.charCodeAt(16)) || mayGoOn(text, 16)) return false;
  let month = 0;
  while (month < 36 && !isMonthAt(text, month)) month += 3;
  const day = text.charCodeAt(4) === SPACE && isDigit(text.charCodeAt(5))
    ? text.charCodeAt(5) - 0x30
    : twoDigits(text, 4);
  return stamp.reset("syslog", "wall", 0, 16, seconds * 1e6) && stamp.setDate(0, month / 3 + 1, day);
}

function isMonthAt(text: string, at: number): boolean {
  return text.charCodeAt(0) === ENGLISH_MONTHS.charCodeAt(at) &&
    text.charCodeAt(1) === ENGLISH_MONTHS.charCodeAt(at + 1) &&
    text.charCodeAt(2) === ENGLISH_MONTHS.charCodeAt(at + 2);
}

/** `2026-03-01 14:39:08.797085 `, or with a `T` and `+01:00`. */
function readIsoStamp(text: string, stamp: Stamp): boolean {
  if (text.length < 29 || text.charCodeAt(4) !== 0x2d || text.charCodeAt(7) !== 0x2d) return false;
  if (text.charCodeAt(10) !== SPACE && text.charCodeAt(10) !== 0x54 || text.charCodeAt(19) !== 0x2e) return false;
  const seconds = clockAt(text, 11);
  const fraction = microsAt(text, 20);
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const hasOffset = text.charCodeAt(26) === 0x2b && text.length > 34 && text.charCodeAt(29) === 0x3a;
  const offset = hasOffset ? twoDigits(text, 27) * 60 + twoDigits(text, 30) : 0;
  const end = hasOffset ? 33 : 27;
  if (seconds < 0 || fraction < 0 || year < 1 || offset < 0 || offset > 14 * 60) return false;
  if (text.charCodeAt(end - 1) !== SPACE || mayGoOn(text, end)) return false;
  stamp.reset("iso", "wall", 0, end, seconds * 1e6 + fraction);
  if (hasOffset) stamp.offset = offset;
  return stamp.setDate(year, twoDigits(text, 5), twoDigits(text, 8));
}

/** Reads a common stamp at the start of `text`. False does not mean that the line has no stamp. */
export function readCommonStamp(text: string, stamp: Stamp): boolean {
  if (text.length < 11) return false;
  const first = text.charCodeAt(0);
  if (first === 0x5b) return readKernelStamp(text, 0, stamp);
  return isDigit(first) ? readIsoStamp(text, stamp) : text.length >= 18 && readSyslogStamp(text, stamp);
}
