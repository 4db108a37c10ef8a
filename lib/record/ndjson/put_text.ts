const enum Byte {
  Tab = 0x09,
  Quote = 0x22,
  Backslash = 0x5c,
  LowerT = 0x74,
}

/** For each unit that was met: its bytes in a JSON string, the first lowest, and their number in the top byte. */
const spellings = new Int32Array(0x10000);

/** 0 for a unit that is half a character, or that JSON spells at length. */
function spellingOf(unit: number): number {
  if (unit === Byte.Quote || unit === Byte.Backslash || unit === Byte.Tab) {
    return 2 << 24 | (unit === Byte.Tab ? Byte.LowerT : unit) << 8 | Byte.Backslash;
  }
  if (unit < 0x20 || unit >= 0xd800 && unit <= 0xdfff) return 0;
  if (unit < 0x80) return 1 << 24 | unit;
  if (unit < 0x800) return 2 << 24 | 0x80c0 | (unit & 0x3f) << 8 | unit >> 6;
  return 3 << 24 | 0x8080e0 | (unit & 0x3f) << 16 | (unit >> 6 & 0x3f) << 8 | unit >> 12;
}

/** Writes the inside of a JSON string at `at`, and gives the place after it; -1 if a unit has no short spelling. */
export function putText(target: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const spelling = spellings[unit] ||= spellingOf(unit);
    if (spelling === 0) return -1;
    target.setInt32(at, spelling, true);
    at += spelling >> 24;
  }
  return at;
}
