import assert from "node:assert/strict";
import { signatureOf } from "../../lib/analyse/check/signature.ts";

const SAME = [
  [
    "Unable to handle kernel paging request at virtual address deadc0de",
    "Unable to handle kernel paging request at virtual address ffff800012a4b000",
  ],
  [
    "WARNING: CPU: 0 PID: 1 at drivers/clk/clk.c:12 clk_enable.isra.0+0x10/0x20",
    "WARNING: CPU: 3 PID: 212 at /build/a/drivers/clk/clk.c:19 clk_enable+0x1c/0xa4",
  ],
  [
    "BUG: soft lockup - CPU#2 stuck for 26s! [kworker/2:1:212]",
    "BUG: soft lockup - CPU#11 stuck for 112s! [kworker/u8:0:7]",
  ],
  ["SError Interrupt on CPU1, code 0xbf000002", "SError Interrupt on CPU3, code 0xbf000002"],
  [
    "Guru Meditation Error: Core  1 panic'ed (StoreProhibited).",
    "Guru Meditation Error: Core  0 panic'ed (StoreProhibited).",
  ],
  [
    "Kernel panic - not syncing: Fatal exception",
    "/init: can't op[   41.772019] Kernel panic - not syncing: Fatal exception",
  ],
  ["E (512) fan: stuck", "E (90211) fan: stuck"],
];
const DIFFERENT = [
  ["fan: probe failed with error -121", "fan: probe failed with error -110"],
  ["fan 1-001b: no answer", "fan 1-001c: no answer"],
  ["sdhci 30b40000.mmc: timeout", "sdhci 30b50000.mmc: timeout"],
  ["eth0: link failed", "eth1: link failed"],
  ["Attempted to kill init! exitcode=0x00007f00", "Attempted to kill init! exitcode=0x0000000b"],
  [
    "Guru Meditation Error: Core  1 panic'ed (StoreProhibited).",
    "Guru Meditation Error: Core  1 panic'ed (IllegalInstruction).",
  ],
];

Deno.test("a signature outlasts addresses, pids, processors, stamps and rebuilds", () => {
  for (const [a, b] of SAME) assert.equal(signatureOf(a), signatureOf(b), a);
});

Deno.test("different faults have different signatures", () => {
  for (const [a, b] of DIFFERENT) assert.notEqual(signatureOf(a), signatureOf(b), a);
});

Deno.test("signatures stay as they are, since users keep them in files", () => {
  assert.deepEqual([signatureOf(DIFFERENT[0][0]), signatureOf(SAME[0][0], "fan_probe")], ["5f323d5d1d", "e96f72412f"]);
});
