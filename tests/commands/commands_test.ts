/** What every command does. */
import assert from "node:assert/strict";
import { Board } from "../support/pty.ts";
import { lines, Live, sh, tempDir } from "../support/shell.ts";

const FILTERS = [
  "l2h",
  "l2h-classify",
  "l2h-classify --ansi",
  "l2h-spacer",
  "l2h-grep ''",
  "l2h-tohtml",
  "l2h-totext",
  "l2h-tocsv",
];
const BINARY = Uint8Array.from({ length: 20_000 }, (_, at) => Math.imul(at, 2654435761) >>> 24);

function assertRefused({ code, stderr }: { code: number; stderr: string }, cause: RegExp) {
  assert.equal(code, 2, stderr);
  assert.match(stderr, cause);
  assert.match(stderr, /^l2h[\w-]*: [^\n]+\n([^\n]+\n)?$/);
}

for (const command of [...FILTERS, "l2h-ts"]) {
  Deno.test(`${command} ends quietly on a closed pipe, on no input and on binary input`, async () => {
    const [closed, empty, binary] = await Promise.all([
      sh(`yes an error | ${command} | head -1 >/dev/null; exit \${PIPESTATUS[1]}`),
      sh(command),
      sh(command, { input: BINARY }),
    ]);
    assert.deepEqual([closed.code, closed.stderr], [0, ""]);
    assert.deepEqual([empty.code, empty.stderr], [command.includes("grep") ? 1 : 0, ""]);
    assert.deepEqual([binary.code, binary.stderr], [0, ""]);
  });
}

for (const command of [...FILTERS, "l2h-ts", "l2h-profile"]) {
  Deno.test(`${command} refuses a missing file, an unknown flag and a full disk`, async () => {
    const scripts = ["no-such.log", "--colour never", "< examples/boot.log > /dev/full"];
    const [missing, flag, full] = await Promise.all(scripts.map((rest) => sh(`${command} ${rest}`)));
    assertRefused(missing, /no-such\.log/);
    assertRefused(flag, /--colour.*\nDid you mean --color\?/);
    assertRefused(full, /no space left/);
  });
}

Deno.test("a record of a later format is refused by name, after the lines before it", async () => {
  const result = await sh("l2h-classify", { input: 'a\n{"l2h":2,"text":"b"}\n' });
  assertRefused(result, /line 2: .*version 2/);
  assert.deepEqual(lines(result.stdout).map((line) => line.text), ["a"]);
});

Deno.test("unknown keys and kinds pass through, among text and somebody's JSON", async () => {
  const kept = '{"l2h":1,"n":2,"text":"b","kind":"later","mine":{"id":12345678901234567890}}';
  const { stdout } = await sh("l2h-classify", { input: `a\n${kept}\n{"text":"c"}\n` });
  assert.deepEqual(stdout.split("\n"), [
    '{"l2h":1,"n":1,"text":"a"}',
    kept,
    '{"l2h":1,"n":3,"text":"{\\"text\\":\\"c\\"}"}',
    "",
  ]);
});

Deno.test("after Ctrl-C a filter finishes its output, though its input stays open", async () => {
  await using live = new Live("exec l2h-classify");
  await live.write("a\nunfinished");
  await live.sees('"a"');
  live.signal("SIGINT");
  assert.equal(await live.done, 130);
  assert.deepEqual(lines(live.stdout).map((line) => line.text), ["a", "unfinished"]);
});

Deno.test("l2h makes the same page of a file and of standard input as the filters do", async () => {
  const read = async (script: string) => (await sh(`${script} | l2h-classify`)).stdout;
  const expected = await read("l2h-classify examples/boot.log | l2h-tohtml -t boot");
  assert.equal(lines(expected).length, 393);
  assert.equal(await read("l2h examples/boot.log -t boot"), expected);
  assert.equal(await read("l2h - -t boot < examples/boot.log"), expected);
});

Deno.test("a page gives back the syslog fields that it does not store", async () => {
  const input = "Starting kernel ...\nMar  1 14:39:08 box fand[3]: ready\n";
  assert.equal((await sh("l2h | l2h-grep --field process=fand -c", { input })).stdout, "1\n");
});

Deno.test("a page that was cut off gives its lines, and a warning", async () => {
  const { code, stdout, stderr } = await sh("l2h | head -c -40 | l2h-totext", { input: "one\ntwo\n" });
  assert.deepEqual([code, stdout], [0, "one\ntwo\n"]);
  assert.match(stderr, /^l2h-totext: standard input is unfinished/);
});

Deno.test("a marker that was dropped at a prompt comes after the prompt's line", async () => {
  const start = '{"l2h":1,"n":1,"text":"login: ","kind":"partial"}\n{"l2h":1,"n":2,"text":"--","kind":"marker"}\n';
  assert.equal((await sh("l2h-totext", { input: start })).stdout, "login: \n--\n");
  const input = `${start}{"l2h":1,"n":1,"text":"login: root"}\n{"l2h":1,"n":3,"text":"#"}\n`;
  assert.equal((await sh("l2h-totext", { input })).stdout, "login: root\n--\n#\n");
});

Deno.test("a theme's regex cannot hang the painter", async () => {
  const script = `l2h-classify --ansi --theme <(echo "regexes = [{ regex = '(?i)^(a+)+$', style = { bold = true } }]")`;
  assertRefused(await sh(script, { input: `${"a".repeat(60)}!\n` }), /a theme's regex takes too long/);
});

Deno.test("l2h captures a device into a page", async () => {
  await using board = new Board();
  const cwd = tempDir();
  await using live = new Live(`l2h ${board.path} -o boot.html --send go --until 'login: ' && l2h classify boot.html`, {
    cwd,
  });
  await board.sees("go");
  await board.write("Starting kernel ...\r\nboard login: ");
  assert.equal(await live.done, 0, live.stderr);
  assert.deepEqual(lines(live.stdout).map((line) => line.stage), ["kernel", "login"]);
});

Deno.test("l2h suggests a command, and refuses a capture's flag for a file", async () => {
  assertRefused(await sh("l2h profil examples/boot.log"), /Did you mean l2h profile\?/);
  assertRefused(await sh("l2h examples/boot.log --until login"), /--until is for a capture/);
});
