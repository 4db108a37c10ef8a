/** Past this, a line's start tells it from others well enough. */
const MAX_LENGTH = 300;

const HEX = "[0-9a-fA-F]";
const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";

/** What differs from one boot to the next, though the line means the same. Digits that end a name, as in eth0, stay. */
const VARIABLE = new RegExp(
  [
    // UUIDs, then MAC addresses and rows of bytes
    `\\b${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}\\b`,
    `\\b${HEX}{2}(?:[: -]${HEX}{2}){5,}\\b`,
    // IPv6 addresses
    `\\b${HEX}{4}:(?::?${HEX}{1,4}\\b:?){2,}`,
    // Addresses and hashes; short ones must have a digit, or they may be words
    `\\b0[xX]${HEX}+|\\b${HEX}{8,}\\b|\\b(?=[a-fA-F]*\\d)${HEX}{4,7}\\b`,
    // The words of a date
    `\\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? (?=${MONTH}|\\d)|\\b${MONTH}(?= +\\d)`,
    // The random part of a temporary name
    String.raw`(?<=\btmp[./-])(?=[a-z]*[A-Z\d])\w{6,}`,
    // Counters, with the unit of a size or duration, which changes with the number
    String.raw`(?:(?<!\w)-)?(?<![A-Za-z\d])\d+(?:[.,:T]\d+)*(?: ?(?:[num]?s|min|[kKMG]i?B|[KMGB])\b)?`,
    String.raw`\d{3,}`,
  ].join("|"),
  "g",
);

/** A message without its addresses, pids and counters, so that the same message gives the same string. */
export function fingerprint(message: string): string {
  return message.slice(0, MAX_LENGTH).replace(VARIABLE, "#").replace(/[\s#]*#[\s#]*|\s{2,}|\t/g, collapse);
}

/** Columns are padded to the width of their numbers, so spaces beside a number do not count. */
function collapse(run: string): string {
  return run.includes("#") ? "#" : " ";
}
