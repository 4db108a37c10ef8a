import assert from "node:assert/strict";
import fc from "fast-check";
import { formatTime } from "../../lib/base/time/wall_time.ts";
import { readPage } from "../../lib/input/pages/page_reader.ts";
import { PageWriter } from "../../lib/output/page/page_writer.ts";
import { LEVELS, type LogRecord, recordWith } from "../../lib/record/record.ts";
import { renderStyled, showsAsItIs } from "../../lib/record/terminal/screen_line.ts";
import { makePage, ndjson, notesIn } from "../support/pages.ts";
import { Terminal } from "../support/pty.ts";
import { records, sh, tempDir } from "../support/shell.ts";

const SEEDED = { seed: 4, numRuns: 150 };

const awkward = fc.constantFrom(
  "<",
  "&",
  "&amp;",
  "-->",
  "<!--",
  "</pre>",
  '"',
  " ",
  "\t",
  "é",
  "\u00a0",
  "😀",
  "a",
  "bc",
  "7",
);
const words = fc.array(awkward, { maxLength: 8 }).map((parts) => parts.join("")).filter(showsAsItIs);
const micros = fc.integer({ min: 0, max: 2 ** 40 }).map((count) => count / 1e6);
const time = fc.tuple(fc.integer({ min: 0, max: 3e15 }), fc.constantFrom(undefined, 0, 60, -210)).map(([at, zone]) =>
  formatTime(at, zone)
);

const record = fc.record({
  n: fc.integer({ min: 1, max: 1e9 }),
  text: words,
  run: words,
  time,
  t: micros,
  dur: micros,
  eol: fc.constantFrom("", "\r\n"),
  src: words,
  kind: fc.constantFrom("marker", "event", "later"),
  stage: words,
  boot: fc.integer({ min: 1, max: 9 }),
  level: fc.constantFrom(...LEVELS),
  class: words,
  prefix: fc.integer({ min: 1, max: 99 }),
  block: fc.integer({ min: 1, max: 99 }),
  fields: fc.dictionary(fc.constantFrom("a", "b", "<c>"), words, { noNullPrototype: true }),
  tag: words,
  data: fc.array(words),
  frames: fc.array(fc.record({ address: words, file: words, line: fc.constant(7) }, { noNullPrototype: true })),
  notes: fc.array(fc.record({ id: words, text: words }, { noNullPrototype: true }), { minLength: 1, maxLength: 2 }),
  extra: fc.record({ mine: words }, { noNullPrototype: true }),
}, { requiredKeys: ["n", "text"] }).map(recordWith);

function write(batches: LogRecord[][]) {
  const writer = new PageWriter();
  return new TextEncoder().encode(batches.map((batch) => writer.push(batch)).join("") + writer.end());
}

/** Reads the log in pieces of `step` bytes. */
async function read(page: Uint8Array, step = 1 << 16) {
  const pieces = [page.subarray(0, HEAD_BYTES)];
  for (let at = HEAD_BYTES; at < page.length; at += step) pieces.push(page.subarray(at, at + step));
  return (await Array.fromAsync(readPage(pieces, "page"))).flat().filter((record) => record.kind !== "meta");
}

const HEAD_BYTES = new TextEncoder().encode(new PageWriter().push([])).length;

Deno.test("any records come back from a page as they went in, however they are batched and read", async () => {
  const batches = fc.array(fc.array(record, { maxLength: 6 }), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(batches, fc.integer({ min: 1, max: 300 }), async (batches, step) => {
      assert.deepEqual(await read(write(batches), step), batches.flat());
    }),
    SEEDED,
  );
});

Deno.test("state carries through many chunks", async () => {
  const many = fc.sample(record, { seed: 1, numRuns: 700 }).map((record) => ({ ...record, notes: undefined }));
  assert.deepEqual(await read(write([many])), many);
});

Deno.test("a page that is cut off at any byte gives the start of its lines", async () => {
  const lines = fc.sample(record, { seed: 2, numRuns: 4 });
  const page = write([lines.slice(0, 2), lines.slice(2)]);
  const text = (records: LogRecord[]) => records.map((record) => record.text).join("\n");
  for (let end = HEAD_BYTES; end <= page.length; end += 3) {
    assert.ok(text(lines).startsWith(text(await read(page.subarray(0, end)))), `cut at ${end}`);
  }
});

Deno.test("a log's own colours come back", async () => {
  const raw = "\x1b[32m OK \x1b[0m and \x1b[1;38;5;200mmore";
  const [back] = await read(write([[recordWith({ n: 1, text: " OK  and more", raw })]]));
  assert.deepEqual(renderStyled(back.raw!).spans, renderStyled(raw).spans);
});

Deno.test("every command reads a page, and rendering it anew changes nothing", async () => {
  const page = await makePage("l2h-tohtml $E/boot.ndjson");
  for (const command of ["l2h-totext --stamps", "l2h-tocsv", "l2h-profile --json", "l2h-grep -c modem"]) {
    const [fromPage, fromLog] = await Promise.all([
      sh(`${command} < ${page}`),
      sh(`${command} < examples/boot.ndjson`),
    ]);
    assert.equal(fromPage.stdout, fromLog.stdout, command);
  }
  assert.equal((await sh(`l2h-tohtml ${page} | l2h-classify`)).stdout, (await sh(`l2h-classify ${page}`)).stdout);
});

Deno.test("syslog fields, which a page leaves out, are there when it is read", async () => {
  const { stdout } = await sh("l2h-tohtml | l2h-classify", { input: "Mar  1 14:39:08 gate sshd[412]: Accepted\n" });
  assert.deepEqual(records(stdout).at(-1).fields, { host: "gate", process: "sshd", pid: "412" });
});

Deno.test("the title comes from -t, from -n with now or the first line's time, or from the file", async () => {
  const title = async (flags: string) =>
    /<title>(.*?)<\/title>/.exec((await sh(`l2h-tohtml ${flags} examples/boot.ndjson`)).stdout)![1];
  assert.equal(await title("-t 'A & B'"), "A &amp; B");
  assert.equal(await title("-n board -l"), "board from 2026-03-01 14:39:08");
  assert.equal(await title(""), "boot.ndjson");
  const now = Date.parse(`${(await title("-n board")).replace("board from ", "")}Z`);
  assert.ok(Math.abs(now - Date.now()) < 600_000);
  assert.equal((await sh("l2h-tohtml -t a -n b examples/boot.ndjson")).code, 2);
});

Deno.test("-o does not overwrite notes without --force, which may also render a page onto itself", async () => {
  const page = await makePage("l2h-tohtml", ndjson([{ text: "one", notes: [{ id: "1", text: "mine" }] }]));
  const before = Deno.readTextFileSync(page);
  for (const command of ["l2h-tohtml", "l2h"]) {
    const { code, stderr } = await sh(`${command} examples/boot.log -o ${page}`);
    assert.deepEqual([code, Deno.readTextFileSync(page)], [2, before]);
    assert.match(stderr, /holds notes[^]*--force/);
  }
  assert.equal((await sh(`l2h-tohtml ${page} -o ${page} --force`)).code, 0);
  assert.equal((await notesIn(page))[0].text, "mine");
  assert.equal(
    (await sh(`l2h-tohtml examples/boot.log -o ${page} --force && l2h-tohtml examples/boot.log -o ${page}`)).code,
    0,
  );
});

Deno.test("pages of different logs are joined, not merged", async () => {
  const [one, other] = [await makePage("l2h-tohtml", "a\nb\n"), await makePage("l2h-tohtml", "a\nc\n")];
  assert.equal(
    (await sh(`l2h-tohtml ${one} ${other} | l2h-totext`)).stdout.replace(/^.*page\.html\W+/gm, ""),
    "a\nb\na\nc\n",
  );
});

Deno.test("a page is read the same with CRLF line ends, as UTF-16 and packed", async () => {
  const page = await makePage("l2h-tohtml $E/boot.ndjson");
  const changes = ["cat", "sed 's/$/\\r/'", "iconv -f utf-8 -t utf-16", "gzip"];
  const [plain, ...others] = await Promise.all(
    changes.map((change) => sh(`${change} < ${page} | l2h-totext --stamps`)),
  );
  for (const other of others) assert.equal(other.stdout, plain.stdout);
});

Deno.test("a long file shows its progress on a terminal", async () => {
  // The reader holds the page up for longer than a short file may take in silence.
  const script = "seq 300000 > long.log; l2h-tohtml long.log | { head -c 1; sleep 0.6; cat; } > /dev/null";
  await using terminal = new Terminal(script, { cwd: tempDir() });
  assert.equal(await terminal.done, 0);
  assert.match(terminal.output, /\d+%, [\d,]+ lines\r\x1b\[K/);
});

Deno.test("a page of a later format is refused by name", async () => {
  const { code, stderr } = await sh(`l2h-tohtml examples/boot.log | sed '2s/data-l2h="1"/data-l2h="2"/' | l2h-totext`);
  assert.equal(code, 2);
  assert.match(stderr, /page format version 2/);
});

Deno.test("l2h-tohtml ends quietly on a closed pipe and on binary input, and clearly on a bad path or a full disk", async () => {
  assert.deepEqual(await sh("yes | l2h-tohtml | head -1").then(({ stdout, stderr }) => [stdout, stderr]), [
    "<!DOCTYPE html>\n",
    "",
  ]);
  const bytes = Uint8Array.from({ length: 20_000 }, (_, at) => Math.imul(at, at * 2654435761) >>> 13);
  const [direct, through] = await Promise.all(
    ["", "l2h-tohtml |"].map((page) => sh(`${page} l2h-totext`, { input: bytes })),
  );
  assert.equal(through.stdout, direct.stdout);
  for (
    const rest of [
      "missing.log",
      "examples/boot.log > /dev/full",
      `examples/boot.log -o ${tempDir()}/no/page.html`,
    ]
  ) {
    const { code, stderr } = await sh(`l2h-tohtml ${rest}`);
    assert.equal(code, 2, rest);
    assert.match(stderr, /^l2h-tohtml: .*\n(.*\n)?$/);
  }
});

Deno.test("--redact leaves a secret neither in the lines nor in the title, and without it there is a warning", async () => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/a.log`, "joining with Tr0ub4dor-77\nwifi password=Tr0ub4dor-77\n");
  for (const command of ["l2h", "l2h-tohtml"]) {
    const [plain, redacted] = await Promise.all(
      ["", "--redact"].map((flag) => sh(`${command} ${flag} -t 'key Tr0ub4dor-77' a.log`, { cwd })),
    );
    assert.match(plain.stderr, /^[^\n]*line 2 [^\n]*--redact[^\n]*\n$/);
    assert.ok(plain.stdout.includes("Tr0ub4dor") && !redacted.stdout.includes("Tr0ub4dor"));
  }
});
