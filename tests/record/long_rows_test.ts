import assert from "node:assert/strict";
import { lines, sh } from "../support/shell.ts";

Deno.test("rows of one mark, as progress bars and banners have, do not hang the default rules", async () => {
  const rows = [..."#-*|:=.[ "].flatMap((mark) => [mark.repeat(300), `${mark} `.repeat(150)])
    .flatMap((row) => [row, `${row} error x`, `0020 ${row} warning`]);
  const { stdout } = await sh("timeout -s KILL 60 l2h-classify", { input: rows.join("\n") + "\n" });
  assert.equal(lines(stdout).length, rows.length);
});

Deno.test("a line that steps down 100,000 rows keeps its words", async () => {
  const { stdout } = await sh("timeout -s KILL 60 l2h-totext", { input: "ab\x1b[B".repeat(100_000) + "\n" });
  assert.ok(stdout === Array(100_000).fill("ab").join(" ") + "\n");
});
