/** l2h-ts on standard input and on commands. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { concat } from "../../lib/base/bytes/concat.ts";
import { latin1, story } from "../support/capture.ts";
import { CORPUS, testNeeding } from "../support/needs.ts";
import { lines, Live, records, sh, tempDir } from "../support/shell.ts";

Deno.test("standard input is stamped in the local zone, and has no src", async () => {
  const before = Date.now();
  const { stdout, stderr, code } = await sh("TZ=Asia/Kolkata l2h-ts", { input: "one\r\n\x1b[1mtwo\nlogin: " });
  assert.deepEqual([code, stderr], [0, ""]);
  assert.deepEqual(lines(stdout).map(({ run: _run, time: _time, t: _t, dur: _dur, ...rest }) => rest), [
    { l2h: 1, n: 1, text: "one", eol: "\r\n" },
    { l2h: 1, n: 2, text: "two", raw: "\x1b[1mtwo" },
    { l2h: 1, n: 3, text: "login: ", eol: "" },
  ]);
  const [{ time, t }] = lines(stdout);
  assert.match(time, /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}\+05:30$/);
  assert.ok(t === 0 && Date.parse(time) >= before && Date.parse(time) <= Date.now());
});

Deno.test("--text writes tslog's format", async () => {
  const { stdout } = await sh("l2h-ts --text", { input: "\x1b[31mred\r\n\nlogin: " });
  const stamp = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{6} /gm;
  assert.equal(stdout.replace(stamp, "STAMP "), "STAMP red\nSTAMP \nSTAMP login: \n");
});

Deno.test("l2h-ts | l2h-totext --raw gives back any bytes", async () => {
  const pieces = ["\n", "\r\n", "\r", "\r\r\n", "text", "\x1b[0m", "\0", "\xef\xbb\xbf", "\xe2\x9c", '{"l2h":2}\n'];
  const piece = fc.oneof(fc.constantFrom(...pieces).map(latin1), fc.uint8Array({ maxLength: 40 }));
  const file = fc.array(piece, { maxLength: 60, size: "max" }).map((parts) => concat(parts));
  const long = ["\xe2\x9c\x93".repeat(400_000) + "\n", "a\r".repeat(3000)];
  const odd = ["", "\r", "\x1b[K", "\x1f\x8b\x08\0", "\xff\xfea\0\n\0", "<!doctype html>\n", ...long];
  await fc.assert(
    fc.asyncProperty(file, async (input) => {
      assert.deepEqual((await sh("l2h-ts | l2h-totext --raw", { input })).bytes, input);
    }),
    { seed: 2, numRuns: 20, examples: odd.map((text): [Uint8Array] => [latin1(text)]), endOnFailure: true },
  );
});

testNeeding(["corpus"], "the real logs come back byte for byte through l2h-ts", async () => {
  const script = `find "$CORPUS" -type f -exec cat {} + > all && l2h-ts < all | l2h-totext --raw | cmp - all`;
  const { code, stdout } = await sh(script, { cwd: tempDir(), env: { CORPUS } });
  assert.equal(code, 0, stdout);
});

Deno.test("a closed pipe, empty input and binary input end l2h-ts quietly", async () => {
  for (const script of ["yes | l2h-ts | head -1; exit ${PIPESTATUS[1]}", "l2h-ts </dev/null", "l2h-ts </bin/sh"]) {
    const { code, stderr } = await sh(script);
    assert.deepEqual([code, stderr], [0, ""], script);
  }
});

const MISTAKES: [args: string, message: RegExp][] = [
  ["/dev/ttyNONE", /no such device\n.*(Serial ports here|no serial port).*--wait/],
  ["missing.log --timeout 1ms", /missing.log: no such file/],
  [".", /it is a folder/],
  ["--untill x", /Did you mean --until\?/],
  ["< README.md > /dev/full", /no space left/],
  ["/dev/ttyNONE@fast", /"fast" is not a baud rate/],
  ["--timeout soon", /--timeout needs a duration/],
  ["--until '('", /--until/],
  ["--send 'C:\\dir' -- cat", /does not know \\d/],
  ["--send root", /does not work with standard input/],
  ["tcp://127.0.0.1", /needs a host and a port/],
  ["telnt://127.0.0.1:1", /Did you mean telnet/],
  ["a=README.md a=deno.json", /two sources are called a/],
  ["--encoding utf-16le", /UTF-16 cannot be captured/],
  ["--text --json", /each choose the output/],
  ["-- no-such-program", /no such command/],
];
Deno.test("each mistake gets its cause in two lines at most, and exit 2", async () => {
  for (const [args, message] of MISTAKES) {
    const { code, stdout, stderr } = await sh(`l2h-ts ${args}`);
    assert.deepEqual([code, stdout], [2, ""], args);
    assert.match(stderr, message);
    assert.match(stderr, /^l2h-ts: .*\n(.*\n)?$/);
  }
});

Deno.test("a serial flag that can have no effect is pointed out", async () => {
  assert.match((await sh("l2h-ts -b 9600")).stderr, /--baud has no effect/);
});

Deno.test("a command runs on a pty, with both its streams, and its exit code is passed on", async () => {
  const { stdout, code } = await sh(`l2h-ts -- sh -c 'test -t 1 && echo out; echo "pager $GIT_PAGER" >&2; exit 7'`);
  assert.deepEqual([story(stdout), code], [["out", "pager cat"], 7]);
  assert.equal((await sh(`l2h-ts -- sh -c 'kill -KILL $$'`)).code, 137);
});

Deno.test("all that a command wrote before its exit is kept", async () => {
  assert.equal((await sh("l2h-ts -- seq 50000 | l2h-totext --raw | cmp - <(seq 50000)")).code, 0);
});

Deno.test("a daemon that a command leaves behind does not hold the capture", async () => {
  const { stdout, code } = await sh(`l2h-ts -- sh -c 'trap "" HUP; sleep 600 & echo $!'`);
  Deno.kill(Number(story(stdout)[0]), "SIGKILL");
  assert.equal(code, 0);
});

Deno.test("--until ends a command, even one that ignores being asked", async () => {
  const { stdout, code } = await sh(`l2h-ts --until ready -- sh -c 'trap "" HUP TERM; echo $$ ready; exec sleep 600'`);
  assert.equal(code, 0);
  assert.throws(() => Deno.kill(parseInt(story(stdout)[0]), "SIGCONT"), Deno.errors.NotFound);
});

Deno.test("Ctrl-C reaches a command, whose last words are kept", async () => {
  await using live = new Live(`exec l2h-ts -- sh -c 'trap "echo bye; exit" INT; echo up; read line'`);
  await live.sees('"up"');
  live.signal("SIGINT");
  assert.deepEqual([await live.done, story(live.stdout)], [130, ["up", "bye"]]);
});

Deno.test("an input that ends before --until matched gives 1, whatever a command's own code", async () => {
  for (const script of ["echo up | l2h-ts --until login", "l2h-ts --until login -- echo up"]) {
    const { code, stdout, stderr } = await sh(script);
    assert.deepEqual([code, story(stdout)], [1, ["up"]]);
    assert.match(stderr, /ended before \/login\/ matched/);
  }
});

Deno.test("--timeout ends a flood and --idle a silence, with 124", async () => {
  assert.equal((await sh("yes flood | l2h-ts --timeout 0.2 >/dev/null")).code, 124);
  await using live = new Live("l2h-ts --idle 200ms --until login");
  assert.equal(await live.done, 124);
  assert.match(live.stderr, /nothing came for 200 ms, waiting for \/login\//);
});

Deno.test("a writer that is held up by a slow reader is not taken to be silent", async () => {
  const script = "seq 100000 > f; l2h-ts --buffer 1K --idle 1 SOURCE | (sleep 1.5; cat); exit ${PIPESTATUS[0]}";
  const runs = ["< f", "< <(cat f)"].map((source) => sh(script.replace("SOURCE", source), { cwd: tempDir() }));
  const [file, pipe] = await Promise.all(runs);
  assert.deepEqual([file.code, records(file.stdout).length], [0, 100_000]);
  assert.deepEqual([pipe.code, lines(pipe.stdout).length], [0, 100_000]);
});

Deno.test("--fail-on gives 1, and keeps the rest of the panic", async () => {
  const { code, stdout, stderr } = await sh("l2h-ts --fail-on panic --until login", { input: "panic\ntrace\nlogin\n" });
  assert.deepEqual([code, records(stdout).length], [1, 4]);
  assert.match(stderr, /--fail-on matched: panic/);
});
