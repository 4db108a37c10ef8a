/** What a log, a file name or a rule file holds must not act on a terminal or a spreadsheet, or on other lines. */
import assert from "node:assert/strict";
import { sh, tempDir } from "../support/shell.ts";

const EVIL = "\x1b]0;x\x07\x9b2J";

Deno.test("no command passes on the escapes in a file name, a header or a key", async () => {
  const cwd = tempDir();
  const keys = { src: EVIL, tag: EVIL, stage: EVIL, class: EVIL, fields: { [EVIL]: EVIL, unit: EVIL } };
  const log = [
    { l2h: 1, kind: "meta", data: { fields: [{ name: EVIL, header: EVIL }] } },
    { l2h: 1, n: 1, t: 0, text: "Linux version 6.6.1", ...keys },
    { l2h: 1, n: 2, t: 2, text: "Kernel panic - not syncing", ...keys },
  ];
  Deno.mkdirSync(`${cwd}/in`);
  Deno.writeTextFileSync(`${cwd}/in/a${EVIL}`, log.map((line) => `${JSON.stringify(line)}\n`).join(""));
  Deno.writeTextFileSync(`${cwd}/in/b${EVIL}`, "[    0.000000] Linux version 6.6.1\n[    3.000000] it failed\n");
  for (
    const script of [
      "l2h-grep -c . in",
      "l2h-grep --ansi --explain . in",
      "l2h-tocsv in",
      "l2h-tocsv --columns src,tag,stage,unit in",
      "l2h-totext --format '{src} {tag} {unit}' in",
      "l2h-totext --stamps --merge in",
      "l2h-profile in",
      "l2h-diff in/*",
      "l2h-check in",
      'l2h-totext in/a* "$(echo in/a*)-missing"',
    ]
  ) {
    const { stdout, stderr } = await sh(`${script} --color never`, { cwd });
    assert.notEqual(stdout + stderr, "", script);
    assert.doesNotMatch(stdout + stderr, /[\x07\x1b\x9b]/, script);
  }
});

Deno.test("no formula begins after a separator that another spreadsheet would split at", async () => {
  const input = 'x;=1+1;y\nx; =A1\nx;"@SUM(1)\nx\t+A1\nx;-5;-;y\nx,=1\n';
  const cells = async (flag: string) =>
    (await sh(`l2h-tocsv --columns text ${flag}`, { input })).stdout.trimEnd().split(/\r?\n/).slice(1);
  assert.deepEqual(await cells(""), [`"x;'=1+1;y"`, `"x;' =A1"`, `"x;'""@SUM(1)"`, "x\t'+A1", '"x;-5;-;y"', '"x,=1"']);
  assert.equal((await cells("--tsv")).at(-1), "x,'=1");
});

Deno.test("each line has its own colours, whatever was dropped or turned round", async () => {
  const input = "\x1b[38;5;201mdump\nend\x1b[0m\nplain\n";
  const pink = async (script: string) =>
    (await sh(`${script} | l2h-classify --ansi`, { input })).stdout.trimEnd().split("\n")
      .map((line) => line.includes("38;5;201"));
  assert.deepEqual(await pink("l2h-grep 'dump|plain'"), [true, false]);
  assert.deepEqual(await pink("l2h-grep -v dump"), [true, false]);
  assert.deepEqual(await pink("l2h-grep --reverse"), [false, true, true]);
  assert.deepEqual(await pink("l2h-classify | sed 2d"), [true, false]);
  assert.deepEqual(await pink("l2h-grep -v dump | l2h-tohtml"), [true, false]);
});
