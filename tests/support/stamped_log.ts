import assert from "node:assert/strict";

/** A line, after so many seconds of silence. */
export type Step = readonly [pause: number, text: string];

/** A log as tslog would have stamped it. */
export function stampedLog(steps: readonly Step[]): string {
  let now = Date.UTC(2026, 2, 1, 14);
  return steps.map(([pause, text]) => {
    now += Math.round(pause * 1000);
    return `${new Date(now).toISOString().replace("T", " ").replace("Z", "000")} ${text}\n`;
  }).join("");
}

/** A boot of 1 s in U-Boot and 2 s in the kernel, with further lines in the middle of those stages. */
export function bootSteps({ loader = [], kernel = [], init = [] }: Record<string, readonly Step[]>): Step[] {
  return [
    [0, "U-Boot 2024.01 (Jan 09 2024 - 10:00:00 +0000)"],
    ...loader,
    [1, "Starting kernel ..."],
    [0.5, "[    0.000000] Linux version 6.6.8 (builder@shed) #1 SMP"],
    ...kernel,
    [1.5, "[    1.500000] Run /sbin/init as init process"],
    ...init,
    [1, "pump login: "],
  ];
}

export function assertNear(actual: number, expected: number, within: number = 0.011): void {
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not within ${within} of ${expected}`);
}
