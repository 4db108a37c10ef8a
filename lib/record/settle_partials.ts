import type { Batch, Batches, LogRecord } from "./record.ts";

/** Drops each partial that a later record replaces, and keeps the rest as lines. */
export class PartialSettler {
  readonly #open = new Map<string, LogRecord>();
  /** Markers that came while a line before them was open, as at a prompt. They follow it, unless other lines come first. */
  #markers: Batch = [];
  readonly #holdsMarkers: boolean;

  /** A live view shows a marker at once. */
  constructor({ isLive = false }: { readonly isLive?: boolean } = {}) {
    this.#holdsMarkers = !isLive;
  }

  /** The partials that wait to be replaced. */
  get open(): LogRecord[] {
    return [...this.#open.values()];
  }

  /** The records of `batch` that are final. */
  push(batch: Batch): Batch {
    if (this.#open.size === 0 && !batch.some((record) => record.kind === "partial")) return batch;
    const settled: Batch = [];
    for (const record of batch) {
      if (record.kind === "partial") {
        // A source has one open line at a time, so its earlier one will never be finished.
        const abandoned = this.#open.get(sourceOf(record));
        if (abandoned !== undefined && abandoned.n !== record.n) settled.push(asLine(abandoned));
        this.#open.set(sourceOf(record), record);
        continue;
      }
      if (this.#open.size > 0) this.#settleBefore(record, settled);
      if (record.kind === "marker" && this.#holdsMarkers && this.#open.size > 0) this.#markers.push(record);
      else if (this.#markers.length === 0) settled.push(record);
      else if (record.n < this.#markers[0].n) settled.push(record, ...this.#markers.splice(0));
      else settled.push(...this.#markers.splice(0), record);
    }
    return settled;
  }

  /** The partials that nothing replaced, as lines. */
  end(): Batch {
    const lines = [...this.#open.values()].map(asLine);
    this.#open.clear();
    return [...lines, ...this.#markers.splice(0)];
  }

  #settleBefore(record: LogRecord, settled: Batch): void {
    for (const [source, partial] of this.#open) {
      if (partial.run !== record.run) continue;
      const isAbandoned = record.kind === undefined && record.src === partial.src && record.n > partial.n;
      if (isAbandoned) settled.push(asLine(partial));
      if (isAbandoned || partial.n === record.n) this.#open.delete(source);
    }
  }
}

function sourceOf(record: LogRecord): string {
  return `${record.run}\n${record.src}`;
}

function asLine(partial: LogRecord): LogRecord {
  return { ...partial, kind: undefined, eol: "" };
}

/** A stream without partials. */
export async function* settlePartials(batches: Batches): AsyncGenerator<Batch> {
  const settler = new PartialSettler();
  for await (const batch of batches) {
    const settled = settler.push(batch);
    if (settled.length > 0) yield settled;
  }
  const rest = settler.end();
  if (rest.length > 0) yield rest;
}
