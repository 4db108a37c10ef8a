import { Byte, goesOn, Is, is, isJoined, skip, skipBack, skipDecimal, valueOf } from "./characters.ts";
import { CAPITALS, type Cutter, DIGITS, type Finder } from "./finder.ts";
import { token } from "./token.ts";
import { WordTable } from "./word_table.ts";

const DATE = token("dates.date");
const TIME = token("dates.time");
const ZONE = token("dates.zone");
const SEPARATOR = token("dates.separator");

const enum Name {
  Month = 1,
  Weekday = 2,
}

const NAMES = new WordTable([
  { value: Name.Month, words: "Jan Feb Mar Apr May Jun Jul Aug Sep Sept Oct Nov Dec" },
  { value: Name.Month, words: "January February March April June July August September October November December" },
  {
    value: Name.Weekday,
    words: "Mon Tue Wed Thu Fri Sat Sun Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
  },
]);
const ZONES = new WordTable([{
  value: 1,
  words: "UTC GMT CET CEST EET EEST WET BST EST EDT CST CDT MST MDT PST PDT IST JST KST MSK",
}]);

function hasDigits(bytes: Uint8Array, at: number, count: number): boolean {
  return skip(bytes, at, Is.Digit) === at + count;
}

/** The end of `Z`, `+01:00`, ` -0700` or ` UTC` at `at`; `at` if there is none. */
function zoneEnd(bytes: Uint8Array, at: number): number {
  const start = bytes[at] === Byte.Space ? at + 1 : at;
  let end = at;
  if (bytes[start] === Byte.Plus || bytes[start] === Byte.Dash) {
    if (hasDigits(bytes, start + 1, 4)) end = start + 5;
    else if (hasDigits(bytes, start + 1, 2) && bytes[start + 3] === Byte.Colon && hasDigits(bytes, start + 4, 2)) {
      end = start + 6;
    }
  } else if (is(bytes[start], Is.Upper)) {
    const after = skip(bytes, start, Is.Upper);
    if (bytes[at] === Byte.Z && after === at + 1 || ZONES.get(bytes, start, after) !== 0) end = after;
  }
  return is(bytes[end], Is.Word) || bytes[end] === Byte.Colon && is(bytes[end + 1], Is.Digit) ? at : end;
}

/** Marks `8:11:36`, with its fraction and zone. After a date, the seconds may be missing. */
function findTime(scanner: Cutter, bytes: Uint8Array, start: number, followsDate: boolean): number {
  const colon = skip(bytes, start, Is.Digit);
  if (colon === start || colon > start + 2 || bytes[colon] !== Byte.Colon || !hasDigits(bytes, colon + 1, 2)) return 0;
  const hasSeconds = bytes[colon + 3] === Byte.Colon && hasDigits(bytes, colon + 4, 2);
  if (!hasSeconds && !followsDate || valueOf(bytes, start, colon) > 24 || bytes[colon + 1] > Byte.Zero + 5) return 0;
  let end = colon + (hasSeconds ? 6 : 3);
  if ((bytes[end] === Byte.Dot || bytes[end] === Byte.Comma) && is(bytes[end + 1], Is.Digit)) {
    end = skip(bytes, end + 1, Is.Digit);
  }
  const afterZone = zoneEnd(bytes, end);
  if (is(bytes[afterZone], Is.Word) || !followsDate && bytes[end] === Byte.Colon && is(bytes[end + 1], Is.Digit)) {
    return 0;
  }
  scanner.markMixed(start, end, TIME, TIME, SEPARATOR);
  return afterZone === end ? end : scanner.mark(bytes[end] === Byte.Space ? end + 1 : end, afterZone, ZONE);
}

/** Marks the time that a `T`, a colon or a space joins to the date that ends at `at`. Returns the end of both. */
function withTime(scanner: Cutter, bytes: Uint8Array, at: number): number {
  const joiner = bytes[at];
  if (joiner !== Byte.T && joiner !== Byte.Colon && joiner !== Byte.Space) return at;
  if (joiner !== Byte.Space) scanner.mark(at, at + 1, SEPARATOR);
  return findTime(scanner, bytes, at + 1, true) || scanner.close(at);
}

/** `08:11:36.508`. */
export const clockTime: Finder = {
  group: "dates",
  first: DIGITS,
  next: ":",
  all: Is.Digit,
  lengths: [1, 2],
  find: (scanner, bytes, start): number =>
    isJoined(bytes, start, Byte.Colon, Is.Digit) ? 0 : findTime(scanner, bytes, start, false),
};

/** logcat's `03-17`, which only the time after it tells from two numbers. */
function findYearlessDate(scanner: Cutter, bytes: Uint8Array, start: number, end: number): number {
  if (end !== start + 5 || bytes[start + 2] === Byte.Dot || bytes[end] !== Byte.Space) return 0;
  if (bytes[end + 3] !== Byte.Colon || bytes[end + 6] !== Byte.Colon || !hasDigits(bytes, end + 1, 2)) return 0;
  return withTime(scanner, bytes, scanner.markMixed(start, end, DATE, DATE, SEPARATOR));
}

/** `2026-03-01`, `12/31/2025`, `01.03.2026`, `10/Oct/2025`, and a time that follows. */
export const numericDate: Finder = {
  group: "dates",
  first: DIGITS,
  next: "-/.",
  all: Is.Digit,
  lengths: [1, 2, 4],
  find: (scanner, bytes, start, firstEnd): number => {
    const joiner = bytes[firstEnd];
    const isNamed = is(bytes[firstEnd + 1], Is.Upper);
    const secondEnd = skip(bytes, firstEnd + 1, isNamed ? Is.Letter : Is.Digit);
    if (isJoined(bytes, start, joiner, Is.Digit)) return 0;
    if (bytes[secondEnd] !== joiner) return findYearlessDate(scanner, bytes, start, secondEnd);
    const end = skip(bytes, secondEnd + 1, Is.Digit);
    const first = valueOf(bytes, start, firstEnd);
    const last = valueOf(bytes, secondEnd + 1, end);
    const isMonth = isNamed && NAMES.get(bytes, firstEnd + 1, secondEnd) === Name.Month;
    const middle = isNamed ? (isMonth ? 1 : 0) : valueOf(bytes, firstEnd + 1, secondEnd);
    const year = first > last ? first : last;
    const day = first > last ? last : first;
    if (year < 1900 || year > 2199 || day < 1 || day > 31 || middle < 1 || middle > 31) return 0;
    if (bytes[end] !== Byte.T && is(bytes[end], Is.Word) || joiner === Byte.Dot && goesOn(bytes, end, joiner)) return 0;
    return withTime(scanner, bytes, scanner.markMixed(start, end, DATE, DATE, SEPARATOR));
  },
};

/** The end of `Feb  4`, `Feb 4, 2026` or `4 Feb 2026` at `start`, or 0. */
function monthAndDayEnd(bytes: Uint8Array, start: number): number {
  const month = is(bytes[start], Is.Digit) ? skip(bytes, start, Is.Digit) + 1 : start;
  if (month > start && bytes[month - 1] !== Byte.Space) return 0;
  const monthEnd = skip(bytes, month, Is.Letter);
  if (NAMES.get(bytes, month, monthEnd) !== Name.Month || bytes[monthEnd] !== Byte.Space) return 0;
  const day = monthEnd + (bytes[monthEnd + 1] === Byte.Space ? 2 : 1);
  const end = skip(bytes, day, Is.Digit);
  if (end === day || end > day + 4 || is(bytes[end], Is.Word)) return 0;
  const year = bytes[end] === Byte.Comma ? end + 2 : end + 1;
  return bytes[year - 1] === Byte.Space && hasDigits(bytes, year, 4) && !is(bytes[year + 4], Is.Word) ? year + 4 : end;
}

/** `Feb  4`, `Mon Dec 21`, `Tue, 3 Jun 2025`, and a time that follows. */
export const namedDate: Finder = {
  group: "dates",
  first: CAPITALS,
  next: " ,",
  words: NAMES.words,
  find: (scanner, bytes, start, nameEnd): number => {
    const name = NAMES.get(bytes, start, nameEnd);
    const afterWeekday = bytes[nameEnd] === Byte.Comma && bytes[nameEnd + 1] === Byte.Space ? nameEnd + 2 : nameEnd + 1;
    const end = monthAndDayEnd(bytes, name === Name.Month ? start : afterWeekday);
    if (end === 0) return 0;
    // In `3 Jun 2025` the day has been passed already.
    const day = bytes[start - 1] === Byte.Space && end === nameEnd + 5 ? skipBack(bytes, start - 1, Is.Name) : start;
    const hasDay = day < start - 1 && day >= start - 3 && hasDigits(bytes, day, start - 1 - day) &&
      bytes[day - 1] !== Byte.Colon;
    return withTime(scanner, bytes, scanner.mark(hasDay ? day : start, end, DATE));
  },
};

/** The kernel's `[   12.345678]`. */
export const uptime: Finder = {
  group: "dates",
  first: "[",
  next: ` ${DIGITS}`,
  find: (scanner, bytes, _start, inside): number => {
    const start = skip(bytes, inside, Is.Blank);
    const end = skipDecimal(bytes, start);
    const isStamp = bytes[end] === Byte.CloseBracket && end > start + 7 && bytes[end - 7] === Byte.Dot;
    return isStamp ? scanner.mark(start, end, TIME) : 0;
  },
};
