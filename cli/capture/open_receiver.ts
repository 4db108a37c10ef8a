/** Gives each source its driver, and loads only the drivers that are needed. */
import { loadHost } from "../../ffi/host.ts";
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
  if (source.type !== "path" && source.type !== "command") {
    return (await import("../../lib/edge/devices/socket_endpoint.ts")).socketEndpoint(source, plan.keepAliveMs);
  }
  const host = await loadHost();
  if (source.type === "path") {
    return new (await import("../../lib/edge/devices/path_endpoint.ts")).PathEndpoint(source.path, host);
  }
  const { window, isTypedTo } = plan;
  const env = { ...Deno.env.toObject(), ...isTypedTo ? {} : NO_PAGER };
  return oneTimeEndpoint(() => host.openCommand({ argv: source.argv, env, window, isTypedTo }));
}

export async function openReceiver(
  plan: ReceiverPlan,
  report: (report: Report) => void,
  now: () => number,
): Promise<Receiver> {
  const endpoints = plan.sources.map(async (source) => ({
    name: source.name,
    endpoint: await endpointFor(source, plan),
    settings: { ...plan.serial, baud: source.baud ?? plan.serial.baud },
  }));
  const receiver = new Receiver(await Promise.all(endpoints), plan, report, now);
  receiver.start();
  return receiver;
}
