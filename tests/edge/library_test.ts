import assert from "node:assert/strict";
import { createLogger } from "../../lib/mod.ts";
import { Terminal } from "../support/pty.ts";
import { lines, records, ROOT, sh, tempDir } from "../support/shell.ts";

const RUNTIMES = { Node: "node", Deno: `${Deno.execPath()} run --quiet --allow-read --allow-write` };

/** A folder with a program, `main.mjs`, that has the bundled library as `l2h`. */
function program(source: string): string {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/main.mjs`, `import * as l2h from "${ROOT}/dist/mod.js";\n${source}`);
  return cwd;
}

for (const [runtime, run] of Object.entries(RUNTIMES)) {
  Deno.test(`${runtime}: a program that is killed has lost no entry, in any kind of file`, async () => {
    const cwd = program(`
      const log = l2h.createLogger({ to: ["a.txt", "a.ndjson", "a.html", "stdout"] });
      log.info("first");
      log.tag("psu").fatal("last words", { volts: 2.9 });
      for (;;);`);
    // It never gets back to its event loop, so nothing can be flushed late.
    await sh(`mkfifo out; ${run} main.mjs > out & grep -q -m1 'last words' out; kill -9 $!; wait`, { cwd });
    assert.match(
      Deno.readTextFileSync(`${cwd}/a.txt`),
      /^# l2h log\n.* opened .*\n[\d-]{10} [\d:]{8}\.\d{6} INFO {2}first\n.{26} FATAL \[psu\] last words \{"volts":2.9\}\n$/,
    );
    for (const file of ["a.ndjson", "a.html"]) {
      const found = lines((await sh(`l2h-classify ${file}`, { cwd })).stdout);
      assert.deepEqual(
        found.map(({ text, level, tag, data }) => [text, level, tag, data]),
        [["first", "info", undefined, undefined], ["last words", "fatal", "psu", { volts: 2.9 }]],
      );
    }
  });

  Deno.test(`${runtime}: the end of the program finishes the page`, async () => {
    const cwd = program(`l2h.createLogger({ to: "a.html", title: "Soak" }).info("only");`);
    assert.equal((await sh(`${run} main.mjs`, { cwd })).stderr, "");
    assert.match(Deno.readTextFileSync(`${cwd}/a.html`), /<title>Soak<[^]*only\n.* closed .*\n.*<\/html>\n$/);
  });

  Deno.test(`${runtime}: the library makes the page that the commands do`, async () => {
    const cwd = program(`
      import { createWriteStream } from "node:fs";
      import { pipeline } from "node:stream/promises";
      const page = l2h.renderPage(l2h.classify(l2h.readLog("boot.log.gz")), { title: "Boot" });
      await pipeline(page, createWriteStream("library.html"));`);
    const script = `gzip < ${ROOT}/examples/boot.log > boot.log.gz && ${run} main.mjs && l2h-classify library.html`;
    const [ours, theirs] = await Promise.all([
      sh(script, { cwd }),
      sh("l2h-tohtml -t Boot examples/boot.log | l2h-classify"),
    ]);
    assert.equal(ours.stderr, "");
    assert.equal(lines(ours.stdout).length, 393);
    assert.deepEqual(records(ours.stdout), records(theirs.stdout));
  });

  Deno.test(`${runtime}: classify takes a rule file, and a missing file is named`, async () => {
    const cwd = program(`
      for await (const batch of l2h.classify(l2h.readLog(process.stdin), { rules: ["mine.jsonc"] })) {
        for (const { kind, class: label, level } of batch) if (!kind) console.log(label, level);
      }
      await l2h.readLog("missing.log").next().catch((error) => console.log(error.message));`);
    Deno.writeTextFileSync(`${cwd}/mine.jsonc`, '{ "rules": [{ "match": "^fan", "class": "air", "level": "warn" }] }');
    const { stdout, stderr } = await sh(`${run} main.mjs`, { cwd, input: "fan 2 is slow\n" });
    assert.deepEqual([stdout, stderr], ["air warn\ncannot read missing.log: no such file or folder\n", ""]);
  });
}

Deno.test("Node compiles every regex of the rules that the library and the page use", async () => {
  // A regex is compiled only when a line needs it, so a newer syntax would otherwise fail on some logs alone.
  const cwd = program(`
    import { readFileSync } from "node:fs";
    let count = 0;
    for (const part of ["rules", "check", "timing"]) {
      JSON.parse(readFileSync("${ROOT}/build/default-" + part + ".txt", "utf8"), (_, value) => {
        const source = value?.source ?? value?.regex;
        if (typeof source === "string") new RegExp(source, value.flags), count++;
        return value;
      });
    }
    console.log(count);`);
  const { stdout, stderr } = await sh("node main.mjs", { cwd });
  assert.equal(stderr, "");
  assert.ok(Number(stdout) > 500, stdout);
});

Deno.test("programs under Node and Deno write one page at once, and lose no line", async () => {
  const cwd = program(`
    const log = l2h.createLogger({ to: "a.html" });
    for (let count = 1; count <= 300; count++) log.info(process.argv[2] + " " + count);`);
  const writers = [RUNTIMES.Node, RUNTIMES.Node, RUNTIMES.Deno].map((run, at) => `${run} main.mjs w${at} &`);
  const { stdout, stderr } = await sh(`${writers.join(" ")} wait; l2h-totext a.html`, { cwd });
  assert.equal(stderr, "");
  for (const writer of ["w0", "w1", "w2"]) {
    const expected = Array.from({ length: 300 }, (_, at) => `${writer} ${at + 1}`);
    assert.deepEqual(stdout.split("\n").filter((line) => line.startsWith(writer)), expected);
  }
});

Deno.test("on a terminal an entry has colour, and its message cannot drive the terminal", async () => {
  const cwd = program(String.raw`l2h.createLogger({ stamp: "none" }).error("a\x1b]0;title\x07b\x1b[2J");`);
  await using terminal = new Terminal("node main.mjs; NO_COLOR=1 node main.mjs", { cwd });
  await terminal.done;
  assert.equal(terminal.output, "\x1b[1;31mERROR\x1b[0m ab\r\nERROR ab\r\n");
});

/** The lines that `use` writes to a text file, without the header and the dated ones. */
function written(
  options: Parameters<typeof createLogger>[0],
  use: (log: ReturnType<typeof createLogger>) => void,
): string[] {
  const to = `${tempDir()}/a.txt`;
  const log = createLogger({ stamp: "none", ...options, to });
  use(log);
  log.close();
  return Deno.readTextFileSync(to).split("\n").slice(2, -2);
}

Deno.test("a logger filters by level and by tag", () => {
  const use = (log: ReturnType<typeof createLogger>): void => {
    log.debug("a");
    log.tag("net").warn("b");
    log.tag("disk").log("error", "c");
  };
  assert.deepEqual(written({ level: "warn" }, use), ["WARN  [net] b", "ERROR [disk] c"]);
  assert.deepEqual(written({ tags: ["disk"] }, use), ["ERROR [disk] c"]);
  assert.deepEqual(written({ tags: ["!net"] }, use), ["DEBUG a", "ERROR [disk] c"]);
});

Deno.test("a destination's own options go before the logger's", () => {
  const [all, few] = [`${tempDir()}/all`, `${tempDir()}/few.ndjson`];
  const log = createLogger({ level: "error", to: [{ to: all, as: "ndjson", level: "debug" }, few] });
  log.debug("two\nlines");
  log.error("bad");
  log.close();
  const read = (path: string): unknown[] =>
    records(Deno.readTextFileSync(path)).map(({ text, block }) => [text, block]);
  assert.deepEqual(read(all), [["two", 1], ["lines", 1], ["bad", undefined]]);
  assert.deepEqual(read(few), [["bad", undefined]]);
});

Deno.test("the stamp is a name or a strftime pattern, and a formatter makes the whole line", () => {
  const first = (options: Parameters<typeof createLogger>[0]): string => written(options, (log) => log.info("m"))[0];
  assert.match(first({ stamp: "time" }), /^\d\d:\d\d:\d\d\.\d{3} INFO {2}m$/);
  assert.match(first({ stamp: "iso" }), /^[\d-]{10}T[\d:.]{15}[+-]\d\d:\d\d INFO {2}m$/);
  assert.equal(first({ stamp: "elapsed" }), "[    0.000000] INFO  m");
  assert.match(first({ stamp: "%Y/%j" }), /^\d{4}\/\d{3} INFO {2}m$/);
  assert.equal(first({ format: ({ n, level, text }) => `${n}|${level}|${text}` }), "1|info|m");
});

Deno.test("any value can be attached", () => {
  const loop: Record<string, unknown> = { big: 2n ** 70n, set: new Set([1]) };
  loop.self = loop;
  const [first, second] = written({}, (log) => {
    log.info("a", loop);
    log.info("b", new RangeError("too hot"));
  });
  assert.equal(first, 'INFO  a {"big":"1180591620717411303424","set":[1],"self":"[circular]"}');
  assert.match(second, /^INFO {2}b \{"name":"RangeError","message":"too hot","stack":/);
});

Deno.test("a logger refuses a foreign file, a missing folder and an unknown level at once", () => {
  const to = `${tempDir()}/notes.txt`;
  Deno.writeTextFileSync(to, "mine\n");
  assert.throws(() => createLogger({ to }), /not a text log that l2h began/);
  assert.equal(Deno.readTextFileSync(to), "mine\n");
  assert.throws(() => createLogger({ to: `${tempDir()}/no/a.txt` }), /no such file or folder/);
  assert.throws(() => createLogger({ level: "loud" as "info" }), /unknown level "loud"/);
});

Deno.test("a log that is rotated away is begun anew", () => {
  const to = `${tempDir()}/a.txt`;
  const log = createLogger({ to, stamp: "none" });
  log.info("old");
  Deno.renameSync(to, `${to}.1`);
  log.info("new");
  log.close();
  assert.match(Deno.readTextFileSync(to), /^# l2h log\n.* continued .*\nINFO {2}new\n.* closed .*\n$/);
});
