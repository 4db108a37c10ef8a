import assert from "node:assert/strict";
import fc from "fast-check";
import { readCommonStamp } from "../../lib/classify/stamps/common_stamps.ts";
import { Line } from "../../lib/classify/line.ts";
import { hasHead } from "../../lib/classify/stamps/head_table.ts";
import { readHeads } from "../../lib/classify/stamps/read_heads.ts";
import { createRecord } from "../../lib/record/record.ts";
import { readAnyStamp, readStamp, syslogFields } from "../../lib/classify/stamps/find_stamp.ts";
import { Stamp } from "../../lib/classify/stamps/stamp.ts";
import { STAMP_FORMATS } from "../../lib/classify/stamps/stamp_formats.ts";
import { YearGuesser } from "../../lib/classify/stamps/year_guesser.ts";
import { classified } from "../support/classified.ts";

/** Who writes it, a line with `@` for the digit of its seconds, and how its `time` ends. */
const STAMPS: [who: string, line: string, time?: string][] = [
  ["tslog", "2026-03-01 14:39:0@.797085 a", "2026-03-01T14:39:01.797085"],
  ["grabserial", "[@.000100 0.500000] a"],
  ["grabserial -T", "[14:39:0@.797085 0.500000] a"],
  ["minicom", "[2026-03-01 14:39:0@] a", "2026-03-01T14:39:01.000000"],
  ["tio", "[14:39:0@.797] a"],
  ["tio iso8601", "[2026-03-01T14:39:0@.797] a", "T14:39:01.797000"],
  ["tio epoch", "[177237594@.797] a", "2026-03-01T14:39:01.797000+00:00"],
  ["Tera Term", "[Sun Mar 01 14:39:0@.797 2026] a", "2026-03-01T14:39:01.797000"],
  ["Tera Term, elapsed", "[0 00:00:0@.797] a"],
  ["Arduino", "14:39:0@.100 -> a"],
  ["ts", "Mar 01 14:39:0@ a", "-03-01T14:39:01.000000"],
  ["ts -s", "00:00:0@ a"],
  ["ts %.s", "177237594@.500000 a", "14:39:01.500000+00:00"],
  ["dmesg", "[    @.250000] a"],
  ["dmesg -r", "<6>[    @.250000] a"],
  ["dmesg -x", "kern  :info  : [    @.250000] a"],
  ["dmesg -d", "[    @.250000 <    0.000100>] a"],
  ["dmesg -T", "[Sun Mar  1 14:39:0@ 2026] a", "2026-03-01T14:39:01.000000"],
  ["dmesg -T in German", "[So Mär  1 14:39:0@ 2026] a", "2026-03-01T14:39:01.000000"],
  ["dmesg -T in French", "[dim.  1 mars 14:39:0@ 2026] a", "2026-03-01T14:39:01.000000"],
  ["dmesg --time-format iso", "2026-03-01T14:39:0@,797085+01:00 a", "01.797085+01:00"],
  ["dmesg --json", '         "time":     @.250000,'],
  ["/dev/kmsg", "6,12,@250000,-;a"],
  ["a kernel with caller ids", "[    @.250000][    T1] a"],
  ["journalctl", "Mar 01 14:39:0@ host app[1]: a", "-03-01T14:39:01.000000"],
  ["journalctl short-precise", "Mar 01 14:39:0@.797085 host app[1]: a", "-03-01T14:39:01.797085"],
  ["journalctl short-iso", "2026-03-01T14:39:0@+0100 host app[1]: a", "01.000000+01:00"],
  ["journalctl short-full", "Sun 2026-03-01 14:39:0@ CET host app[1]: a", "01.000000+01:00"],
  ["journalctl short-unix", "177237594@.797085 host app[1]: a", "14:39:01.797085+00:00"],
  ["journalctl short-monotonic", "[    @.250000] host app[1]: a"],
  ["journalctl short-delta", "[    @.250000 <    0.000100>] host app[1]: a"],
  ["journalctl short-delta across boots", "[    @.250000 <    0.000100*>] host app[1]: a"],
  ["journalctl verbose", "Sun 2026-03-01 14:39:0@.797085 UTC [s=0a;i=1]", "01.797085+00:00"],
  ["journalctl export", "__REALTIME_TIMESTAMP=177237594@797085", "14:39:01.797085+00:00"],
  ["journalctl json-pretty", '\t"__REALTIME_TIMESTAMP" : "177237594@797085",', "14:39:01.797085+00:00"],
  ["RFC 3164", "<30>Mar  1 14:39:0@ host app: a", "-03-01T14:39:01.000000"],
  ["RFC 5424", "<30>1 2026-03-01T14:39:0@.5-05:00 host app 1 - - a", "01.500000-05:00"],
  ["syslog in French", "févr. 01 14:39:0@ host app[1]: a", "-02-01T14:39:01.000000"],
  ["syslog in Spanish", "ene 01 14:39:0@ host app[1]: a", "-01-01T14:39:01.000000"],
  ["syslog in Italian", "giu 01 14:39:0@ host app[1]: a", "-06-01T14:39:01.000000"],
  ["syslog in Dutch", "mrt 01 14:39:0@ host app[1]: a", "-03-01T14:39:01.000000"],
  ["syslog in Polish", "paź 01 14:39:0@ host app[1]: a", "-10-01T14:39:01.000000"],
  ["syslog in Greek", "Μαΐ 01 14:39:0@ host app[1]: a", "-05-01T14:39:01.000000"],
  ["OpenWrt", "Sun Mar  1 14:39:0@ 2026 daemon.info app[1]: a", "2026-03-01T14:39:01.000000"],
  ["logcat", "03-01 14:39:0@.797   301   301 I App: a", "-03-01T14:39:01.797000"],
  ["logcat long", "[ 03-01 14:39:0@.797   301:  301 I/App ]", "-03-01T14:39:01.797000"],
  ["logcat monotonic", "     @.797   301   301 I App: a"],
  ["ESP-IDF", "I (@030) app: a"],
  ["ESP-IDF with the system's time", "I (14:39:0@.797) app: a"],
  ["ESP-IDF with the epoch", "I (177237594@797) app: a", "14:39:01.797000+00:00"],
  ["dmesg -dT", "[Sun Mar  1 14:39:0@ 2026 <    0.000100>] a", "2026-03-01T14:39:01.000000"],
  ["a kernel that names its processor", "[    @.250000@1] a"],
  ["GitLab", "2026-03-01T14:39:0@.797085Z 01O a", "01.797085+00:00"],
  ["SecureCRT", "[20260301_14:39:0@.797]a", "2026-03-01T14:39:01.797000"],
  ["PlatformIO", "14:39:0@.797 > a"],
  ["grabserial with a label", "soc [@.000100 0.500000] a"],
  ["Arduino on the ESP32", "[  @030][I][main.cpp:1] a"],
  ["Zephyr", "[00:00:0@.250,000] <inf> main: a"],
  ["the Raspberry Pi's firmware", "MESS:00:00:0@.250000:0: a"],
  ["a bootloader", "[0@.250] a"],
  ["Cisco IOS", "000041: *Mar  1 00:01:0@.100: %SYS-5-RESTART: a", "-03-01T00:01:01.100000"],
  ["Cisco IOS with a year", "Mar  1 2026 14:39:0@.100 UTC: %SYS-5-RESTART: a", "2026-03-01T14:39:01.100000+00:00"],
  ["Cisco uptime", "00:01:0@: %SYS-5-RESTART: a"],
  ["NX-OS", "2026 Mar  1 14:39:0@ sw1 %ETHPORT-5-IF_UP: a", "2026-03-01T14:39:01.000000"],
  ["an access log", '10.0.0.1 - - [01/Mar/2026:14:39:0@ +0100] "GET / HTTP/1.1" 200 5', "01.000000+01:00"],
  ["Python's server", '10.0.0.1 - - [01/Mar/2026 14:39:0@] "GET / HTTP/1.1" 200 -', "2026-03-01T14:39:01.000000"],
  ["Python logging", "2026-03-01 14:39:0@,100 - app - INFO - a", "01.100000"],
  ["Python logging, level first", "INFO 2026-03-01 14:39:0@,100 a", "01.100000"],
  ["Go's log", "2026/03/01 14:39:0@ a", "2026-03-01T14:39:01.000000"],
  ["Go's log with a prefix", "[app] 2026/03/01 14:39:0@ a", "2026-03-01T14:39:01.000000"],
  ["Tornado", "[I 260301 14:39:0@ web:1] a", "2026-03-01T14:39:01.000000"],
  ["ProCurve", "I 03/01/26 14:39:0@ 00076 ports: a", "2026-03-01T14:39:01.000000"],
  ["a date without dashes", "20260301 14:39:0@ a", "2026-03-01T14:39:01.000000"],
  ["MongoDB", '{"t":{"$date":"2026-03-01T14:39:0@.100+00:00"},"s":"I"}', "01.100000+00:00"],
  ["glog", "I0301 14:39:0@.797085     301 main.go:1] a", "-03-01T14:39:01.797085"],
  ["logrus", "INFO[000@] a"],
  ["Redis", "1:M 01 Mar 2026 14:39:0@.797 * a", "2026-03-01T14:39:01.797000"],
  ["a German date", "01.03.2026 14:39:0@ a", "2026-03-01T14:39:01.000000"],
  ["a short year", "26-03-01 14:39:0@ a", "2026-03-01T14:39:01.000000"],
  ["docker compose", "web-1  | 2026-03-01T14:39:0@.797085123Z a", "01.797085+00:00"],
  ["logfmt", 'level=info ts=2026-03-01T14:39:0@.5Z msg="a"', "01.500000+00:00"],
  ["logfmt with an epoch", "ts=177237594@.5 msg=a", "14:39:01.500000+00:00"],
  ["JSON", '{"msg":"a","@timestamp":"2026-03-01T14:39:0@.5+01:00"}', "01.500000+01:00"],
  ["Pino", '{"level":30,"time":177237594@500,"msg":"a"}', "14:39:01.500000+00:00"],
];

for (const [who, line, time] of STAMPS) {
  Deno.test(`the stamp of ${who} is read`, () => {
    const [first, second] = classified([line.replace(/@(?!t)/, "1"), line.replace(/@(?!t)/, "4")]);
    assert.deepEqual([first.t, second.t], [0, 3]);
    if (time === undefined) assert.equal(first.time, undefined);
    else assert.equal(first.time?.slice(-time.length), time);
  });
}

const DMESG_RELATIVE = ["[Mar 1 14:39] a", "[  +0.250000] b", "[  +2.000000] c"];

Deno.test("dmesg -e gives a minute, then the steps from it", () => {
  assert.deepEqual(classified(DMESG_RELATIVE).map((line) => line.t), [0, 0.25, 2.25]);
});

Deno.test("dmesg -e counts only the time that must have passed at a new minute", () => {
  const log = ["[Mar 1 14:39] a", "[  +4.000000] b", "[Mar 1 14:40] c", "[  +5.000000] d", "[Mar 1 14:50] e"];
  assert.deepEqual(classified(log).map((line) => line.t), [0, 4, 4, 9, 600]);
});

Deno.test("the dates of one stretch of a log have one year", () => {
  const years = classified(["Feb 28 23:59:58 a", "Feb 29 00:00:02 b", "Mar  1 00:00:02 c"]).map((line) =>
    line.time!.slice(0, 4)
  );
  assert.deepEqual([new Set(years).size, Number(years[0]) % 4], [1, 0]);
});

Deno.test("a leap day that comes too late to be seen ahead is told of", () => {
  const warnings: string[] = [];
  const years = new YearGuesser((message) => warnings.push(message), () => Date.parse("2026-06-01T09:00:00Z"));
  const stamp = new Stamp();
  const found = ["Feb 28", "Feb 29", "Mar  1"].map((
    day,
  ) => (readStamp(`${day} 08:00:00 a`, stamp), years.yearOf(stamp)));
  assert.deepEqual([found, warnings.length], [[2026, 2024, 2024], 1]);
});

const LINES = [...STAMPS.map(([, line]) => line.replace(/@(?!t)/, "1")), ...DMESG_RELATIVE];

Deno.test("no-break spaces in a stamp count as spaces", () => {
  for (const line of LINES) {
    const [plain, pasted] = [new Stamp(), new Stamp()];
    readStamp(line, plain);
    readStamp(line.replaceAll(" ", "\u00a0"), pasted);
    assert.deepEqual(pasted, plain, line);
  }
  assert.equal(classified(["Mar 1, 2026 2:39:08\u202fPM a"])[0].time, "2026-03-01T14:39:08.000000");
});

Deno.test("every format has a line in this file", () => {
  const stamp = new Stamp();
  const seen = new Set(LINES.map((line) => readStamp(line, stamp) && stamp.format));
  assert.deepEqual(STAMP_FORMATS.filter(({ name }) => !seen.has(name)), []);
});

Deno.test("what only looks like a stamp is none", () => {
  const stamp = new Stamp();
  for (
    const line of [
      "00:11:22:33:44:55 is the address",
      "00:1f.0 ISA bridge",
      "Built : 03:46:40, Mar 24 2022",
      "2026-13-01 14:39:08 there is no such month",
      "Feb 30 14:39:08 nor such a day",
      "1234567890 bytes copied",
      "[1.5] a version",
      "25:61:00 no time of day",
    ]
  ) assert.equal(readStamp(line, stamp), false, line);
});

Deno.test("the fast paths and the cheap test agree with the table of formats", () => {
  const edit = fc.tuple(fc.nat(40), fc.nat(1), fc.constantFrom(..."0159 :.,-+TZAM[]<x", ""));
  const property = fc.property(fc.constantFrom(...LINES), fc.array(edit, { maxLength: 2 }), (line, edits) => {
    for (const [at, cut, text] of edits) line = line.slice(0, at) + text + line.slice(at + cut);
    const [fast, slow] = [new Stamp(), new Stamp()];
    const isStamped = readAnyStamp(line, slow);
    assert.equal(readStamp(line, new Stamp()), isStamped, line);
    if (readCommonStamp(line, fast)) assert.deepEqual(fast, slow, line);
  });
  fc.assert(property, { seed: 3, numRuns: 20_000 });
});

/** Holds each head that the kernel reads to the plain reader's, and says which it did read. */
function readByKernel(texts: string[]) {
  const heads = readHeads(texts, texts.join("\n"))!;
  return texts.map((text, at) => {
    if (!hasHead(heads, at)) return false;
    const [fast, plain] = [new Line(), new Line()];
    fast.loadText(text, at, heads);
    plain.load(createRecord(1, text));
    plain.findGlued();
    const [got, wanted] = [fast, plain].map(({ head, gluedAt }) => ({
      ...head,
      stamp: head.hasStamp && head.stamp,
      gluedAt,
    }));
    assert.deepEqual(got, wanted, text);
    return true;
  });
}

const HEADS = [
  "",
  "[    1.500000] ",
  "Mar  1 14:39:08 ",
  "2026-03-01 14:39:08.797085 ",
  "2026-02-28T14:39:08.797085+01:00 ",
];

Deno.test("the kernel reads the plainest heads", () => {
  const senders = ["pi sshd[41]: ", "build.example.org cron: ", "pi kernel: [    2.000000] "];
  const lines = [
    ...HEADS.flatMap((head) => `${head}init[1]: up`),
    ...senders.map((sender) => `${HEADS[2]}${sender}up`),
  ];
  assert.deepEqual(readByKernel([...lines, "PCI: 00:1f.0 enabled", ""]).filter((isRead) => !isRead), []);
});

Deno.test("a head that the kernel reads is the one that the plain reader finds", () => {
  const word = fc.constantFrom(
    ...HEADS,
    ...'  ::[]<>()-.=,"{_\té',
    ..."pi |kernel: |kernel|sshd[41]: |cron: |cron[|7|Loading |INFO |<6>|<host-1> |daemon.err |local0.warning |a.b.org "
      .split("|"),
    ..."kern  :warn  : |c0 |[T12] |(0)[1:init] |I[0:  a: 1]|[00:00:01.500,000] <|ts=1772375951|12:30]|I (12) |[1.000000] "
      .split("|"),
    "x".repeat(127),
  );
  const made = fc.tuple(fc.constantFrom(...HEADS, ...LINES), fc.array(word, { maxLength: 5 })).map((parts) =>
    parts.flat().join("")
  );
  const edit = fc.tuple(fc.nat(40), fc.nat(1), fc.constantFrom(..."01239 :.,-+TZAM[]<x", ""));
  const line = fc.tuple(
    fc.oneof(made, fc.array(word, { maxLength: 6 }).map((words) => words.join(""))),
    fc.array(edit, { maxLength: 1 }),
  )
    .map(([text, edits]) => edits.reduce((text, [at, cut, by]) => text.slice(0, at) + by + text.slice(at + cut), text));
  let read = 0;
  const property = fc.property(fc.array(line, { minLength: 50, maxLength: 50 }), (texts) => {
    read += readByKernel(texts).filter(Boolean).length;
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
  assert.ok(read > 5000, `only ${read} heads were checked`);
});

Deno.test("a missing year is the latest that is not in the future", () => {
  const yearOf = (line: string) => {
    const stamp = new Stamp();
    readStamp(line, stamp);
    return new YearGuesser(undefined, () => Date.parse("2026-03-01T09:00:00Z")).yearOf(stamp);
  };
  assert.deepEqual(["Mar  1", "Mar  3", "Feb 29"].map((day) => yearOf(`${day} 08:00:00 a`)), [2026, 2025, 2024]);
});

Deno.test("the head of a syslog line gives its fields", () => {
  const fields = { host: "sw1", process: "app", pid: "12" };
  assert.deepEqual(syslogFields("Mar  1 14:39:08 sw1 app[12]: a"), fields);
  assert.deepEqual(syslogFields('<30>1 2026-03-01T14:39:08Z sw1 app 12 - [x y="1"] a'), fields);
  assert.deepEqual(syslogFields("Mar  1 14:39:08 sw1 daemon.err app[12]: a"), fields);
  assert.deepEqual(syslogFields("Sun Mar  1 14:39:08 2026 daemon.err app[12]: a"), { process: "app", pid: "12" });
  assert.equal(syslogFields("Mar  1 14:39:08 mail.example app[12]: a")?.host, "mail.example");
  assert.deepEqual(syslogFields("Mar  1 14:39:08 sw1 kernel: a"), { host: "sw1", process: "kernel" });
  assert.equal(syslogFields("2026-03-01 14:39:08.100000 Internal error: a"), undefined);
});
