/**
 * Finds what a tool has put before every line of a log: a line number, a quote mark, a job's name, an indent, a
 * separator after a stamp. It goes by shape, so that it needs no list of tools.
 */
import { escapeRegex } from "../../base/regex/user_regex.ts";
import { LineHead, readStamp } from "./find_stamp.ts";
import { Stamp } from "./stamp.ts";

/** Each part matches at the place that it is given. */
export interface PrefixShape {
  readonly before: RegExp | undefined;
  /** What follows a capture tool's stamp, where that is more or less than one space. */
  readonly separator: RegExp | undefined;
  /** A part of it that looks like a stamp, and cannot be read. */
  readonly unread: string | undefined;
}

/** One kind of piece. It counts if it is on `share` of the lines, and there are `least` of them. */
interface Piece {
  readonly least: number;
  readonly share: number;
  /** The regex that the other lines must match, if this line begins with such a piece. */
  shapeOf(text: string): string | undefined;
  /** Its number must not fall from line to line. */
  readonly counts?: boolean;
  readonly isStamp?: boolean;
}

const r = String.raw;
const MOST_PIECES = 6;
const LEVEL_WORD =
  /\b(?:trace|debug|dbg|inf(?:o|ormation)?|notice|warn(?:ing)?|wrn|err(?:or)?|fatal|crit(?:ical)?|ok|failed|[vdiwef])\b/i;

/** An editor may have trimmed the spaces at the end of an empty line. */
function literal(text: string): string {
  const [, kept, spaces] = /^(.*?)(\s*)$/s.exec(text)!;
  return escapeRegex(kept) + (spaces === "" || kept === "" ? spaces : `(?:${spaces}|\\s*$)`);
}

/** A piece that is `source` on every line, and then the same separator as on the line that is looked at. */
function varying(source: string, separators: string): Piece["shapeOf"] {
  const pattern = new RegExp(`^(${source})(${separators})`);
  return (text) => {
    const match = pattern.exec(text);
    return match === null || LEVEL_WORD.test(match[1]) ? undefined : `(?:${source})${literal(match[2])}`;
  };
}

/** A piece that is the same on every line. */
function constant(pattern: RegExp): Piece["shapeOf"] {
  return (text) => {
    const piece = pattern.exec(text)?.[0];
    return piece === undefined || LEVEL_WORD.test(piece) ? undefined : literal(piece);
  };
}

const UNREAD_STAMP =
  /^[[(<{]? *(?:[A-Za-z]{3,9},? )?\d+(?:(?:[-:./_, ]|[A-Za-z]{1,3}|[-/ ][A-Za-z]{3}[-/ ])\d+){2,8}(?: ?[AP]M|[A-Za-z]{1,3})?[\])>}]?(?: ?-?[-|>:])?(?: |\t|(?<=[\])>}]))/;

/** The shape of a stamp in no known format: its digits and its names may change, and all else stays. */
function stampShape(text: string): string | undefined {
  const stamp = stampEnd(text.trimStart()) > 0 ? undefined : UNREAD_STAMP.exec(text)?.[0];
  // A dump's bytes and an address have no clock in them.
  if (stamp === undefined || !/\d[:.h]\d\d[:.m]\d\d|\d{6}[-_T.]\d{3}/.test(stamp) || /^\d+(?:\.\d+){3} /.test(stamp)) {
    return;
  }
  return stamp.replace(/ *\d+|[A-Za-z]{2,}|\s+$|[^]/g, (part) => {
    if (/\d/.test(part)) return r` *\d+`;
    return /^[A-Za-z]{2}/.test(part) ? "[A-Za-z]+" : literal(part);
  });
}

const PIECES: readonly Piece[] = [
  // grep marks the lines around a match with a dash.
  { least: 3, share: 0.6, shapeOf: (text) => /^ *\d{1,8}[:-]/.test(text) ? r` *\d{1,8}[:-]` : undefined, counts: true },
  { least: 3, share: 0.6, shapeOf: varying(r` *#?\d{1,8}`, r`\t| ?[|│→] ?|[.)] | {1,2}`), counts: true },
  { least: 3, share: 0.6, shapeOf: stampShape, isStamp: true },
  { least: 3, share: 0.6, shapeOf: constant(/^ {0,8}(?:>+ ?|[|│] ?)/) },
  // The column of names that docker compose, foreman and their kind print
  { least: 3, share: 0.6, shapeOf: varying(r`[\w.@/-]{1,80} *`, r` \| ?`) },
  // A file's name, as grep prints it
  { least: 3, share: 0.9, shapeOf: varying(r`[\w./-]{0,200}\.(?:log|txt|cap|out)(?:\.\d+)?`, "[:-]") },
  { least: 3, share: 0.9, shapeOf: varying(r`[^\t]{0,80}[A-Za-z][^\t]{0,80}`, r`\t`) },
  {
    least: 6,
    share: 0.9,
    shapeOf: constant(/^(?:\[[\w .:/@#=-]{1,80}\]|<[\w .:/@#-]{1,80}>|\([\w .:/@#-]{1,80}\)):? ?/),
  },
  { least: 12, share: 0.95, shapeOf: constant(/^(?:[\w.@/#-]{1,80} ?(?:>{1,3}|<{1,3}|:|-)|[#*+;%-]{1,2}|\/\/) /) },
];

const stamp = new Stamp();
const head = new LineHead();

/** Where a stamp that begins `text` ends, without the space after it; 0 if there is none. */
function stampEnd(text: string): number {
  if (!readStamp(text, stamp)) return 0;
  return /[ \t]/.test(text[stamp.end - 1]) ? stamp.end - 1 : stamp.end;
}

/** Whether the board or its logger printed the stamp, so that the line proper has begun. */
function beginsLine(text: string): boolean {
  head.read(text);
  const { clock, format } = head.stamp;
  const isOwn = clock === "uptime" && format !== "tera-term-elapsed" || clock === "delta" || format === "logcat";
  return head.hasStamp && (isOwn || head.bodyStart === 0 || head.host !== undefined || head.priority !== undefined);
}

function isRising(matches: readonly string[]): boolean {
  const numbers = matches.map((match) => Number(/\d+/.exec(match)![0]));
  return numbers.filter((number, at) => at === 0 || number > numbers[at - 1]).length >= 0.9 * numbers.length;
}

/** The lines of a sample, from which piece after piece is cut. */
class Sample {
  unread: string | undefined;

  constructor(public rests: readonly string[]) {}

  get #filled(): string[] {
    return this.rests.filter((rest) => rest.trim() !== "");
  }

  shareOf(holds: (rest: string) => unknown): number {
    return this.#filled.filter(holds).length / this.#filled.length;
  }

  /** Cuts the pieces that most lines begin with, up to a stamp, and gives their regex. */
  cutPieces(): string {
    let source = "";
    for (let count = 0; count < MOST_PIECES; count++) {
      const piece = this.#nextPiece();
      if (piece === undefined) break;
      this.cut(new RegExp(`^(?:${piece})`));
      source += `(?:${piece})`;
    }
    return source;
  }

  /** Drops the lines that do not begin with the pattern, and cuts it from the others. */
  cut(pattern: RegExp): void {
    this.rests = this.rests.filter((rest) => pattern.test(rest)).map((rest) => rest.replace(pattern, ""));
  }

  #nextPiece(): string | undefined {
    const filled = this.#filled;
    const isStamped = this.shareOf((rest) => stampEnd(rest) > 0 && stamp.start === 0) > 0.5;
    // A few lines are asked, since the first may be a heading.
    const asked = [0.1, 0.5, 0.9].map((place) => filled[Math.floor(place * filled.length)]);
    for (const { least, share, shapeOf, counts, isStamp } of isStamped ? [] : PIECES) {
      for (const source of filled.length < least ? [] : new Set(asked.map(shapeOf))) {
        const pattern = source && new RegExp(`^(?:${source})`);
        const matches = pattern ? filled.flatMap((rest) => pattern.exec(rest)?.[0] ?? []) : [];
        if (matches.length < Math.max(least, share * filled.length) || counts && !isRising(matches)) continue;
        if (isStamp) this.unread ??= matches[0].trim();
        return source;
      }
    }
    return indentOf(filled);
  }
}

/** The indent that all but a few lines have. */
function indentOf(lines: readonly string[]): string | undefined {
  const indents = lines.map((line) => /^[ \t\u00a0]*/.exec(line)![0]).sort((a, b) => a.length - b.length);
  const indent = lines.length < 3 ? "" : indents[Math.floor(lines.length / 20)];
  // systemd indents a job that it starts by nine, and a few such lines alone are no indented log.
  return indent === "" || indent.length > 8 && lines.length < 30 ? undefined : literal(indent);
}

/** What follows the capture tool's stamp on most lines, if it is not just a space. */
function separatorOf(sample: Sample): string | undefined {
  if (sample.shareOf(stampEnd) < 0.6 || sample.shareOf(beginsLine) > 0.3) return undefined;
  sample.rests = sample.rests.filter(stampEnd).map((rest) => rest.slice(stampEnd(rest)));
  const marks = sample.rests.map((rest) => /^\s{0,3}(?:(?:-?>{1,2}|[|│:;,-])[ \t]?)?/.exec(rest)![0]);
  // What nine in ten share is in the middle of the sorted list.
  const middle = [...marks].sort()[marks.length >> 1];
  const isUsual = middle?.trim() && marks.filter((mark) => mark === middle).length >= 0.9 * marks.length;
  const usual = isUsual ? middle : undefined;
  const isSpaced = sample.shareOf((rest) => /^[ \t]/.test(rest)) > 0.9;
  const source = usual === undefined ? isSpaced ? r`[ \t]?` : "" : literal(usual);
  sample.cut(new RegExp(`^${source}`));
  const more = sample.cutPieces();
  return usual === undefined && isSpaced && more === "" ? undefined : source + more;
}

/** The prefix that most of these lines share; undefined if they have none. */
export function findPrefixShape(texts: readonly string[]): PrefixShape | undefined {
  const sample = new Sample(texts);
  const before = sample.cutPieces();
  const separator = texts.length < 3 ? undefined : separatorOf(sample);
  if (before === "" && separator === undefined) return undefined;
  return {
    before: before === "" ? undefined : new RegExp(before, "y"),
    separator: separator === undefined ? undefined : new RegExp(separator, "y"),
    unread: sample.unread,
  };
}

function endOf(pattern: RegExp | undefined, text: string, at: number): number {
  if (pattern === undefined) return -1;
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** The length of a line's prefix. If a stamp is part of it, that is read into `into`, whose `end` is 0 otherwise. */
export function measurePrefix({ before, separator }: PrefixShape, text: string, into: Stamp): number {
  const start = Math.max(0, endOf(before, text, 0));
  if (separator !== undefined && readStamp(text.slice(start), into)) {
    const last = start + into.end - 1;
    const end = endOf(separator, text, text[last] === " " || text[last] === "\t" ? last : last + 1);
    if (end >= 0) return ([into.start, into.end] = [0, end], end);
  }
  into.end = 0;
  return start;
}
