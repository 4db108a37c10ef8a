/** `-i` with a board that the test plays: what the screen shows, and what the keys do. */
import assert from "node:assert/strict";
import { latin1, story } from "../support/capture.ts";
import { Desk, deskWithBoard } from "../support/desk.ts";
import { testNeeding } from "../support/needs.ts";
import { Board } from "../support/pty.ts";
import { Live, sh, tempDir } from "../support/shell.ts";

const RED = 1;

Deno.test("one command gives typing, times, colours and a page", async () => {
  await using run = await deskWithBoard("l2h -i $PTY -o boot.html");
  const { board, desk } = run;
  await board.write("[    1.000000] mmc0: error");
  await desk.shows("T [    1.000000] mmc0: error");
  await board.write(" -110 whilst initialising\r\na\tb\r\nlogin: ");
  await desk.shows(/\nT \[ +1\.000000\] mmc0: error -110 whilst initialising\nT a {7}b\nT login:$/);
  assert.equal(desk.cellOf("whilst").getFgColor(), RED);
  assert.equal(desk.cursor.column, 17);
  await desk.type("root\r");
  await board.sees("root\r");
  assert.equal(await desk.quit(), 0);
  assert.equal((await sh("l2h-grep -c --level error boot.html", { cwd: desk.cwd })).stdout, "1\n");
});

for (const reader of ["l2h-classify", "l2h-tohtml > page"]) {
  Deno.test(`a line shows once though ${reader} follows, and again when the file is read`, async () => {
    await using run = await deskWithBoard(`l2h-ts -i $PTY | tee log | ${reader}; echo later; cat log | ${reader}`);
    await run.board.write("just once\r\n");
    await run.desk.shows("just once");
    await run.desk.quit();
    assert.deepEqual(run.desk.text.split("\n").slice(1), ["T just once", "later", "just once"]);
  });
}

Deno.test("the terminal is left as it was found, also by a signal", async () => {
  const modes = "\x1b[?1049h\x1b[?1;1000;2004h\x1b=\x1b[?25;7l\x1b[4h\x1b[5;9r\x1b(0\x1b[41mqqq";
  await using run = await deskWithBoard("trap : TERM; l2h -i $PTY; seq 30; echo after");
  const before = { ...run.desk.xterm.modes };
  await run.board.write(modes);
  await run.desk.shows(/^───$/);
  run.desk.terminal.signal("SIGTERM");
  await run.desk.shows(/^9\n[^]*30\nafter$/);
  assert.deepEqual([run.desk.xterm.modes, run.desk.xterm.buffer.active.type], [before, "normal"]);
  assert.ok(run.desk.cellOf("after").isBgDefault());
  assert.match(run.desk.terminal.output, /\x1b\[\?25h/);
});

Deno.test("the list of keys, a marker and another source's lines go above the prompt", async () => {
  await using mcu = new Board({ isRaw: true });
  await using run = await deskWithBoard(`l2h-ts -i board=$PTY mcu=${mcu.path}`);
  await run.board.write("login: ro");
  await run.desk.shows("T board login: ro");
  await run.desk.type("\x14?\x14m");
  await run.desk.shows(/Ctrl-T then:\n.*quit[^]*send a file[^]*\nT +-{40}\nT board login: ro$/);
  await mcu.write("rail up\n");
  await run.desk.shows(/-\nT mcu {3}rail up\nT board login: ro$/);
});

Deno.test("keys turn times, local echo and hex on and off, and none of that is recorded", async () => {
  await using run = await deskWithBoard("l2h-ts -i $PTY -o log");
  const { board, desk } = run;
  await board.write("=> ");
  await desk.shows("T =>");
  await desk.type("\x14t\x14eAX\x7fT\r");
  await desk.shows(/times off\n.*local echo on\n=> AT$/);
  await desk.type("\x14t\x14e\x14h");
  await desk.shows("hex on");
  await board.write("OK\r\n");
  await desk.shows("T 4f 4b 0d 0a");
  await desk.type("\x14h");
  await desk.shows("hex off");
  await board.write("text\r\n");
  await desk.shows(/T text$/);
  await desk.quit();
  assert.deepEqual([story(desk.read("log")), board.output], [["=> OK", "text"], "AX\x7fT\r"]);
});

Deno.test("flags choose Return, Backspace, the code page and the meaning of CR", async () => {
  const flags = "--return crlf --backspace bs --encoding cp437 --cr newline --time-column none";
  await using run = await deskWithBoard(`l2h -i $PTY ${flags}`);
  await run.board.write(latin1("\xc9\xcd\xbb\rtwo\r\nthree"));
  await run.desk.shows(/\n╔═╗\ntwo\nthree$/);
  await run.desk.type("a\x7f\r");
  await run.board.sees("a\b\r\n");
});

Deno.test("--send-delay paces a paste, and a key cancels the rest", async () => {
  await using run = await deskWithBoard("l2h -i $PTY --send-delay 50ms");
  await run.desk.type("x".repeat(1000));
  await run.board.sees("xx");
  await run.desk.type("\x14cy");
  await run.board.sees("y");
  assert.match(run.board.output, /^x{2,500}y$/);
});

Deno.test("a file and bytes in hex are sent, and a wrong answer is explained", async () => {
  await using run = await deskWithBoard("printf 'setenv a 1\\n' > cmds; l2h-ts -i $PTY > log");
  const { board, desk } = run;
  await desk.type("\x14sabsent");
  await desk.shows(/file to send: absent$/);
  await desk.type("\r\x14xzz\r\x14snever\x03\x14scmdz\x7fs\r\x14x41 0x42\r\x14s\r");
  await board.sees("setenv a 1\nABsetenv a 1\n");
  await desk.shows(/cannot send absent: no such file[^]*"zz" is not bytes in hex[^]*cmds is sent/);
  await desk.quit();
  const file = "<event> sending cmds, 11 bytes";
  assert.deepEqual(story(desk.read("log")), [file, "<event> sent 41 42", file]);
});

Deno.test("a key releases the port, and takes it back", async () => {
  await using run = await deskWithBoard("l2h -i $PTY");
  const isFree = async () => (await sh(`flock -n ${run.board.path} true`)).code === 0;
  assert.equal(await isFree(), false);
  await run.desk.type("\x14p");
  await run.desk.shows("port released");
  assert.equal(await isFree(), true);
  await run.desk.type("x");
  await run.desk.shows("then p takes the port back");
  await run.desk.type("\x14p");
  await run.desk.shows("T connected");
  await run.desk.type("y");
  await run.board.sees("y");
  assert.deepEqual([await isFree(), run.board.output], [false, "y"]);
});

Deno.test("a command borrows the port and the keyboard, and the line that follows it is caught", async () => {
  const flash = 'flock -n $L2H_PORT echo flashing >$L2H_PORT; head -1 $L2H_PORT; echo "sure?"; read answer';
  await using run = await deskWithBoard(`l2h-ts -i $PTY --lend-to '${flash}' | tee log | cat >/dev/null`, {
    columns: 120,
  });
  const { board, desk } = run;
  await desk.type("\x14!\r");
  await board.sees("flashing\n");
  await board.write("for the flasher\n");
  await desk.shows("for the flasher\nsure?");
  await board.write("ROM boot\r\n");
  await desk.type("\r");
  await desk.shows("T ROM boot");
  await desk.type("\x14!echo slow$((1 + 1)); sleep 60\r");
  await desk.shows("slow2");
  await desk.type("\x03");
  await desk.shows(/exited with 130[^]*T connected/);
  await desk.quit();
  const loan = ["<event> port released", "<event> connected"];
  assert.deepEqual(story(desk.read("log")), [...loan, "ROM boot", ...loan]);
});

testNeeding(["socat", "sx", "rx"], "sx sends a file over the line to the board's rx", async () => {
  const cwd = tempDir();
  const firmware = Uint8Array.from({ length: 128 * 40 }, (_, at) => at * 7);
  Deno.writeFileSync(`${cwd}/firmware`, firmware);
  Deno.writeTextFileSync(`${cwd}/loader`, "read command; rx -q received; read command; echo loaded");
  await using _board = new Live("exec socat pty,rawer,link=board 'exec:sh loader'", { cwd });
  await using desk = new Desk("until [ -e board ]; do sleep 0.01; done; l2h-ts -i board -o log", { cwd });
  await desk.shows("lists the keys");
  await desk.type("\x14Recho loadx; sx -q firmware\r");
  await desk.shows("T transfer by echo loadx; sx -q firmware");
  await desk.type("boot\n");
  await desk.shows("T loaded");
  assert.deepEqual(Deno.readFileSync(`${cwd}/received`), firmware);
});

Deno.test("without the libc calls it is still a terminal, and leaves it as it was", async () => {
  const script = 'before=$(stty -g); l2h -i $PTY; [ "$(stty -g)" = "$before" ]';
  await using run = await deskWithBoard(script, { env: { L2H_PORTABLE: "1" } });
  await run.board.write("up\r\nlogin: ");
  await run.desk.shows("T up\nT login:");
  await run.desk.type("a\x03\r");
  await run.board.sees("a\x03\r");
  assert.equal(await run.desk.quit(), 0);
});

Deno.test("a command as the source gets a terminal like any other", async () => {
  await using desk = new Desk(`l2h -i -- sh -c 'printf "\\033[H\\033[2Jone\\ntwo\\n"; read line'`);
  await desk.shows(/^one\ntwo$/m);
});
