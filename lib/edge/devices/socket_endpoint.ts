/** `tcp://`, `unix://`, `telnet://` and `rfc2217://` as sources. */
import { systemError } from "../../base/errors/user_error.ts";
import { WriterSink } from "../../base/streams/sink.ts";
import { openComPortLink } from "../../input/capture/com_port_link.ts";
import type { SerialSettings } from "../../input/capture/line_settings.ts";
import { chunkReader, type Endpoint, type Link, Unavailable } from "../../input/capture/link.ts";
import type { SocketPlace } from "../../input/capture/source_spec.ts";
import { TelnetLink, type Wire } from "../../input/capture/telnet_link.ts";

const CONNECT_MS = 5000;

async function connect(place: SocketPlace): Promise<Deno.Conn> {
  if (place.type === "unix") return Deno.connect({ transport: "unix", path: place.path });
  const signal = AbortSignal.timeout(CONNECT_MS);
  const connection = await Deno.connect({ hostname: place.host, port: place.port, signal });
  connection.setNoDelay(true);
  connection.setKeepAlive(true);
  return connection;
}

function socketLink(connection: Deno.Conn): Link & Wire {
  const read = chunkReader(connection);
  const sink = new WriterSink(connection, "to the socket");
  let isOpen = true;
  return {
    canWait: false,
    // A connection that was reset has ended like any other.
    read: () => read().catch(() => null),
    write: (bytes) => sink.write(bytes).then(() => sink.flush()),
    close(): Promise<void> {
      if (isOpen) connection.close();
      isOpen = false;
      return Promise.resolve();
    },
  };
}

export function socketEndpoint(place: SocketPlace, keepAliveMs: number): Endpoint {
  const address = place.type === "unix" ? place.path : `${place.host}:${place.port}`;
  return {
    retryMs: [20, place.type === "unix" || /^(?:localhost$|127\.|::1$)/.test(place.host) ? 80 : 500, 2000],
    mayReturn: () => true,
    lend: () => {},
    async open(settings: SerialSettings): Promise<Link> {
      const connection = await connect(place).catch((error: Error) => {
        const cause = error.name === "TimeoutError" ? new Error("no answer") : error;
        throw new Unavailable(
          systemError(`cannot connect to ${address}`, cause).message,
          "Check that the server runs there, or add --wait.",
        );
      });
      const socket = socketLink(connection);
      if (place.type === "tcp" || place.type === "unix") return socket;
      const telnet = new TelnetLink(socket, keepAliveMs);
      return place.type === "telnet" ? telnet : openComPortLink(telnet, `rfc2217://${address}`, settings);
    },
  };
}
