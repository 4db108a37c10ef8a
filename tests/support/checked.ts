import { Checker, type CheckOptions } from "../../lib/analyse/check/checker.ts";
import { classified } from "./classified.ts";

/** Checks lines in this process, as `l2h-check` does a file. */
export function checked(log: string | string[], options: CheckOptions = {}) {
  const checker = new Checker(options);
  checker.push(classified(log, { readsAhead: true }));
  return checker.result();
}

export const LOADER = [
  "U-Boot 2024.01 (Mar 01 2026 - 10:00:00 +0000)",
  "DRAM:  512 MiB",
  "Hit any key to stop autoboot:  0",
];
export const KERNEL = [
  ...LOADER,
  "Starting kernel ...",
  "[    0.000000] Booting Linux on physical CPU 0x0",
  "[    0.000000] Linux version 6.6.14 (build@forge) #3 SMP",
  "[    0.000000] Kernel command line: console=ttyS0 root=/dev/sda2",
  "[    0.734120] heron-codec: probe of 1-001b failed with error -121",
  "[    0.900000] NET: Registered PF_INET6 protocol family",
];
export const INIT = [...KERNEL, "[    1.902311] Run /sbin/init as init process"];
export const UP = [...INIT, "Starting syslogd: OK", "heron login: root", "root@heron:~# "];
export const PANIC = "[    2.141553] Kernel panic - not syncing: VFS: Unable to mount root fs on unknown-block(0,0)";
