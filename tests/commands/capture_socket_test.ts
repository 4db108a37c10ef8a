/** l2h-ts on sockets. Every server is the test's own, on loopback. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { setTermios, settingsOf, withSettings } from "../../ffi/termios.ts";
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
  assert.deepEqual(story(live.stdout).slice(1), [
    "ÿû!",
    "cut sho",
    "<event> disconnected",
    "<event> connected",
    "again",
  ]);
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

/** Sets ser2net up for a board. `serve` starts it. */
function ser2net(board: Board, telnet = "telnet(rfc2217)") {
  const [cwd, port] = [tempDir(), freePort()];
  Deno.writeTextFileSync(
    `${cwd}/ser2net.yaml`,
    `connection: &board\n  accepter: ${telnet},tcp,127.0.0.1,${port}\n` +
      `  connector: serialdev,${board.path},115200n81,local\n`,
  );
  return { port, serve: () => new Live(`exec ${which("ser2net")} -n -u -c ser2net.yaml -P pid`, { cwd }) };
}

Deno.test("the first --send waits for a telnet server to say how it wants a CR", async () => {
  using listener = listen();
  await using _live = new Live(`l2h-ts telnet://127.0.0.1:${listener.addr.port} --send x --send y`);
  await using client = await nextClient(listener);
  await client.write(`${IAC}${WILL}\x03`);
  await client.sees(`${IAC}${DO}\x03`);
  await client.write(`${IAC}${DO}\0`);
  await client.sees("y\r");
  assert.equal(client.received, `${IAC}${DO}\x03${IAC}${WILL}\0x\ry\r`);
});

testNeeding(["ser2net"], "through ser2net a script logs in, all bytes arrive, and a restart is survived", async () => {
  await using board = new Board({ isRaw: true });
  const { port, serve } = ser2net(board);
  const steps = "--send '' --expect login: --send root --expect again";
  await using live = new Live(`l2h-ts telnet://127.0.0.1:${port} --wait ${steps} --until END`);
  const everyByte = `${String.fromCharCode(...Array(256).keys())}\r\0\xff\xff\nsent\n`;
  {
    await using _server = serve();
    await board.sees("\r");
    await board.write("login: ");
    await board.sees("root\r");
    await board.write(latin1(everyByte));
    await live.sees('"text":"sent"');
  }
  await using _server = serve();
  // ser2net opens the device some time after it has accepted, and flushes it.
  await waitFor("the return", async () => (await board.write("again END\n"), live.stdout.includes("END")));
  await board.write("END\n");
  assert.equal(await live.done, 0);
  assert.equal(board.output, "\rroot\r");
  const { bytes } = await sh("l2h-totext --raw", { input: live.stdout });
  assert.equal(String.fromCharCode(...bytes).slice(0, 7 + everyByte.length), `login: ${everyByte}`);
  assert.ok(story(live.stdout).includes("<event> disconnected"));
});

testNeeding(
  ["ser2net"],
  "rfc2217:// sets ser2net's port, reads it back, and sets it again after a restart",
  async () => {
    await using board = new Board({ isRaw: true });
    const { port, serve } = ser2net(board);
    const url = `rfc2217://127.0.0.1:${port}`;
    await using live = new Live(`l2h-ts -i ${url}@9600 --stop-bits 2 --flow soft --wait --send 'x\\xff' --until END`);
    const isSetTo = (baud: number) => {
      const { baud: got, stopBits, flow } = settingsOf(board.termios());
      assert.deepEqual([got, stopBits, flow], [baud, 2, "soft"]);
    };
    {
      await using _server = serve();
      await board.sees("\r");
      isSetTo(9600);
      await live.write("\x14B57600\r");
      await live.sees("now at 57600");
      isSetTo(57600);
    }
    setTermios(board.fd, withSettings(board.termios(), { baud: 300, stopBits: 1, flow: "none" }));
    await using _server = serve();
    await live.sees(/connected to \S+ at 57600/);
    isSetTo(57600);
    await board.write("END\n");
    assert.equal(await live.done, 0);
    assert.equal(board.output, "x\ufffd\r");
    assert.deepEqual(records(live.stdout)[0].data, { event: "connected", device: url, baud: 9600, format: "8N2" });
  },
);

testNeeding(["ser2net"], "rfc2217:// says so if the server has it turned off", async () => {
  await using board = new Board({ isRaw: true });
  const { port, serve } = ser2net(board, "telnet");
  await using _server = serve();
  await using live = new Live(`l2h-ts rfc2217://127.0.0.1:${port} --wait`);
  await waitFor(() => live.stderr, () => /does not speak RFC 2217.*\n.*telnet:\/\//.test(live.stderr));
});

/** A server of RFC 2217 with a port that has modem lines, and no rate above 115200. It notes each control command. */
async function comPortServer(listener: Deno.Listener) {
  const client = await nextClient(listener);
  const comPort = (command: string) => client.write(`${IAC}${SB},${command}${IAC}${SE}`);
  const controls: number[] = [];
  const lines: Record<number, number> = { 7: 8, 10: 11 };
  await client.write(`${IAC}${DO}\0${IAC}${WILL}\0${IAC}${DO},`);
  await comPort("\x6b\x90");
  let answered = 0;
  const timer = setInterval(() => {
    for (const [, number, value] of [...client.received.matchAll(/\xff\xfa,(.)(.+?)\xff\xf0/gs)].slice(answered)) {
      answered++;
      let answer = { "\x01": "\0\x01\xc2\0", "\x02": "\x08", "\x03": "\x01", "\x04": "\x01" }[number];
      if (answer === undefined) {
        const control = value.charCodeAt(0);
        if (!(control in lines)) controls.push(control);
        if (control > 7 && control !== 10) lines[control < 10 ? 7 : 10] = control;
        answer = String.fromCharCode(lines[control] ?? control);
      }
      comPort(String.fromCharCode(100 + number.charCodeAt(0)) + answer);
    }
  }, 2);
  return { controls, [Symbol.asyncDispose]: () => (clearInterval(timer), client[Symbol.asyncDispose]()) };
}

Deno.test("rfc2217:// moves DTR and RTS, sends a break, shows the lines, and keeps them over a reconnect", async () => {
  const [BREAK_ON, BREAK_OFF, DTR_ON, DTR_OFF, RTS_ON, RTS_OFF] = [5, 6, 8, 9, 11, 12];
  using listener = listen();
  await using live = new Live(`l2h-ts -i rfc2217://127.0.0.1:${listener.addr.port} --rts off --reset`);
  {
    await using server = await comPortServer(listener);
    await live.sees('"reset"');
    await live.write("\x14b\x14d\x14L");
    await waitFor(() => live.stderr, () => live.stderr.includes("DTR off, RTS off, CTS on, DSR off, DCD on, RI off"));
    assert.deepEqual(server.controls, [RTS_OFF, DTR_OFF, RTS_ON, RTS_OFF, DTR_ON, BREAK_ON, BREAK_OFF, DTR_OFF]);
  }
  await using server = await comPortServer(listener);
  await live.sees(/disconnected[^]*connected to/);
  assert.deepEqual(server.controls, [RTS_OFF, DTR_OFF]);
});

Deno.test("rfc2217:// refuses a rate that the far port lacks", async () => {
  using listener = listen();
  await using live = new Live(`l2h-ts rfc2217://127.0.0.1:${listener.addr.port} -b 3M`);
  await using _server = await comPortServer(listener);
  assert.equal(await live.done, 2);
  assert.match(live.stderr, /cannot do 3000000 baud, 8N1: its driver chose 115200, 8N1/);
});
