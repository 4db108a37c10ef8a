/** Joins the keyboard and the signals to a capture. */
import { type Keyboard, loadHost } from "../../ffi/host.ts";
import { keyName, watchingKeys } from "../../lib/input/capture/typed_keys.ts";
import { readChunks } from "../../lib/base/streams/byte_source.ts";
import { exit, onExit } from "../runtime/interrupt.ts";
import type { Controls } from "./capture_controls.ts";
import type { Plan } from "./plan.ts";
import type { TerminalScreen } from "./terminal_screen.ts";

const QUIT_CODE = 131;

async function watchKeys(keyboard: Keyboard, controls: Controls): Promise<void> {
  let hasStrayed = false;
  for await (const typed of keyboard) {
    for (const meaning of watchingKeys(typed)) {
      if (meaning === "marker") controls.mark();
      else if (meaning === "quit") controls.order({ type: "stop", isInterrupt: false });
      else if (!hasStrayed) controls.say("keys do not reach the board; to type to it, start again with -i");
      hasStrayed ||= meaning === "stray";
    }
  }
}

/** SIGUSR1 releases the source that is typed to, and SIGUSR2 takes it back, so that a Makefile can borrow the port. */
export function lendOnSignals(controls: Controls): void {
  Deno.addSignalListener("SIGUSR1", () => controls.order({ type: "lend", source: controls.target, holdsPlace: false }));
  Deno.addSignalListener("SIGUSR2", () => {
    for (const source of new Set([controls.target, ...controls.lent])) controls.order({ type: "take back", source });
  });
}

/** Takes the keyboard, if there is one and it is no source. The result gives it back. */
export async function attachKeyboard(plan: Plan, controls: Controls, screen?: TerminalScreen): Promise<() => void> {
  const { keys, receiver: { sources } } = plan;
  const typing = keys && new (await import("./typing.ts")).Typing(sources, keys, controls, screen);
  if (!Deno.stdin.isTerminal()) {
    typing?.obey(readChunks(Deno.stdin, "-"));
    return () => typing?.end();
  }
  if (sources.some(({ type }) => type === "stdin")) {
    controls.say("stamping what you type; Ctrl-D ends it. To capture a port, name it; --list shows them");
    return () => {};
  }
  const keyboard = (await loadHost()).openKeyboard(keys !== undefined);
  if (keyboard === undefined) {
    controls.say("Ctrl-C quits; on this system, other keys work only with -i");
    return () => {};
  }
  const release = (): void => {
    typing?.end();
    keyboard.release();
  };
  onExit(release);
  // Ctrl-\ still ends it at once, but not before the terminal is put back.
  Deno.addSignalListener("SIGQUIT", () => exit(QUIT_CODE));
  if (keyboard.isTaken) {
    controls.say(
      keys ? `${keyName(keys.escape)} then q quits, and ? lists the keys` : "Return drops a marker, q quits",
    );
  }
  if (typing) typing.obey(keyboard);
  else watchKeys(keyboard, controls);
  return release;
}
