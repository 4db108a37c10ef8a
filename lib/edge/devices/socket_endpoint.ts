/** `tcp://`, `unix://` and `telnet://` as sources. */
import { systemError } from "../../base/errors/user_error.ts";
import { WriterSink } from "../../base/streams/sink.ts";
import { chunkReader, type Endpoint, type Link, type PROMPT_END, Unavailable } from "../../input/capture/link.ts";
import type { SocketPlace } from "../../input/capture/source_spec.ts";
import { Telnet, TELNET_BREAK, TELNET_NOP } from "../../input/capture/telnet.ts";

const CONNECT_MS = 5000;

interface SocketLink extends Link {
  read(): Promise<Uint8Array | null>;
  write(bytes: Uint8Array): Promise<void>;
}

async function connect(place: SocketPlace): Promise<Deno.Conn> {
  if (place.type === "unix") return Deno.connect({ transport: "unix", path: place.path });
  const signal = AbortSignal.timeout(CONNECT_MS);
  const connection = await Deno.connect({ hostname: place.host, port: place.port, signal });
  connection.setNoDelay(true);
  connection.setKeepAlive(true);
  return connection;
}

function socketLink(connection: Deno.Conn): SocketLink {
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

function telnetLink(socket: SocketLink, keepAliveMs: number): Link {
  const telnet = new Telnet();
  let pieces: (Uint8Array | typeof PROMPT_END)[] = [];
  // If the write fails the connection is gone, and the next read says so.
  const say = (bytes: Uint8Array): void => void socket.write(bytes).catch(() => {});
  const keepAlive = keepAliveMs > 0 ? setInterval(() => say(TELNET_NOP), keepAliveMs) : undefined;
  return {
    canWait: false,
    async read(): Promise<Uint8Array | typeof PROMPT_END | null> {
      while (pieces.length === 0) {
        const chunk = await socket.read();
        if (chunk === null) return null;
        const decoded = telnet.decode(chunk);
        if (decoded.reply.length > 0) say(decoded.reply);
        pieces = decoded.pieces.reverse();
      }
      return pieces.pop()!;
    },
    write: (bytes) => socket.write(telnet.encode(bytes)),
    sendBreak: () => socket.write(TELNET_BREAK),
    close(): Promise<void> {
      clearInterval(keepAlive);
      return socket.close();
    },
  };
}

export function socketEndpoint(place: SocketPlace, keepAliveMs: number): Endpoint {
  const address = place.type === "unix" ? place.path : `${place.host}:${place.port}`;
  return {
    retryMs: [20, place.type === "unix" || /^(?:localhost$|127\.|::1$)/.test(place.host) ? 80 : 500, 2000],
    mayReturn: () => true,
    async open(): Promise<Link> {
      const connection = await connect(place).catch((error: Error) => {
        const cause = error.name === "TimeoutError" ? new Error("no answer") : error;
        throw new Unavailable(
          systemError(`cannot connect to ${address}`, cause).message,
          "Check that the server runs there, or add --wait.",
        );
      });
      return place.type === "telnet" ? telnetLink(socketLink(connection), keepAliveMs) : socketLink(connection);
    },
  };
}
