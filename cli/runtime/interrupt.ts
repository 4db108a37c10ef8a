/** Ctrl-C, SIGTERM and SIGHUP: the first lets a command finish its output, and a second aborts. */

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;
/** A closing terminal, `timeout` and npm may each deliver one signal twice. */
const SAME_SIGNAL_MS = 100;

const controller = new AbortController();
const cleanUps = new Set<() => void>();
let heedsCtrlC = true;
let first: { readonly code: number; readonly at: number } | undefined;

/** Aborted at the first signal. A source stops then. */
export const interrupted: AbortSignal = controller.signal;

/** Aborted `milliseconds` after the first signal. A filter drains its input until then. */
export function afterInterrupt(milliseconds: number): AbortSignal {
  const late = new AbortController();
  const start = (): void => void setTimeout(() => late.abort(), milliseconds);
  if (interrupted.aborted) start();
  else interrupted.addEventListener("abort", start);
  return late.signal;
}

/** The exit code for the signal that came, if one did. */
export function interruptExitCode(): number | undefined {
  return first?.code;
}

/** Runs `cleanUp` on every way out, an abort included. It must not wait. The result takes it off the list. */
export function onExit(cleanUp: () => void): () => void {
  cleanUps.add(cleanUp);
  return () => void cleanUps.delete(cleanUp);
}

/** Runs the clean-ups, the latest first. */
export function cleanUp(): void {
  for (const step of [...cleanUps].reverse()) {
    cleanUps.delete(step);
    try {
      step();
    } catch {
      // The terminal may be gone, and the other steps must still run.
    }
  }
}

/** Ends the process now. */
export function exit(code: number): never {
  cleanUp();
  Deno.exit(code);
}

/** Leaves Ctrl-C to a program that has taken over the terminal, such as a pager. */
export function ignoreCtrlC(): void {
  heedsCtrlC = false;
}

/** Takes over the three signals. */
export function listenForSignals(): void {
  for (const [signal, code] of Object.entries(EXIT_CODES)) {
    Deno.addSignalListener(signal as Deno.Signal, () => {
      if (signal === "SIGINT" && !heedsCtrlC) return;
      if (first === undefined) {
        first = { code, at: performance.now() };
        controller.abort();
      } else if (signal !== "SIGHUP" && performance.now() - first.at > SAME_SIGNAL_MS) {
        exit(code);
      }
    });
  }
}
