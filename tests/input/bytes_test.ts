import assert from "node:assert/strict";
import xterm from "@xterm/headless";
import fc from "fast-check";
import { concat } from "../../lib/base/bytes/concat.ts";
import { LineSplitter } from "../../lib/input/lines/line_splitter.ts";
import { rawBytes } from "../../lib/record/raw_bytes.ts";
import { renderStyled, renderText } from "../../lib/record/terminal/screen_line.ts";
import { latin1 } from "../support/cases.ts";
import { lines, sh, tempDir } from "../support/shell.ts";

const PIECES = [
  "a",
  "bc ",
  "\n",
  "\r",
  "\r\n",
  "\b",
  "\t",
  "\0",
  "\x1b",
  "\x1b[",
  "31m",
  "\x1b[K",
  "\x1b]0;t\x07",
  "\xc3\xa9",
  "\xe2\x82",
  "\xff",
  "[0m",
  "^M",
  "^[",
  "#015",
  "#033",
  "[K",
  "<CR>",
];
const input = fc.array(fc.constantFrom(...PIECES), { maxLength: 40 }).map((pieces) => latin1(pieces.join("")));
const cuts = fc.array(fc.nat(100), { maxLength: 8 }).map((places) => places.toSorted((a, b) => a - b));
const mode = fc.constantFrom("auto", "overwrite", "newline" as const);

function split(bytes: Uint8Array, places: number[], cr: "auto" | "overwrite" | "newline") {
  const splitter = new LineSplitter({ cr });
  const reads = [0, ...places].map((from, at) => bytes.subarray(from, places[at]));
  return [...reads.flatMap((read) => splitter.push(read)), ...splitter.end()];
}

Deno.test("where the reads are cut never changes the lines", () => {
  const property = fc.property(input, cuts, mode, (bytes, places, cr) => {
    assert.deepEqual(split(bytes, places, cr), split(bytes, [], cr));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

Deno.test("raw, text and eol give back every byte, and text holds no control character", () => {
  const property = fc.property(fc.oneof(input, fc.uint8Array({ maxLength: 200 })), cuts, mode, (bytes, places, cr) => {
    const records = split(bytes, places, cr);
    assert.deepEqual([...rawBytes(records)], [...bytes]);
    for (const { text } of records) assert.doesNotMatch(text, /[\0-\x08\n-\x1f\x7f-\x9f]/);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

Deno.test("within a line, text is what xterm shows", async () => {
  const moves = [
    "\r",
    "\b",
    "\x1b[K",
    "\x1b[1K",
    "\x1b[2K",
    "\x1b[3D",
    "\x1b[2C",
    "\x1b[4G",
    "\x1b[2P",
    "\x1b[2@",
    "\x1b[2X",
  ];
  const unseen = ["\x1b[1;31m", "\x1b[0m", "\x1b]0;title\x07", "\x1b[?25l", "\x07", "\x1b(B"];
  const line = fc.array(fc.constantFrom("a", "bcd", " ", "é", "日本", ...moves, ...unseen), { maxLength: 14 });
  const terminal = new xterm.Terminal({ cols: 200, rows: 2, allowProposedApi: true });
  for (const pieces of fc.sample(line, { seed: 4, numRuns: 1000 })) {
    const raw = pieces.join("");
    await new Promise<void>((resolve) => terminal.write(`\x1bc${raw}`, resolve));
    const shown = terminal.buffer.active.getLine(0)!.translateToString().trimEnd();
    assert.equal(renderText(raw).trimEnd(), shown, JSON.stringify(raw));
    assert.equal(renderStyled(raw).text, renderText(raw), JSON.stringify(raw));
  }
  terminal.dispose();
});

async function texts(script: string, input?: string | Uint8Array) {
  const result = await sh(script, { input, cwd: tempDir() });
  return { ...result, texts: lines(result.stdout).map((line) => line.text) };
}

Deno.test("--cr newline ends lines at a lone CR, and a file with no LF needs no flag", async () => {
  assert.deepEqual((await texts("l2h-classify --cr newline", "a\rb\r\nc\n")).texts, ["a", "b", "c"]);
  assert.deepEqual((await texts("l2h-classify", "a\rb\rc\r")).texts, ["a", "b", "c"]);
});

Deno.test("--encoding reads a code page, and an unknown one is an error", async () => {
  assert.deepEqual((await texts("l2h-classify --encoding shift_jis", latin1("\x93\xfa\x96\x7b\n"))).texts, ["日本"]);
  assert.deepEqual((await texts("l2h-classify --encoding cp437", latin1("\xc9\xcd\xbb\n"))).texts, ["╔═╗"]);
  const unknown = await texts("l2h-classify --encoding klingon", "a\n");
  assert.deepEqual([unknown.code, unknown.texts], [2, []]);
  assert.match(unknown.stderr, /klingon/);
});

Deno.test("gzip is told by its content, with all its members", async () => {
  const script = "(echo a | gzip; echo b | gzip) > log; l2h-classify log; l2h-classify < log";
  assert.deepEqual((await texts(script)).texts, ["a", "b", "a", "b"]);
});

Deno.test("a cut gzip gives what it holds, then an error", async () => {
  const { code, stderr, texts: found } = await texts("seq 20000 | gzip | head -c 20000 | l2h-classify");
  assert.equal(code, 2);
  assert.match(stderr, /^l2h-classify: .*(cut|ends)/);
  assert.ok(found.length > 5000);
  assert.deepEqual(found.slice(0, 5000), Array.from({ length: 5000 }, (_, at) => String(at + 1)));
});

Deno.test("a line past the limit is split with a message, and nothing is lost", async () => {
  const bytes = concat([new TextEncoder().encode("é".repeat(1_200_000)), latin1("\nend\n")]);
  const { stderr, texts: found } = await texts("l2h-classify", bytes);
  assert.deepEqual([found.length, found.join("")], [4, `${"é".repeat(1_200_000)}end`]);
  assert.match(stderr, /^l2h-classify: .*longer than 1 MiB[^\n]*\n$/);
});
