import type { Order, Report } from "../../lib/input/capture/messages.ts";
import { openReceiver } from "./open_receiver.ts";
import type { ReceiverPlan } from "./plan.ts";
import type { ThreadStart } from "./receiver_thread.ts";

/**
 * Starts the half of a capture that reads, and gives the way to order it. Standard input alone needs no thread: its
 * writer waits, and start-up counts in a pipeline.
 */
export function startReceiver(plan: ReceiverPlan, onReport: (report: Report) => void): (order: Order) => void {
  if (plan.sources.every(({ type }) => type === "stdin")) {
    const receiver = openReceiver(plan, onReport, () => performance.now());
    return async (order) => (await receiver).obey(order);
  }
  const thread = new Worker(new URL("./receiver_thread.js", import.meta.url), { type: "module" });
  thread.onmessage = ({ data }: MessageEvent<Report>): void => onReport(data);
  thread.onerror = (event: ErrorEvent): void => {
    event.preventDefault();
    reportError(new Error(event.message));
  };
  thread.postMessage({ plan, timeOrigin: performance.timeOrigin } satisfies ThreadStart);
  return (order) => thread.postMessage(order);
}
