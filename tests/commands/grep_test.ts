import assert from "node:assert/strict";
import { ndjson } from "../support/ndjson.ts";
import { testNeeding } from "../support/needs.ts";
import { Terminal } from "../support/pty.ts";
import { lines, Live, records, sh, tempDir } from "../support/shell.ts";

/** The numbers of the lines that are kept. */
async function kept(flags: string, input: string): Promise<number[]> {
  const { code, stdout, stderr } = await sh(`l2h-grep ${flags}`, { input });
  const numbers = lines(stdout).map((line) => line.n);
  assert.deepEqual([code, stderr], [numbers.length > 0 ? 0 : 1, ""]);
  return numbers;
}

const TEXT = "usb 1-1\nUSB hub\nusbcore\na.c\nabc\n\nidle\nidle\nidle\nlink usb\n(usb)\ncafé usb_x\nidle\n";

testNeeding(["grep"], "grep's flags choose the lines that grep does", async () => {
  const habits = [
    ...["usb", "-i usb", "-w usb", "-iw -e usb -e ABC", "-F a.c", "a.c", "-x idle", "-v usb", "-vi 'usb|idle'", "''"],
    ...["-w caf", String.raw`'\<usb\>'`, "'^[[:upper:]]+ '", "-m2 usb", "-A1 usb", "-B2 link", "-C1 -B0 abc"],
    ...["-m1 -A3 usb", "-m0 usb", "nothing", "-1 abc", "-10 link", "-e -1", "-f <(printf 'hub\\nabc\\n')"],
  ];
  const env = { LC_ALL: "C.UTF-8" };
  await Promise.all(habits.map(async (flags) => {
    const { stdout } = await sh(`grep -n ${flags.includes("-F") ? "" : "-E"} ${flags}`, { input: TEXT, env });
    assert.deepEqual(await kept(flags, TEXT), stdout.match(/^\d+/gm)?.map(Number) ?? [], flags);
  }));
});

Deno.test("-f reads a list that Windows saved as UTF-16", async () => {
  const path = `${tempDir()}/patterns.txt`;
  Deno.writeFileSync(path, Buffer.from("\ufeffhub\r\ncafé\r\n", "utf16le"));
  assert.deepEqual(await kept(`-f ${path}`, TEXT), [2, 12]);
});

Deno.test("a colour never hides a word, and a match keeps its number, time, bytes and unknown keys", async () => {
  assert.deepEqual(await kept("'link down'", "ok\nlink \x1b[31mdo\x1b[1mwn\x1b[0m\n"), [2]);
  assert.deepEqual(await kept("31m", "\x1b[31mred\n"), []);
  const line = { n: 57, time: "2026-03-01T14:39:11.771402+01:00", t: 2.9, text: "up", eol: "\r\n", mine: [1] };
  const [found] = lines((await sh("l2h-grep up", { input: ndjson({ text: "no" }, line) })).stdout);
  assert.deepEqual({ ...found, ...line }, found);
});

const at = (second: number): object => ({ time: `2026-03-01T23:59:${50 + second}.000000+01:00`, t: second });
const KEYED = ndjson(
  { ...at(0), text: "a", src: "cpu", boot: 1, stage: "firmware", class: "rom", level: "debug" },
  { ...at(2), text: "b", src: "bmc", boot: 1, stage: "kernel", class: "dma", level: "warn", fields: { pid: "1" } },
  { ...at(4), text: "c", src: "cpu", boot: 2, stage: "kernel", class: "dma", level: "fatal", tag: "psu" },
  { text: "d", src: "mcu", boot: 2, stage: "app", class: "ui", level: "info", fields: { pid: "2" } },
  { time: "2026-03-02T00:00:10.000000+01:00", t: 20, text: "e", src: "cpu", boot: 2, stage: "app", level: "error" },
);

Deno.test("lines are chosen by their keys and times", async () => {
  const choices: [string, number[]][] = [
    ["--level warn", [2, 3, 5]],
    ["--level WARNING", [2, 3, 5]],
    ["-v --level warn", [1, 4]],
    ["--level warn --stage kernel", [2, 3]],
    ["--level warn '[ab]'", [2]],
    ["--level warn --exclude c", [2, 5]],
    ["--stage firmware,app", [1, 4, 5]],
    ["--class dma --boot 2", [3]],
    ["--src bmc --src mcu", [2, 4]],
    ["--src '!cpu'", [2, 4]],
    ["--tag psu", [3]],
    ["--field pid=2", [4]],
    ["--field PID=2", [4]],
    ["--field pid!=2", [1, 2, 3, 5]],
    ["--since 2 --until 4000ms", [2, 3, 4]],
    ["--since 23:59:54", [3, 4, 5]],
    ["--since 00:00", [5]],
    ["--until '2026-03-01 23:59:52'", [1, 2]],
    ["--since 2026-03-01T23:00:00Z", [5]],
    ["--last 2", [4, 5]],
    ["--last 1 -B1 --stage kernel", [2, 3]],
    ["--last 0", []],
    ["--reverse --last 3 --src cpu,bmc", [5, 3, 2]],
  ];
  await Promise.all(
    choices.map(async ([flags, numbers]) => assert.deepEqual(await kept(flags, KEYED), numbers, flags)),
  );
});

Deno.test("elapsed time runs on through joined runs", async () => {
  const calls = ndjson(
    ...[0, 3, 6].map((second) => ({ ...at(second), t: 0, n: 1, run: `r${second}`, text: `${second}` })),
  );
  assert.equal((await sh("l2h-grep --since 2 --until 4 | l2h-totext", { input: calls })).stdout, "3\n");
});

Deno.test("context and --last hold across reads", async () => {
  const input = Array.from({ length: 60_000 }, (_, index) => `line ${index + 1}\n`).join("");
  assert.deepEqual(await kept("--last 2 -C1 0000", input), [49_999, 50_000, 50_001, 59_999, 60_000]);
  assert.equal((await kept("-B 20000 -x 'line 30000'", input)).length, 20_001);
});

Deno.test("-c counts, -q only tells, and each file has its own count, limit and name", async () => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/a.log`, TEXT);
  Deno.writeTextFileSync(`${cwd}/b.ndjson`, ndjson({ run: "k", text: "no" }, { run: "k", text: "idle" }));
  const script = "l2h-grep -c idle a.log; l2h-grep -c idle a.log b.ndjson; l2h-grep -c zz a.log; echo $?;" +
    "l2h-grep -q idle a.log; echo $?; l2h-grep -m1 idle a.log b.ndjson | l2h-totext --format '{src}:{n}'";
  assert.equal((await sh(script, { cwd })).stdout, "4\na.log:4\nb.ndjson:1\n0\n1\n0\na.log:7\nb.ndjson:2\n");
});

Deno.test("with a flag that chooses lines, a first operand that names a file is a file", async () => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/b`, KEYED);
  const script = "l2h-grep -c --level warn b; l2h-grep -c --level warn -e b b; l2h-grep -c b b";
  assert.equal((await sh(script, { cwd })).stdout, "3\n1\n1\n");
});

Deno.test("mistakes are errors, and never look like no match", async () => {
  const mistakes: [string, RegExp][] = [
    ["", /nothing to look for/],
    ["'a('", /not a valid regex/],
    ["--level warn missing.log </dev/null", /cannot read missing.log/],
    ["-f missing", /cannot read missing/],
    ["--level wran", /Did you mean warn/],
    ["--since noon", /needs an elapsed time or a wall-clock time/],
    ["--since 12:00", /no line has a date and time/],
    ["--field pid", /needs a name and a value/],
    ["--boot 0", /needs a number from 1 up/],
    ["-A x usb", /needs a whole number/],
  ];
  await Promise.all(mistakes.map(async ([flags, cause]) => {
    const { code, stderr } = await sh(`l2h-grep ${flags}`, { input: TEXT });
    assert.equal(code, 2, flags);
    assert.match(stderr, cause);
  }));
  assert.match((await sh("l2h-grep --stage kernle", { input: KEYED })).stderr, /Did you mean kernel\?/);
});

Deno.test("meta passes through, so a page keeps its colours", async () => {
  const meta = { l2h: 1, kind: "meta", data: { classes: { dma: "color: red" } } };
  const { stdout } = await sh("l2h-grep --reverse b", { input: `${JSON.stringify(meta)}\n${KEYED}` });
  assert.deepEqual(records(stdout)[0], meta);
});

Deno.test("a match leaves before the next line comes, and -m ends without waiting for more", async () => {
  await using live = new Live("l2h-grep -m2 up");
  await live.write("down\nup 1\n");
  await live.sees("up 1");
  await live.write("up 2\n");
  assert.equal(await live.done, 0);
});

Deno.test("a pattern that backtracks without end still finishes", async () => {
  assert.deepEqual(await kept("-w '(a+)+b'", `${"a".repeat(60)}\n`), []);
});

Deno.test("a terminal gets painted lines, with the match marked and gaps shown", async () => {
  const script = "printf '%s\\n' 'an Ant' b c d ant | l2h-grep -in -A1 'a(n)t'";
  await using terminal = new Terminal(script);
  await terminal.done;
  const plain = terminal.output.replace(/\x1b\[[\d;]*m/g, "").split("\r\n").map((line) => line.trim());
  assert.deepEqual(plain, ["1: an Ant", "2: b", "--", "5: ant", ""]);
  assert.match(terminal.output, /an \x1b\[[\d;]*7mAnt\x1b/);
});
