/** The session reads no clock, so these tests say exactly when each byte comes. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { concat } from "../../lib/base/bytes/concat.ts";
import { BaudCheck } from "../../lib/input/capture/baud_check.ts";
import { sendBytes } from "../../lib/input/capture/dialogue.ts";
import { deviceError } from "../../lib/edge/devices/device_errors.ts";
import { RecordEncoder } from "../../lib/record/ndjson/record_encoder.ts";
import { adapterSearch, driverOf } from "../../lib/edge/devices/serial_ports.ts";
import { LOGGING_PACE } from "../../lib/input/capture/channel.ts";
import { Session, type SessionOptions } from "../../lib/input/capture/session.ts";
import { parseSources } from "../../lib/edge/devices/parse_sources.ts";
import { formatRecords } from "../../lib/record/ndjson/format_record.ts";
import { rawBytes } from "../../lib/record/raw_bytes.ts";
import { renderText } from "../../lib/record/terminal/screen_line.ts";
import { latin1 } from "../support/capture.ts";
import { ROOT, sh, tempDir } from "../support/shell.ts";

type Read = [milliseconds: number, bytes: string | Uint8Array];

/** Plays reads to a session, which is stopped a minute after the last. */
function play(reads: Read[], options: Partial<SessionOptions> = {}) {
  const session = new Session({
    sources: parseSources(["-"]),
    split: {},
    pace: LOGGING_PACE,
    script: { steps: [], until: [], failOn: [] },
    target: 0,
    startedAt: 0,
    wallOffset: () => Date.UTC(2026, 2, 1),
    send: () => {},
    warn: () => {},
    ...options,
  });
  session.take({ type: "listening", isListening: true, source: 0, at: 0 });
  for (const [at, data] of reads) {
    session.take({ type: "bytes", source: 0, at, bytes: typeof data === "string" ? latin1(data) : data });
  }
  session.take({ type: "stopped", at: (reads.at(-1)?.[0] ?? 0) + 60_000 });
  const all = session.collect();
  return { all, lines: all.filter(({ kind }) => kind === undefined), verdict: session.verdict };
}

const STAMPS: [what: string, reads: Read[], text: string, t: number, dur?: number][] = [
  ["its first character", [[1000, "Load"], [3000, "ing\n"]], "Loading", 1, 2],
  ["its text, not an escape or a CR before it", [[1000, "\x1b[0m\r"], [4000, "up\r\n"]], "up", 4],
  ["its end, if it is empty", [[1000, "\r"], [2000, "\n"]], "", 2],
  ["the start of a countdown", [[1000, "boot in 2"], [2000, "\rboot in 1"], [3000, "\r\n"]], "boot in 1", 1, 2],
  ["the result that replaces a spinner", [[1000, "[* ] wait"], [5000, "\r\x1b[K[OK] up\n"]], "[OK] up", 5],
  ["the text that erases a prompt", [[1000, "uart:~$ "], [3000, "\x1b[8D\x1b[Jlate\r\n"]], "late", 3],
  [
    "the same, in colour",
    [[1000, "\x1b[1;32muart:~$ \x1b[m"], [3000, "\x1b[8D\x1b[J"], [3010, "late\n"]],
    "late",
    3.01,
  ],
  ["the same, with the prompt's first word", [[1000, "uart:~$ "], [3000, "\x1b[8D\x1b[Juart: up\n"]], "uart: up", 3],
  ["the text that follows backspaces", [[1000, "=> "], [3000, "\b\b\blate\n"]], "late", 3],
  ["the text that follows a rubbed-out prompt", [[1000, "é> "], [3000, `${"\b \b".repeat(4)}late\n`]], "late", 3],
  ["the text that follows a move to the margin", [[1000, "ok> "], [3000, "\x1b[2K\x1b[Glate\n"]], "late", 3],
  ["the text that follows a restored cursor", [[1000, "\x1b7wait"], [3000, "\x1b8\x1b[Klate\n"]], "late", 3],
  ["its prompt, when that is drawn again", [[1000, "sh$ "], [3000, "\x1b[4D\x1b[Jsh$ ls\n"]], "sh$ ls", 1, 2],
  ["its prompt, when a key is taken back", [[1000, "# "], [3000, "x\b \bls\n"]], "# ls", 1, 2],
  ["the start of a countdown by backspaces", [[1000, "boot in 2"], [2000, "\b1\n"]], "boot in 1", 1, 1],
  ["a syslog line's start", [[1000, "box kernel: "], [2000, "[ 1.000000] a\n"]], "box kernel: [ 1.000000] a", 1, 1],
  ["a kernel line that draws over a prompt", [[1000, "# \r"], [3000, "[ 1.000000] a\n"]], "[ 1.000000] a", 3],
  ["its start, with no dur below 50 ms", [[1000, "a"], [1049, "b\n"]], "ab", 1],
];
for (const [what, reads, ...expected] of STAMPS) {
  Deno.test(`a captured line is stamped at ${what}`, () => {
    const { text, t, dur } = play([[0, "first\n"], ...reads]).lines[1];
    assert.deepEqual([text, t, dur], [expected[0], expected[1], expected[2]]);
  });
}

const BREAK_INS = [
  "[    9.100000] BUG: kernel NULL pointer dereference, address: 0",
  "<4>[12345.000001] hot",
  "[00:00:09.100,000] <err> os: fault",
  "\x1b[0;31mE (9100) wifi: lost\x1b[0m",
  "Kernel panic - not syncing: no stamps here",
  "[   13.250] a stamp in milliseconds",
  "Oops: 0002 [#1] SMP",
  "INFO: task sync:81 blocked for more than 120 seconds.",
  "rcu: INFO: rcu_sched self-detected stall on CPU",
  '"Synchronous Abort" handler, esr 0x96000004',
];
Deno.test("a message that breaks into an unfinished line has its own time, and the line keeps its own", () => {
  for (const open of ["box:~# ", "box login: ", "Starting net...", "\x1b[1m/ # \x1b[0m\x1b[6n"]) {
    for (const message of BREAK_INS) {
      const reads: Read[] = [[0, open], [9000, message.slice(0, 9)], [9001, `${message.slice(9)}\r\nnext\n`]];
      const { all, lines } = play(reads);
      const shown = lines.map(({ n, t, text, eol }) => [n, t, text, eol]);
      assert.deepEqual(shown, [[1, 0, renderText(open), ""], [2, 9, renderText(message), "\r\n"], [
        3,
        9.001,
        "next",
        undefined,
      ]]);
      assert.deepEqual(rawBytes(all), latin1(reads.map(([, text]) => text).join("")));
    }
  }
});

Deno.test("a kernel line breaks into a row of dots too, though there is no silence before it", () => {
  const dots = Array.from({ length: 100 }, (_, index): Read => [10 * index, "."]);
  assert.deepEqual(play([...dots, [1000, "[    1.000000] hot\n"]]).lines.map(({ t }) => t), [0, 1]);
});

Deno.test("in hex, a silence ends a frame, and a line end does not", () => {
  const { lines } = play([[0, "a\n"], [19, "\xff"], [40, "\0"], [100, "x".repeat(5000)]], { frameGapMs: 20 });
  assert.deepEqual(lines.slice(0, 2).map(({ t, text }) => [t, text]), [[0, "61 0a ff"], [0.04, "00"]]);
  assert.deepEqual(lines.slice(2).map((line) => rawBytes([line]).length), [4096, 904]);
});

Deno.test("a prompt goes out after 50 ms of silence, and is replaced under its number", () => {
  assert.equal(play([[0, "login"], [49, ": \n"]]).all.length, 1);
  const { all } = play([[0, "\x1b[1mlogin: "], [51, "root\n"]]);
  assert.deepEqual(all.map(({ n, kind, text }) => [n, kind, text]), [
    [1, "partial", "login: "],
    [1, undefined, "login: root"],
  ]);
  assert.equal(all[0].raw, undefined);
});

Deno.test("partials come ten times a second at most, and those of an endless line more seldom", () => {
  const dots = (first: string) =>
    play([[0, first], ...Array.from({ length: 100 }, (_, i): Read => [60 * i + 60, "."])]);
  const count = dots("loading").all.length - 1;
  assert.ok(count >= 30 && count <= 61, `${count} partials in 6 s`);
  assert.ok(dots("x".repeat(500_000)).all.length <= 5);
});

const PIECES = [
  "\n",
  "\r\n",
  "\r",
  "ok",
  " ",
  '"',
  "\\",
  "\t",
  "\b",
  "\0",
  "\x1b[1m",
  "\x1b[K",
  "[ 1.000000] ",
  "\x1b",
  "\xe2\x9c\x93",
];
const piece = fc.oneof(fc.constantFrom(...PIECES).map(latin1), fc.uint8Array({ minLength: 1, maxLength: 3 }));
const lineRun = fc.tuple(fc.string({ unit: "binary" }), fc.constantFrom("\n", "\r\n"), fc.nat(12))
  .map(([text, eol, count]) => new TextEncoder().encode(`${text}\t"\\${eol}`.repeat(count + 1)));
const timedReads = fc.array(
  fc.tuple(fc.nat(200), fc.array(fc.oneof({ arbitrary: piece, weight: 8 }, lineRun), { minLength: 1 })),
  { maxLength: 20 },
).map((reads) => {
  let at = 0;
  return reads.map(([pause, pieces]): [number, Uint8Array] => [at += pause, concat(pieces)]);
});

Deno.test("however the reads fall, every byte is kept, lines are numbered through, and t never decreases", () => {
  const modes = fc.constantFrom("auto", "overwrite", "newline");
  fc.assert(
    fc.property(timedReads, modes, (reads, cr) => {
      const { all, lines } = play(reads, { split: { cr } });
      assert.deepEqual(rawBytes(all), concat(reads.map(([, bytes]) => bytes)));
      assert.deepEqual(lines.map(({ n }) => n), lines.map((_, index) => index + 1));
      assert.ok(lines.every((line, index) => index === 0 || line.t! >= lines[index - 1].t!));
      assert.ok(all.every(({ kind, n }) => kind !== "partial" || n <= lines.length), "a partial is not replaced");
    }),
    { seed: 6, numRuns: 600 },
  );
});

Deno.test("the fast encoder writes what formatRecords does", () => {
  const encoder = new RecordEncoder();
  const sources = parseSources(['/dev/a"n":-1"text":"']);
  fc.assert(
    fc.property(timedReads, fc.constantFrom(0, 95, 2 ** 32), (reads, offset) => {
      const all = play(reads, { sources }).all.map((record) => ({ ...record, n: record.n && record.n + offset }));
      assert.equal(new TextDecoder().decode(encoder.encode(all)), formatRecords(all));
    }),
    { seed: 7, numRuns: 300 },
  );
});

const script = { steps: [], until: [/login:/], failOn: [/panic/] };
const VERDICTS: [
  what: string,
  reads: Read[],
  limits: Partial<SessionOptions>,
  code: number | undefined,
  last: string,
][] = [
  ["--until before --fail-on", [[1, "login:\npanic\n"]], {}, undefined, "login:"],
  ["--fail-on before --until", [[1, "panic\nlogin:\n"]], {}, 1, "login:"],
  ["--fail-on, with the rest of the panic", [[1, "panic\n"], [900, "trace\n"], [2500, "late\n"]], {}, 1, "trace"],
  ["--fail-on, though --timeout cuts the rest short", [[990, "panic\n"]], { timeoutMs: 1000 }, 1, "panic"],
  ["a prompt just before --timeout", [[990, "login: "]], { timeoutMs: 1000 }, undefined, "login: "],
  ["--timeout just before a prompt", [[1, "up\n"], [1001, "login: "]], { timeoutMs: 1000 }, 124, "up"],
  ["--idle, which any byte puts off", [[400, "."], [800, "."], [1400, "login: "]], { idleMs: 500 }, 124, ".."],
];
for (const [what, reads, limits, code, last] of VERDICTS) {
  Deno.test(`what happens first decides: ${what}`, () => {
    const { verdict, lines } = play(reads, { script, ...limits });
    assert.deepEqual([verdict?.code, lines.at(-1)?.text], [code, last]);
  });
}

Deno.test("--timeout, --idle and --fail-on leave an event at the time of the end, and --until leaves none", () => {
  const last = (reads: Read[], limits = {}) => {
    const { t, data } = play(reads, { script, ...limits }).all.at(-1)!;
    return { t, ...data as object };
  };
  const ended = { event: "ended", seconds: 2, awaited: "login:" };
  assert.deepEqual(last([[0, "a\n"], [500, "b"]], { timeoutMs: 2000 }), { ...ended, by: "timeout", t: 2 });
  assert.deepEqual(last([[0, "a\n"], [500, "b"]], { idleMs: 2000 }), { ...ended, by: "idle", t: 2.5 });
  assert.deepEqual(last([[0, "a\npanic\ntrace\n"]]), { event: "ended", by: "fail-on", n: 2, t: 1 });
  assert.deepEqual(last([[0, "login:\n"]]), { t: 0 });
});

Deno.test("a board that goes on printing after --fail-on is cut off after 3 s", () => {
  const chatter = Array.from({ length: 20 }, (_, index): Read => [500 * index + 100, `${index}\n`]);
  assert.equal(play([[0, "panic\n"], ...chatter], { script }).lines.at(-1)?.text, "5");
});

Deno.test("--send reads escapes, and adds Return unless told not to", () => {
  const sent = ["root", "", "a\\n", "\\x03\\c", "\\e\\t\\\\c"].map((text) => String.fromCharCode(...sendBytes(text)));
  assert.deepEqual(sent, ["root\r", "\r", "a\n", "\x03", "\x1b\t\\c\r"]);
});

/** What a UART at `heard` baud makes of bytes sent at `sent`: it waits for a falling edge, and samples eight times. */
function misread(bytes: Uint8Array, sent: number, heard: number) {
  const bits = [...bytes].flatMap((byte) => [0, ...Array.from({ length: 8 }, (_, bit) => byte >> bit & 1), 1]);
  const level = (time: number) => bits[Math.floor(time)] ?? 1;
  const step = sent / heard;
  const result = [];
  for (let edge = 0; edge < bits.length; edge++) {
    if (level(edge) === 1 || level(edge - 1) === 0) continue;
    result.push([0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, bit) => byte | level(edge + (bit + 1.5) * step) << bit, 0));
    edge = Math.floor(edge + 9.5 * step);
  }
  return Uint8Array.from(result);
}

Deno.test("a boot heard at any wrong rate looks like noise, and text in any script does not", () => {
  const boot = Deno.readFileSync(`${ROOT}/examples/boot.log`).subarray(0, 20_000);
  const rates = [9600, 38400, 57600, 74880, 115200, 921600, 1500000];
  for (const heard of rates) {
    for (const sent of rates) {
      assert.equal(new BaudCheck().findsNoise(misread(boot, sent, heard)), sent !== heard, `${sent} at ${heard}`);
    }
  }
  for (const text of ["起動しています。", "Загрузка ядра ", "│ ██████░░ │", "déjà été à côté "]) {
    assert.equal(new BaudCheck().findsNoise(new TextEncoder().encode(text.repeat(50))), false, text);
  }
  assert.equal(new BaudCheck().findsNoise(concat([latin1("\0\xff\xfe\0\x80\xf8"), boot])), false, "a glitch");
});

Deno.test("a UART's driver is found behind the devices of the serial core", async () => {
  const cwd = tempDir();
  await sh(
    "mkdir -p bus/serial-base/{port,ctrl} bus/amba/uart-pl011 uart/0/0.0; ln -s $PWD/bus/amba/uart-pl011 uart/driver;" +
      "ln -s $PWD/bus/serial-base/ctrl uart/0/driver; ln -s $PWD/bus/serial-base/port uart/0/0.0/driver",
    { cwd },
  );
  assert.deepEqual([driverOf(`${cwd}/uart/0/0.0`), driverOf(`${cwd}/uart`)], ["uart-pl011", "uart-pl011"]);
});

Deno.test("an adapter with no serial number is not mistaken for its twin", () => {
  const port = (path: string, socket: string) => ({ path, usb: { id: "1a86:7523", channel: "1.0.0", socket } });
  const [mine, twin] = [port("/dev/ttyUSB0", "1-1"), port("/dev/ttyUSB1", "1-2")];
  const find = adapterSearch(mine.usb, [mine, twin]);
  assert.equal(find([twin]), undefined);
  assert.equal(find([port("/dev/ttyUSB0", "1-2"), port("/dev/ttyUSB1", "1-1")])?.path, "/dev/ttyUSB1");
  assert.equal(find([twin, port("/dev/ttyUSB2", "1-3")])?.path, "/dev/ttyUSB2");
});

Deno.test("the error of a lock that libserialport could not take means that the port is busy", () => {
  assert.match(deviceError(`${tempDir()}/port`, { code: "EAGAIN" }).message, /port is busy/);
});
