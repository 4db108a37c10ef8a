import process from "node:process";

const steps = new Set<() => void>();
let isListening = false;

function runSteps(): void {
  for (const step of steps) {
    try {
      step();
    } catch {
      // Every entry is written already, and the program's own exit code must stand.
    }
  }
}

/** Runs `step` when the program ends, unless a signal kills it. The result takes it off the list. */
export function atExit(step: () => void): () => void {
  if (!isListening) process.on("exit", runSteps);
  isListening = true;
  steps.add(step);
  return () => void steps.delete(step);
}
