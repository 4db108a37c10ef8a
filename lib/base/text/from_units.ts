/** Builds strings from UTF-16 code units, with no garbage but the string. Works in a browser. */

const PIECE_UNITS = 512;

/** An argument list for each length. A typed array would be slower to pass, and a `TextDecoder` slower still. */
const lists: number[][] = Array.from({ length: PIECE_UNITS + 1 }, () => []);
let scratch = new Uint16Array(4096);

/** Room for `count` units. The next call gives the same room. */
export function unitRoom(count: number): Uint16Array {
  return count <= scratch.length ? scratch : scratch = new Uint16Array(2 * count);
}

/** The string of the first `count` units. */
export function fromUnits(units: Uint16Array, count: number): string {
  let text = "";
  for (let from = 0; from < count; from += PIECE_UNITS) {
    const length = Math.min(PIECE_UNITS, count - from);
    const list = lists[length];
    while (list.length < length) list.push(0);
    for (let at = 0; at < length; at++) list[at] = units[from + at];
    text += String.fromCharCode.apply(null, list);
  }
  return text;
}
