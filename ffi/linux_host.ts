import { listPorts, portAt } from "../lib/edge/devices/serial_ports.ts";
import { openCommandLink } from "./command_link.ts";
import { pauseUntilChange } from "./folder_changes.ts";
import type { Host } from "./host.ts";
import { TerminalKeyboard } from "./keyboard.ts";
import { openPlainLink } from "./plain_link.ts";
import { POLLERR, waitForEvents } from "./poll.ts";
import { openPortLink } from "./port_link.ts";

const STDOUT = 1;

/** Linux with glibc. */
export const linuxHost: Host = {
  listPorts,
  portAt,
  openPort: openPortLink,
  openPlain: openPlainLink,
  lendsPlain: true,
  pauseUntilChange,
  openCommand: openCommandLink,
  openKeyboard: (takesEveryKey) => new TerminalKeyboard(takesEveryKey),
  readerGone: () =>
    new Promise((resolve) => waitForEvents(STDOUT, 0, () => false).then((events) => events & POLLERR && resolve())),
};
