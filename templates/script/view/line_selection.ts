import type { Rows } from "../log/page_log.ts";
import { Signal } from "../signal.ts";

/** The lines that are selected as a whole. */
export class LineSelection {
  readonly changed = new Signal();
  /** The end that stays, and the end that moves. */
  anchor: number | undefined;
  focus: number | undefined;

  get rows(): Rows | undefined {
    const { anchor, focus } = this;
    if (anchor === undefined || focus === undefined) return undefined;
    return { first: Math.min(anchor, focus), last: Math.max(anchor, focus) };
  }

  /** Selects the rows from one to another, or with none given, nothing. */
  set(anchor?: number, focus: number | undefined = anchor): void {
    [this.anchor, this.focus] = [anchor, focus];
    this.changed.emit();
  }
}
