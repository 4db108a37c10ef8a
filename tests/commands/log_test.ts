import assert from "node:assert/strict";
import { Terminal } from "../support/pty.ts";
import { records, sh, tempDir } from "../support/shell.ts";

Deno.test("l2h-log writes one stamped record", async () => {
  const before = Date.now();
  const { stdout } = await sh(`l2h-log --level warn --tag psu --data '{"id":12345678901234567890}' rail is low`);
  const [{ run, time, data: _, ...keys }, ...others] = records(stdout);
  assert.deepEqual(keys, { l2h: 1, n: 1, t: 0, text: "rail is low", level: "warn", class: "psu", tag: "psu" });
  assert.deepEqual(others, []);
  assert.match(run, /^\w{6}$/);
  assert.match(time, /^[\d-]{10}T[\d:]{8}\.\d{6}\+00:00$/);
  assert.ok(before - 2 <= Date.parse(time) && Date.parse(time) <= Date.now() + 2);
  assert.match(stdout, /"data":\{"id":12345678901234567890\}/);
});

Deno.test("l2h-log takes a level as syslog spells it", async () => {
  const { stdout } = await sh("l2h-log -l WARNING a; l2h-log -l err b; l2h-log -l crit c");
  assert.deepEqual(records(stdout).map(({ level }) => level), ["warn", "error", "fatal"]);
});

Deno.test("a message of several lines is a block of clean lines", async () => {
  const { stdout } = await sh(String.raw`l2h-log -- $'-a \e[1mbold\e[0m\nnext'`);
  assert.deepEqual(
    records(stdout).map(({ n, text, block, level }) => [n, text, block, level]),
    [[1, "-a bold", 1, "info"], [2, "next", 1, "info"]],
  );
});

Deno.test("l2h-log refuses no message, an unknown level and data that is not JSON", async () => {
  for (
    const [args, cause] of [["", /no message/], ["-l eror x", /mean error/], ["--data {a} x", /not JSON/]] as const
  ) {
    const { code, stdout, stderr } = await sh(`l2h-log ${args}`);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, cause);
  }
});

Deno.test("calls and a capture make one page, numbered through, with time running on", async () => {
  const script = "{ l2h-log a; printf 'b\\nc\\n' | l2h-ts; l2h-log d; } | l2h-tohtml -o run.html;" +
    "l2h-totext --format '{line} {text} {elapsed}' run.html";
  const rows = (await sh(script, { cwd: tempDir() })).stdout.trim().split("\n").map((row) => row.split(" "));
  assert.deepEqual(rows.map(([line, text]) => line + text), ["1a", "2b", "3c", "4d"]);
  const [a, b, c, d] = rows.map((row) => Number(row[2]));
  assert.ok(a === 0 && a < b && b <= c && c < d, `${rows}`);
});

Deno.test("a terminal shows the time, the tag and the message", async () => {
  await using terminal = new Terminal("NO_COLOR=1 l2h-log -t psu on");
  await terminal.done;
  assert.match(terminal.output, /^\d\d:\d\d:\d\d\.\d{3} psu on\r\n$/);
});
