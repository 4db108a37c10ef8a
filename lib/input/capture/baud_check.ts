import { decodeMixed } from "../../base/bytes/decode.ts";

const WINDOW_BYTES = 96;
/** At a wrong rate about 60% of the bytes are no text. A glitch at power-on is too short to reach this share. */
const NOISE_SHARE = 0.35;
/** Controls that no console prints, and what stray bytes above 0x7f are read as. */
const NOISE = /[\0-\x06\x0e-\x1a\x1c-\x1f\x7f-\xff\u0152-\u0192\u02c6\u02dc\u2013-\u203a\u20ac\u2122]/g;

/** Watches a serial line for the noise that a wrong baud rate makes. */
export class BaudCheck {
  readonly #window = new Uint8Array(WINDOW_BYTES);
  #length = 0;

  /** Whether these bytes complete a stretch that looks like noise. */
  findsNoise(bytes: Uint8Array): boolean {
    for (const byte of bytes) {
      this.#window[this.#length++] = byte;
      if (this.#length < WINDOW_BYTES) continue;
      this.#length = 0;
      if ((decodeMixed(this.#window).match(NOISE)?.length ?? 0) > NOISE_SHARE * WINDOW_BYTES) return true;
    }
    return false;
  }
}
