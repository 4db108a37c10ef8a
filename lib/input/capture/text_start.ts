/** Finds which of the reads that make up a line brought the first character of its text. */
import { decodeMixed } from "../../base/bytes/decode.ts";
import { renderText } from "../../record/terminal/screen_line.ts";

const CR = 0x0d;

function shown(bytes: Uint8Array): string {
  return renderText(decodeMixed(bytes));
}

function firstWord(text: string): string | undefined {
  return /\p{L}+/u.exec(text)?.[0];
}

/**
 * Where the drawing of the text begins. After a CR a line may be drawn again. If it then begins with the same word,
 * as a countdown does, it is still that line. If not, as when systemd's spinner makes way for a result, the text is new.
 */
function drawingStart(line: Uint8Array): number {
  const text = shown(line);
  let start: number | undefined;
  let word: string | undefined;
  for (let end = line.length; end > 0;) {
    const from = line.lastIndexOf(CR, end - 1);
    const drawn = shown(line.subarray(from + 1, end)).trimEnd();
    end = from;
    if (drawn === "") continue;
    // What is drawn further right, like a status at the margin, leaves the first character as it was.
    if (start === undefined ? drawn[0] !== text[0] : firstWord(drawn) !== word) {
      if (start === undefined) continue;
      break;
    }
    [start, word] = [from + 1, firstWord(drawn)];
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
