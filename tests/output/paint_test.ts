import assert from "node:assert/strict";
import fc from "fast-check";
import { BytePainter } from "../../lib/output/terminal/byte_painter.ts";
import { cssStyle } from "../../lib/output/terminal/css_style.ts";
import { PaintKernel } from "../../lib/output/terminal/paint_kernel.ts";
import { Painter } from "../../lib/output/terminal/painter.ts";
import { ansiText } from "../../lib/output/terminal/pieces.ts";
import { LEVELS, recordWith, STAGES } from "../../lib/record/record.ts";
import type { Theme } from "../../lib/output/theme/theme.ts";
import { logLine } from "../support/log_lines.ts";
import { CORPUS, testNeeding } from "../support/needs.ts";
import { screenOf, uncoloured } from "../support/screen.ts";
import { lines, sh, tempDir } from "../support/shell.ts";

const ndjson = (...records: object[]) => records.map((record) => JSON.stringify({ l2h: 1, ...record }) + "\n").join("");

async function painted(input: string | Uint8Array, flags = "") {
  const result = await sh(`l2h-classify --ansi ${flags}`, { input });
  assert.deepEqual([result.code, result.stderr], [0, ""]);
  return result.stdout;
}

const record = fc.record({
  text: logLine,
  level: fc.constantFrom(undefined, ...LEVELS),
  class: fc.constantFrom(undefined, "mine", ...STAGES),
}).map(recordWith);

const LOUD = { fg: "#123456", bg: "#fedcba", bold: true, italic: true, underline: true, strike: true } as const;
const THEMES: Theme[] = [
  {},
  { styles: { "numbers.style": LOUD, "paths.segment": {}, "levels.error": LOUD }, off: ["json"], quotes: "`" },
  { highlights: [{ words: ["ERROR", "é", "a.org"], style: { fg: 2 } }, { regex: "\\d(.)", style: LOUD }] },
];

Deno.test("paint: the fast path writes what the plain one does, and adds only colour", () => {
  for (const theme of THEMES) {
    assert.ok(PaintKernel.load(theme), "the kernel does not run");
    const [fast, plain, bytes] = [new Painter({ theme }), new Painter({ theme }), new BytePainter()];
    fc.assert(
      fc.property(fc.array(record, { maxLength: 8 }), (records) => {
        const output = new TextDecoder().decode(bytes.paint(fast.draw(records)));
        assert.equal(output, records.map((line) => `${ansiText(plain.pieces(line))}\n`).join(""));
        assert.equal(uncoloured(output), records.map((line) => `${line.text}\n`).join(""));
      }),
      { seed: 1, numRuns: 400 },
    );
  }
});

Deno.test("paint: whatever bytes come in, taking the colour away leaves each line's text", async () => {
  const escape = fc.constantFrom("\x1b[31m", "\x1b[1;44m", "\x1b[0m", "\r", "\b", "\x1b]0;title\x07", "\x1b[2J", "\n");
  const encoder = new TextEncoder();
  const part = fc.oneof(fc.oneof(logLine, escape).map((text) => encoder.encode(text)), fc.uint8Array());
  const input = await new Blob(["start\n", ...fc.sample(part, { seed: 2, numRuns: 20_000 })] as BlobPart[]).bytes();
  const texts = lines((await sh("l2h-classify", { input })).stdout).map((line) => `${line.text}\n`);
  assert.ok(texts.length > 500);
  assert.equal(uncoloured(await painted(input, "--highlight red:ERROR")), texts.join(""));
});

testNeeding(["corpus"], "paint: real logs lose nothing to their colours", async () => {
  // A journal's JSON is painted with its time and unit, which its text lacks.
  const files = `$(ls -d "${CORPUS}"/*/* | grep -v 'journalctl-json')`;
  const texts = lines((await sh(`l2h-classify ${files}`)).stdout).map((line) => `${line.text}\n`);
  assert.equal(uncoloured(await painted("", files)), texts.join(""));
});

Deno.test("paint: an error stands out, errors=0 does not, and tokens show on both", async () => {
  const screen = await screenOf(await painted("mount failed on 10.0.0.1\nrx done errors=0\nWarning: slow link\n"));
  assert.equal(screen.lookOf("mount failed"), "bold 1");
  assert.equal(screen.lookOf("10.0.0.1"), "italic 4");
  assert.equal(screen.lookOf("rx done"), "plain");
  assert.equal(screen.lookOf("errors="), "faint");
  assert.equal(screen.lookOf("slow link"), "3");
});

Deno.test("paint: each stage has its own colour", async () => {
  const screen = await screenOf(
    await painted(ndjson(...STAGES.map((stage) => ({ text: stage, stage, class: stage })))),
  );
  assert.equal(new Set(["plain", ...STAGES.map((stage) => screen.lookOf(stage))]).size, STAGES.length + 1);
});

Deno.test("paint: the log's own colours are kept, over several lines, and only highlights cover them", async () => {
  const input = "\x1b[35mport 80\nstill on eth0\x1b[0m then 443\n\x1b[1mbold\x1b[0m, mount failed\n";
  const screen = await screenOf(await painted(input, "--highlight green:eth0"));
  const looks = ["port 80", "still on", "eth0", "then", "443", "bold"].map((text) => screen.lookOf(text));
  assert.deepEqual(looks, ["5", "5", "2", "plain", "6", "bold 1"]);
});

Deno.test("paint: a class looks as its rule's CSS says, and a level colours over it", async () => {
  const input = ndjson(
    {
      kind: "meta",
      data: { classes: { mine: "color: #0af; font-style: italic", loud: "color: white; background: red" } },
    },
    { text: "first", class: "mine" },
    { text: "second 42", class: "loud" },
    { text: "third", class: "mine", level: "warn" },
  );
  const screen = await screenOf(await painted(input));
  assert.deepEqual(screen.rows, ["first", "second 42", "third"]);
  assert.deepEqual(screen.rows.map((row) => screen.lookOf(row)), ["italic #00aaff", "7 on 1", "3"]);
});

Deno.test("paint: CSS colours are read in each notation", () => {
  const colours = ["#F80", "#ff8800cc", "rgb(255, 136, 0)", "rgb(100% 53.3% 0% / 50%)", "hsl(32, 100%, 50%)"];
  for (const colour of colours) assert.deepEqual(cssStyle(`color: ${colour}`), { fg: "#ff8800" });
  assert.deepEqual(cssStyle("background-color:teal;font-weight:700;margin:0"), { bg: "#008080", bold: true });
});

Deno.test("paint: --explain names the rule at the end of the line", async () => {
  const [first, second] = uncoloured(await painted("mount failed\nnothing\n", "--explain")).split("\n");
  assert.match(first, /^mount failed {2}← .*level/);
  assert.match(second, /^nothing/);
});

Deno.test("paint: the time and source columns are there on request", async () => {
  const input = ndjson(
    { text: "one", t: 0, time: "2026-03-01T14:39:08.500000+01:00", src: "soc" },
    { text: "two", t: 2.25, time: "2026-03-01T14:39:10.750000+01:00", src: "mc\x1b" },
    { text: "end", t: 2.5, time: "2026-03-01T14:39:11.000000+01:00", src: "soc" },
  );
  const show = async (flags: string) => uncoloured(await painted(input, flags));
  assert.equal(await show(""), "one\ntwo\nend\n");
  assert.equal(await show("--time-column elapsed"), "    0.000 one\n    2.250 two\n    2.500 end\n");
  assert.equal(await show("--time-column delta"), "   +0.000 one\n   +2.250 two\n   +0.250 end\n");
  assert.match(await show("--time-column wall --source-column"), /^14:39:08.500 soc one\n14:39:10.750 mc\? two\n/);
  assert.match(await painted("[ 1.000000] a\n[ 3.500000] b\n", "--time-column elapsed --color never"), /2\.500 \[/);
});

Deno.test("paint: NO_COLOR and --color hold", async () => {
  const run = async (flags: string, NO_COLOR: string) =>
    (await sh(`l2h-classify --ansi ${flags}`, { input: "\x1b[31mport\x1b[0m 80\n", env: { NO_COLOR } })).stdout;
  assert.equal(await run("", "1"), "port 80\n");
  assert.equal(await run("--color never", ""), "port 80\n");
  assert.equal(await run("--color always", "1"), "\x1b[31mport\x1b[0m \x1b[36m80\x1b[0m\n");
});

Deno.test("paint: a stored capture's partials leave no trace, unless nothing replaces them", async () => {
  const input = ndjson(
    { n: 1, text: "10%", kind: "partial" },
    { n: 1, text: "done" },
    { n: 2, text: "login: ", kind: "partial" },
  );
  assert.equal(uncoloured(await painted(input)), "done\nlogin: \n");
});

Deno.test("paint: a long log, which a second thread paints, comes out as a short one does", async () => {
  const text = fc.sample(logLine, { seed: 4, numRuns: 300 }).map((line) => `> ${line}\n`).join("");
  const flags = "--disable levels,stages --highlight red:null";
  const [short, long] = await Promise.all([painted(text, flags), painted(text.repeat(200), flags)]);
  assert.ok(long === short.repeat(200));
});

Deno.test("paint: the second thread ends quietly at a closed pipe, and loudly at a full disk", async () => {
  const closed = await sh("seq 3000000 | l2h-classify --ansi | head -c 5000000 | wc -c; echo ${PIPESTATUS[1]}");
  assert.deepEqual([closed.stdout, closed.stderr], ["5000000\n0\n", ""]);
  const full = await sh("trap '' XFSZ; ulimit -f 4000; seq 3000000 | l2h-classify --ansi > out", { cwd: tempDir() });
  assert.equal(full.code, 2);
  assert.match(full.stderr, /cannot write the output/);
});

Deno.test("paint: the message of a structured line has the colour of its level", async () => {
  assert.match(await painted('{"level":"error","msg":"db down"}'), /1;31mdb down/);
  assert.match(await painted('{"level":"warn","msg":"db slow"}'), /33mdb slow/);
  assert.match(await painted('level=error msg="db down"'), /1;31m"db down"/);
  assert.match(await painted('{"level":"info","msg":"db up"}'), /32mdb up/);
});

Deno.test("paint: a painted entry of the journal's JSON shows its time and its unit, or else its process", async () => {
  const entry = { __REALTIME_TIMESTAMP: "1772375951250000", SYSLOG_IDENTIFIER: "pumpd", MESSAGE: "dry\nstopping" };
  const input = [{ ...entry, _SYSTEMD_UNIT: "pump.service" }, { ...entry, MESSAGE: "wet" }]
    .map((one) => `${JSON.stringify(one)}\n`).join("");
  const shown = ["pump.service: dry", "pump.service: stopping", "pumpd: wet"].map((text) =>
    `2026-03-01 14:39:11.250 ${text}\n`
  );
  for (const script of ["l2h-classify --ansi", "l2h-classify | l2h-grep . | l2h-classify --ansi"]) {
    assert.equal(uncoloured((await sh(script, { input })).stdout), shown.join(""));
  }
});
