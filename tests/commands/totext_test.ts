import assert from "node:assert/strict";
import fc from "fast-check";
import { ndjson } from "../support/ndjson.ts";
import { Terminal } from "../support/pty.ts";
import { Live, sh, tempDir } from "../support/shell.ts";

const TIMED = ndjson(
  { time: "2026-03-01T14:39:08.797085+01:00", t: 0, text: "power good", stage: "firmware", fields: { rail: "3v3" } },
  { time: "2026-03-01T14:39:21.000250+01:00", t: 12.203165, text: "fan stalls", level: "warn", data: { fan: [4] } },
);

Deno.test("totext gives the text that a terminal would show", async () => {
  const { stdout } = await sh("l2h-totext", { input: "\x1b[1;31mred\x1b[0m\r\n10%\r100%\nabd\bc\nlogin: " });
  assert.equal(stdout, "red\n100%\nabc\nlogin: \n");
});

Deno.test("totext writes a partial only if nothing replaces it, and no meta or spacer", async () => {
  const input = ndjson(
    { n: undefined, kind: "meta", data: {} },
    { n: 1, kind: "partial", text: "Hit any" },
    { n: 1, text: "Hit any key" },
    { n: undefined, kind: "spacer", text: "5 s" },
    { n: 2, kind: "partial", text: "login: " },
  );
  assert.equal((await sh("l2h-totext", { input })).stdout, "Hit any key\nlogin: \n");
});

Deno.test("--stamps writes tslog's format, and does not stamp a stamped line again", async () => {
  const expected = "2026-03-01 14:39:08.797085 power good\n2026-03-01 14:39:21.000250 fan stalls\n";
  assert.equal((await sh("l2h-totext --stamps", { input: TIMED })).stdout, expected);
  assert.equal((await sh("l2h-totext --stamps", { input: expected })).stdout, expected);
  assert.equal((await sh("l2h-totext --stamps examples/boot.ndjson | cmp - examples/boot.log")).code, 0);
});

Deno.test("--stamps says so if no line has a date", async () => {
  const { stdout, stderr, code } = await sh("l2h-totext --stamps", { input: "bare\n" });
  assert.deepEqual([stdout, code], ["bare\n", 0]);
  assert.match(stderr, /no line has a date/);
});

for (
  const [template, expected] of [
    ["%H:%M:%S.%3f%z {text}", "14:39:08.797+0100 power good\n14:39:21.000+0100 fan stalls\n"],
    ["{line:03}|{t:7.2}|{level:>5}|{text:.3}", "001|   0.00|     |pow\n002|  12.20| warn|fan\n"],
    ["{time:%d %b}\\t{rail}{data.fan.0} {{100%%}}", "01 Mar\t3v3 {100%}\n01 Mar\t4 {100%}\n"],
  ]
) {
  Deno.test(`--format '${template}'`, async () => {
    const { stdout, stderr } = await sh('l2h-totext --format "$T"', { input: TIMED, env: { T: template } });
    assert.deepEqual([stdout, stderr], [expected, ""]);
  });
}

Deno.test("--format lets no key drive the terminal, and tells of a misspelt one", async () => {
  const input = ndjson({ text: "x", tag: "\x1b]0;title\x07", fields: { host: "\x9b2J" } });
  const { stdout, stderr } = await sh("l2h-totext --format '{tag} {host} {hots}'", { input });
  assert.equal(stdout, "\ufffd]0;title\ufffd \ufffd2J \n");
  assert.match(stderr, /"hots"\nDid you mean host\?/);
});

Deno.test("totext refuses flags that cannot work, before it touches its output", async () => {
  const cwd = tempDir();
  for (
    const [flags, cause] of [
      ["--format '{text'", /stray \{/],
      ["--format '{t:wide}'", /cannot lay out/],
      ["--raw --stamps", /both choose the output/],
      ["--raw --append", /--raw does not write/],
      ["missing.log", /cannot read missing.log/],
    ] as const
  ) {
    const { code, stderr } = await sh(`l2h-totext -o out.txt ${flags}`, { cwd });
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
  assert.deepEqual([...Deno.readDirSync(cwd)], []);
});

Deno.test("l2h-ts | l2h-totext --raw gives back any bytes", async () => {
  const words = ["\r", "\n", "\r\n", "\0", "\b", "\x1b[31m", "\x1b", "é", "\ufeff", "text", '{"l2h":1,"text":"x"}\n'];
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 40 }),
    fc.constantFrom(...words.map((word) => new TextEncoder().encode(word))),
  );
  const samples = fc.sample(fc.array(piece, { maxLength: 300, size: "max" }), { seed: 8, numRuns: 8 })
    .map((pieces) => Uint8Array.from(pieces.flatMap((bytes) => [...bytes])));
  const looksPacked = Uint8Array.of(0x1f, 0x8b, 0x08, 0x00, 0xff, 0x0d);
  for (const input of [new Uint8Array(), looksPacked, ...samples]) {
    assert.deepEqual((await sh("l2h-ts | l2h-classify | l2h-totext --raw", { input })).bytes, input);
  }
});

Deno.test("--raw keeps its bytes off a terminal, unless told", async () => {
  await using terminal = new Terminal("echo hi | l2h-totext --raw; echo code $?; echo told | l2h-totext --raw -o -");
  await terminal.done;
  assert.match(terminal.output, /could drive the terminal[^]*code 2\r\ntold\r\n$/);
});

Deno.test("--notes prints a page's notes with their lines", async () => {
  const input = ndjson(
    { text: "reset" },
    { text: "probe a", notes: [{ id: "1", kind: "annotation", type: "Slow", lines: 2, text: "Why twice?" }] },
    { text: "probe b" },
    { text: "done", notes: [{ id: "2", kind: "comment", author: "QA", text: "Late <b>here</b>" }] },
  );
  assert.equal(
    (await sh("l2h-tohtml -o saved.html && l2h-totext --notes saved.html", { input, cwd: tempDir() })).stdout,
    "## Lines 2-3: Slow\n\n> Why twice?\n\n```text\n2  probe a\n3  probe b\n```\n\n" +
      "## Line 4 (QA)\n\n> Late \\<b>here\\</b>\n\n```text\n4  done\n```\n",
  );
  assert.match((await sh("l2h-totext --notes", { input: "plain\n" })).stderr, /holds no notes/);
});

Deno.test("totext writes each line before the next comes", async () => {
  await using live = new Live("l2h-totext");
  for (const line of ["one\n", "two\n"]) {
    await live.write(line);
    await live.sees(line);
  }
});
