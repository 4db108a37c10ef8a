import { POLLERR, waitForEvents } from "../../ffi/poll.ts";
import { pause } from "../../lib/input/capture/link.ts";
import { ClosedPipe } from "../../lib/base/streams/sink.ts";
import { interrupted } from "../runtime/interrupt.ts";
import { fail } from "../runtime/stdio.ts";

const STDOUT = 1;
/** If Ctrl-C is what ended the reader, it is about to arrive here too. */
const SIGNAL_MS = 100;

/** Ends the command when its reader has gone, as after `| grep -m1`. A silent board would never make a write fail. */
export async function endWithReader(): Promise<void> {
  const events = await waitForEvents(STDOUT, 0, () => false);
  await pause(SIGNAL_MS);
  if (events & POLLERR && !interrupted.aborted) fail(new ClosedPipe());
}
