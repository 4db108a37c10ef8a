import { loadHost } from "../../ffi/host.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import { portsAsTable } from "../../lib/edge/devices/port_list.ts";
import { pause } from "../../lib/input/capture/link.ts";
import { interrupted } from "../runtime/interrupt.ts";
import { warn, writeStderr } from "../runtime/stdio.ts";

const RETRY_MS = 100;

/** The path of the one USB serial adapter, for a console that names no port. If there is a choice, it lists the ports. */
export async function onlyAdapter(waits: boolean): Promise<string> {
  const host = await loadHost();
  for (let isFirstTry = true;; isFirstTry = false) {
    const ports = host.listPorts();
    const adapters = ports.filter(({ usb }) => usb !== undefined);
    if (adapters.length === 1) return adapters[0].path;
    if (adapters.length > 1 || !waits || interrupted.aborted) {
      if (ports.length > 0) writeStderr(portsAsTable(ports));
      throw adapters.length > 1
        ? new UserError(`there are ${adapters.length} USB adapters`, `Name one, like ${adapters[0].path}.`)
        : new UserError("no USB serial adapter is plugged in", "Name a port or a socket, or add --wait.");
    }
    if (isFirstTry) warn("waiting for a USB serial adapter");
    await pause(RETRY_MS);
  }
}
