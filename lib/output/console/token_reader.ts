import { concat } from "../../base/bytes/concat.ts";
import { decodeMixed, decoderFor, encodingName, wholeCharacters } from "../../base/bytes/decode.ts";

/** A sequence by the grammar of ECMA-48, a control character, or a stretch of text. */
const TOKEN =
  /\x1b(?:\[[0-?]*[ -/]*[@-~]?|[\]PX^_][^\x07\x18\x1a\x1b]*\x07?|[ -/]*[0-~]?)|[\0-\x1f\x7f-\x9f]|[^\0-\x1f\x7f-\x9f]+/g;
const UNFINISHED = /^\x1b(?:\[[0-?]*[ -/]*|[\]PX^_][^\x07]*|[ -/]*)$/;
/** A sequence that is longer was cut short by a reset, and must not hold back what follows. */
const LONGEST_SEQUENCE = 4096;

/** Whether a token is text, and no control. */
export function isText(token: string): boolean {
  return !/^[\0-\x1f\x7f-\x9f]/.test(token);
}

/** Decodes bytes that may be cut within a character. */
function streamDecoder(encoding = "utf-8"): (bytes: Uint8Array) => string {
  const name = encodingName(encoding);
  // The code pages of PC consoles, which have one byte to a character.
  if (/^\d+$/.test(name)) return decoderFor(name);
  if (name !== "utf-8") {
    const decoder = new TextDecoder(name);
    return (bytes) => decoder.decode(bytes, { stream: true });
  }
  let held: Uint8Array = new Uint8Array();
  return (bytes) => {
    const all = held.length === 0 ? bytes : concat([held, bytes]);
    held = all.subarray(wholeCharacters(all));
    return decodeMixed(all.subarray(0, all.length - held.length));
  };
}

/** Cuts what a board sends into tokens. A sequence that a read has cut waits for its rest, but not past a line end. */
export class TokenReader {
  readonly #decode: (bytes: Uint8Array) => string;
  #held = "";

  constructor(encoding?: string) {
    this.#decode = streamDecoder(encoding);
  }

  /** With `endsLine`, the last of `bytes` is a line end, which gives no token. */
  read(bytes: Uint8Array, endsLine: boolean): string[] {
    const text = this.#held + this.#decode(bytes);
    const tokens: string[] = (endsLine ? text.slice(0, -1) : text).match(TOKEN) ?? [];
    const cut = UNFINISHED.test(tokens.at(-1) ?? "") ? tokens.pop()! : "";
    this.#held = endsLine || cut.length > LONGEST_SEQUENCE ? "" : cut;
    return tokens;
  }
}
