import { loadHost } from "../../ffi/host.ts";
import { pause } from "../../lib/input/capture/link.ts";
import { ClosedPipe } from "../../lib/base/streams/sink.ts";
import { interrupted } from "../runtime/interrupt.ts";
import { fail } from "../runtime/stdio.ts";

/** If Ctrl-C is what ended the reader, it is about to arrive here too. */
const SIGNAL_MS = 100;

/** Ends the command when its reader has gone, as after `| grep -m1`. A silent board would never make a write fail. */
export async function endWithReader(): Promise<void> {
  const { readerGone } = await loadHost();
  if (readerGone === undefined) return;
  await readerGone();
  await pause(SIGNAL_MS);
  if (!interrupted.aborted) fail(new ClosedPipe());
}
