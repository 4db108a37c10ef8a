import assert from "node:assert/strict";
import { Appender } from "../../lib/output/append/appender.ts";
import { DENO_FILES } from "../../lib/edge/files/deno_files.ts";
import { pageFormat } from "../../lib/output/append/page_format.ts";
import { readLog } from "../../lib/mod.ts";
import { escapeText } from "../../lib/record/page/markup.ts";
import { recordWith } from "../../lib/record/record.ts";
import { launchBrowser, openPage } from "../support/browser.ts";
import { testNeeding } from "../support/needs.ts";
import { Live, sh, tempDir, waitFor } from "../support/shell.ts";

const MARK = /^==== Run \w{6} (\w+) \d{4}-\d\d-\d\d \d\d:\d\d:\d\d \+00:00 ====$/gm;

/** The lines of a log, with each dated line cut down to what it says. */
async function story(cwd: string, file: string): Promise<string[]> {
  const { stdout, stderr } = await sh(`l2h-totext ${file}`, { cwd });
  assert.equal(stderr, "");
  return stdout.replace("# l2h log\n", "").replace(MARK, "($1)").split("\n").slice(0, -1);
}

for (
  const [command, file, header] of [["l2h-tohtml", "log.html", "<!DOCTYPE"], ["l2h-totext", "log.txt", "# l2h log"]]
) {
  const append = `${command} --append -o ${file}`;
  const holds = (cwd: string, text: string): Promise<void> =>
    waitFor(text, async () => (await Deno.readTextFile(`${cwd}/${file}`).catch(() => "")).includes(text));

  Deno.test(`${command} --append adds dated runs under one header`, async () => {
    const cwd = tempDir();
    const { code, stdout } = await sh(`echo one | ${append} && echo two | ${append} && ls`, { cwd });
    assert.deepEqual([code, stdout], [0, `${file}\n`]);
    assert.deepEqual(await story(cwd, file), ["(opened)", "one", "(closed)", "(opened)", "two", "(closed)"]);
    assert.equal(Deno.readTextFileSync(`${cwd}/${file}`).split(`\n${header}`).length, 1);
    assert.ok(Deno.readTextFileSync(`${cwd}/${file}`).startsWith(header));
  });

  Deno.test(`${command} --append loses nothing to a killed run, and Ctrl-C closes one`, async () => {
    const cwd = tempDir();
    await sh(`echo first | ${append}`, { cwd });
    for (const signal of ["SIGKILL", "SIGINT"] as const) {
      await using run = new Live(`exec ${append}`, { cwd });
      await run.write(`before ${signal}\n`);
      await holds(cwd, `before ${signal}`);
      run.signal(signal);
      await run.done;
    }
    assert.deepEqual(
      await story(cwd, file),
      ["(opened)", "first", "(closed)", "(opened)", "before SIGKILL", "(opened)", "before SIGINT", "(closed)"],
    );
  });

  Deno.test(`${command} --append refuses a file that is not ours, and leaves it untouched`, async () => {
    const cwd = tempDir();
    for (const content of ["# l2h logbook\n", "<!DOCTYPE html>\n<html><body>mine</body></html>\n"]) {
      Deno.writeTextFileSync(`${cwd}/${file}`, content);
      const { code, stderr } = await sh(`echo x | ${append}`, { cwd });
      assert.equal(code, 2);
      assert.match(stderr, /cannot append to log\.\w+: it is not a/);
      assert.equal(Deno.readTextFileSync(`${cwd}/${file}`), content);
    }
  });

  Deno.test(`${command} --append needs a regular file that is not its input`, async () => {
    const cwd = tempDir();
    assert.match((await sh(`echo x | ${command} --append`, { cwd })).stderr, /needs a file/);
    assert.match((await sh(`echo x | ${command} --append -o .`, { cwd })).stderr, /it is a folder/);
    assert.match((await sh(`echo x | ${append}; ${append} ${file}`, { cwd })).stderr, /to itself/);
  });

  Deno.test(`${command} --append: a run that is still open keeps no other waiting`, async () => {
    const cwd = tempDir();
    await using long = new Live(append, { cwd });
    await long.write("long 1\n");
    await holds(cwd, "long 1");
    await sh(`echo short | ${append}`, { cwd });
    await long.write("long 2\n");
    await long.closeInput();
    assert.equal(await long.done, 0);
    assert.deepEqual(
      await story(cwd, file),
      ["(opened)", "long 1", "(opened)", "short", "(closed)", "(continued)", "long 2", "(closed)"],
    );
  });

  Deno.test(`${command} --append: writers at once lose no line and mix none`, async () => {
    const cwd = tempDir();
    await sh(`for w in a b c; do seq -f "$w %g" 30000 | ${append} & done; wait`, { cwd });
    const lines = (await story(cwd, file)).filter((line) => !/^\(\w+\)$/.test(line));
    assert.equal(lines.length, 90_000);
    for (const writer of "abc") {
      assert.ok(lines.filter((line) => line[0] === writer).every((line, at) => line === `${writer} ${at + 1}`));
    }
  });
}

Deno.test("a text log that was cut off keeps its half line, on a line of its own", async () => {
  const cwd = tempDir();
  await sh("printf '# l2h log\\nwhole\\nhal' > log.txt; echo next | l2h-totext --append -o log.txt", { cwd });
  assert.deepEqual(await story(cwd, "log.txt"), ["whole", "hal", "(opened)", "next", "(closed)"]);
});

Deno.test("a page that was cut off at any byte keeps each whole line, and takes another run", async () => {
  const path = `${tempDir()}/log.html`;
  const add = (...texts: string[]): void => {
    const appender = new Appender(path, pageFormat({}), DENO_FILES);
    const notes = [{ id: "1", kind: "comment", text: "a <note>" }];
    appender.push(texts.map((text, at) => recordWith({ n: at + 1, text, notes: at === 1 ? notes : undefined })));
    appender.close();
  };
  const read = async (): Promise<string[]> =>
    (await Array.fromAsync(readLog(path))).flat().filter((line) => line.kind === undefined).map((line) => line.text);
  const earlier = ["a < b & c", "größe ✓", "last of them"];
  add(...earlier);
  const page = Deno.readFileSync(path);
  const logStart = Buffer.from(page).lastIndexOf('<main id="log">');
  const cuts = [200, logStart >> 1, ...Array.from({ length: page.length - logStart }, (_, at) => logStart + at)];
  for (const cut of cuts) {
    Deno.writeFileSync(path, page.subarray(0, cut));
    const log = new TextDecoder().decode(page.subarray(logStart, Math.max(cut, logStart)));
    const whole = earlier.filter((text) => log.includes(escapeText(text)));
    add("added");
    const lines = await read();
    assert.deepEqual(lines.slice(0, whole.length), whole, `cut at ${cut}`);
    assert.equal(lines.at(-1), "added", `cut at ${cut}`);
    assert.ok(lines.slice(0, -1).every((text, at) => earlier[at].startsWith(text)), `cut at ${cut}: ${lines}`);
  }
});

testNeeding(["chromium"], "a page that a reader saved keeps its title and notes through --append", async () => {
  const cwd = tempDir();
  await sh("l2h-tohtml -t Rig --append -o first.html", { cwd, input: "reset\nprobe\n" });
  await using browser = await launchBrowser();
  await using reader = await openPage(`${cwd}/first.html`, { browser });
  for (const key of ["j", "j", "j", "c"]) await reader.page.keyboard.press(key);
  await reader.page.getByRole("textbox", { name: "Comment" }).fill("Why so late?");
  await reader.page.keyboard.press("Control+Enter");
  const download = reader.page.waitForEvent("download");
  await reader.page.keyboard.press("Control+s");
  await (await download).saveAs(`${cwd}/log.html`);

  await sh("echo later | l2h-tohtml -t Other --append -o log.html", { cwd });
  const { stdout } = await sh("l2h-totext --notes log.html", { cwd });
  assert.equal(stdout, "## Line 3\n\n> Why so late?\n\n```text\n3  probe\n```\n");
  assert.deepEqual((await story(cwd, "log.html")).slice(-4), ["(closed)", "(opened)", "later", "(closed)"]);
  await using tab = await openPage(`${cwd}/log.html`, { browser });
  assert.equal(await tab.page.title(), "Rig");
  await tab.page.getByText("Why so late?").filter({ visible: true }).first().waitFor();
  assert.deepEqual([tab.errors, tab.requests], [[], []]);
});
