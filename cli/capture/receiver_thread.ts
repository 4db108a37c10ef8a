/** The entry point of the thread that reads and stamps. Its first message is the plan, and the rest are orders. */
import type { Order } from "../../lib/input/capture/messages.ts";
import { openReceiver } from "./open_receiver.ts";
import type { ReceiverPlan } from "./plan.ts";

export interface ThreadStart {
  readonly plan: ReceiverPlan;
  /** The main thread's `performance.timeOrigin`. Each thread counts from its own. */
  readonly timeOrigin: number;
}

self.onmessage = ({ data: { plan, timeOrigin } }: MessageEvent<ThreadStart>): void => {
  const offset = performance.timeOrigin - timeOrigin;
  const receiver = openReceiver(plan, (report) => self.postMessage(report), () => performance.now() + offset);
  self.onmessage = async ({ data }: MessageEvent<Order>): Promise<void> => (await receiver).obey(data);
};
