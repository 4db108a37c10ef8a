const LF = 0x0a;
const CR = 0x0d;
/** So many CRs after text, with never an LF, are no countdown or progress bar at the start of a boot. */
const TELLING_CRS = 12;

/** Watches a device for lines that end in CR alone, which would all be drawn over each other as one. */
export class LineEndCheck {
  #count = 0;
  #last = CR;
  #isDecided = false;

  /** Whether these bytes make it plain. It says so once at most. */
  findsLoneCrs(bytes: Uint8Array): boolean {
    this.#isDecided ||= bytes.includes(LF);
    if (this.#isDecided) return false;
    for (const byte of bytes) {
      if (byte === CR && this.#last !== CR) this.#count++;
      this.#last = byte;
    }
    return this.#isDecided = this.#count >= TELLING_CRS;
  }
}
