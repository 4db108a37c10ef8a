/**
 * Reduces a message to a number that stays the same when only its addresses, pids, counters and dates change. It runs on
 * every line of a comparison, so it is one pass that builds no string.
 */

/** Past this, a line's start tells it from others well enough. */
const MAX_LENGTH = 300;
/** The classes of characters. Class 1 is the letters a to f, so a word whose highest class is below `LETTER` is hex. */
const [DIGIT, LETTER, SPACE, JOINER, OTHER] = [0, 2, 3, 4, 5];
const CLASSES: Uint8Array = Uint8Array.from({ length: 128 }, (_, code) => {
  const found = [/\d/, /[a-f]/i, /[a-z]/i, /\s/, /[-+.,:]/].findIndex((set) => set.test(String.fromCharCode(code)));
  return found < 0 ? OTHER : found;
});

/** The unit of a size or a duration changes with its number. */
const UNITS = new Set("ns us ms s min h B K M G kB KB MB GB KiB MiB GiB".split(" "));
const DATE_WORDS = new Set("Mon Tue Wed Thu Fri Sat Sun Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" "));
/** The parts of a version that begin with a letter: `v2`, `rc3`, `r2301`, git's `g1a2b3c4`, and any other long hash. */
const VERSION = /^(?:(?:v|rc)\d+|r\d{3,}|(?:g|git|svn)[\da-f]{6,}|dirty|(?=\w{16})(?:[a-z]+\d+){3}\w*)$/;
const LONGEST_HASH = 64;
const VALUE_MARK = 1;

function classAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < 128 ? CLASSES[code] : OTHER;
}

/** A cheap test that spares most words the regex. */
function mayBeVersion(text: string, start: number, end: number, followsValue: boolean): boolean {
  const first = text[start];
  return first === "g" || first === "s" && end - start > 8 || end - start >= 16 ||
    (first === "d" ? followsValue && text[start - 1] === "-" : classAt(text, end - 1) === DIGIT);
}

/** Whether the word from `start` to `end` is a value. Hex digits alone are one, unless they may well be a short word. */
function isValue(text: string, start: number, end: number, isHex: boolean, followsValue: boolean): boolean {
  const length = end - start;
  if (classAt(text, start) === DIGIT) return true;
  if (isHex) {
    return length === 2 || length > 3 || length === 3 && /\d|Feb|Dec/.test(text.slice(start, end)) || followsValue;
  }
  if (length <= LONGEST_HASH && mayBeVersion(text, start, end, followsValue) && VERSION.test(text.slice(start, end))) {
    return true;
  }
  if (length > 3) {
    return length >= 6 && start >= 4 && text.startsWith("tmp", start - 4) && /[A-Z\d]/.test(text.slice(start, end));
  }
  if (followsValue && UNITS.has(text.slice(start, end))) return true;
  return length === 3 && text.charCodeAt(start) < 0x5b && DATE_WORDS.has(text.slice(start, end));
}

/** Where a long number begins in a name. A short one tells eth0 from eth1, and stays. */
function nameEnd(text: string, start: number, end: number): number {
  for (let at = start, digits = 0; at < end; at++) {
    digits = classAt(text, at) === DIGIT ? digits + 1 : 0;
    if (digits === 3) return at - 2;
  }
  return end;
}

/** A hash of 52 bits. Spaces and joiners such as - and : do not count, and a row of values counts as one. */
export function fingerprint(message: string, seed: number = 0): number {
  const limit = Math.min(message.length, MAX_LENGTH);
  let [low, high] = [0x811c9dc5 ^ seed, 0x2545f491];
  let followsValue = false;
  for (let at = 0; at < limit;) {
    const start = at;
    let kind = classAt(message, at++);
    if (kind === SPACE || kind === JOINER) continue;
    let end = at;
    if (kind !== OTHER) {
      for (let next; at < limit && (next = classAt(message, at)) <= LETTER; at++) kind = Math.max(kind, next);
      const isVariable = isValue(message, start, at, kind !== LETTER, followsValue);
      if (isVariable && followsValue) continue;
      end = isVariable ? start : nameEnd(message, start, at);
    }
    followsValue = end < at;
    for (let index = start; index < end + Number(followsValue); index++) {
      const code = index < end ? message.charCodeAt(index) : VALUE_MARK;
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high ^ high >>> 15, 0x5bd1e995) + code | 0;
    }
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
