import { Byte, goesOn, hasText, Is, is, skip, skipBack } from "./characters.ts";
import { CAPITALS, type Cutter, type Finder } from "./finder.ts";
import { token } from "./token.ts";

const CAUSED_BY = token("jvm_stack_traces.caused_by");
const FRAME = token("jvm_stack_traces.frame");
const PACKAGE = token("jvm_stack_traces.package");
const EXCEPTION = token("jvm_stack_traces.exception");
const FILE = token("jvm_stack_traces.file");
const UNKNOWN = token("jvm_stack_traces.unknown_source");
const LINE_NUMBER = token("jvm_stack_traces.line_number");

function endsIn(bytes: Uint8Array, end: number, text: string): boolean {
  return hasText(bytes, end - text.length, text);
}

/** `at org.example.Main.run(Main.java:42)`, or `(Native Method)`. */
function findFrame(scanner: Cutter, bytes: Uint8Array, start: number): number {
  const open = skip(bytes, start + 3, Is.Java);
  let dot = start;
  while (dot < open && bytes[dot] !== Byte.Dot) dot++;
  if (bytes[open] !== Byte.OpenParen || dot === open) return 0;
  const isUnknown = hasText(bytes, open, "(Native Method") || hasText(bytes, open, "(Unknown Source");
  const nameEnd = skip(bytes, open + 1, isUnknown ? Is.Letter | Is.Blank : Is.Name);
  const close = bytes[nameEnd] === Byte.Colon ? skip(bytes, nameEnd + 1, Is.Digit) : nameEnd;
  if (bytes[close] !== Byte.CloseParen || nameEnd === open + 1) return 0;
  scanner.cut(start, FRAME);
  scanner.cut(open + 1, isUnknown ? UNKNOWN : FILE);
  scanner.cut(nameEnd, FRAME);
  if (close > nameEnd) scanner.cut(nameEnd + 1, LINE_NUMBER);
  return scanner.mark(close, close + 1, FRAME);
}

/** A frame of a trace, or the start of its cause. */
export const jvmTraceLine: Finder = {
  group: "jvm_stack_traces",
  first: "aC",
  next: " ",
  words: ["at", "Caused"],
  find: (scanner, bytes, start, end): number => {
    if (end === start + 2) return findFrame(scanner, bytes, start);
    return hasText(bytes, end, " by:") ? scanner.mark(start, end + 4, CAUSED_BY) : 0;
  },
};

/** `... 12 more`. */
export const jvmOmitted: Finder = {
  group: "jvm_stack_traces",
  first: ".",
  next: ".",
  find: (scanner, bytes, start): number => {
    const countEnd = hasText(bytes, start, "... ") ? skip(bytes, start + 4, Is.Digit) : 0;
    if (countEnd <= start + 4 || !hasText(bytes, countEnd, " more")) return 0;
    scanner.cut(start, FRAME);
    scanner.cut(start + 4, LINE_NUMBER);
    return scanner.mark(countEnd, countEnd + 5, FRAME);
  },
};

/** `java.io.IOException`. It is found at the last dot, since every sentence begins with a capital. */
export const jvmException: Finder = {
  group: "jvm_stack_traces",
  first: ".",
  next: CAPITALS,
  find: (scanner, bytes, dot, name): number => {
    const end = skip(bytes, name, Is.Word);
    if (!is(bytes[dot - 1], Is.Word) || goesOn(bytes, end, Byte.Dot) || bytes[end] === Byte.OpenParen) return 0;
    if (!endsIn(bytes, end, "Exception") && !endsIn(bytes, end, "Error") && !endsIn(bytes, end, "Throwable")) return 0;
    const start = skipBack(bytes, name, Is.Name);
    if (!is(bytes[start], Is.Letter)) return 0;
    scanner.cut(start, PACKAGE);
    return scanner.mark(name, end, EXCEPTION);
  },
};
