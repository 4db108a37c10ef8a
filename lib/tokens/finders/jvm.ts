import { Byte, goesOn, hasText, Is, is, isJoined, skip, skipBack } from "../characters.ts";
import { CAPITALS, type Finder } from "../finder.ts";
import type { Scanner } from "../scanner.ts";
import { token } from "../token.ts";

const [CAUSED_BY, FRAME] = [token("jvm_stack_traces.caused_by"), token("jvm_stack_traces.frame")];
const [PACKAGE, EXCEPTION] = [token("jvm_stack_traces.package"), token("jvm_stack_traces.exception")];
const [FILE, UNKNOWN] = [token("jvm_stack_traces.file"), token("jvm_stack_traces.unknown_source")];
const LINE_NUMBER = token("jvm_stack_traces.line_number");

/** `at org.example.Main.run(Main.java:42)`, or `(Native Method)`. */
function findFrame(scanner: Scanner, bytes: Uint8Array, start: number): number {
  const open = skip(bytes, start + 3, Is.Java);
  if (bytes[open] !== Byte.OpenParen || !bytes.subarray(start, open).includes(Byte.Dot)) return 0;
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

/** `... 12 more`. */
function findOmitted(scanner: Scanner, bytes: Uint8Array, start: number): number {
  const countEnd = skip(bytes, start + 4, Is.Digit);
  if (countEnd === start + 4 || !hasText(bytes, countEnd, " more")) return 0;
  scanner.cut(start, FRAME);
  scanner.cut(start + 4, LINE_NUMBER);
  return scanner.mark(countEnd, countEnd + 5, FRAME);
}

/** The lines of a trace after its first. */
export const jvmTraceLine: Finder = {
  group: "jvm_stack_traces",
  first: "aC.",
  next: " .",
  lengths: [1, 2, 6],
  find(scanner, bytes, start): number {
    if (hasText(bytes, start, "at ")) return findFrame(scanner, bytes, start);
    if (hasText(bytes, start, "... ")) return findOmitted(scanner, bytes, start);
    return hasText(bytes, start, "Caused by:") ? scanner.mark(start, start + 10, CAUSED_BY) : 0;
  },
};

/** `java.io.IOException`. */
export const jvmException: Finder = {
  group: "jvm_stack_traces",
  first: CAPITALS,
  next: ": \n",
  find(scanner, bytes, name, end): number {
    if (!isJoined(bytes, name, Byte.Dot, Is.Word) || goesOn(bytes, end, Byte.Dot)) return 0;
    const endsIn = (suffix: string): boolean => hasText(bytes, end - suffix.length, suffix);
    if (!endsIn("Exception") && !endsIn("Error") && !endsIn("Throwable")) return 0;
    const start = skipBack(bytes, name, Is.Name);
    if (!is(bytes[start], Is.Letter)) return 0;
    scanner.cut(start, PACKAGE);
    return scanner.mark(name, end, EXCEPTION);
  },
};
