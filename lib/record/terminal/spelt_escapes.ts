/**
 * Reads escapes that were spelt out (`^[` by cat -v, `#033` by rsyslog, `\x1b` by a program), or that lost their ESC.
 * A log may also just mention one, in a command or a message, so each line must give evidence. Works in a browser.
 */
import { decodeMixed } from "../../base/bytes/decode.ts";

/** One way to spell control characters. */
interface Spelling {
  /** A regex for ESC. */
  readonly escape: string;
  /** A regex for CR. */
  readonly cr: string;
  /** Whether source code spells them so, which makes a mention likely. */
  readonly isCode?: boolean;
  /** Reads the other characters that it spells. */
  readonly others?: (line: string) => string;
}

/** cat -v spells each byte of a UTF-8 character, as in `M-CM-)`. */
function readHighBytes(spelt: string): string {
  const bytes = spelt.match(/M-(?:\^[?-_]|.)/g)!
    .map((byte) => 0x80 | (byte.length > 3 ? byte.charCodeAt(3) ^ 0x40 : byte.charCodeAt(2)));
  return decodeMixed(Uint8Array.from(bytes));
}

function readCarets(line: string): string {
  return line.replace(/M-[B-t](?:M-(?:\^[?-_]|[ -?]))+/g, readHighBytes)
    // `grep ^Host` is no backspace.
    .replace(/\^@|\^[GH](?![a-z]{2})|(?<![ '"/])\^H/g, (spelt) => String.fromCharCode(spelt.charCodeAt(1) ^ 0x40));
}

function readOctal(line: string): string {
  return line.replace(/#0(?:0[07]|1[0-2])/g, (spelt) => String.fromCharCode(parseInt(spelt.slice(1), 8)))
    .replaceAll("\n", " ");
}

const SPELLINGS: readonly Spelling[] = [
  { escape: String.raw`\^\[`, cr: String.raw`\^M`, others: readCarets },
  { escape: "#033", cr: "#015", others: readOctal },
  { escape: "␛|←", cr: "␍" },
  { escape: "<ESC>|<0x1[bB]>|<1[bB]>", cr: "<CR>(?:<LF>)?|<0x0[dD]>" },
  // As less shows them.
  { escape: "(?<!<)ESC", cr: String.raw`\^M` },
  {
    escape: String.raw`\\{1,2}(?:0?33|x1[bB]|u001[bB]|u\{1b\}|[eE])`,
    cr: String.raw`\\r(?:\\n)?|\\x0[dD]`,
    isCode: true,
  },
];

/** What follows ESC in sequences that logs are full of, and that no regex or prose looks like. */
const USUAL = String.raw`\[(?:[\d;:]*[mK]|\??\d[\d;]*[A-HJhlnr]|[HJ](?![\w\]-]))|%[G@]|\([BKU0](?![\w)-])|\]\d+;`;
/** What follows it in any sequence. `^[a-z]` and `^[[:digit:]]` are regexes. */
const ANY = String.raw`\[(?!:[a-z])[0-?]*[ -/]?[@-~]|\]\d|[()][0-2ABKU]|%[G@]|[\\78=>DEHMc](?!-)`;
const SPELT_ESC = SPELLINGS.map(({ escape }) => escape).join("|");
const MAY_BE_SPELT = new RegExp(String.raw`(?:${SPELT_ESC})[[\]%(]|\^[M@H]|M-.M-|#01[125]|#000|␍|<CR>|<0x0[dD]>`);

const MATCHERS = SPELLINGS.map((spelling) => ({
  ...spelling,
  usual: new RegExp(`(?:${spelling.escape})(?:${USUAL})`, "g"),
  any: new RegExp(`(?:${spelling.escape})(?=${ANY})`, "g"),
  lineEnd: new RegExp(`(?<!${spelling.cr})(?:${spelling.cr})+$`),
  // `grep ^MemFree` and `s/^M//` must not overwrite their line.
  innerCr: new RegExp(String.raw`(?<!['"/])(?:${spelling.cr})(?!['"])(?<! \^M(?=[a-z]))`, "g"),
}));
type Matcher = typeof MATCHERS[number];

/** Before a sequence in source code: a command that prints it, or an assignment. */
const CODE_BEFORE = /\b(?:echo|printf?|sed|awk|grep)\b|(?:=\$?|\\\[)$/;

function isInQuotes(before: string): boolean {
  return /(?<![\p{L}\d])["'`]/u.test(before.replace(/(?<![\p{L}\d])(["'`]).*?\1|\bb(["']).*?\2/gu, "")) ||
    /\bb["'][^"']*$/.test(before);
}

/** Whether the line uses a sequence in this spelling, and does not just speak of one. */
function usesSequence(line: string, { usual, isCode }: Matcher): boolean {
  usual.lastIndex = 0;
  const first = usual.exec(line);
  if (first === null) return false;
  const [before, after] = [line.slice(0, first.index).slice(-400), line.slice(usual.lastIndex)];
  if (isCode && (CODE_BEFORE.test(before) || isInQuotes(before))) return false;
  if (usual.test(line)) return true;
  const standsAlone = /\S.*[ ("'`]$|["'`]$/.test(before) && /^[ )"'`,.]/.test(after);
  return !standsAlone && !(isCode && after === "" && before.endsWith(" "));
}

/** A line end that is glued to its line, a CR before a line or between states of it, or a run of NULs or backspaces. */
const SURE_CONTROLS: readonly (readonly [evidence: RegExp, spelling: Matcher])[] = [
  [/(?:^ *|[^ '"/]|[\].>] +)\^M$|M-[B-t]M-|^\^M(?![a-z])|[^ '"/]\^M.{1,200}[^ '"/]\^M|^\^@|\^@\^@|\^H\^H/, MATCHERS[0]],
  [/(?:^ *|[^ ]|[\].>] +)#015(?!\d)|#000#000|#012(?=[A-Za-z#])|[^ ]#012 |#011(?=[A-Za-z#])/, MATCHERS[1]],
  [/(?<! )␍$/, MATCHERS[2]],
  [/(?<! )(?:<CR>|<0x0[dD]>)$|<CR><LF>$/, MATCHERS[3]],
];

function readSpelling(line: string, { any, lineEnd, innerCr, others, isCode }: Matcher): string {
  const escaped = (others?.(line) ?? line).replace(lineEnd, "").replace(any, "\x1b");
  return isCode ? escaped : escaped.replace(innerCr, "\r");
}

/** Sequences that brackets in prose do not look like: several parameters, a colour and a reset, a reset, or a mode. */
const LOST_ESC_EVIDENCE = new RegExp([
  String.raw`\[\d\d?(?:;\d{1,3}){1,9}m`,
  String.raw`\[(?:[1-7]|[349][0-7])m(?!\]).{0,400}?\[0{0,2}m(?![a-z])`,
  String.raw`\[00?m(?![\]a-z])`,
  String.raw`\[\?(?:7|25|2004)[hl]|H\[6n`,
].join("|"));
/** The characters before which an ESC is missing. The second part is for the reset and the probe of the screen's size. */
const LOST_ESC = new RegExp(
  String.raw`\[(?=\d{1,3}(?:;\d{1,3}){0,9}m|m(?![a-z])|[012]?K(?![A-Za-z])|\?\d{1,4}[hl]|6n|\d+;\d+H|!p|r\[)` +
    String.raw`(?<!(?:\x1b|${SPELT_ESC})\[)|\](?=104)(?<=\[!p\])|7(?=\[r\[)|8(?<=H\[6n8)`,
  "g",
);

function restoreLost(line: string): string {
  return LOST_ESC_EVIDENCE.test(line) ? line.replace(LOST_ESC, "\x1b$&") : line;
}

/** The line with real control characters, where it shows that it spells them, or that a lab stripped its ESC bytes. */
export function restoreEscapes(line: string): string {
  // What can carry a real ESC has no need to spell one, and JSON must stay JSON.
  if (line.includes("\x1b") || line.startsWith('{"') && line.endsWith("}")) return line;
  if (!MAY_BE_SPELT.test(line)) return restoreLost(line);
  let read = line;
  for (const spelling of MATCHERS) {
    const isSure = SURE_CONTROLS.some(([evidence, its]) => its === spelling && evidence.test(read));
    if (isSure || usesSequence(read, spelling)) read = readSpelling(read, spelling);
  }
  return restoreLost(read);
}

const SPELT_LINE_ENDS = ["^M", "#015", "␍", "<CR>"];
const SPELT_AFTER_JSON = /(?<=\})(?:\^M|#015|␍|<CR>)+$/;

/** A line of JSON without a spelt line end. */
export function withoutSpeltEnd(json: string): string {
  return json.endsWith("}") ? json : json.slice(0, SPELT_AFTER_JSON.exec(json)?.index);
}

/** Follows a log. `login: ^M` alone may be a mention, but not once other lines have surely ended so. */
export class SpeltLineEnds {
  #known: string | undefined;

  /** The line, such that `restoreEscapes` is sure of its end. Only one that `isWhole` counts as evidence. */
  settle(line: string, isWhole: boolean): string {
    const ending = SPELT_LINE_ENDS.find((ending) => line.endsWith(ending));
    if (ending === undefined) return line;
    if (ending === this.#known) return line.includes("\x1b") ? line : line + ending;
    if (isWhole && !restoreEscapes(line).endsWith(ending)) this.#known = ending;
    return line;
  }
}
