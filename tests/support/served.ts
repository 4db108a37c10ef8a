/** Runs a command that serves a page, on loopback. */
import { Live, type ShellOptions, waitFor } from "./shell.ts";

/** Starts a script, and waits for the address that it prints. Declare it with `await using`. */
export async function serve(script: string, options?: ShellOptions) {
  const live = new Live(script, options);
  const address = () => /serving (\S+)\n/.exec(live.stderr)?.[1];
  await waitFor(() => `an address in:\n${live.stderr}`, address);
  return Object.assign(live, { address: address()! });
}

/** Sends a request exactly as it is given here, and leaves the answer unread. Declare it with `using`. */
export async function sendRequest(address: string, line: string, headers: Record<string, string> = {}) {
  const { hostname, port, host } = new URL(address);
  const connection = await Deno.connect({ hostname, port: Number(port) });
  const fields = Object.entries({ host, connection: "close", ...headers }).map((field) => `${field.join(": ")}\r\n`);
  await connection.write(new TextEncoder().encode(`${line} HTTP/1.1\r\n${fields.join("")}\r\n`));
  return connection;
}
