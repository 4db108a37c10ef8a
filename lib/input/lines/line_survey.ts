/** What a line holds besides printable ASCII and tabs, as bits. */
export const enum Holds {
  /** A control character, or what may be one that is spelt out, or a sequence that lost its ESC. */
  Controls = 1,
  NonAscii = 2,
}

const enum Byte {
  Tab = 0x09,
  Lf = 0x0a,
  Cr = 0x0d,
  Space = 0x20,
  Hash = 0x23,
  Zero = 0x30,
  Semicolon = 0x3b,
  Greater = 0x3e,
  Question = 0x3f,
  Bracket = 0x5b,
}

/** The survey reads four bytes at a time, so its buffer must go on for this many after the last line. */
export const SURVEY_SLACK = 4;

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** Whether the bracket at `at` begins like `[0m`, `[31;` or `[?25l`, or like `[K` with something glued before it. */
function opensSequence(bytes: Uint8Array, at: number): boolean {
  let end = at + 1;
  while (isDigit(bytes[end])) end++;
  const final = bytes[end];
  if (end > at + 1) return final === Byte.Semicolon || (final | 0x20) >= 0x61 && (final | 0x20) <= 0x7a;
  return final === Byte.Question || at > 0 && bytes[at - 1] > Byte.Space && "mKHJ".includes(String.fromCharCode(final));
}

/** Finds the ends of lines, and the few lines that are not plain ASCII, in one quick pass. */
export class LineSurvey {
  /** For each line, the place of its LF times 4, plus what it `Holds`. */
  lines: Int32Array = new Int32Array(1024);
  count = 0;

  /** Surveys `bytes` up to `length`, which must follow an LF. */
  take(bytes: Uint8Array, length: number): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    let holds = 0;
    this.count = 0;
    for (let at = 0; at < length; at++) {
      let odd = 0;
      for (; odd === 0; at += 4) {
        // The top bit of the first byte that is below a space, above a tilde, or one of `[`, `^` and `#`.
        const four = view.getInt32(at, true);
        odd = (four | four - 0x20202020 | four + 0x01010101 | (four ^ 0x5b5b5b5b) - 0x01010101 |
          (four ^ 0x5e5e5e5e) - 0x01010101 | (four ^ 0x23232323) - 0x01010101) & 0x80808080;
      }
      at -= 1 + (Math.clz32(odd & -odd) >> 3);
      const byte = bytes[at];
      if (byte === Byte.Lf) {
        // As in <CR>.
        if (at > 1 && (bytes[at - 1] === Byte.Greater || bytes[at - 2] === Byte.Greater)) holds |= Holds.Controls;
        this.#add(at << 2 | holds);
        holds = 0;
      } else if (byte >= 0x80) {
        holds |= Holds.NonAscii;
        at = bytes.indexOf(Byte.Lf, at) - 1;
      } else if (byte === Byte.Bracket) {
        if (opensSequence(bytes, at)) holds |= Holds.Controls;
      } else if (byte === Byte.Hash) {
        if (bytes[at + 1] === Byte.Zero) holds |= Holds.Controls;
      } else if (
        byte !== Byte.Tab && !(byte === Byte.Cr && bytes[bytes[at + 1] === Byte.Cr ? at + 2 : at + 1] === Byte.Lf)
      ) {
        holds |= Holds.Controls;
      }
    }
  }

  #add(line: number): void {
    if (this.count === this.lines.length) {
      const larger = new Int32Array(2 * this.count);
      larger.set(this.lines);
      this.lines = larger;
    }
    this.lines[this.count++] = line;
  }
}
