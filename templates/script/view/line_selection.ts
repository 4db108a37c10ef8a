import type { Log, Rows } from "../log/page_log.ts";
import { Signal } from "../signal.ts";

/** The lines that are selected as a whole. The address follows it. */
export class LineSelection {
  readonly changed = new Signal();
  /** The end that stays, and the end that moves. */
  anchor: number | undefined;
  focus: number | undefined;
  readonly #log: Log;

  constructor(log: Log) {
    this.#log = log;
  }

  get rows(): Rows | undefined {
    const { anchor, focus } = this;
    if (anchor === undefined || focus === undefined) return undefined;
    return { first: Math.min(anchor, focus), last: Math.max(anchor, focus) };
  }

  /** Selects the rows from one to another, or with none given, nothing. */
  set(anchor?: number, focus: number | undefined = anchor): void {
    [this.anchor, this.focus] = [anchor, focus];
    try {
      history.replaceState(null, "", this.address());
    } catch {
      // Some browsers limit how often the address may change, and a preview pane may have none.
    }
    this.changed.emit();
  }

  /** The page's address, with the selection in it. */
  address(): string {
    const rows = this.rows;
    const [first, last] = rows === undefined ? [] : this.#log.numbersOf(rows);
    return location.href.replace(/#.*/, "") + (!first ? "" : first === last ? `#L${first}` : `#L${first}-L${last}`);
  }

  /** The rows that the address names, as `#L120` or `#L120-L135`. */
  rowsInAddress(): Rows | undefined {
    return location.hash.startsWith("#L") ? this.#log.rowsNamed(location.hash.slice(1)) : undefined;
  }
}
