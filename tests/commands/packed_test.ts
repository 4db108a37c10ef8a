import assert from "node:assert/strict";
import { testNeeding } from "../support/needs.ts";
import { lines, sh, tempDir } from "../support/shell.ts";

const PACKERS = ["gzip", "xz", "zstd", "bzip2"];
const TOOLS = [...PACKERS, "zip", "tar"];
const LONG = Array.from({ length: 60_000 }, (_, at) => `line ${at} of ${(at * 2654435761 >>> 0).toString(16)}\n`).join(
  "",
);

/** A folder with a long log, and two short ones in `logs`. */
function folder() {
  const cwd = tempDir();
  Deno.mkdirSync(`${cwd}/logs/old`, { recursive: true });
  Deno.writeTextFileSync(`${cwd}/long.log`, LONG);
  Deno.writeTextFileSync(`${cwd}/logs/boot-2.log`, "two\n");
  Deno.writeTextFileSync(`${cwd}/logs/boot-10.log`, "ten\nlast");
  return cwd;
}

const named = (ndjson: string) => lines(ndjson).map(({ src, n, text }) => `${src}:${n}:${text}`);

for (const packer of PACKERS) {
  testNeeding([packer], `${packer} reads as the plain log: from a pipe, joined, and empty`, async () => {
    const script =
      `${packer} -1 < long.log > a; ${packer} < /dev/null > none; cat a none a | l2h-totext; l2h-totext none`;
    const { code, stdout, stderr } = await sh(script, { cwd: folder() });
    assert.deepEqual([code, stdout === LONG + LONG, stderr], [0, true, ""]);
  });
}

for (const pack of [...PACKERS.map((packer) => `${packer} -1 < long.log`), "zip -q - long.log", "tar c long.log"]) {
  testNeeding(TOOLS, `what ${pack} wrote gives its lines up to a cut, and says so`, async () => {
    const script = `${pack} > a; head -c $(($(wc -c < a) / 2)) a > cut; l2h-totext cut`;
    const { code, stdout, stderr } = await sh(script, { cwd: folder() });
    assert.equal(code, 2);
    assert.match(stderr, /^l2h-totext: cut: the \w+ data is cut off or damaged\n[^\n]+\n$/);
    assert.ok(stdout.length > LONG.length / 3 && LONG.startsWith(stdout.slice(0, -1)), `${stdout.length} bytes`);
  });
}

testNeeding(TOOLS, "each file of an archive is a run with its name, however deep it is packed", async () => {
  const cwd = folder();
  const files = "logs/boot-2.log logs/old logs/boot-10.log";
  const expected = ["a/logs/boot-2.log:1:two", "a/logs/boot-10.log:1:ten", "a/logs/boot-10.log:2:last"];
  for (
    const pack of ["zip -q -", "zip -q -Z bzip2 -", "tar c", "tar c --format=pax", "tar cz", "tar cJ", "tar c --zstd"]
  ) {
    const { stdout } = await sh(`${pack} ${files} | cat > a; l2h-classify a`, { cwd });
    assert.deepEqual(named(stdout), expected, pack);
    assert.equal(new Set(lines(stdout).map(({ run }) => run)).size, 2);
  }
  const nested = "xz logs/boot-2.log; tar cJf in.txz logs/boot-2.log.xz; zip -q out.zip in.txz; l2h-classify < out.zip";
  assert.deepEqual(named((await sh(nested, { cwd })).stdout), ["in.txz/logs/boot-2.log.xz:1:two"]);
});

testNeeding(TOOLS, "grep counts, limits and names each member as it does a file", async () => {
  const cwd = folder();
  const { stdout } = await sh("tar czf a.tgz long.log logs/boot-10.log; l2h-grep -c -m 2 e a.tgz", { cwd });
  assert.equal(stdout, "a.tgz/long.log:2\na.tgz/logs/boot-10.log:1\n");
  assert.equal((await sh("l2h-grep -q line a.tgz && l2h-spacer a.tgz | tail -n 2", { cwd })).stdout, "ten\nlast");
});

testNeeding(TOOLS, "what cannot be unpacked is refused by name", async () => {
  const cwd = folder();
  for (
    const [script, cause] of [
      ["zip -q -P word - long.log", /is encrypted/],
      ["xz --check=sha256 < long.log", /xz filter or check/],
      ["xz --delta --lzma2 < long.log", /xz filter or check/],
      ["tar c logs/old", /holds no files/],
      ["zip -q - logs/boot-2.log | head -c -22", /zip data is cut off/],
      [String.raw`printf '\4"M\30abcdefgh'`, /packed with lz4\n.*lz4cat/],
      [`echo x ${"| gzip ".repeat(9)}`, /more than 8 times/],
    ] as const
  ) {
    const { code, stderr } = await sh(`${script} | l2h-totext`, { cwd });
    assert.equal(code, 2, script);
    assert.match(stderr, cause);
  }
});

Deno.test("text that only begins like a packed file is text", async () => {
  for (const input of ["BZh9 is a name\n", "PK", "7z a logs\n"]) {
    assert.equal((await sh("l2h-totext", { input })).stdout.trimEnd(), input.trimEnd());
  }
});

Deno.test("a folder is its files in order, without hidden ones, programs and the command's own output", async () => {
  const cwd = folder();
  await sh("echo hidden > logs/.x; echo first | gzip > logs/old/a.gz; cp /bin/sh logs/sh; ln -s .. logs/up", { cwd });
  const { stdout, stderr } = await sh("l2h-classify logs/ > logs/all; cat logs/all", { cwd });
  const expected = ["boot-2.log:1:two", "boot-10.log:1:ten", "boot-10.log:2:last", "old/a.gz:1:first"];
  assert.deepEqual(named(stdout), expected.map((line) => `logs/${line}`));
  assert.equal(stderr, "l2h-classify: logs/sh is no log, and is left out\n");
  assert.match((await sh("l2h-totext logs -o logs/boot-2.log", { cwd })).stderr, /would overwrite the input/);
});

Deno.test("grep takes a folder for its pattern only if lines are piped in", async () => {
  const cwd = folder();
  const last = async (input: string) => lines((await sh("l2h-grep --last 1 logs", { cwd, input })).stdout)[0].text;
  assert.deepEqual([await last("the logs\nother\n"), await last("")], ["the logs", "last"]);
});

Deno.test("a damaged file does not keep the others from being read", async () => {
  const cwd = folder();
  for (const command of ["l2h-totext", "l2h-totext --merge", "l2h-grep --ansi ."]) {
    const { code, stdout, stderr } = await sh(`gzip < long.log | head -c 20 > logs/a.gz; ${command} logs`, { cwd });
    assert.deepEqual([code, /two[^]*last/.test(stdout), /logs\/a.gz: the gzip/.test(stderr)], [2, true, true], command);
  }
});
