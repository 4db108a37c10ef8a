import { Byte, Is, is, skip } from "./characters.ts";
import { CAPITALS, type Cutter, DIGITS, type Finder, LETTERS } from "./finder.ts";
import { token } from "./token.ts";

const SEGMENT = token("paths.segment");
const SEPARATOR = token("paths.separator");

/** A slash after one of these divides, or closes a tag. */
function isInfix(before: number): boolean {
  return is(before, Is.Path) || before === Byte.Slash || before === Byte.Less || before === Byte.CloseParen ||
    before === Byte.CloseBracket;
}

/** sysfs has colons in its names: `/devices/pci0000:00/0000:00:01.1`. */
function segmentEnd(bytes: Uint8Array, start: number): number {
  const end = skip(bytes, start, Is.Path);
  let at = end;
  while (bytes[at] === Byte.Colon && is(bytes[at + 1], Is.Hex) && at < end + 32) at = skip(bytes, at + 1, Is.Path);
  const isBusAddress = end === start + 4 && skip(bytes, start, Is.Digit) === end;
  return bytes[at] === Byte.Slash || isBusAddress ? at : end;
}

/** Marks the rest of a path from its first separator, and returns its end. A last dot ends the sentence. */
function markSegments(scanner: Cutter, bytes: Uint8Array, first: number): number {
  let end = first;
  while (bytes[end] === bytes[first]) {
    scanner.cut(end, SEPARATOR);
    scanner.cut(end + 1, SEGMENT);
    end = segmentEnd(bytes, end + 1);
  }
  while (bytes[end - 1] === Byte.Dot) end--;
  return scanner.close(end);
}

/** `/usr/lib/libc.so.6`, `/dev`, `./run`, `../src/main.c`, `~/notes`; not `and/or`. */
export const path: Finder = {
  group: "paths",
  first: "/",
  next: `${LETTERS}${DIGITS}._`,
  find: (scanner, bytes, slash): number => {
    let start = slash;
    if (bytes[start - 1] === Byte.Tilde) start--;
    else while (bytes[start - 1] === Byte.Dot && start > slash - 2) start--;
    if (isInfix(bytes[start - 1])) return 0;
    // `/24` is a count.
    if (is(bytes[slash + 1], Is.Digit) && bytes[skip(bytes, slash + 1, Is.Path)] !== Byte.Slash) return 0;
    scanner.cut(start, SEGMENT);
    return markSegments(scanner, bytes, slash);
  },
};

/** `C:\Users\ada\boot.log`. */
export const windowsPath: Finder = {
  group: "paths",
  first: CAPITALS,
  next: ":",
  lengths: [1],
  find: (scanner, bytes, start, colon): number => {
    if (bytes[colon + 1] !== Byte.Backslash) return 0;
    scanner.cut(start, SEGMENT);
    return markSegments(scanner, bytes, colon + 1);
  },
};
