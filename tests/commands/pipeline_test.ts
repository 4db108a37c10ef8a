/** The main pipeline, from a pty to a page. */
import assert from "node:assert/strict";
import { pause } from "../../lib/input/capture/link.ts";
import { openPage } from "../support/browser.ts";
import { onBoard } from "../support/capture.ts";
import { testNeeding } from "../support/needs.ts";
import { Board, Terminal } from "../support/pty.ts";
import { captureOf } from "../support/recordings.ts";
import { lines, ROOT, sh, tempDir, waitFor } from "../support/shell.ts";
import { readRecording } from "../../scripts/recording.ts";

const BOOT = lines(captureOf("base-1")).map(({ text }) => text);
const read = (path: string) => Deno.readTextFileSync(path);

testNeeding(["chromium"], "SIGINT to the whole pipeline leaves a whole page, with the unfinished prompt", async () => {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/raw.ndjson`, "");
  await using run = await onBoard("l2h-ts $PTY | tee raw.ndjson | l2h-classify | l2h-tohtml > out.html", { cwd });
  for (const { bytes } of readRecording("base-1")) await run.board.write(bytes);
  await waitFor("the prompt", () => read(`${cwd}/raw.ndjson`).includes('demo-board login: "'));
  // By then every command has started, and so handles the signal.
  await waitFor("the page", () => read(`${cwd}/out.html`).includes("Debian GNU/Linux 12 demo-board"));
  run.live.signal("SIGINT");
  assert.deepEqual([await run.live.done, run.live.stderr], [130, ""]);
  assert.match(read(`${cwd}/out.html`), /<\/html>\s*$/);

  await using tab = await openPage(`${cwd}/out.html`);
  assert.equal(BOOT.at(-1), "demo-board login: ");
  assert.deepEqual(await tab.lines(), BOOT);
  assert.deepEqual([tab.errors, tab.requests], [[], []]);
});

Deno.test("lines 300 ms apart are stamped so, and each is painted before the next is written", async () => {
  const cwd = tempDir();
  await using run = await onBoard("l2h-ts $PTY | tee raw.ndjson | l2h-classify --ansi", { cwd });
  const spans = [];
  for (const word of ["alpha", "bravo", "charlie", "delta"]) {
    const written = performance.now();
    await run.board.write(`${word}\r\n`);
    await run.live.sees(word);
    spans.push({ written, seen: performance.now() });
    await pause(Math.max(0, written + 300 - performance.now()));
  }
  await run.board.close();
  await run.live.done;
  // A stamp lies between the write and the sight of the line, which is a few milliseconds on a quiet machine.
  const stamps = lines(read(`${cwd}/raw.ndjson`)).map(({ t }) => 1000 * t);
  for (let index = 1; index < spans.length; index++) {
    const [before, now, gap] = [spans[index - 1], spans[index], stamps[index] - stamps[index - 1]];
    assert.ok(gap >= now.written - before.seen && gap <= now.seen - before.written, `${gap} ms in ${stamps}`);
  }
});

Deno.test("the page after --fail-on is whole, and holds the panic", async () => {
  const cwd = tempDir();
  await using run = await onBoard("set -o pipefail; l2h-ts $PTY --fail-on panic | l2h-tohtml -o out.html", { cwd });
  await run.board.write("Kernel panic\r\nCall trace:\r\n");
  assert.equal(await run.live.done, 1);
  assert.match(read(`${cwd}/out.html`), /<\/html>\s*$/);
  assert.equal((await sh("l2h-totext out.html", { cwd })).stdout, "Kernel panic\nCall trace:\n");
});

Deno.test("at a terminal the pipeline shows the lines once, with or without -i, and q finishes the page", async () => {
  for (const [flag, keys] of [["", "q"], ["-i", "\x14q"]]) {
    const cwd = tempDir();
    await using board = new Board();
    await using terminal = new Terminal(`l2h-ts ${board.path} ${flag} | l2h-classify | l2h-tohtml > out.html`, { cwd });
    await Promise.all([board.becomesRaw(), terminal.becomesRaw()]);
    await board.write("awake\r\nready");
    await terminal.sees("ready");
    await terminal.type(keys);
    assert.equal(await terminal.done, 0);
    assert.equal(terminal.output.match(/awake/g)?.length, 1);
    assert.equal((await sh("l2h-totext out.html", { cwd })).stdout, "awake\nready\n");
  }
});

Deno.test("npm start replays a boot into out.html", async () => {
  const cwd = tempDir();
  const { code, stderr } = await sh(`"${Deno.execPath()}" run -q --allow-all "${ROOT}/scripts/start.ts"`, { cwd });
  assert.equal(code, 0, stderr);
  const page = lines((await sh("l2h-classify --json out.html", { cwd })).stdout);
  assert.deepEqual(page.map(({ text }) => text), BOOT);
  assert.equal(page.at(-1).stage, "login");
  assert.ok(page.at(-1).t > 1, "the pauses are replayed");
});
