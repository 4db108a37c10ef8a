/** The screen of a console, given reads at exact times. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { parseSources } from "../../lib/edge/devices/parse_sources.ts";
import { ConsoleView } from "../../lib/output/console/console_view.ts";
import { latin1 } from "../support/capture.ts";
import { screenOf, uncoloured } from "../support/screen.ts";

/** What is written to a terminal of 40 by 6 for reads that come a second apart, or `stepMs`. */
function shown(reads: readonly string[], { showsTimes = true, stepMs = 1000 } = {}) {
  const answers: string[] = [];
  const view = new ConsoleView({
    ...{ sources: parseSources(["-"]), split: {}, target: 0, wallOffset: () => 0, classifying: {}, paint: {} },
    ...{ size: () => ({ columns: 40, rows: 6 }), timeColumn: "elapsed", showsTimes, frameGapMs: 20, showsHex: false },
    answer: (text) => answers.push(text),
  });
  const output = reads.map((read, index) => {
    view.take({ type: "bytes", source: 0, bytes: latin1(read), at: stepMs * index });
    return view.screen.flush();
  }).join("");
  return { output, answers };
}

const PICTURES: [what: string, reads: string[], rows: string[]][] = [
  ["a countdown", ["boot in 2", "\b1", "\rboot in 0"], ["    0.000 boot in 0"]],
  ["a line that is erased", ["abc", "\x1b[2K\rx"], ["    0.000 x"]],
  ["an edit within the row", ["$ cho", "\b\b\b\x1b[@e"], ["    0.000 $ echo"]],
  ["a backspace at the margin", ["a\b\b\bb"], ["    0.000 b"]],
  ["a message over Zephyr's prompt", ["sh$ ", "\x1b[4D\x1b[Jlate\r\nsh$ "], ["    1.000 late", "    1.000 sh$ "]],
  ["a kernel line at a prompt", ["# ", "[    9.100000] hot\r\n"], ["    0.000 # ", "    1.000 [    9.100000] hot"]],
  ["systemd's redrawn line", ["[* ] wait\r\n", "\x1bM\r\x1b[K[OK] up\r\nb\r\n"], ["    1.000 [OK] up", "    1.000 b"]],
  ["a long line in pieces", ["x".repeat(35), "y\r", "\nz"], [`    0.000 ${"x".repeat(30)}`, "xxxxxy", "    2.000 z"]],
  ["lines with LF alone after a clear", ["\x1b[2J\x1b[Ha\nb\n"], ["a", "b"]],
  ["LF as a move down", ["\r\x1b[Hab\ncd"], ["ab", "  cd"]],
  ["a boot after a clear", ["\x1b[2J\x1b[Ha\r\n", "b\r\nc\r\n"], ["a", "b", "    1.000 c"]],
  ["noise that opens a string", ["x\x1b]q hot\r\nb"], ["    0.000 xq hot", "    0.000 b"]],
  ["a stray shift", ["\x0elqk\r\n"], ["    0.000 lqk"]],
];
for (const [what, reads, rows] of PICTURES) {
  Deno.test(`a console shows ${what}`, async () => {
    assert.deepEqual((await screenOf(shown(reads).output, 40, 6)).rows, rows);
  });
}

Deno.test("times come back after a screenful, though a program has left the cursor hidden", () => {
  const lines = Array.from({ length: 20 }, (_, n) => `line ${n}\r\n`);
  assert.match(uncoloured(shown(["\x1b[?25l\x1b[2J\x1b[H", ...lines], { stepMs: 0 }).output), /0\.000 line 19\n/);
});

Deno.test("the cursor is reported where the board takes it to be, and the kind of terminal without asking it", () => {
  const { output, answers } = shown(["/ # \x1b[6n\x1b[c"]);
  assert.ok(output.endsWith("\x1b[5G\x1b[6n\x1b[15G"), JSON.stringify(output));
  assert.deepEqual(answers, ["\x1b[?1;2c"]);
});

const HARMFUL = [
  ...[
    "]0;title\x07",
    "]52;c;aGk=\x1b\\",
    "]52;c;?\x07",
    "]8;;file:///\x1b\\",
    "]11;?\x07",
    "]4;1;red\x07",
    "P$qm\x1b\\",
  ],
  ...["_Ga=q\x1b\\", "[21t", "[8;9;9t", "[>c", "[>q", "[5n", "[?6n", "Z", "[?2004$p", "[?3h", "[?1004h", "[3J", "[5i"],
  ...["[>4;2m", "[>1u", "%@", "[12l", "[2h", "[?2l"],
].map((rest) => `\x1b${rest}`).concat("\x05", "\xc2\x9b21t", "\xc2\x9d0;title\xc2\x9c");

Deno.test("nothing harmful reaches the terminal, in either state and however the reads fall", () => {
  for (const before of ["a", "\x1b[?1049h\x1b[Ha"]) {
    for (const sequence of HARMFUL) {
      for (const reads of [[before, sequence], [before, ...sequence]]) {
        const added = shown(reads).output.slice(shown([before]).output.length);
        assert.doesNotMatch(added, /[\0-\x1f\x7f-\x9f]/, JSON.stringify(sequence));
      }
    }
  }
});

Deno.test("without times, a line that is being edited looks as it does on a bare terminal", async () => {
  const edits = [
    "ab",
    "c".repeat(17),
    "\b",
    "\rx",
    "\x1b[K",
    "\x1b[2D",
    "\x1b[3C",
    "\x1b[P",
    "\x1b[2@",
    "\x1b[A",
    "\x1b[9G",
  ];
  const reads = fc.array(fc.constantFrom(...edits), { maxLength: 12 }).map((list) => ["$ ", ...list]);
  await fc.assert(
    fc.asyncProperty(reads, async (list) => {
      const rows = async (output: string) => (await screenOf(`\n\n${output}`, 40, 6)).rows.map((row) => row.trimEnd());
      assert.deepEqual(await rows(shown(list, { showsTimes: false }).output), await rows(list.join("")));
    }),
    { seed: 17, numRuns: 150 },
  );
});
