/** Joins the keyboard to a capture. */
import { consoleHelp, consoleKeys, type KeyCommand, watchingKeys } from "../../lib/input/capture/typed_keys.ts";
import type { Order } from "../../lib/input/capture/messages.ts";
import { readChunks } from "../../lib/base/streams/byte_source.ts";
import { exit, onExit } from "../runtime/interrupt.ts";
import { warn } from "../runtime/stdio.ts";
import type { Plan } from "./plan.ts";

const QUIT_CODE = 131;

/** What the keys act on. */
export interface Controls {
  order(order: Order): void;
  mark(): void;
  /** Tells the user something, on a line of its own. */
  say(message: string): void;
  /** The source that is typed to. */
  target: number;
}

async function obey(typed: AsyncIterable<Uint8Array>, { escape, receiver }: Plan, controls: Controls): Promise<void> {
  const { sources } = receiver;
  const commands: Readonly<Record<KeyCommand, () => void>> = {
    marker: () => controls.mark(),
    quit: () => controls.order({ type: "stop", isInterrupt: false }),
    break: () => controls.order({ type: "break", source: controls.target }),
    reset: () => controls.order({ type: "reset", source: controls.target }),
    help: () => controls.say(consoleHelp(escape ?? 0, sources.length > 1)),
    next(): void {
      controls.target = (controls.target + 1) % sources.length;
      controls.say(`typing to ${sources[controls.target].name}`);
    },
  };
  const keys = escape === undefined ? watchingKeys : consoleKeys(escape);
  for await (const bytes of typed) {
    for (const meaning of keys(bytes)) {
      if (typeof meaning === "string") commands[meaning]();
      else controls.order({ type: "send", source: controls.target, bytes: meaning });
    }
  }
}

/** Takes the keyboard, if there is one and it is no source. The result gives it back. */
export async function attachKeyboard(plan: Plan, controls: Controls): Promise<() => void> {
  const { escape, receiver: { sources } } = plan;
  if (!Deno.stdin.isTerminal()) {
    if (escape !== undefined) obey(readChunks(Deno.stdin, "-"), plan, controls);
    return () => {};
  }
  if (sources.some(({ type }) => type === "stdin")) {
    warn("stamping what you type; Ctrl-D ends it. To capture a port, name it; --list shows them");
    return () => {};
  }
  if (Deno.build.os !== "linux") return () => {};
  const keyboard = new (await import("../../ffi/keyboard.ts")).Keyboard(escape !== undefined);
  const release = (): void => keyboard.release();
  onExit(release);
  // Ctrl-\ still ends it at once, but not before the terminal is put back.
  Deno.addSignalListener("SIGQUIT", () => exit(QUIT_CODE));
  if (keyboard.isTaken) {
    warn(escape === undefined ? "Return drops a marker, q quits" : consoleHelp(escape, sources.length > 1));
  }
  obey(keyboard, plan, controls);
  return release;
}
