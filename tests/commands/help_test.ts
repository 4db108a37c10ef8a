import assert from "node:assert/strict";
import { COMMANDS } from "../../cli/commands.ts";
import { flagGroups } from "../../cli/runtime/command.ts";
import { lookFor } from "../../lib/output/help/look.ts";
import { loadCommands, readManual } from "../../cli/help/catalogue.ts";
import { renderMarkdown } from "../../lib/output/help/render_markdown.ts";
import manifest from "../../package.json" with { type: "json" };
import { testNeeding } from "../support/needs.ts";
import { Terminal } from "../support/pty.ts";
import { sh, tempDir } from "../support/shell.ts";

const NAMES = Object.keys(manifest.bin);
const PAGES = readManual(new URL("../../docs/", import.meta.url));

Deno.test("every command has --help, with examples first, and --version", async () => {
  await Promise.all(NAMES.map(async (name) => {
    const { stdout, stderr } = await sh(`${name} -V && ${name} -h`, { env: { COLUMNS: "110" } });
    assert.equal(stderr, "");
    assert.match(
      stdout,
      new RegExp(`^${name} ${manifest.version}\n${name}: .+\n\nExamples:\n[^]+\nUsage:\n[^]+--help`),
    );
  }));
});

Deno.test("l2h help lists every command and page, and the sections that are asked for most", async () => {
  const { stdout } = await sh("l2h help");
  const topics = [...PAGES.map((page) => page.name.replaceAll("-", " ")), "themes", "keys", "exit codes"];
  for (const name of [...NAMES, ...topics]) assert.match(stdout, new RegExp(`^ {2}${name} `, "m"));
  assert.ok(stdout.split("\n").every((line) => line.length <= 80));
});

Deno.test("l2h help finds a command, a topic or a subtopic by the start of its name", async () => {
  const starts: [string, RegExp][] = [
    ["grep", /^l2h-grep: /],
    ["l2h-tocsv", /^l2h-tocsv: /],
    ["filt", /^Filter a log[^]*Subtopics.* patterns,/],
    ["rules stages", /^Stages\n/],
    ["writing app", /^Appending\n/],
    ["exit codes", /^Exit codes\n/],
    ["themes", /^Themes\n/],
    ["keys", /^Keys\n/],
    ["man", /^Man pages\n/],
  ];
  await Promise.all(starts.map(async ([words, start]) => assert.match((await sh(`l2h help ${words}`)).stdout, start)));
});

Deno.test("an ambiguous name lists its matches, and a misspelt one gets a suggestion", async () => {
  const mistakes: [string, RegExp][] = [
    ["l2h help to", /ambiguous\nIt could be: tocsv, tohtml, totext\./],
    ["l2h help fliters", /Did you mean l2h help filters\?/],
    ["l2h help filters tempaltes", /Did you mean l2h help filters templates\?/],
    ["l2h help qqqq", /no command or topic/],
    ["l2h man grpe", /Did you mean grep\?/],
    ["l2h completions bsah", /Did you mean bash\?/],
    ["l2h-grep --levle warn", /Did you mean --level\?/],
  ];
  await Promise.all(mistakes.map(async ([line, hint]) => {
    const { code, stderr } = await sh(line);
    assert.equal(code, 2, line);
    assert.match(stderr, hint);
  }));
});

Deno.test("a word that names no topic is searched for, and each hit can be opened", async () => {
  const { stdout } = await sh("l2h help APOSTROPHE");
  const hits = stdout.match(/(?<=^ {2})l2h help .*/gm) ?? [] as string[];
  assert.ok(hits.includes("l2h help tocsv") && hits.includes("l2h help filters spreadsheets"), stdout);
  for (const hit of hits) assert.match((await sh(hit)).stdout, /apostrophe/);
  assert.match((await sh("l2h help --tsv")).stdout, /^ {2}l2h help tocsv$/m);
});

Deno.test("a search matches whole words", async () => {
  const { stdout } = await sh("l2h help tio", { env: { COLUMNS: "110" } });
  const excerpts = stdout.split(/^ {2}l2h help .*\n/m).slice(1);
  assert.ok(excerpts.length > 0);
  for (const excerpt of excerpts) assert.match(excerpt, /\btio\b/);
});

Deno.test("help and man pages group the flags under headings, the general ones last", async () => {
  const { stdout } = await sh("l2h-ts --help");
  assert.match(stdout, /\nSerial port:\n {2}-b, --baud [^]*\nGeneral:\n +--color [^:]*$/);
  assert.match((await sh("l2h man ts")).stdout, /\n\.SS Serial port\n\.TP\n.*baud/);
});

Deno.test("no command has more than a dozen flags in one list", async () => {
  for (const command of await loadCommands()) {
    for (const [heading, flags] of flagGroups(command)) assert.ok(flags.length <= 12, `${command.name}: ${heading}`);
  }
});

Deno.test("each topic that a command's help or a page points to exists", async () => {
  const addresses = new Set(
    PAGES.flatMap(({ name, sections }) => [name, ...sections.map((to) => `${name}#${to.name}`)]),
  );
  for (const { name, markdown } of PAGES) {
    for (const [, page = name, section = ""] of markdown.matchAll(/\]\((?=[#\w])(?:([\w-]+)\.md)?(#[\w-]+)?\)/g)) {
      assert.ok(
        addresses.has(page + section.replace(/(?<=#)-+|-+$|(?<=-)-+/g, "")),
        `${name}: ${page}${section}`,
      );
    }
  }
  const commands = await Promise.all(Object.values(COMMANDS).map(async (load) => (await load()).command));
  const pointers = new Set(
    commands.flatMap(({ about }) => about?.join(" ").match(/l2h help [a-z-]+(?: [a-z-]+(?=\.))?/g) ?? []),
  );
  for (const pointer of pointers) {
    const { code, stdout } = await sh(pointer);
    assert.ok(code === 0 && !stdout.includes("is no topic"), pointer);
  }
});

Deno.test("Markdown is set to the width: code stays whole, and a wide table becomes a list", () => {
  const markdown = "## Head\n\nSee [the rules](rules.md#stages) and **`this`**.\n\n" +
    "```sh\n# a line of code that is far too long to fit\n```\n\n" +
    "| key | meaning |\n| --- | --- |\n| `a\\|b` | words that need more than one line |\n";
  assert.equal(
    renderMarkdown(markdown, lookFor(30, false)),
    "Head\n\nSee the rules (l2h help rules\nstages) and this.\n\n    # a line of code that is far too long to fit\n\n" +
      "  a|b   words that need more\n        than one line\n",
  );
});

testNeeding(["man"], "every man page renders without a warning, and holds each flag of --help", async () => {
  const cwd = tempDir();
  await sh("l2h man all man1", { cwd });
  await Promise.all(NAMES.map(async (name) => {
    const { stdout, stderr } = await sh(`man --warnings -l man1/${name}.1`, { cwd, env: { LC_ALL: "C.UTF-8" } });
    assert.equal(stderr, "");
    const flags = (await sh(`${name} --help`)).stdout.match(/(?<=^ {2}(?:-., | {4}))--[a-z-]+/gm)!;
    for (const flag of flags) assert.ok(stdout.includes(flag), `${name} ${flag}`);
  }));
});

/** What is typed, and what Tab makes of it. */
const COMPLETED: readonly (readonly [string, string])[] = [
  ["l2h-grep --rev", "l2h-grep --reverse"],
  ["l2h-grep --level wa", "l2h-grep --level warn"],
  ["l2h-grep --stage bootl", "l2h-grep --stage bootloader"],
  ["l2h toc", "l2h tocsv"],
  ["l2h tocsv --bo", "l2h tocsv --bom"],
  ["l2h help filt", "l2h help filters"],
  ["l2h help filters templ", "l2h help filters templates"],
  ["l2h-totext only", "l2h-totext only.log"],
];

function folderWithALog(): string {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/only.log`, "");
  return cwd;
}

const SHELLS = {
  bash: ["bash --norc", "source <(l2h completions bash)"],
  zsh: ["zsh -f", "bindkey -e; autoload compinit; compinit -u -D; source <(l2h completions zsh)"],
};

for (const [shell, [start, setUp]] of Object.entries(SHELLS)) {
  testNeeding([shell], `Tab completes commands, flags, values, topics and files in ${shell}`, async () => {
    const cwd = folderWithALog();
    await using terminal = new Terminal(`exec ${start}`, { cwd, env: { HOME: cwd, INPUTRC: "/dev/null" } });
    await terminal.type(`${setUp}; PS1=ready$((0))\\ \n`);
    await terminal.sees("ready0");
    for (const [at, [typed, completed]] of COMPLETED.entries()) {
      // Ctrl-A goes to the start of the line, which is then echoed, not run.
      await terminal.type(`${typed}\t\x01echo got$((${at}))=\n`);
      const answer = new RegExp(`got${at}=(.*)\r\n[^]*ready0`);
      await terminal.sees(answer);
      assert.equal(answer.exec(terminal.output)![1], completed);
    }
  });
}

testNeeding(["fish"], "fish completes the same", async () => {
  const cwd = folderWithALog();
  const script = `l2h completions fish | source; ${COMPLETED.map(([typed]) => `complete -C "${typed}"`).join("; ")}`;
  const { stdout, stderr } = await sh(`fish --no-config -c '${script}'`, { cwd, env: { HOME: tempDir() } });
  assert.equal(stderr, "");
  const offered = stdout.split("\n").map((line) => line.split("\t")[0]);
  for (const [, completed] of COMPLETED) assert.ok(offered.includes(completed.split(" ").at(-1)!), completed);
});
