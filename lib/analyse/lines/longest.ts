/** Keeps the longest few of any number of things. Of equals, the earlier stays. */
export class Longest<Item extends { readonly seconds: number }> {
  /** What is no longer than this will not be kept, so it need not be built. */
  threshold = -1;
  readonly #limit: number;
  readonly #items: Item[] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  add(item: Item): void {
    if (item.seconds <= this.threshold) return;
    if (this.#items.push(item) > 2 * this.#limit) this.#trim();
  }

  /** Longest first. */
  items(): Item[] {
    this.#trim();
    return [...this.#items];
  }

  #trim(): void {
    this.#items.sort((a, b) => b.seconds - a.seconds);
    if (this.#items.length <= this.#limit) return;
    this.#items.length = this.#limit;
    this.threshold = this.#items.at(-1)?.seconds ?? Infinity;
  }
}
