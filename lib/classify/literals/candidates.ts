/** The numbers of the rules that are worth trying on a line, in rising order. */
export class Candidates {
  readonly ids: Int32Array;
  count: number = 0;

  constructor(ruleCount: number) {
    this.ids = new Int32Array(ruleCount);
  }

  add(id: number): void {
    const ids = this.ids;
    let at = this.count;
    while (at > 0 && ids[at - 1] > id) at--;
    if (at > 0 && ids[at - 1] === id) return;
    for (let from = this.count++; from > at; from--) ids[from] = ids[from - 1];
    ids[at] = id;
  }
}
