/** Files of each kind that l2h reads, as an editor, a mail program or a web page hands them on. */
import assert from "node:assert/strict";
import { lines, ROOT, sh, tempDir } from "../support/shell.ts";

Deno.test("a page reads the same with any line end", async () => {
  const read = async (change: string) => (await sh(`${change} < tests/fixtures/page-v1.html | l2h-tocsv`)).stdout;
  const expected = await read("cat");
  assert.ok(expected.split("\n").length > 5);
  for (const change of ["tr '\\n' '\\r'", "sed 's/$/\\r/'"]) assert.equal(await read(change), expected, change);
});

Deno.test("no-break spaces hide no stamp or word from the rules, and stay in the text", async () => {
  const text = "[    1.500000] Kernel panic - not syncing: no init".replaceAll(" ", "\u00a0");
  const [line] = lines((await sh("l2h-classify", { input: `${text}\n` })).stdout);
  assert.deepEqual([line.text, line.level, line.t], [text, "fatal", 0]);
});

Deno.test("a theme may end its lines with CR, and one that is nested too deep is refused plainly", async () => {
  const cwd = tempDir();
  const paint = (theme: string) => {
    Deno.writeTextFileSync(`${cwd}/t.toml`, theme);
    return sh("l2h-classify --ansi --theme t.toml", { cwd, input: "7\n" });
  };
  assert.match((await paint('[numbers]\rstyle = { fg = "red" }\r')).stdout, /31m7/);
  for (const theme of [`a = ${"[".repeat(100_000)}`, `a = ${"{a=".repeat(100_000)}`, `${"a.".repeat(100_000)}a = 1`]) {
    const { code, stderr } = await paint(theme);
    assert.deepEqual([code, /t\.toml/.test(stderr), /internal/.test(stderr), stderr.length < 500], [
      2,
      true,
      false,
      true,
    ]);
  }
});

Deno.test("a file of known findings may be UTF-16, end its lines with CR, or keep a report's colours", async () => {
  const cwd = tempDir();
  const check = `l2h-check --fail-on warn '${ROOT}/examples/boot.log' --known`;
  await sh(`${check} known --accept`, { cwd });
  for (const change of ["iconv -f utf-8 -t utf-16", "tr '\\n' '\\r'", "sed $'s/^/\\e[2m/'"]) {
    assert.equal((await sh(`${change} < known > saved && ${check} saved`, { cwd })).code, 0, change);
  }
});
