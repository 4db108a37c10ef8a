/** Plants made-up values in a boot, in many forms and disguises, and looks for them in all that can be made of it. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { ROOT, sh, tempDir } from "../support/shell.ts";

const BOOT = Deno.readTextFileSync(`${ROOT}/examples/boot.log`).split("\n").slice(0, 120);
/** No piece of a value that is this long may be left. */
const PIECE = 6;

const characters = (alphabet: string, length: number) =>
  fc.noBias(fc.string({ unit: fc.constantFrom(...alphabet), minLength: length, maxLength: length }));
const word = characters("BCDFGHJKMNPQVWXZbcdfghjkmnpqvwxz23456789", 34).map((text) => `Q7${text}`);

/** A line around a value, how many random characters the value has, and what stands before them. */
const FORMS: [form: (value: string) => string, length: number, prefix?: string][] = [
  [(value) => `wifi: password=${value} channel=6`, 12],
  [(value) => `\tpsk="${value}"`, 20],
  [(value) => `AT+CWJAP="${value}",""`, 10],
  [(value) => `{"level":"error","api_key":"${value}"}`, 24],
  [(value) => `fetch of https://ann:${value}@example.org/a failed`, 14],
  [(value) => `Mar  1 14:39:11 pump app[7]: Authorization: Bearer ${value}`, 30],
  [(value) => `snmp-server community ${value} RO`, 12],
  [(value) => `usb 1-1: SerialNumber: ${value}`, 16],
  [(value) => `make: Entering directory '/home/${value}/linux'`, 9],
  [(value) => `cloning with ${value}`, 36, `gh${"p"}_`],
  [(value) => `-----BEGIN PRI${"VATE"} KEY-----\n${value}\n-----END PRI${"VATE"} KEY-----`, 36],
];

const record = (keys: object) => JSON.stringify({ l2h: 1, run: "r", ...keys });
const eachLine = (text: string, change: (line: string) => string) => text.split("\n").map(change).join("\n");

/** The ways in which a line and its value reach a file. */
const DISGUISES: ((line: string, value: string, n: number) => string)[] = [
  (line) => line,
  (line, value) => `error: ${value} was refused\n${line}\r\nretrying with ${value}`,
  (line, value) => line.replace(value, `${value.slice(0, 4)}\x1b[1;31m${value.slice(4)}\x1b[0m`),
  (line) => line.includes("\n") ? line : `${line}\r\x1b[Kdone`,
  (line) => line.includes("\n") ? line : `${line}\r${"#".repeat(line.length >> 1)}`,
  (line, value) => line.replace(value, `${value.slice(0, 7)}x\b \b${value.slice(7)}`),
  (line, value) => `${line}\n\xfe\xfd ${value}`,
  (line) => JSON.stringify({ log: `${line}\n`, stream: "stderr", time: "2026-03-01T14:39:11Z" }),
  (line, value, n) =>
    record({ n, kind: "partial", text: line.split("\n")[0].split(value.slice(8))[0] }) + "\n" +
    eachLine(line, (text) => record({ n, text })),
  (line, value, n) =>
    eachLine(
      line,
      (text) =>
        record({
          n,
          text,
          tag: value,
          fields: { a: value },
          data: { [value]: [value] },
          notes: [{ id: "a", text: value }],
        }),
    ),
];

const OUTPUTS = [
  "l2h-redact in.log | tee out.log",
  "l2h-classify in.log > in.ndjson; l2h-redact in.ndjson | tee out.ndjson",
  "l2h-totext --raw out.ndjson",
  "l2h-totext --notes out.ndjson",
  "l2h-tocsv out.ndjson",
  "l2h-classify --ansi --color never out.log",
  "l2h-grep --json . out.log",
  "l2h-spacer out.ndjson",
  "l2h-profile --json out.ndjson",
  "l2h-diff out.ndjson out.log",
  "l2h-check --json out.ndjson",
  "l2h-tohtml out.ndjson",
  'l2h --redact -t "$TITLE" in.log | tee out.html; l2h-classify out.html',
  "l2h-tohtml --redact in.ndjson",
  // A page holds no overwritten text, so nothing in it could tell the rest of a half-covered value from a word.
  "grep -av '#####' in.log | l2h-tohtml > in.html; l2h-redact in.html",
  "l2h-check --redact in.log --junit out.xml; cat out.xml",
  "l2h-check --redact --json in.ndjson",
];

Deno.test("no planted value survives in any output of any command downstream", async () => {
  const pairs = FORMS.flatMap((form) => DISGUISES.map((disguise) => ({ form, disguise })));
  const plants = fc.tuple(...pairs.map(() => fc.record({ word, place: fc.nat(BOOT.length - 1) })));
  const property = fc.asyncProperty(plants, async (drawn) => {
    const lines = [...BOOT];
    const values = drawn.map(({ word, place }, at) => {
      const { form: [form, length, prefix = ""], disguise } = pairs[at];
      const value = prefix + word.slice(0, length);
      lines[place] += `\n${disguise(form(value), value, 1000 + at)}`;
      return value;
    });
    const cwd = tempDir();
    Deno.writeFileSync(`${cwd}/in.log`, Uint8Array.from(lines.join("\n"), (character) => character.charCodeAt(0)));
    for (const script of OUTPUTS) {
      const { code, stdout, stderr } = await sh(script, { cwd, env: { TITLE: `about ${values[0]}` } });
      assert.ok(code < 2 && stdout !== "", `${script}: ${stderr}`);
      const all = stdout + stderr + [...stdout.matchAll(/"raw64":"(.*?)"/g)].map((match) => atob(match[1]));
      const pieces = new Set(all.match(/[a-z\d]{6,}/gi)?.flatMap(piecesOf));
      const left = values.findIndex((value) => piecesOf(value).some((piece) => pieces.has(piece)));
      assert.equal(left, -1, `${script} keeps ${values[left]}, from ${pairs[left]?.form} ${pairs[left]?.disguise}`);
    }
  });
  await fc.assert(property, { seed: 18, numRuns: 2, endOnFailure: true });
});

function piecesOf(text: string) {
  return Array.from({ length: text.length - PIECE + 1 }, (_, at) => text.slice(at, at + PIECE));
}
