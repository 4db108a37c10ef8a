/** The numbers of the rules that are worth trying on a line, in rising order. */
export class Candidates {
  readonly ids: Int32Array;
  /** For each, a bit for each of its patterns that may match. From the 33rd on, patterns share the bits. */
  readonly patterns: Int32Array;
  count: number = 0;

  constructor(ruleCount: number) {
    this.ids = new Int32Array(ruleCount);
    this.patterns = new Int32Array(ruleCount);
  }

  add(id: number, bits: number = -1): void {
    const ids = this.ids;
    const patterns = this.patterns;
    let at = this.count;
    while (at > 0 && ids[at - 1] > id) at--;
    if (at > 0 && ids[at - 1] === id) {
      patterns[at - 1] |= bits;
      return;
    }
    for (let from = this.count++; from > at; from--) {
      ids[from] = ids[from - 1];
      patterns[from] = patterns[from - 1];
    }
    ids[at] = id;
    patterns[at] = bits;
  }
}
