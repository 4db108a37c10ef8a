import { UserError } from "../../base/errors/user_error.ts";
import { escapeRegex } from "../../base/regex/user_regex.ts";
import type { StampFormat } from "./stamp.ts";

const r = String.raw;
const WORD = r`[A-Za-z\u00c0-\u017f\u0400-\u045f]+\.?`;
const FRACTION = r`(?<fraction>\d{1,9})`;
const SHORTHANDS: Readonly<Record<string, string>> = {
  F: "%Y-%m-%d",
  D: "%m/%d/%y",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  R: "%H:%M",
  r: "%I:%M:%S %p",
  c: "%a %b %e %H:%M:%S %Y",
  ".S": "%S.%f",
  ".T": "%H:%M:%S.%f",
  ".s": "%s",
};
const DIRECTIVES: readonly (readonly [letters: string, source: string])[] = [
  ["Y", r`(?<year>\d{4})`],
  ["y", r`(?<year>\d\d)`],
  ["m", r`(?<month>\d\d?)`],
  ["bBh", `(?<month>${WORD})`],
  ["de", r` ?(?<day>\d\d?)`],
  ["aA", WORD],
  ["HIkl", r` ?(?<hour>\d\d?)`],
  ["M", r`(?<minute>\d\d?)`],
  ["S", r`(?<second>\d\d?)`],
  ["fLN", FRACTION],
  ["pP", "(?<half>[AaPp][Mm])"],
  ["z", r`(?<zone>Z|[+-]\d\d(?::?\d\d)?)`],
  ["Z", "(?<zone>[A-Z]{1,5})"],
  ["s", r`(?<epoch>\d{1,19}(?:\.\d+)?)`],
  ["t", r`\t`],
  ["%", "%"],
];

/** The format for a strftime pattern. It finds the stamp anywhere in a line. */
export function timeFormat(pattern: string): StampFormat {
  const hint = "Write it like '%d/%m/%Y %H:%M:%S.%f'; see l2h help rules clocks.";
  const source = pattern
    .replace(/%(\.[STs]|.)/g, (directive, name) => SHORTHANDS[name] ?? directive)
    .replace(/%[-_0:\d]{0,2}(.?)| +|[^% ]+/g, (piece, letter?: string) => {
      if (letter === undefined) return piece[0] === " " ? " +" : escapeRegex(piece);
      const directive = DIRECTIVES.find(([letters]) => letter !== "" && letters.includes(letter));
      if (directive === undefined) throw new UserError(`the time format has an unknown directive, ${piece}`, hint);
      return directive[1];
    });
  const parts = [...source.matchAll(/\(\?<(\w+)>/g)].map((group) => group[1]);
  const twice = parts.find((part, index) => parts.indexOf(part) !== index);
  if (twice !== undefined) throw new UserError(`the time format gives the ${twice} twice`, hint);
  if (!parts.some((part) => ["hour", "minute", "second", "epoch", "day"].includes(part))) {
    throw new UserError(`the time format "${pattern}" holds no time`, hint);
  }
  if (parts.includes("month") !== parts.includes("day")) {
    throw new UserError("the time format needs both the month and the day, or neither", hint);
  }
  const clock = parts.some((part) => ["hour", "month", "epoch"].includes(part)) ? undefined : "uptime";
  return { name: pattern, clock, pattern: new RegExp(r`(?<!\d)${source} ?`) };
}
