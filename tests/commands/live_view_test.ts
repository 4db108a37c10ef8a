import assert from "node:assert/strict";
import { testNeeding } from "../support/needs.ts";
import { Terminal } from "../support/pty.ts";
import { Screen, screenOf, uncoloured } from "../support/screen.ts";
import { Live, sh, tempDir, waitFor } from "../support/shell.ts";

/** A command on a terminal, with the test at the other end of its standard input. */
async function fedOnTerminal(command: string, columns = 40) {
  const cwd = tempDir();
  await sh("mkfifo in", { cwd });
  const terminal = new Terminal(`${command} < in`, { cwd, columns, rows: 10 });
  const fifo = await Deno.open(`${cwd}/in`, { write: true });
  const screen = new Screen(columns, 10);
  let shown = 0;
  return {
    terminal,
    screen,
    feed: (text: string) => fifo.write(new TextEncoder().encode(text)),
    shows: (rows: string[]) =>
      waitFor(() => `${JSON.stringify(rows)}, not ${JSON.stringify(screen.rows)}`, async () => {
        await screen.write(terminal.output.slice(shown, shown = terminal.output.length));
        return screen.rows.map((row) => row.trimEnd()).join("\n") === rows.join("\n");
      }),
    async [Symbol.asyncDispose]() {
      fifo.close();
      await terminal[Symbol.asyncDispose]();
    },
  };
}

const record = (keys: object) => JSON.stringify({ l2h: 1, ...keys }) + "\n";

Deno.test("live: a terminal gets painted text, and a prompt at once, which is drawn over", async () => {
  await using view = await fedOnTerminal("l2h-classify");
  await view.feed("port 80\nloading 10%");
  await view.shows(["port 80", "loading 10%"]);
  await view.feed("\rdone\x1b[K\nlogin: ");
  await view.shows(["port 80", "done", "login:"]);
  assert.equal(view.screen.lookOf("80"), "6");
});

Deno.test("live: a partial that wraps is drawn over whole, after a resize too", async () => {
  await using view = await fedOnTerminal("l2h-classify");
  await view.feed(`first\n${"x".repeat(50)}`);
  await view.shows(["first", "x".repeat(40), "x".repeat(10)]);
  view.terminal.resize(20, 10);
  view.screen.resize(20, 10);
  await view.feed("\r\x1b[Kshort\n");
  await view.shows(["first", "short"]);
});

Deno.test("live: a partial taller than the screen leaves nothing behind", async () => {
  await using view = await fedOnTerminal("l2h-classify");
  await view.feed(`first\n${"x".repeat(1000)}`);
  await view.terminal.sees("xxx");
  await view.feed("\r\x1b[Kshort\n");
  await view.shows(["first", "short"]);
});

Deno.test("live: the prompts of two sources stay below the lines that pass them", async () => {
  await using view = await fedOnTerminal("l2h-classify");
  await view.feed(record({ n: 1, src: "a", text: "a>", kind: "partial" }));
  await view.feed(record({ n: 2, src: "b", text: "b>", kind: "partial" }));
  await view.shows(["a>", "b>"]);
  await view.feed(record({ n: 2, src: "b", text: "b> go" }) + record({ n: 3, src: "b", text: "gone" }));
  await view.shows(["b> go", "gone", "a>"]);
});

Deno.test("live: a pipe gets a prompt at once, and then only the rest of its line", async () => {
  await using live = new Live("l2h-classify --ansi");
  await live.write("login: ");
  await live.sees("login: ");
  await live.write("root\n");
  await live.closeInput();
  assert.equal(await live.done, 0);
  assert.equal(uncoloured(live.stdout), "login: root\n");
});

Deno.test("live: --json gives records on a terminal", async () => {
  await using terminal = new Terminal("echo hello | l2h-classify --json");
  await terminal.done;
  assert.equal(JSON.parse(terminal.output).text, "hello");
});

Deno.test("pager: a file on a terminal opens in one, but not with -p, nor a pipe's lines", async () => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/log`, "port 80\n");
  const script = `l2h-classify log; l2h-classify -p log; l2h-classify < log; PAGER= l2h-classify log
    l2h-classify --pager 'sed s/^/file:/ [FILE]' log; TAILSPIN_PAGER='sed s/^/tspin:/ "[FILE]"' l2h-classify log; ls`;
  await using terminal = new Terminal(script, { cwd, env: { PAGER: "sed s/^/paged:/", TMPDIR: cwd } });
  await terminal.done;
  const screen = await screenOf(terminal.output);
  assert.deepEqual(screen.rows, [
    "paged:port 80",
    "port 80",
    "port 80",
    "port 80",
    "file:port 80",
    "tspin:port 80",
    "log",
  ]);
  assert.equal(screen.lookOf("80"), "6");
});

Deno.test("pager: one that quits early is no error, and one that is missing is", async () => {
  const script = `seq 300000 > log; l2h-classify --pager 'head -1' log; echo code=$?
    l2h-classify --pager no-such-pager log; echo code=$?`;
  await using terminal = new Terminal(script, { cwd: tempDir() });
  await terminal.done;
  assert.match(uncoloured(terminal.output), /^1\r\ncode=0\r\n[^]*cannot run the pager no-such-pager[^]*code=2/);
});

testNeeding(["less"], "pager: less follows a file, keeps Ctrl-C to itself, and q ends it all", async () => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/log`, "first 1\n");
  await using terminal = new Terminal("exec l2h-classify -f log", { cwd, env: { TMPDIR: cwd } });
  await terminal.sees("Waiting for data");
  Deno.writeTextFileSync(`${cwd}/log`, "second 2\n", { append: true });
  await terminal.sees(/second \x1b\[36m2/);
  await terminal.type("\x03");
  await terminal.sees("(END)");
  Deno.writeTextFileSync(`${cwd}/log`, "third\n", { append: true });
  await terminal.type("F");
  await terminal.sees("third");
  const before = terminal.output.length;
  await terminal.type("\x03");
  await waitFor("less to stop following", () => terminal.output.includes("(END)", before));
  await terminal.type("q");
  assert.equal(await terminal.done, 0);
  assert.deepEqual([...Deno.readDirSync(cwd)].map(({ name }) => name), ["log"]);
});

Deno.test("exec: a command's output is painted, and its failure is passed on", async () => {
  const result = await sh("l2h-classify --ansi -e 'echo port 80; echo oh >&2; exit 3'");
  assert.deepEqual([result.code, result.stdout], [3, "port \x1b[36m80\x1b[0m\n"]);
  assert.equal(result.stderr, "oh\nl2h-classify: the command exited with 3\n");
});

Deno.test("exec: Ctrl-C ends the command's whole pipeline", async () => {
  const cwd = tempDir();
  await sh("mkfifo alive", { cwd });
  await using live = new Live("exec l2h-classify --ansi -e '{ echo up; exec sleep 100; } 3> alive | cat'", { cwd });
  using alive = await Deno.open(`${cwd}/alive`);
  await live.sees("up");
  live.signal("SIGINT");
  assert.equal(await live.done, 130);
  assert.equal(await alive.read(new Uint8Array(1)), null);
});
