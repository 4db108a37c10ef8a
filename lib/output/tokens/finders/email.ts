import { Byte, Is, is, skip, skipBack } from "./characters.ts";
import { DIGITS, type Finder, LETTERS } from "./finder.ts";
import { token } from "./token.ts";
import { WordTable } from "./word_table.ts";

const LOCAL = token("emails.local_part");
const AT = token("emails.at_sign");
const DOMAIN = token("emails.domain");
const DOT = token("emails.dot");

/** `getty@tty1.service` is no address. */
const UNIT_TYPES = new WordTable([{
  value: 1,
  words: "service socket target timer mount slice scope device path swap",
}]);

/** `ada@example.org`. */
export const email: Finder = {
  group: "emails",
  first: "@",
  next: LETTERS + DIGITS,
  find: (scanner, bytes, sign): number => {
    let end = skip(bytes, sign + 1, Is.Name);
    while (!is(bytes[end - 1], Is.Word)) end--;
    const top = skipBack(bytes, end, Is.Letter);
    if (bytes[top - 1] !== Byte.Dot || end < top + 2 || UNIT_TYPES.get(bytes, top, end) !== 0) return 0;
    const start = skipBack(bytes, sign, Is.Mailbox);
    if (start === sign || is(bytes[end], Is.Word)) return 0;
    scanner.cut(start, LOCAL);
    scanner.cut(sign, AT);
    scanner.cut(sign + 1, DOMAIN);
    for (let at = sign + 1; at < end; at++) {
      if (bytes[at] !== Byte.Dot) continue;
      scanner.cut(at, DOT);
      scanner.cut(at + 1, DOMAIN);
    }
    return scanner.close(end);
  },
};
