/** Tells the parts of the page that something has changed. Listeners hear in the order in which they came. */
export class Signal<Detail = void> {
  readonly #listeners: ((detail: Detail) => void)[] = [];

  listen(listener: (detail: Detail) => void): void {
    this.#listeners.push(listener);
  }

  emit(detail: Detail): void {
    for (const listener of this.#listeners) listener(detail);
  }
}

/** A signal of any kind, for a listener that needs no detail. */
export interface AnySignal {
  listen(listener: () => void): void;
}
