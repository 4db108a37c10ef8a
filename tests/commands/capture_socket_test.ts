/** l2h-ts on sockets. Every server is the test's own, on loopback. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { Telnet } from "../../lib/input/capture/telnet.ts";
import { latin1, story } from "../support/capture.ts";
import { testNeeding, which } from "../support/needs.ts";
import { Board } from "../support/pty.ts";
import { lines, Live, records, sh, tempDir, waitFor } from "../support/shell.ts";

const [IAC, DONT, DO, WONT, WILL, SB, GA, BRK, NOP, SE, EOR] = "\xff\xfe\xfd\xfc\xfb\xfa\xf9\xf3\xf1\xf0\xef";
const listen = (port = 0) => Deno.listen({ hostname: "127.0.0.1", port });

function freePort() {
  using listener = listen();
  return listener.addr.port;
}

/** The next client of a listener. Its bytes are characters. */
async function nextClient(listener: Deno.Listener) {
  const connection = await listener.accept();
  const client = {
    received: "",
    write: (text: string) => connection.write(latin1(text)),
    sees: (text: string) =>
      waitFor(() => JSON.stringify([text, client.received]), () => client.received.includes(text)),
    [Symbol.asyncDispose]: () => (connection.close(), reading),
  };
  const reading = (async () => {
    const buffer = new Uint8Array(4096);
    for (let count; (count = await connection.read(buffer).catch(() => null)) !== null;) {
      client.received += String.fromCharCode(...buffer.subarray(0, count));
    }
  })();
  return client;
}

Deno.test("tcp:// passes every byte both ways, and reconnects with an event each way", async () => {
  using listener = listen();
  await using live = new Live(`l2h-ts lab=tcp://127.0.0.1:${listener.addr.port} --send 'hi\\xff' --until again`);
  {
    await using client = await nextClient(listener);
    await client.sees("hi\xff\r");
    await client.write(`${IAC}${WILL}!\ncut sho`);
  }
  await using client = await nextClient(listener);
  await client.write("again\n");
  assert.equal(await live.done, 0);
  assert.deepEqual(story(live.stdout), ["ÿû!", "cut sho", "<event> disconnected", "<event> connected", "again"]);
  assert.ok(records(live.stdout).every(({ src }) => src === "lab"));
});

Deno.test("a refused connection is an error, unless --wait is given", async () => {
  const port = freePort();
  const { code, stderr } = await sh(`l2h-ts tcp://127.0.0.1:${port}`);
  assert.equal(code, 2);
  assert.match(stderr, /cannot connect to 127.0.0.1:\d+: .*refused\n.*--wait/i);

  await using live = new Live(`l2h-ts tcp://127.0.0.1:${port} --wait --until up`);
  await waitFor("the notice", () => live.stderr.includes("waiting for"));
  using listener = listen(port);
  await using client = await nextClient(listener);
  await client.write("up\n");
  assert.equal(await live.done, 0);
});

Deno.test("a server that hangs up at once is tried ever more seldom", async () => {
  using listener = listen();
  await using live = new Live(`l2h-ts tcp://127.0.0.1:${listener.addr.port} --timeout 1.2`);
  let count = 0;
  (async () => {
    for await (const connection of listener) count++, connection.close();
  })();
  assert.equal(await live.done, 124);
  assert.ok(count <= 6, `${count} connections`);
});

Deno.test("unix:// is read, and --no-reconnect ends with the connection", async () => {
  const path = `${tempDir()}/console`;
  using listener = Deno.listen({ transport: "unix", path });
  assert.match((await sh(`l2h-ts ${path}`)).stderr, /is a socket\n.*unix:\/\//);
  await using live = new Live(`l2h-ts unix://${path} --no-reconnect`);
  {
    await using client = await nextClient(listener);
    await client.write("up\r\n");
  }
  assert.deepEqual([await live.done, story(live.stdout)], [0, ["up", "<event> disconnected"]]);
});

Deno.test("telnet:// ends a prompt at GA or EOR, keeps alive with NOP, and sends a break", async () => {
  using listener = listen();
  await using live = new Live(`l2h-ts -i telnet://127.0.0.1:${listener.addr.port} --keepalive 20ms --until bye`);
  await using client = await nextClient(listener);
  await client.write(`Name? ${IAC}${GA}hp 9> ${IAC}${EOR}A dark room.\r\n${IAC}${GA}`);
  await live.write("look\r");
  await client.sees("look\r\0");
  await live.write("\x14b");
  await client.sees(IAC + BRK);
  await client.sees(IAC + NOP);
  await client.write("bye\r\n");
  assert.equal(await live.done, 0);
  assert.deepEqual(lines(live.stdout).map(({ text }) => text), ["Name? ", "hp 9> ", "A dark room.", "bye"]);
});

function decode(chunks: string[]) {
  const telnet = new Telnet();
  const result = { data: "", reply: "" };
  for (const chunk of chunks) {
    const { pieces, reply } = telnet.decode(latin1(chunk));
    for (const piece of pieces) result.data += typeof piece === "string" ? "<prompt>" : String.fromCharCode(...piece);
    result.reply += String.fromCharCode(...reply);
  }
  return result;
}

const TELNET_CASES: [what: string, wire: string, data: string, reply?: string][] = [
  ["a doubled 0xFF", `a${IAC}${IAC}b`, "a\xffb"],
  ["CR NUL", "a\r\0b\0", "a\rb\0"],
  ["CR NUL in binary mode", `${IAC}${WILL}\0a\r\0`, "a\r\0", `${IAC}${DO}\0`],
  ["a NOP inside a word", `lo${IAC}${NOP}gin`, "login"],
  ["a subnegotiation", `a${IAC}${SB}\x18\x01${IAC}${IAC}${SE}${IAC}${SE}b`, "ab"],
  ["a repeated offer", `${IAC}${WILL}\x01`.repeat(3), "", `${IAC}${DO}\x01`],
  ["a repeated request that is refused", `${IAC}${DO}\x18`.repeat(3), "", `${IAC}${WONT}\x18`],
  ["a denial of what is off", `${IAC}${WONT}\x01${IAC}${DONT}\x03`, ""],
  ["compression", `${IAC}${WILL}\x56`, "", `${IAC}${DONT}\x56`],
];
for (const [what, wire, data, reply = ""] of TELNET_CASES) {
  Deno.test(`telnet reads ${what}, whole or a byte at a time`, () => {
    for (const chunks of [[wire], [...wire]]) assert.deepEqual(decode(chunks), { data, reply });
  });
}

Deno.test("telnet decodes what it encodes", () => {
  const bytes = fc.array(fc.constantFrom(0, 10, 13, 97, 240, 250, 255)).map((list) => Uint8Array.from(list));
  fc.assert(
    fc.property(bytes, (data) => {
      assert.equal(decode([...String.fromCharCode(...new Telnet().encode(data))]).data, String.fromCharCode(...data));
    }),
    { seed: 854 },
  );
});

testNeeding(["ser2net"], "through ser2net a script logs in, all bytes arrive, and a restart is survived", async () => {
  await using board = new Board({ isRaw: true });
  const [cwd, port] = [tempDir(), freePort()];
  Deno.writeTextFileSync(
    `${cwd}/ser2net.yaml`,
    `connection: &board\n  accepter: telnet(rfc2217),tcp,127.0.0.1,${port}\n` +
      `  connector: serialdev,${board.path},115200n81,local\n`,
  );
  const serve = () => new Live(`exec ${which("ser2net")} -n -u -c ser2net.yaml -P pid`, { cwd });
  const steps = "--send '' --expect login: --send root --expect again";
  await using live = new Live(`l2h-ts telnet://127.0.0.1:${port} --wait ${steps} --until END`);
  const everyByte = `${String.fromCharCode(...Array(256).keys())}\r\0\xff\xff\nsent\n`;
  {
    await using _server = serve();
    await board.sees("\r");
    await board.write("login: ");
    await board.sees("root\r");
    await board.write(latin1(everyByte));
    await live.sees('"sent"');
  }
  await using _server = serve();
  // ser2net opens the device some time after it has accepted, and flushes it.
  await waitFor("the return", async () => (await board.write("again END\n"), live.stdout.includes("END")));
  await board.write("END\n");
  assert.equal(await live.done, 0);
  assert.equal(board.output, "\rroot\r");
  const { bytes } = await sh("l2h-totext --raw", { input: live.stdout });
  assert.ok(String.fromCharCode(...bytes).startsWith(`login: ${everyByte}`));
  assert.ok(story(live.stdout).includes("<event> disconnected"));
});
