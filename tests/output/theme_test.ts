import assert from "node:assert/strict";
import { PART_STYLES } from "../../lib/output/theme/default_styles.ts";
import { defaultThemeFile } from "../../lib/output/theme/default_theme_file.ts";
import { parseTheme } from "../../lib/output/theme/theme_file.ts";
import { screenOf } from "../support/screen.ts";
import { sh, tempDir } from "../support/shell.ts";

const LINE = "LOG_WARN link is down on Gi1/0/24 port=80 from 10.0.0.1 null uplink id=ab\n";
const THEME = String.raw`
[numbers]
style = { fg = "bright_magenta", bg = "black", underline = true }

[[keywords]]
words = ['LOG_WARN', 'link is down']
style = { fg = "red", bold = true }

[[regexes]]
regex = '(?i)gi\d+/\d+/\d+'
style = { fg = "bright_green", italic = true }

[[regexes]]
regex = 'id=(?P<id>\w+)'
style = { fg = "default", faint = true, bold = false }
`;

async function looks(script: string, texts: string[], theme = THEME) {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/theme.toml`, theme);
  const result = await sh(script, { cwd, input: LINE, env: { XDG_CONFIG_HOME: cwd } });
  assert.deepEqual([result.code, result.stderr], [0, ""]);
  const screen = await screenOf(result.stdout);
  return texts.map((text) => screen.lookOf(text));
}

const PAINT = "l2h-classify --ansi --disable levels";

Deno.test("theme: tailspin's keywords, regexes and group styles load, by either flag and from Windows", async () => {
  const texts = ["LOG_WARN", "link is down", "Gi1/0/24", "80", "ab"];
  const expected = ["bold 1", "bold 1", "italic 10", "underline 13 on 0", "faint"];
  assert.deepEqual(await looks(`${PAINT} --theme theme.toml`, texts), expected);
  const fromWindows = `\ufeff${THEME.replaceAll("\n", "\r\n")}`;
  assert.deepEqual(await looks(`${PAINT} --config-path theme.toml`, texts, fromWindows), expected);
});

Deno.test("theme: the user's own is found where tailspin keeps it, and ours comes first", async () => {
  const tailspin = "mkdir tailspin; cp theme.toml tailspin;";
  assert.deepEqual(await looks(`${tailspin} ${PAINT}`, ["LOG_WARN"]), ["bold 1"]);
  assert.deepEqual(await looks(`TAILSPIN_THEME=theme.toml ${PAINT}`, ["LOG_WARN"]), ["bold 1"]);
  assert.deepEqual(await looks(`${tailspin} mkdir l2h; : > l2h/theme.toml; ${PAINT}`, ["LOG_WARN"]), ["plain"]);
});

Deno.test("theme: word flags paint whole words, over the theme", async () => {
  const flags = "--theme theme.toml --highlight bright_blue:LOG_WARN,up --words-yellow 'from,80' --highlight 208:on";
  assert.deepEqual(
    await looks(`${PAINT} ${flags}`, ["LOG_WARN", "uplink", "from", "80", "on"]),
    ["12", "plain", "3", "3", "208"],
  );
});

Deno.test("theme: records carry it down the pipeline, and later flags lie over it", async () => {
  const script = `l2h-classify --theme theme.toml --words-red uplink | ${PAINT} --words-blue LOG_WARN`;
  assert.deepEqual(await looks(script, ["link is down", "uplink", "LOG_WARN"]), ["bold 1", "1", "4"]);
});

Deno.test("theme: --enable, --disable and --extras choose the groups", async () => {
  const texts = ["port=", "80", "10.0.0.1", "null"];
  assert.deepEqual(await looks("l2h-classify --ansi --enable numbers,keywords --extras ipv4", texts), [
    "plain",
    "6",
    "italic 4",
    "italic 5",
  ]);
  assert.deepEqual(await looks(`${PAINT},key-value-pairs --disable keywords`, texts), [
    "plain",
    "6",
    "italic 4",
    "plain",
  ]);
});

Deno.test("theme: the generated default is the default", () => {
  assert.deepEqual(parseTheme(defaultThemeFile(), "default").styles, Object.fromEntries(PART_STYLES));
});

Deno.test("theme: a mistake is named, with what to try", async () => {
  const cases: [flags: string, theme: string, message: RegExp][] = [
    ["--theme t", "[numbers\n", /t:1:\d+: /],
    ["--theme t", "[number]\n", /unknown key "number"\nDid you mean numbers\?/],
    ["--theme t", '[numbers]\nstyle = { fg = "gren" }', /\[numbers\] style: unknown colour "gren"\nDid you mean green/],
    ["--theme t", "[[regexes]]\nregex = '(a'", /\[\[regexes\]\] number 1 is not a valid regex/],
    ["--theme t", "[[keywords]]\nwords = 'a'", /needs a list of words/],
    ["--theme <(printf '\\n# caf\\xe9')", "", /:2: this line is not UTF-8/],
    ["--theme missing", "", /cannot read the theme missing: no such file/],
    ["--highlight red", "", /needs a colour and words/],
    ["--enable numbrs", "", /unknown group "numbrs"\nDid you mean numbers/],
    ["--enable urls --disable json", "", /cannot be used together/],
    ["--json", "", /--ansi and --json/],
  ];
  await Promise.all(cases.map(async ([flags, theme, message]) => {
    const cwd = tempDir();
    Deno.writeTextFileSync(`${cwd}/t`, theme);
    const result = await sh(`l2h-classify --ansi ${flags}`, { cwd, input: LINE });
    assert.deepEqual([result.code, result.stdout], [2, ""]);
    assert.match(result.stderr, message);
  }));
});
