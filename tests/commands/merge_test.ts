import assert from "node:assert/strict";
import { testNeeding } from "../support/needs.ts";
import { lines, sh, tempDir } from "../support/shell.ts";

function folder(files: Record<string, string>) {
  const cwd = tempDir();
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(`${cwd}/${name}`, text);
  return cwd;
}

const lastWords = (text: string) => text.trimEnd().split("\n").map((line) => line.split(" ").at(-1)).join(" ");

const PAIR = {
  soc: "banner\n2026-03-01T10:00:02Z one\n  more\n2026-03-01T10:00:04Z three\n",
  mcu: "2026-03-01T11:00:01+01:00 zero\n2026-03-01T11:00:03+01:00 two\n2026-03-01T11:00:04+01:00 four\n",
};

Deno.test("--merge orders lines by time across zones, and each keeps its source and number", async () => {
  const { stdout, stderr } = await sh("l2h-classify --merge soc mcu", { cwd: folder(PAIR) });
  assert.deepEqual(lines(stdout).map(({ src, n }) => src + n).join(" "), "mcu1 soc1 soc2 soc3 mcu2 soc4 mcu3");
  assert.equal(stderr, "");
});

Deno.test("every reader of logs merges alike", async () => {
  const cwd = folder(PAIR);
  for (const end of ["totext", "tocsv --columns text", "grep .", "tohtml", "classify"]) {
    const { stdout } = await sh(`l2h-${end} --merge soc mcu | l2h-totext`, { cwd });
    assert.equal(lastWords(stdout).replace("text ", ""), "zero banner one more two three four", end);
  }
  const { stdout } = await sh("l2h-tocsv --merge --tsv --columns line,elapsed soc mcu", { cwd });
  assert.equal(stdout, "line\telapsed\n1\t0\n2\t\n3\t1\n4\t\n5\t2\n6\t3\n7\t3\n");
});

Deno.test("times of day are merged over midnight, with or without a dated log", async () => {
  const cwd = folder({
    a: "[23:59:58.000] one\n[00:00:02.000] four\n",
    b: "[00:00:01.000] three\n[00:00:03.000] five\n",
    c: "2026-03-01 23:59:59 two\n",
  });
  assert.equal(lastWords((await sh("l2h-totext --merge b a", { cwd })).stdout), "one three four five");
  assert.equal(lastWords((await sh("l2h-totext --merge b c a", { cwd })).stdout), "one two three four five");
});

Deno.test("--merge says which logs it cannot place", async () => {
  const cwd = folder({ ...PAIR, plain: "bare\n", dmesg: "[    5.000000] up\n[    6.500000] late\n" });
  const { stdout, stderr } = await sh("l2h-totext --merge mcu dmesg plain", { cwd });
  assert.equal(lastWords(stdout), "bare zero up late two four");
  assert.match(stderr, /dmesg has no time of day.*\n.*plain has no times/);
});

testNeeding(["tar", "xz"], "long logs merge in order: packed, and as members of one archive", async () => {
  const log = (first: number) =>
    Array.from({ length: 25_000 }, (_, at) => 2 * at + first)
      .map((tick) => `${new Date(1.7e12 + tick).toISOString()} a line of the usual length ${tick}\n`).join("");
  const cwd = folder({ a: log(0), b: log(1) });
  for (const script of ["xz -0k a b; l2h-totext --merge b.xz a.xz", "tar czf t a b; l2h-totext --merge t"]) {
    const ticks = lastWords((await sh(script, { cwd })).stdout).split(" ");
    assert.deepEqual([ticks.length, ticks.every((tick, at) => +tick === at)], [50_000, true], script);
  }
});
