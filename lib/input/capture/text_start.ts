/** Finds which of the reads that make up a line brought the first character of its text. */
import { decodeMixed } from "../../base/bytes/decode.ts";
import { renderText } from "../../record/terminal/screen_line.ts";
import { columnAfter } from "./row_moves.ts";

/** A sequence, a control character, or a stretch of text. */
const PIECE = /\x1b(?:\[[0-?]*[ -/]*[@-~]?|[\]PX^_][^\x07\x1b]*|[ -/]*[0-~]?)|[\0-\x1f]|[^\0-\x1f]+/g;
const SAVES = ["\x1b7", "\x1b[s"];
const RESTORES = ["\x1b8", "\x1b[u"];
const ENDS_AS_PROMPT = /[#$>]$/;

/** One character a byte. */
const singleBytes = new TextDecoder("latin1");

function shown(bytes: Uint8Array): string {
  return renderText(decodeMixed(bytes));
}

function firstWord(text: string): string | undefined {
  return /\p{L}+/u.exec(text)?.[0];
}

/** The places in `line` at which the cursor has come back to the left margin, by whatever means. The first is 0. */
function returns(line: Uint8Array): number[] {
  const places = [0];
  let [column, saved] = [0, 0];
  for (const { 0: piece, index } of singleBytes.decode(line).matchAll(PIECE)) {
    const before = column;
    if (piece[0] >= " ") column += decodeMixed(line.subarray(index, index + piece.length)).length;
    else if (SAVES.includes(piece)) saved = column;
    else column = RESTORES.includes(piece) ? saved : columnAfter(column, piece) ?? column;
    if (column === 0 && before > 0) places.push(index + piece.length);
  }
  return places;
}

/**
 * Where the drawing of the text begins. From the margin a line may be drawn again. If it then begins with the same word,
 * as a countdown does, it is still that line. If not, as when a spinner or a prompt makes way for a message, it is new.
 */
function drawingStart(line: Uint8Array): number {
  const places = returns(line);
  if (places.length === 1) return 0;
  const text = shown(line);
  let start: number | undefined;
  let word: string | undefined;
  let end = line.length;
  for (const from of places.reverse()) {
    const drawing = line.subarray(from, end);
    end = from;
    // What a drawing erases of itself was still drawn.
    const drawn = renderText(decodeMixed(drawing).replace(/[\b]|\x1b\[\d*[JKP]/g, "")).trimEnd();
    if (drawn === "") continue;
    if (start !== undefined && ENDS_AS_PROMPT.test(drawn) && !text.startsWith(drawn)) break;
    // What is drawn further right, like a status at the margin, leaves the first character as it was.
    if (start === undefined ? drawn[0] !== text[0] : firstWord(drawn) !== word) {
      if (start === undefined) continue;
      break;
    }
    [start, word] = [from, firstWord(drawn)];
  }
  return start ?? 0;
}

/** `ends` says where in `line` each read ended. Gives the index of a read; the last, if the line shows nothing. */
export function readWithFirstCharacter(line: Uint8Array, ends: readonly number[]): number {
  const start = drawingStart(line);
  let [low, high] = [0, ends.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ends[middle] > start && shown(line.subarray(start, ends[middle])) !== "") high = middle;
    else low = middle + 1;
  }
  return low;
}
