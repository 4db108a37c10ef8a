import assert from "node:assert/strict";
import fc from "fast-check";
import { clockFor } from "../../lib/filter/pauses/pause_label.ts";
import { Spacer } from "../../lib/output/spacer/pause_marker.ts";
import { Terminal } from "../support/pty.ts";
import { screenOf, uncoloured } from "../support/screen.ts";
import { Live, records, sh, waitFor } from "../support/shell.ts";

const LABEL = String.raw`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \d+\.\ds`;
const ndjson = (...items: object[]) => items.map((item) => JSON.stringify({ l2h: 1, ...item }) + "\n").join("");
const at = (t: number) => ({ t, time: `2026-07-01T14:39:${t.toFixed(6).padStart(9, "0")}+02:00` });
const STORED = ndjson({ n: 1, text: "a", ...at(0) }, { n: 2, text: "b", ...at(0.5) }, { n: 3, text: "c", ...at(4) });
const OPTIONS = { after: 1, layout: {}, clock: clockFor(undefined), colour: true, columns: () => 60 };
const encode = (text: string) => new TextEncoder().encode(text);

async function drawn(flags: string) {
  return (await sh(`l2h-spacer ${flags} | COLUMNS=50 l2h-classify --ansi --color never`, { input: STORED })).stdout;
}

Deno.test("spacer: a pause gets one rule at once; the start and a prompt get none", async () => {
  await using live = new Live("l2h-spacer --after 0.01");
  await live.write("one\n");
  await live.sees("━\n");
  await live.write("\x1b[1mlogin: ");
  await live.sees("login: ");
  // Another process's life is many times --after.
  await sh("l2h-spacer --version");
  await live.write("root\r\n");
  await live.sees(/root\r\n.*━\n/);
  await sh("l2h-spacer --version");
  await live.closeInput();
  assert.equal(await live.done, 0);
  assert.match(live.stdout, new RegExp(`^one\n${LABEL} ━+\n\x1b\\[1mlogin: root\r\n${LABEL} ━+\n$`));
  assert.equal(live.stdout.split("\n")[1].length, 80);
});

Deno.test("spacer: the rule is as wide as the terminal is now", async () => {
  await using terminal = new Terminal("stty -echo; echo ready; cat | l2h-spacer -a 0.01", { columns: 60 });
  await terminal.sees("ready");
  await terminal.type("one\n");
  await terminal.sees(/━.*\r\n/);
  terminal.resize(100, 24);
  await terminal.type("two\n");
  await terminal.sees(/two[^]*━.*\r\n/);
  const screen = await screenOf(terminal.output);
  assert.deepEqual(screen.rows.map((row) => row.length), [5, 3, 60, 3, 100]);
  assert.equal(screen.lookOf("━"), "faint");
});

Deno.test("spacer: --stopwatch counts in place until the next line", async () => {
  const script = "stty -echo; echo ready; cat | l2h-spacer -a 0.01 --stopwatch -p 1";
  await using terminal = new Terminal(script, { columns: 60 });
  await terminal.sees("ready");
  await terminal.type("one\n");
  await waitFor("three readings", () => new Set(uncoloured(terminal.output).match(/quiet \S+/g)).size >= 3);
  await terminal.type("two\n");
  await terminal.sees("two");
  const { rows } = await screenOf(terminal.output, 60);
  assert.match(rows.join("\n"), new RegExp(`^ready\none\n\n${LABEL} \\(quiet \\d+\\.\\ds\\) ━+\n\ntwo`));
});

Deno.test("spacer: any bytes pass unchanged, wherever the reads are cut", () => {
  const part = fc.oneof(
    fc.uint8Array({ maxLength: 8 }),
    fc.constantFrom("\n", "\r\n", "{", '{"l2h":1,"text":"a"}\n', "\x1b[31m", "é").map(encode),
  );
  fc.assert(
    fc.property(fc.array(part, { maxLength: 30 }), fc.integer({ min: 1, max: 40 }), (parts, size) => {
      const input = parts.flatMap((bytes) => [...bytes]);
      const spacer = new Spacer(OPTIONS);
      const output: number[] = [];
      for (let at = 0; at < input.length; at += size) {
        output.push(...spacer.push(Uint8Array.from(input.slice(at, at + size))));
      }
      assert.deepEqual([...output, ...spacer.release()], input);
    }),
    { seed: 3, numRuns: 500 },
  );
});

Deno.test("spacer: a colour that the text left on goes on after the rule, and a CR begins no line", async () => {
  const spacer = new Spacer(OPTIONS);
  const before = new TextDecoder().decode(spacer.push(encode("\x1b[35mone\n\r")));
  assert.ok(spacer.isDue);
  const screen = await screenOf(`${before}${spacer.rule(spacer.silence())}two`);
  assert.deepEqual([screen.lookOf("━"), screen.lookOf("two")], ["faint", "5"]);
});

Deno.test("spacer: among records the rule is a record, found from t, and found once", async () => {
  const { stdout } = await sh("l2h-spacer -a 2 | gzip | l2h-spacer -a 2", { input: STORED });
  assert.deepEqual(records(stdout).map(({ kind, text }) => kind ?? text), ["a", "b", "spacer", "c"]);
  assert.deepEqual(records(stdout)[2].data, { gap: 3.5 });
  assert.equal(stdout.replace(/.*"spacer".*\n/, ""), STORED);
});

Deno.test("spacer: a line that stayed open is no pause", async () => {
  const input = ndjson(
    { n: 1, text: "wait", kind: "partial", ...at(0) },
    { n: 1, text: "wait....", dur: 5, ...at(0) },
    { n: 2, text: "next", ...at(5.1) },
  );
  assert.equal((await sh("l2h-spacer", { input })).stdout, input);
});

Deno.test("spacer: a pause among live records is not marked again from their times", async () => {
  await using live = new Live("l2h-spacer -a 0.01");
  await live.write(ndjson({ n: 1, text: "a", ...at(0) }));
  await live.sees("spacer");
  await live.write(ndjson({ n: 2, text: "b", ...at(9) }));
  await live.sees('"b"');
  assert.deepEqual(records(live.stdout).slice(0, 3).map(({ kind, text }) => kind ?? text), ["a", "spacer", "b"]);
});

Deno.test("spacer: the terminal draws a spacer record as its flags said", async () => {
  assert.equal(await drawn(""), "a\nb\n2026-07-01 14:39:00 0.5s (quiet 3.5s) ━━━━━━━━━━━━\nc\n");
  assert.equal(
    await drawn("-d = -w 3 -p 1 --right --timezone Europe/London"),
    "a\nb\n\n=== 2026-07-01 13:39:00 BST 0.5s (quiet 3.5s)\n\nc\n",
  );
});

Deno.test("spacer: --stamps finds the pauses of stored text, which stays text", async () => {
  const input = "[    1.000000] \x1b[32ma\x1b[0m\r\nno stamp\n[    1.500000] b\n[    9.000000] c";
  assert.equal((await sh("l2h-spacer", { input })).stdout, input);
  const { stdout } = await sh("l2h-spacer --stamps -w 2", { input });
  assert.equal(stdout, input.replace("b\n", "b\nt=0.500 0.5s (quiet 7.5s) ━━\n"));
  assert.match((await sh("l2h-spacer --stamps --force-color", { input })).stdout, /\x1b\[0;2m━|\x1b\[2m━/);
  assert.match((await sh("echo plain | l2h-spacer --stamps")).stderr, /no line has a stamp/);
});

Deno.test("spacer: a bad flag is refused by name", async () => {
  const cases = ["--after soon", "--dash ''", "--padding -1", "--width 99999", "--timezone Mars/Base"];
  await Promise.all(cases.map(async (flags) => {
    const result = await sh(`l2h-spacer ${flags}`);
    assert.equal(result.code, 2);
    assert.match(result.stderr, /--after|--dash|--padding|--width|time zone "Mars\/Base"/);
  }));
});
