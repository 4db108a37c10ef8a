/** Finds the message that broke into an unfinished line, as a kernel's does into the prompt of an idle board. */

export interface Read {
  readonly bytes: Uint8Array;
  readonly at: number;
}

/** What no line goes on with: the stamps of printk, Zephyr and ESP-IDF, and the first words of a crash without one. */
const OWN_LINE = new RegExp(
  String.raw`^(?:\x1b\[[\d;]*m)*(?:${
    [
      String.raw`(?:<\d+>)?\[ *\d+\.\d{3,9}\]`,
      String.raw`\[\d\d:\d\d:\d\d\.\d{3},\d{3}\] `,
      String.raw`[EWIDV] \(\d+\) \S+: `,
      "(?:watchdog: )?BUG: |Kernel panic - |kernel BUG at |Oops(?:: | \\[#)|general protection fault|Internal error: ",
      "Unable to handle kernel |Unhandled fault: |8<--- cut here|-{12}\\[ cut here|WARNING: CPU: |Out of memory: ",
      'INFO: task |(?:rcu: )?INFO: rcu_|"Synchronous Abort"|Guru Meditation|abort\\(\\) was called',
    ].join("|")
  })`,
);
/** Enough for any of them. */
const LOOK_BYTES = 48;
/** It counts after this much silence, or on a line that has been growing for longer than any takes to send. */
const [SILENCE_MS, AGE_MS] = [50, 500];

const singleBytes = new TextDecoder("latin1");

/** The index of the read with which such a message begins, or -1. `line` is the bytes of all `reads`. */
export function interruptingRead(line: Uint8Array, reads: readonly Read[]): number {
  for (let index = 1, start = 0; index < reads.length; index++) {
    start += reads[index - 1].bytes.length;
    const { at } = reads[index];
    if (at - reads[index - 1].at < SILENCE_MS && at - reads[0].at < AGE_MS) continue;
    const before = singleBytes.decode(line.subarray(Math.max(0, start - LOOK_BYTES), start));
    // A syslog line holds a kernel's stamp by right, and a stamp is followed by its own message.
    if (/(?:kernel:|\d\]|watchdog:|rcu:|error:) $|<\d+>$/.test(before)) continue;
    if (OWN_LINE.test(singleBytes.decode(line.subarray(start, start + LOOK_BYTES)))) return index;
  }
  return -1;
}
