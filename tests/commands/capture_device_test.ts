/** l2h-ts on ptys and FIFOs. True serial ports are in tests/vm. */
import assert from "node:assert/strict";
import { settingsOf } from "../../ffi/termios.ts";
import { latin1, onBoard, story } from "../support/capture.ts";
import { testNeeding } from "../support/needs.ts";
import { Board } from "../support/pty.ts";
import { lines, Live, records, sh, tempDir, waitFor } from "../support/shell.ts";

Deno.test("a pty is read raw and echoes nothing, and its closing ends the capture", async () => {
  await using run = await onBoard("l2h-ts $PTY | l2h-totext --raw | od -An -v -tu1 -w1");
  const bytes = [...Array(256).keys(), 10];
  await run.board.write(Uint8Array.from(bytes));
  await run.live.write("q\n");
  await run.board.drained();
  await run.board.close();
  assert.equal(await run.live.done, 0);
  assert.deepEqual([run.live.stdout.trim().split(/\s+/).map(Number), run.board.output], [bytes, ""]);
});

Deno.test("a prompt shows as a partial, and -b is told in the first event", async () => {
  await using run = await onBoard("exec l2h-ts $PTY -b 74880");
  await run.board.write("login: ");
  await run.live.sees('"partial"');
  run.live.signal("SIGTERM");
  assert.equal(await run.live.done, 143);
  const [event, partial, line] = records(run.live.stdout);
  assert.deepEqual(event.data, { event: "connected", device: run.board.path, baud: 74880, format: "8N1" });
  assert.deepEqual({ ...partial, kind: undefined, eol: "" }, { ...line, kind: undefined });
  assert.deepEqual([line.text, line.src], ["login: ", run.board.path]);
});

Deno.test("a pty that another capture holds is refused by that one's name", async () => {
  await using run = await onBoard("exec l2h-ts $PTY");
  const { code, stderr } = await sh(`l2h-ts ${run.board.path}`);
  assert.equal(code, 2);
  assert.match(stderr, new RegExp(`is busy: it is held by .*l2h-ts \\(pid ${run.live.pid}\\)`));
});

Deno.test("a FIFO is waited on, and ends with its writer", async () => {
  const script = "mkfifo f; l2h-ts f & printf 'one\\ntwo' > f; wait $!";
  const { code, stdout } = await sh(script, { cwd: tempDir() });
  assert.deepEqual([code, story(stdout)], [0, ["one", "two"]]);
});

Deno.test("a FIFO behind a symlink may get another writer", async () => {
  const cwd = tempDir();
  await using live = new Live("mkfifo f; ln -s f link; l2h-ts link --until two & echo one > f; wait $!", { cwd });
  await live.sees(/disconnected[^]*"connected"/);
  await sh("echo two > f", { cwd });
  assert.equal(await live.done, 0);
  assert.deepEqual(story(live.stdout), ["one", "<event> disconnected", "<event> connected", "two"]);
});

testNeeding(["socat"], "a pty behind socat's link= is waited for, and comes back with its first bytes", async () => {
  const cwd = tempDir();
  await using live = new Live("l2h-ts board --wait --until again", { cwd });
  await waitFor("the notice", () => live.stderr.includes("waiting for board"));
  for (const text of ["cut sho", "here again"]) {
    await using socat = new Live("exec socat -u - pty,rawer,link=board", { cwd });
    await socat.write(text);
    await live.sees(text);
    await socat.closeInput();
    await socat.done;
  }
  assert.equal(await live.done, 0);
  const [on, off] = ["<event> connected", "<event> disconnected"];
  assert.deepEqual(story(live.stdout), [on, "cut sho", off, on, "here again"]);
});

Deno.test("--no-reconnect ends when a linked pty closes", async () => {
  await using run = await onBoard("ln -s $PTY board; l2h-ts board --no-reconnect", { cwd: tempDir() });
  await run.board.close();
  assert.deepEqual([await run.live.done, story(run.live.stdout)], [0, ["<event> disconnected"]]);
});

Deno.test("several sources share one run and one count, and never mix within a line", async () => {
  await using mcu = new Board({ isRaw: true });
  await using run = await onBoard(`l2h-ts soc=$PTY mcu=${mcu.path}@9600 --until done`);
  await run.board.write("Load");
  await run.live.sees("Load");
  await mcu.write("rail up\n");
  await run.live.sees("rail up");
  await run.board.write("ing done\n");
  assert.equal(await run.live.done, 0);
  const [event] = records(run.live.stdout).filter(({ kind }) => kind === "event");
  const [rail, load] = lines(run.live.stdout);
  assert.deepEqual([event.src, event.data.baud], ["mcu", 9600]);
  assert.deepEqual([rail.src, rail.text, load.src, load.text], ["mcu", "rail up", "soc", "Loading done"]);
  assert.ok(load.run === rail.run && load.n < rail.n && load.t < rail.t);
});

Deno.test("a rack of 48 sources is read", async () => {
  const script = "mkfifo f{1..48}; l2h-ts f{1..48} --text --until up --timeout 20 & echo up > f48; wait $!";
  const { code, stdout } = await sh(script, { cwd: tempDir() });
  assert.equal(code, 0);
  assert.match(stdout, /^\S+ \S+ \[f48\] up\n$/);
});

Deno.test("a command that powers the board runs once the port is read, and does not end the wait", async () => {
  await using run = await onBoard("l2h-ts soc=$PTY --until login -- echo relay on");
  await run.live.sees("relay on");
  await run.board.write("login: ");
  assert.equal(await run.live.done, 0);
  assert.deepEqual(lines(run.live.stdout).map(({ src }) => src), ["echo", "soc"]);
});

Deno.test("--expect and --send log in and reboot, and --until waits for the next prompt", async () => {
  const steps = "--send '' --expect login: --send root --expect '# $' --send reboot --send-delay 1ms";
  await using run = await onBoard(`l2h-ts $PTY ${steps} --until login:`);
  const exchanges = [["\r", "login: "], ["root\r", "root\r\n# "], ["reboot\r", "reboot\r\nU-Boot\r\nlogin: "]];
  for (const [typed, answer] of exchanges) {
    await run.board.sees(typed);
    await run.board.write(answer);
  }
  assert.equal(await run.live.done, 0);
  assert.equal(run.board.output, "\rroot\rreboot\r");
  assert.deepEqual(lines(run.live.stdout).map(({ text }) => text), ["login: root", "# reboot", "U-Boot", "login: "]);
  assert.deepEqual(sent(run.live.stdout), ["", "root", "reboot"]);
});

const sent = (ndjson: string) =>
  records(ndjson).filter(({ data }) => data?.event === "sent").map(({ data }) => data.text);

Deno.test("a marked secret and the answer to a password prompt are sent, and not recorded", async () => {
  const steps = "--send-secret unlock42 --expect word: --send hunter2 --send ls --return crlf";
  await using run = await onBoard(`l2h-ts $PTY ${steps} --until END`);
  await run.board.write("Password: ");
  await run.board.sees("unlock42\r\nhunter2\r\nls\r\n");
  await run.board.write("\nEND\n");
  assert.equal(await run.live.done, 0);
  assert.deepEqual(sent(run.live.stdout), ["ls"]);
  assert.doesNotMatch(run.live.stdout, /unlock42|hunter2/);
});

Deno.test("a setting that a source cannot take is named, and the others are made", async () => {
  await using run = await onBoard("l2h-ts $PTY --parity even --stop-bits 2 --flow soft --dtr off");
  await waitFor("the notice", () => run.live.stderr.includes("\n"));
  assert.equal(run.live.stderr, `l2h-ts: --parity, --dtr have no effect: ${run.board.path} is no serial port\n`);
  const { stopBits, flow } = settingsOf(run.board.termios());
  assert.deepEqual([stopBits, flow], [2, "soft"]);
  assert.match((await sh("l2h-ts examples/boot.log -b 9600 >/dev/null")).stderr, /--baud has no effect/);
});

Deno.test("SIGUSR1 releases the port, and SIGUSR2 takes it back", async () => {
  await using run = await onBoard("ln -s $PTY board; exec l2h-ts board --until again", { cwd: tempDir() });
  await run.board.write("before\n");
  await run.live.sees("before");
  run.live.signal("SIGUSR1");
  await run.live.sees("released");
  await run.board.write("for the borrower\n");
  assert.match((await sh(`l2h-ts ${run.board.path} --until borrower`)).stdout, /for the borrower/);
  run.live.signal("SIGUSR2");
  await run.board.write("again\n");
  assert.equal(await run.live.done, 0);
  assert.deepEqual(story(run.live.stdout), ["before", "<event> port released", "<event> connected", "again"]);
});

Deno.test("--hex makes a record of each frame, which gives its bytes back", async () => {
  await using run = await onBoard("l2h-ts $PTY --hex --until '^7e'");
  await run.board.write(latin1("\x01\x03\n\xff"));
  await run.live.sees('"01 03 0a ff"');
  await run.board.write("~\r\n");
  assert.equal(await run.live.done, 0);
  assert.deepEqual(story(run.live.stdout), ["01 03 0a ff", "7e 0d 0a"]);
  assert.deepEqual((await sh("l2h-totext --raw", { input: run.live.stdout })).bytes, latin1("\x01\x03\n\xff~\r\n"));
});

Deno.test("-o writes the records or --text to a file, shows the lines, and spares its input", async () => {
  const cwd = tempDir();
  const shown = await sh("printf 'up\\nlogin: ' > in; l2h-ts in -o out; l2h-ts in --text -o text > /dev/null", { cwd });
  assert.match(shown.stdout, /^ +0\.000 up\n +0\.000 login: \n?$/);
  assert.deepEqual(story(Deno.readTextFileSync(`${cwd}/out`)), ["up", "login: "]);
  assert.match(Deno.readTextFileSync(`${cwd}/text`), /^\S+ \S+ up\n\S+ \S+ login: \n$/);
  for (const script of ["l2h-ts in -o in", "l2h-ts -o in < in", "l2h-ts in >> in", "l2h-ts absent -o in"]) {
    assert.equal((await sh(script, { cwd })).code, 2, script);
    assert.equal(Deno.readTextFileSync(`${cwd}/in`), "up\nlogin: ", script);
  }
});

Deno.test("without the libc calls a pty, a FIFO and a command are still captured, and the rest says so", async () => {
  const env = { L2H_PORTABLE: "1" };
  await using run = await onBoard("exec l2h-ts $PTY -b 9600 --expect login: --send root --until END", { env });
  await run.board.write("login: ");
  await run.board.sees("root\r");
  run.live.signal("SIGUSR1");
  await waitFor("the refusal", () => run.live.stderr.includes("cannot be released"));
  await run.board.write("END\r\n");
  assert.equal(await run.live.done, 0);
  assert.match(run.live.stderr, /--baud has no effect/);
  assert.equal(lines(run.live.stdout)[0].eol, "\r\n");

  const fifo = await sh("mkfifo f; l2h-ts f & echo one > f; wait $!", { cwd: tempDir(), env });
  assert.deepEqual(story(fifo.stdout), ["one"]);
  const command = await sh(`l2h-ts --send Ada -- sh -c 'read name; echo "hello $name" >&2; exit 3'`, { env });
  assert.deepEqual([command.code, lines(command.stdout)[0].text], [3, "hello Ada"]);
  assert.match(command.stderr, /sh gets no terminal/);
});

const FLOOD = Array.from({ length: 20_000 }, (_, index) => `line ${index} of a talkative board\n`).join("");
/** The reader takes nothing until a line comes on the script's standard input. */
const stalled = (flags: string) => `exec 3<&0; l2h-ts $PTY ${flags} </dev/null | { read go <&3; cat; }`;

Deno.test("a stalled reader neither shifts stamps nor loses bytes", async () => {
  await using run = await onBoard(stalled("--until END"));
  await run.board.write(`${FLOOD}END\n`);
  await run.board.drained();
  const resumedAt = Date.now();
  await run.live.write("go\n");
  assert.equal(await run.live.done, 0);
  const all = lines(run.live.stdout);
  assert.equal(all.map(({ text }) => `${text}\n`).join(""), `${FLOOD}END\n`);
  // The very last read may be stamped a moment after the kernel has handed it over.
  assert.ok(Date.parse(all.at(-200).time) <= resumedAt);
});

Deno.test("past the buffer, an event counts the bytes that were lost", async () => {
  await using run = await onBoard(stalled("--buffer 64K"));
  await run.board.write(FLOOD);
  await run.board.drained();
  await run.live.write("go\n");
  await run.live.sees('"event":"lost"');
  await run.board.close();
  await run.live.done;
  const lost = records(run.live.stdout).reduce((sum, { data }) => sum + (data?.bytes ?? 0), 0);
  const kept = (await sh("l2h-totext --raw", { input: run.live.stdout })).bytes.length;
  assert.equal(kept + lost, FLOOD.length);
  assert.match(run.live.stderr, /lost \d+ bytes.*\n.*--buffer/);
});

Deno.test("a wrong baud rate is named once", async () => {
  await using run = await onBoard("l2h-ts $PTY -b 9600 --until END");
  for (const end of ["\nmore\n", "\nEND\n"]) {
    await run.board.write(latin1("\0\x80\xf8x\xfe\x1c\xe0".repeat(60) + end));
    await run.live.sees(end.trim());
  }
  await run.live.done;
  assert.equal(run.live.stderr.match(/looks like a wrong baud rate \(9600\)/g)?.length, 1);
});

Deno.test("a device that ends its lines with CR alone gets a hint, and --cr newline splits them live", async () => {
  await using plain = await onBoard("l2h-ts $PTY");
  await plain.board.write("21.5 C\r".repeat(20));
  await waitFor("the hint", () => plain.live.stderr.includes("--cr newline"));
  await using told = await onBoard("l2h-ts $PTY --cr newline --until b");
  await told.board.write("a\rb\r");
  assert.deepEqual([await told.live.done, story(told.live.stdout)], [0, ["a", "b"]]);
});
