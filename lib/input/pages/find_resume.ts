/** Finds where further runs can be added to a page that is finished, saved, or cut off anywhere. */
import { wholeCharacters } from "../../base/bytes/decode.ts";
import { pageVersion } from "./detect_page.ts";
import { END_MARK } from "../../record/page/markup.ts";
import { checkPageVersion } from "./page_reader.ts";

/** Cut the file to `keep` bytes and add `mend`. Then write on with a `PageWriter`, which `continues` if `keep > 0`. */
export interface Resume {
  readonly keep: number;
  readonly mend: string;
  /** Whether the last writer finished the page. */
  readonly wasFinished: boolean;
}

/** Gives the file's bytes from `start` to `end`. */
export type ReadRange = (start: number, end: number) => Uint8Array;

const WINDOW_BYTES = 1 << 16;
/** The head, with whatever a browser's "Save page" put before the log, is far smaller. */
const MOST_HEAD_BYTES = 1 << 22;

/** One character a byte, so that places in the text are places in the file. */
const singleBytes = new TextDecoder("latin1");

function findLogStart(size: number, read: ReadRange): number | undefined {
  for (let length = 4 * WINDOW_BYTES;; length *= 2) {
    const found = /<\/script>[^]*?<main[^>]*>/.exec(singleBytes.decode(read(0, Math.min(size, length))));
    if (found !== null) return found.index + found[0].length;
    if (length >= Math.min(size, MOST_HEAD_BYTES)) return undefined;
  }
}

/** The place after the last whole thing in `tail`; undefined if that lies before it. */
function resumeIn(tail: Uint8Array): Resume | undefined {
  const text = singleBytes.decode(tail);
  const endMark = text.lastIndexOf(END_MARK);
  if (endMark >= 0) return { keep: endMark, mend: "", wasFinished: true };
  for (let end = text.length; end > 0;) {
    const start = text.lastIndexOf("<", end - 1);
    if (start < 0) break;
    const last = text.slice(start, end);
    const closed = /^<\/(?:pre|data)>/.exec(last);
    if (closed !== null) return { keep: start + closed[0].length, mend: "", wasFinished: false };
    if (/^<!--[^>]*>[^]/.test(last)) {
      const keep = wholeCharacters(tail.subarray(0, start + last.replace(/&\w*$/, "").length));
      return { keep, mend: text[keep - 1] === "\n" ? "</pre>" : "\n</pre>", wasFinished: false };
    }
    // What is left is half a tag, or belongs to lines that never arrived.
    end = start;
  }
  return undefined;
}

/** Undefined if the file is not a page of ours. A page from a later release is refused. */
export function findResume(size: number, read: ReadRange, name: string): Resume | undefined {
  if (size === 0) return { keep: 0, mend: "", wasFinished: true };
  const version = pageVersion(read(0, Math.min(size, WINDOW_BYTES)));
  if (version === undefined) return undefined;
  checkPageVersion(version, name);
  const logStart = findLogStart(size, read);
  if (logStart === undefined) return size < MOST_HEAD_BYTES ? { keep: 0, mend: "", wasFinished: false } : undefined;
  for (let length = WINDOW_BYTES;; length *= 4) {
    const start = Math.max(logStart, size - length);
    const resume = resumeIn(read(start, size));
    if (resume !== undefined) return { ...resume, keep: start + resume.keep };
    if (start === logStart) return { keep: logStart, mend: "", wasFinished: false };
  }
}
