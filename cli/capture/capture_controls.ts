import type { Arrival, Order } from "../../lib/input/capture/messages.ts";

/** What the keys and the signals act on. */
export interface Controls {
  order(order: Order): void;
  mark(): void;
  /** Tells the user something, on a line of its own. */
  say(message: string, hint?: string): void;
  /** The source that is typed to. */
  target: number;
  /** Sees each arrival first. If it gives true, the arrival is neither shown nor recorded. */
  intercept?: (arrival: Arrival) => boolean;
  /** The device and the rate of each source that has told them. */
  readonly lines: Map<number, { readonly device: string; readonly baud: number }>;
  /** The sources that are released. */
  readonly lent: Set<number>;
}
