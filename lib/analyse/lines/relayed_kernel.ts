import type { Moment } from "./moment.ts";

const DAEMON_HEAD = /^.{0,60}\d\d:\d\d:\d\d\S* (?:\S+ )?kernel: /;

/**
 * Whether a boot's first line is the kernel's, behind the stamp of syslog or of journalctl's text forms. A log daemon
 * stamps all that the kernel said so far when it starts, so such stamps say nothing of how long the kernel took.
 */
export function isRelayedKernel({ record }: Moment): boolean {
  return record.stage === "kernel" && record.time !== undefined && DAEMON_HEAD.test(record.text);
}
