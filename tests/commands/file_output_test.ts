import assert from "node:assert/strict";
import { Live, ROOT, sh, tempDir, waitFor } from "../support/shell.ts";

const LOG = "[    0.000000] Linux version 6.6.1\n[    1.500000] Run /sbin/init as init process\n";
const NOTED = Deno.readTextFileSync(`${ROOT}/tests/fixtures/page-v1.html`);

/** A folder that holds a log, two more names for it, and a page with notes. */
function folder() {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/x.log`, LOG);
  Deno.writeTextFileSync(`${cwd}/noted.html`, NOTED);
  Deno.symlinkSync("x.log", `${cwd}/soft.log`);
  Deno.linkSync(`${cwd}/x.log`, `${cwd}/hard.log`);
  const read = (name: string) => Deno.readTextFileSync(`${cwd}/${name}`);
  return { cwd, read, drafts: () => [...Deno.readDirSync(cwd)].filter(({ name }) => name.endsWith(".partial")) };
}

Deno.test("no output lands on an input, by any name or redirection", async () => {
  const { cwd, read } = folder();
  for (
    const script of [
      "l2h-totext -o x.log < x.log",
      "l2h-totext soft.log -o hard.log",
      "l2h-totext --append -o x.log < x.log",
      "l2h x.log -o x.log --force",
      "l2h-profile --trace soft.log < x.log",
      "l2h-diff x.log x.log -o ./x.log",
      "l2h-totext x.log >> x.log",
      "l2h-classify < x.log >> hard.log",
      "l2h-grep Linux soft.log >> x.log",
      "l2h-spacer x.log >> x.log",
      "l2h-tocsv x.log >> x.log",
    ]
  ) {
    const { code, stderr } = await sh(script, { cwd });
    assert.equal(code, 2, script);
    assert.match(stderr, /overwrite the input|also the output|to itself/, script);
    assert.equal(read("x.log"), LOG, script);
  }
});

Deno.test("no output lands on a rule file, one that it extends, a theme or a file of known findings", async () => {
  const { cwd, read } = folder();
  const files = {
    "mine.jsonc": '{"extends": ["./base.jsonc"]}',
    "base.jsonc": "{}",
    "t.toml": "# mine\n",
    known: "# none\n",
  };
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(`${cwd}/${name}`, text);
  for (
    const script of [
      "l2h-totext x.log --rules mine.jsonc -o mine.jsonc",
      "l2h x.log --rules mine.jsonc -o base.jsonc",
      "l2h-redact x.log --rules mine.jsonc -o mine.jsonc",
      "l2h-diff x.log x.log --rules mine.jsonc -o mine.jsonc",
      "l2h-profile x.log --rules mine.jsonc --trace base.jsonc",
      "l2h-check x.log --rules mine.jsonc --junit mine.jsonc",
      "l2h-check x.log --known known --junit known",
      "l2h-tohtml x.log --known known -o known",
      "l2h-tohtml x.log --theme t.toml -o t.toml",
    ]
  ) {
    assert.match((await sh(script, { cwd })).stderr, /overwrite the input/, script);
    for (const [name, text] of Object.entries(files)) assert.equal(read(name), text, script);
  }
});

Deno.test("a count may be added to the file that was searched", async () => {
  const { cwd, read } = folder();
  await sh("l2h-grep -c Linux x.log >> x.log", { cwd });
  assert.equal(read("x.log"), `${LOG}1\n`);
});

Deno.test("a file that is read behind a pipe gets the whole result, under all its names", async () => {
  const { cwd, read, drafts } = folder();
  const { code } = await sh("seq 50000 >> x.log; l2h-grep -v Linux x.log | l2h-totext -o x.log", { cwd });
  assert.deepEqual([code, read("x.log").split("\n").length - 1, drafts()], [0, 50_001, []]);
  assert.equal(read("hard.log"), read("x.log"));
});

Deno.test("a command that fails leaves the old file as it was, and makes no new one", async () => {
  const { cwd, read, drafts } = folder();
  await sh("seq 90000 | gzip | head -c 60000 > cut.gz; echo '{\"l2h\":9}' > later", { cwd });
  for (
    const script of ["l2h cut.gz -o x.log", "l2h later -o x.log", "l2h-totext cut.gz -o x.log", "l2h later -o new"]
  ) {
    assert.deepEqual([(await sh(script, { cwd })).code, read("x.log"), drafts()], [2, LOG, []], script);
  }
  assert.throws(() => read("new"));
});

Deno.test("notes are overwritten only with --force, and a page rendered onto itself keeps them", async () => {
  const { cwd, read } = folder();
  for (const command of ["l2h -o", "l2h-totext -o", "l2h-diff --html x.log -o", "l2h-profile --trace"]) {
    const { code, stderr } = await sh(`${command} noted.html x.log`, { cwd });
    assert.deepEqual([code, /holds notes/.test(stderr), read("noted.html") === NOTED], [2, true, true], command);
  }
  const notes = await sh("l2h-totext --notes noted.html", { cwd });
  const again = await sh("l2h noted.html -o noted.html && l2h-totext --notes noted.html", { cwd });
  assert.deepEqual([again.code, again.stdout], [0, notes.stdout]);
  await sh("l2h-totext x.log --force -o noted.html", { cwd });
  assert.equal(read("noted.html"), LOG);
});

Deno.test("a replaced file keeps its mode, and a link to it stays a link", async () => {
  const { cwd } = folder();
  const script = "rm hard.log; chmod 640 x.log; echo new | l2h-totext -o soft.log; stat -c %a x.log; cat x.log";
  assert.equal((await sh(script, { cwd })).stdout, "640\nnew\n");
});

Deno.test("a live capture shows under the file's own name while it runs", async () => {
  const { cwd, read } = folder();
  await using live = new Live("l2h-ts | l2h-totext -o x.log", { cwd });
  await waitFor("the line in the file", async () => {
    await live.write("tick\n");
    return read("x.log").startsWith("tick\n");
  });
});
