import assert from "node:assert/strict";
import { screenOf } from "../support/screen.ts";
import { sh, tempDir } from "../support/shell.ts";

/** Each part of each group in a tailspin theme, and the text of the line that tailspin 7.0.0 gives it. */
const GROUPS: [group: string, line: string, parts: Record<string, string>][] = [
  ["numbers", "took 80", { style: "80" }],
  ["uuids", "12345678-abcd-4000-8000-000000000000", { number: "12345678", letter: "abcd", separator: "-" }],
  ["quotes", 'said "hello"', { style: '"hello"' }],
  ["ipv4", "from 10.0.0.1", { number: "10", separator: "." }],
  ["ipv6", "from 2001:db8::ffee", { number: "2001", letter: "ffee", separator: ":" }],
  ["dates", "2026-03-01T14:39:08Z", { date: "2026", time: "14", zone: "Z", separator: "-" }],
  ["durations", "took 12.5ms", { value: "12", separator: ".", unit: "ms" }],
  ["paths", "at /var/log/x", { segment: "var", separator: "/" }],
  ["urls", "http://a.org https://b.org/doc?key=val", {
    http: "http",
    https: "https",
    host: "b.org",
    path: "/doc",
    query_params_key: "key",
    query_params_value: "val",
    symbols: "?",
  }],
  ["emails", "root@board.org", { local_part: "root", at_sign: "@", domain: "board", dot: "." }],
  ["pointers", "at 0xdead1234", { number: "1234", letter: "dead", x: "x" }],
  ["processes", "by sshd[412]", { name: "sshd", id: "412", bracket: "[" }],
  ["key_value_pairs", "mode=fast", { key: "mode", separator: "=" }],
  ["json", '{"fan": [1, 2]}', {
    key: "fan",
    quote_token: '"',
    curly_bracket: "{",
    square_bracket: "[",
    comma: ",",
    colon: ":",
  }],
  [
    "jvm_stack_traces",
    "Caused by: org.lab.FanException: stuck\n\tat org.lab.Pump.spin(Motor.java:42)\n\tat a.B.c(Unknown Source)",
    {
      caused_by: "Caused by",
      package: "org.lab",
      exception: "FanException",
      frame: "Pump.spin",
      file: "Motor.java",
      unknown_source: "Unknown Source",
      line_number: "42",
    },
  ],
];

const OTHER_KEYS: Record<string, string[]> = { quotes: [`quote_token = '"'`] };
const COLOURS = ["red", "green", "yellow", "blue", "magenta", "cyan", "white"];

for (const [group, line, parts] of GROUPS) {
  Deno.test(`a tailspin theme's [${group}] styles the same text here`, async () => {
    const cwd = tempDir();
    const styles = Object.keys(parts).map((part, at) => `${part} = { fg = "${COLOURS[at]}", bg = "black" }`);
    Deno.writeTextFileSync(`${cwd}/theme.toml`, [`[${group}]`, ...styles, ...OTHER_KEYS[group] ?? []].join("\n"));
    const script = "l2h-classify --ansi --disable levels,stages --extras ipv6,jvm-stack-trace --theme theme.toml";
    const result = await sh(script, { cwd, input: `${line}\n` });
    assert.deepEqual([result.code, result.stderr], [0, ""]);
    const screen = await screenOf(result.stdout);
    for (const [at, [part, text]] of Object.entries(parts).entries()) {
      assert.equal(screen.lookOf(text), `${at + 1} on 0`, part);
    }
  });
}
