/** l2h-ts with a person at a terminal. */
import assert from "node:assert/strict";
import { story } from "../support/capture.ts";
import { Board, Terminal } from "../support/pty.ts";
import { tempDir, waitFor } from "../support/shell.ts";

/** Runs a script on a terminal, with a board at `$PTY`. It then prints its exit code, and whether the terminal is as before. */
async function atTerminal(script: string) {
  const cwd = tempDir();
  const board = new Board();
  const terminal = new Terminal(
    `trap : INT QUIT; before=$(stty -g); ${script}; echo "exit $?"; [ "$(stty -g)" = "$before" ] && echo restored`,
    { cwd, env: { PTY: board.path } },
  );
  await board.becomesRaw();
  const log = () => Deno.readTextFileSync(`${cwd}/log`);
  return {
    board,
    terminal,
    log,
    logs: (text: string) => waitFor(() => `${text} in ${log()}\n${terminal.output}`, () => log().includes(text)),
    async endsWith(code: number) {
      await terminal.done;
      assert.match(terminal.output, new RegExp(`exit ${code}\r\nrestored\r\n$`));
    },
    async [Symbol.asyncDispose]() {
      await terminal[Symbol.asyncDispose]();
      await board.close();
    },
  };
}

const MARKER = `<marker> ${"-".repeat(40)}`;

Deno.test("Return drops a marker, q quits, and the first other key says how to type to the board", async () => {
  await using run = await atTerminal("l2h-ts $PTY > log");
  await run.terminal.sees("q quits");
  await run.board.write("up\nlogin: ");
  await run.logs("login");
  await run.terminal.type("xyz\r");
  await run.terminal.sees("to type to it, start again with -i");
  await run.logs("marker");
  await run.terminal.type("q");
  await run.endsWith(0);
  assert.deepEqual([story(run.log()), run.board.output], [["up", MARKER, "login: "], ""]);
  assert.doesNotMatch(run.terminal.output, /xyz|with -i[^]*with -i/);
});

type Run = Awaited<ReturnType<typeof atTerminal>>;
const signal = (name: Deno.Signal) => (run: Run) => Deno.kill(Number(/pid (\d+)/.exec(run.terminal.output)![1]), name);
const WAYS_OUT: [what: string, redirection: string, act: (run: Run) => unknown, code: number][] = [
  ["Ctrl-C", "> log", (run) => run.terminal.type("\x03"), 130],
  ["Ctrl-\\", "> log", (run) => run.terminal.type("\x1c"), 131],
  ["SIGTERM", "> log", signal("SIGTERM"), 143],
  ["SIGHUP", "> log", signal("SIGHUP"), 129],
  ["the source's end", "> log", (run) => run.board.close(), 0],
  ["--fail-on", "--fail-on panic > log", (run) => run.board.write("panic\n"), 1],
  ["a full disk", "> /dev/full", (run) => run.board.write("up\n"), 2],
  ["a closed pipe, though the board is silent", "| head -1", (run) => run.board.write("up\n"), 0],
];
for (const [what, redirection, act, code] of WAYS_OUT) {
  Deno.test(`the terminal is restored after ${what}`, async () => {
    await using run = await atTerminal(`(echo "pid $BASHPID" >&2; exec l2h-ts $PTY ${redirection})`);
    await run.terminal.sees("q quits");
    await run.terminal.becomesRaw();
    await act(run);
    await run.endsWith(code);
  });
}

Deno.test("a background job captures and leaves the terminal alone, until it is brought to the front", async () => {
  await using run = await atTerminal(`set -m; l2h-ts $PTY > log & read line; echo "shell got $line"; fg`);
  await run.board.write("up\n");
  await run.logs("up");
  await run.terminal.type("q\r");
  await run.terminal.sees("shell got q");
  await run.terminal.becomesRaw();
  await run.terminal.type("\rq");
  await run.endsWith(0);
  assert.deepEqual(story(run.log()), ["up", MARKER]);
});

Deno.test("a capture that is suspended and sent to the background goes on", async () => {
  const script =
    `set -m; l2h-ts $PTY --until END > log; stty "$before"; bg; read line; echo "shell got $line"; wait %1`;
  await using run = await atTerminal(script);
  await run.terminal.sees("q quits");
  await run.terminal.type("\x1a");
  await run.terminal.sees("log &");
  await run.terminal.type("q\r");
  await run.terminal.sees("shell got q");
  await run.board.write("END\n");
  await run.endsWith(0);
});

Deno.test("-i sends every key to the board, logs only the echo, and obeys the escape key", async () => {
  await using run = await atTerminal("l2h-ts -i $PTY > log");
  await run.terminal.sees("Ctrl-T then");
  await run.terminal.type("secret q\r\x03\x1a\x1b[A\x14\x14");
  await run.board.sees("\x14");
  await run.board.write("\x1b]0;title\x07\x1b[1m=> \r\n");
  await run.terminal.sees("1m=> ");
  await run.terminal.type("\x14m\x14b");
  await run.terminal.sees("cannot send a break");
  await run.terminal.type("\x14q");
  await run.endsWith(0);
  assert.equal(run.board.output, "secret q\r\x03\x1a\x1b[A\x14");
  assert.deepEqual(story(run.log()), ["=> ", MARKER]);
  assert.doesNotMatch(run.terminal.output, /title|secret/);
});

Deno.test("-i goes on to the next source, under another escape key", async () => {
  await using mcu = new Board({ isRaw: true });
  await using run = await atTerminal(`l2h-ts -i --escape ctrl-a soc=$PTY mcu=${mcu.path} > log`);
  await run.terminal.sees("Ctrl-A then");
  await run.terminal.type("one\x01ntwo\x01q");
  await run.endsWith(0);
  await Promise.all([run.board.sees("one"), mcu.sees("two")]);
  assert.deepEqual([run.board.output, mcu.output], ["one", "two"]);
});

Deno.test("on a terminal a prompt shows before its line ends, painted or as --text", async () => {
  for (const [flag, shown] of [["", /\d.*login: /], ["--text", /\d{4}-\d\d-\d\d [\d:.]{15} login: /]] as const) {
    await using run = await atTerminal(`l2h-ts $PTY --color never ${flag}`);
    await run.board.write("login: ");
    await run.terminal.sees(shown);
    assert.doesNotMatch(run.terminal.output, /"l2h"/);
  }
});
