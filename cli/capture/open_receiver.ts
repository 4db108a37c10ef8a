/** Gives each source its driver, and loads only the drivers that are needed. */
import { type Endpoint, oneTimeEndpoint } from "../../lib/input/capture/link.ts";
import type { Report } from "../../lib/input/capture/messages.ts";
import { Receiver } from "../../lib/input/capture/receiver.ts";
import { ifThere } from "../../lib/edge/devices/serial_ports.ts";
import type { SourceSpec } from "../../lib/input/capture/source_spec.ts";
import { streamLink } from "../../lib/edge/devices/stream_link.ts";
import type { ReceiverPlan } from "./plan.ts";

/** On a pty, git and journalctl would start a pager, which would wait for ever for a key. */
const NO_PAGER = { PAGER: "cat", GIT_PAGER: "cat", SYSTEMD_PAGER: "cat", MANPAGER: "cat" };

async function endpointFor(source: SourceSpec, plan: ReceiverPlan): Promise<Endpoint> {
  if (source.type === "stdin") {
    return oneTimeEndpoint(() => streamLink(Deno.stdin, ifThere(() => Deno.statSync("/dev/stdin").isFile) ?? false));
  }
  if (source.type === "command") {
    const { openCommandLink } = await import("../../ffi/command_link.ts");
    const env = { ...Deno.env.toObject(), ...plan.isTypedTo ? {} : NO_PAGER };
    return oneTimeEndpoint(() => openCommandLink(source.argv, env, plan.window));
  }
  if (source.type !== "path") {
    return (await import("../../lib/edge/devices/socket_endpoint.ts")).socketEndpoint(source, plan.keepAliveMs);
  }
  const [{ PathEndpoint }, { openPortLink }, { openPlainLink }, { pauseUntilChange }] = await Promise.all([
    import("../../lib/edge/devices/path_endpoint.ts"),
    import("../../ffi/port_link.ts"),
    import("../../ffi/plain_link.ts"),
    import("../../ffi/folder_changes.ts"),
  ]);
  const settings = { ...plan.serial, baud: source.baud ?? plan.serial.baud };
  return new PathEndpoint(source.path, settings, {
    openPort: openPortLink,
    openPlain: openPlainLink,
    pauseUntilChange,
  });
}

export async function openReceiver(
  plan: ReceiverPlan,
  report: (report: Report) => void,
  now: () => number,
): Promise<Receiver> {
  const endpoints = plan.sources.map(async (source) => [source.name, await endpointFor(source, plan)] as const);
  const receiver = new Receiver(await Promise.all(endpoints), plan, report, now);
  receiver.start();
  return receiver;
}
