import assert from "node:assert/strict";
import { lines, records, sh, tempDir } from "../support/shell.ts";

/** Runs a script in a folder that holds these files. `config/` is the user's config folder. */
function inFolder(files: Record<string, string | object | Uint8Array>, script: string, input = "") {
  const cwd = tempDir();
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(`${cwd}/${name}`.replace(/[^/]*$/, ""), { recursive: true });
    if (content instanceof Uint8Array) Deno.writeFileSync(`${cwd}/${name}`, content);
    else Deno.writeTextFileSync(`${cwd}/${name}`, typeof content === "string" ? content : JSON.stringify(content));
  }
  return sh(script, { cwd, input, env: { XDG_CONFIG_HOME: `${cwd}/config` } });
}

async function classify(rules: object, input: string) {
  const result = await inFolder({ "mine.jsonc": rules }, "l2h-classify --rules mine.jsonc", input);
  assert.deepEqual([result.code, result.stderr], [0, ""]);
  return lines(result.stdout);
}

const classing = (label: string, match = "fan") => ({ rules: [{ match, class: label }] });

Deno.test("a rule file sets levels and classes, names fields, and leaves the rest to the default rules", async () => {
  const rules = {
    patterns: { speed: "\\d+ rpm" },
    levels: { Hot: "warn" },
    rules: [
      { message: "^fan (?P<id>\\d) at (?<speed>{{speed}}) (?<_state>\\w+)", levelFrom: "_state", class: "fan" },
      { match: "(?i)KNOWN", level: "info" },
    ],
  };
  const log = await classify(rules, "Mar  1 14:39:08 box fand[3]: fan 2 at 900 rpm hot\nknown failure\nfailure\n");
  assert.deepEqual(log[0].fields, { host: "box", process: "fand", pid: "3", id: "2", speed: "900 rpm" });
  assert.deepEqual(log.map((line) => [line.level, line.class]), [["warn", "fan"], ["info", undefined], [
    "error",
    undefined,
  ]]);
});

Deno.test("a stage of one's own lasts until the next one, in text and in classified records alike", async () => {
  const input = "[  OK  ] Started a.\nself-test begins\n[  OK  ] Started b.\nboard login: \n";
  const files = { "mine.jsonc": { rules: [{ match: "self-test", stage: "selftest" }] } };
  for (const script of ["l2h-classify --rules mine", "l2h-classify | l2h-classify --rules mine | l2h-classify"]) {
    const log = lines((await inFolder(files, script, input)).stdout);
    assert.deepEqual(log.map((line) => line.stage), ["init", "selftest", "selftest", "login"]);
    assert.deepEqual(log.map((line) => line.class), ["init", "selftest", "selftest", "login"]);
  }
});

Deno.test("default rules fill only absent keys, named rules replace, and no key is written twice", async () => {
  const input = '{"l2h":1,"n":1,"text":"fan failed","level":"debug","class":"old","other":[1]}\n';
  const files = { "mine.jsonc": { rules: [{ match: "fan", level: "warn", class: "new" }] } };
  assert.equal((await inFolder(files, "l2h-classify", input)).stdout, input);
  const replaced = await inFolder(files, "l2h-classify --rules mine", input);
  assert.equal(replaced.stdout, input.replace("debug", "warn").replace("old", "new"));
});

Deno.test("classifying twice changes nothing", async () => {
  const script = "l2h-classify examples/boot.log | l2h-classify | cmp - <(l2h-classify examples/boot.log)";
  assert.equal((await sh(script)).code, 0);
});

Deno.test("a name is looked up in the config folder before the built-in sets, and a later --rules goes first", async () => {
  const files = {
    "config/l2h/rules/cisco-ios.jsonc": { extends: "cisco-ios", ...classing("own") },
    "config/l2h/rules/lab.json": classing("lab"),
  };
  const input = "%ENV-4-FAN: fan stopped\n";
  const [own] = lines((await inFolder(files, "l2h-classify --rules lab --rules cisco-ios", input)).stdout);
  assert.deepEqual([own.class, own.fields.mnemonic], ["own", "FAN"]);
  const [lab] = lines((await inFolder(files, "l2h-classify --rules cisco-ios --rules lab", input)).stdout);
  assert.equal(lab.class, "lab");
});

Deno.test("a file goes before the one that it extends, which is found beside it", async () => {
  const files = {
    "set/top.jsonc": {
      extends: ["base.jsonc", "default"],
      classes: { top: "color: red" },
      ...classing("top", "fan 1"),
    },
    "set/base.jsonc": { classes: { top: "color: blue", base: "color: green" }, ...classing("base") },
  };
  const [meta, ...log] = records(
    (await inFolder(files, "l2h-classify --rules set/top.jsonc", "fan 1\nfan 2\n")).stdout,
  );
  assert.deepEqual(meta, { l2h: 1, kind: "meta", data: { classes: { top: "color: red", base: "color: green" } } });
  assert.deepEqual(log.map((line) => line.class), ["top", "base"]);
});

Deno.test("a rule file works however it was saved", async () => {
  const text = '// für den Lüfter\r\n{ "rules": [{ "match": "Lüfter", "class": "fan" },], }\r\n';
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer);
  for (const content of [`\ufeff${text}`, utf16, Uint8Array.from(text, (character) => character.charCodeAt(0))]) {
    const { stdout } = await inFolder({ "mine.jsonc": content }, "l2h-classify --rules mine.jsonc", "Lüfter\n");
    assert.equal(lines(stdout)[0].class, "fan");
  }
});

const FAULTS: [what: string, file: string, message: RegExp][] = [
  ["a missing comma", '{\n  "rules": []\n  "classes": {}\n}', /mine.jsonc:3:3: a comma is missing/],
  [
    "an unknown key",
    '{"rules": [\n  {"match": "a", "levle": "warn"}]}',
    /mine.jsonc:2:18: unknown key "levle"\nDid you mean level\?/,
  ],
  ["an unknown level", '{"rules": [{"match": "a", "level": "eror"}]}', /:1:36: .*"eror"\nDid you mean error\?/],
  ["a bad regex", '{"rules": [{"match": "a(", "class": "a"}]}', /:1:22: "match" is not a valid regex/],
  ["a single backslash", '{"rules": [{"match": "\\d", "class": "a"}]}', /:1:22: a backslash.*\nDouble it/],
  ["a rule that does nothing", '{"rules": [{"match": "a"}]}', /:1:12: this rule does nothing/],
  [
    "an unknown pattern",
    '{"patterns": {"port": "a"}, "rules": [{"match": "{{prot}}", "class": "a"}]}',
    /Did you mean port\?/,
  ],
  [
    "a missing base",
    '{"extends": "cisco-iso"}',
    /:1:13: there are no rules named "cisco-iso"\nDid you mean cisco-ios\?/,
  ],
  ["a file that extends itself", '{"extends": "mine.jsonc"}', /:1:13: "mine.jsonc" extends this file in turn/],
  ["a list", "[]", /:1:1: a rule file must be an object/],
  ["brackets 100,000 deep", "[".repeat(100_000), /mine.jsonc:1:65: brackets are nested more than 64 deep/],
  ["80,000 rules", JSON.stringify({ rules: Array(80_000).fill({ match: "a", level: "warn" }) }), /too many rules/],
  [
    "patterns that double at each step",
    JSON.stringify({
      patterns: Object.fromEntries(
        Array.from({ length: 30 }, (_, at) => [`p${at}`, at ? `{{p${at - 1}}}`.repeat(2) : "a"]),
      ),
      rules: [{ match: "{{p29}}", level: "warn" }],
    }),
    /add more than 65,536 characters/,
  ],
  [
    "a regex that is too large",
    JSON.stringify({ rules: [{ match: "ab".repeat(300_000), level: "warn" }] }),
    /too large/,
  ],
  ["a log", "x".repeat(5 << 20), /too large for a rule file/],
];

for (const [what, file, message] of FAULTS) {
  Deno.test(`a rule file is refused for ${what}`, async () => {
    const { code, stdout, stderr } = await inFolder({ "mine.jsonc": file }, "l2h-tohtml --rules mine.jsonc", "a\n");
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
    assert.ok(stderr.trim().split("\n").length <= 2);
  });
}

Deno.test("no rule can hang a pipeline", async () => {
  const rules = ["^(a+)+$", "(?i)^(?=a)(a+)+\\1$"].map((match) => ({ name: "runaway", match, class: "a" }));
  const input = `${"a".repeat(60)}! failed\n`.repeat(3);
  const { code, stdout, stderr } = await inFolder(
    { "mine.jsonc": { rules } },
    "l2h-classify --rules mine.jsonc",
    input,
  );
  assert.deepEqual([code, lines(stdout).map((line) => line.level)], [0, ["error", "error", "error"]]);
  assert.match(stderr, /^l2h-classify: a regex of "mine.jsonc: runaway" takes too long[^\n]*\n$/);
});

Deno.test("--explain names what decided each key", async () => {
  const files = { "mine.jsonc": '{"rules": [\n{"match": "fan", "class": "fan"}]}' };
  const { stdout } = await inFolder(
    files,
    "l2h-classify --explain --rules mine",
    "Starting kernel ...\n[    1.000000] fan failed\n",
  );
  assert.deepEqual(lines(stdout)[1].why, {
    time: "stamp: kernel",
    stage: "linux: hand-off to the kernel",
    level: "problem-words: error word",
    class: "mine.jsonc: line 2",
  });
});

const LOG2HTML = {
  "categories": [
    { label: "mark", style: "background: #f00;", regex: "-{30}" },
    { label: "loader", style: "color: cyan;", regex: "Loader", fallb: "loader" },
    { label: "linux", regex: "^\\d{4}-\\d\\d-\\d\\d [\\d:]{8}\\.\\d{6} \\[ *\\d", fallb: "user" },
    { label: "net", regex: "eth0", error: "down" },
  ],
  "ts-extract-regex": "^[0-9-]{10} [0-9:.]+",
};

Deno.test("log2html's configuration gives log2html's classes, to stamped text and to captured records", async () => {
  const texts = [
    "noise",
    "Loader 1",
    "more",
    "[    0.100000] a",
    "more",
    "eth0 up",
    "eth0 down",
    "-".repeat(40),
    "more",
  ];
  const classes = ["def", "loader", "loader", "linux", "user", "net", "error", "mark", "user"];
  for (const capture of ["l2h-ts", "l2h-ts --text", "l2h-ts --text | sed s/^2/1/ | l2h-ts"]) {
    const script = `${capture} | l2h-classify --rules config.json`;
    const { stdout } = await inFolder({ "config.json": LOG2HTML }, script, texts.join("\n") + "\n");
    assert.deepEqual(lines(stdout).map((line) => line.class), classes);
    assert.deepEqual(records(stdout)[0].data.classes, { mark: "background: #f00;", loader: "color: cyan;" });
  }
});

Deno.test("a rule file's regex finds a stamp anywhere in the line", async () => {
  const input = "unit 7 says 2026-03-01 14:39:08.5 a\nunit 7 says 2026-03-01 14:39:10.0 b\n";
  const log = await classify({ "categories": [], "ts-extract-regex": "\\d{4}-[\\d-]+ [\\d:.]+" }, input);
  assert.deepEqual(log.map((line) => line.t), [0, 1.5]);
});

Deno.test("a delimiter cuts fields: quotes are honoured, and the last takes the rest", async () => {
  const rules = {
    fields: { delimiter: "::", names: ["a", "b", "c"] },
    rules: [{ where: { a: "^2$" }, level: "warn" }],
  };
  const log = await classify(rules, '1::"x::""y"""::rest::more\n2 :: it"s ::\nno fit\n');
  assert.deepEqual(log.map((line) => line.fields), [
    { a: "1", b: 'x::"y"', c: "rest::more" },
    { a: "2", b: 'it"s', c: "" },
    undefined,
  ]);
  assert.deepEqual(log.map((line) => line.level), [undefined, "warn", undefined]);
});

Deno.test("a record delimiter joins lines into one block, whose first line has the fields", async () => {
  const fields = { delimiter: "|", names: ["priority", "message"], recordDelimiter: "@@" };
  const log = await classify(
    { fields, rules: [{ levelFrom: "priority" }] },
    "warn|one\ntwo@@\ninfo|three@@\nerr|cut\noff",
  );
  assert.deepEqual(log.map(({ fields, block, level }) => [fields?.message, block, level]), [
    ["one\ntwo", 1, "warn"],
    [undefined, 1, "warn"],
    ["three", undefined, "info"],
    ["cut\noff", 4, "error"],
    [undefined, 4, "error"],
  ]);
});

Deno.test("cisco-ios gives facility, severity, mnemonic and interface", async () => {
  const input = "000041: *Mar  1 00:01:07.100: %LINK-3-UPDOWN: Interface Gi1/0/7, changed state to down\n";
  const [line] = lines((await sh("l2h-classify --rules cisco-ios", { input })).stdout);
  const message = "Interface Gi1/0/7, changed state to down";
  assert.deepEqual(line.fields, { facility: "LINK", severity: "3", mnemonic: "UPDOWN", interface: "Gi1/0/7", message });
  assert.equal(line.level, "error");
});

Deno.test("aruba-cx gives its twelve fields, with an empty interface and a bar in the message", async () => {
  const input = "2026-03-01T14:39:08.797085+00:00 sw1 lacpd[401]: Event|1321|LOG_INFO|AMM||a|b failed\n";
  const [line] = lines((await sh("l2h-classify --rules aruba-cx", { input })).stdout);
  assert.equal(
    Object.entries(line.fields).map((field) => field.join("=")).join(" "),
    "date=2026-03-01 time=14:39:08.797085 timezone=+00:00 hostname=sw1 process=lacpd pid=401 event_type=Event " +
      "event_id=1321 log_level=LOG_INFO module=AMM interface= message=a|b failed",
  );
  assert.equal(line.level, "info");
});

Deno.test("log2html tests a category's error before its fallb", async () => {
  const config = JSON.stringify({ categories: [{ label: "net", regex: "eth0", error: "down", fallb: "user" }] });
  const { stdout } = await inFolder(
    { "config.json": config },
    "l2h-classify --rules config.json",
    "eth0 down\na\neth0 up\nb\n",
  );
  assert.deepEqual(lines(stdout).map((line) => line.class), ["error", "def", "net", "def"]);
});

Deno.test("a regex with groups 2,000 deep works", async () => {
  const rules = JSON.stringify({ rules: [{ match: `${"(".repeat(2000)}abc${")".repeat(2000)}`, level: "warn" }] });
  const { stdout } = await inFolder({ "mine.jsonc": rules }, "l2h-classify --rules mine.jsonc", "abc\n");
  assert.equal(lines(stdout)[0].level, "warn");
});
