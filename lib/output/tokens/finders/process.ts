import { Byte, Is, is, skip, skipBack } from "./characters.ts";
import { DIGITS, type Finder } from "./finder.ts";
import { token } from "./token.ts";

const NAME = token("processes.name");
const ID = token("processes.id");
const BRACKET = token("processes.bracket");

function nameStart(bytes: Uint8Array, end: number): number {
  if (bytes[end - 1] === Byte.CloseParen) {
    const inside = skipBack(bytes, end - 1, Is.Name);
    return bytes[inside - 1] === Byte.OpenParen ? inside - 1 : end;
  }
  let start = end;
  while (is(bytes[start - 1], Is.Name) || bytes[start - 1] === Byte.Slash) start--;
  return start;
}

/** `sshd[412]`, `postfix/smtp[9]`, `(sd-pam)[77]`. */
export const process: Finder = {
  group: "processes",
  first: "[",
  next: DIGITS,
  find: (scanner, bytes, bracket): number => {
    const idEnd = skip(bytes, bracket + 1, Is.Digit);
    if (bytes[idEnd] !== Byte.CloseBracket) return 0;
    const start = nameStart(bytes, bracket);
    if (start === bracket) return 0;
    scanner.cut(start, NAME);
    scanner.cut(bracket, BRACKET);
    scanner.cut(bracket + 1, ID);
    return scanner.mark(idEnd, idEnd + 1, BRACKET);
  },
};
