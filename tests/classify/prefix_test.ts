import assert from "node:assert/strict";
import { classified } from "../support/classified.ts";

const FILE = { readsAhead: true };
const LOG = ["examples/panic-loop.log", "examples/boot.log"].flatMap((file) => classified(Deno.readTextFileSync(file)))
  .map(({ text }) => text.replace(/^\d{4}-\d\d-\d\d [\d:.]+ /, "").replace(/[\r\x1b].*/, ""));

const two = (value: number) => String(value).padStart(2, "0");
const clock = (k: number) => `14:${two(Math.floor(k / 60))}:${two(k % 60)}`;
const labels = (log: ReturnType<typeof classified>) =>
  log.map(({ stage, boot, level, block }) => [stage, boot, level, block]);

const UNSTAMPED: Record<string, (k: number) => string> = {
  "grep -n": (k) => `${k + 1}:`,
  "cat -n": (k) => `${String(k + 1).padStart(6)}\t`,
  "a numbered listing": (k) => `${String(k + 1).padStart(4)} | `,
  "a mail": () => "> ",
  "a mail of a mail": () => "> > ",
  "an indent": () => "    ",
  "a tab": () => "\t",
  "docker compose": () => "qemu-1  | ",
  "a job's name": () => "[boot-test] ",
  "grep on several files": (k) => `logs/night.log:${k + 1}:`,
};

/** Line k is stamped at second k. */
const STAMPED: Record<string, (k: number) => string> = {
  PlatformIO: (k) => `${clock(k)}.000 > `,
  "VS Code": (k) => `${clock(k)}:000 -> `,
  GitLab: (k) => `2026-03-01T${clock(k)}.000000Z 01O `,
  "gh run view": (k) => `boot-test\tBoot board\t2026-03-01T${clock(k)}.0000000Z `,
  Jenkins: (k) => `${clock(k)}  `,
  MobaXterm: (k) => `[2026-03-01 ${clock(k)}.000]  `,
  SecureCRT: (k) => `[20260301_${clock(k)}.000]`,
  "grabserial with the system's time": (k) => `[${clock(k)}.000000 ${k}.000000 1.000000] `,
  "grabserial with a label": (k) => `soc [${k}.000000 1.000000] `,
  "a bar after the stamp": (k) => `2026-03-01 ${clock(k)} | `,
  "a port's name after the stamp": (k) => `${clock(k)} [ttyUSB0] `,
  "a stamp in a mail": (k) => `> [${clock(k)}.000] `,
};

for (const [who, prefix] of Object.entries({ ...UNSTAMPED, ...STAMPED })) {
  Deno.test(`rules see a line without the prefix of ${who}, and its text keeps it`, () => {
    const texts = LOG.map((text, k) => prefix(k) + text);
    const [plain, found] = [classified(LOG, FILE), classified(texts, FILE)];
    assert.ok(plain.some((line) => line.block) && plain.at(-1)!.boot! > 1);
    assert.deepEqual(labels(found), labels(plain));
    assert.deepEqual(found.map((line) => line.text), texts);
    assert.deepEqual(found.map((line) => line.t), plain.map((line, k) => who in STAMPED ? k : line.t));
  });
}

Deno.test("a live log's prefix is known from its third line on", () => {
  const log = classified(["> a b", "> c d", "> Starting kernel ..."]);
  assert.deepEqual(log.map(({ prefix, stage }) => [prefix, stage]), [[undefined, undefined], [undefined, undefined], [
    2,
    "kernel",
  ]]);
});

Deno.test("a level, a dump's addresses and the kernel's stamp are no prefix", () => {
  const shapes = [() => "[ERROR] ", (k: number) => `[    ${k % 10}.000000] `, (k: number) => `0x${k}0: `];
  for (const shape of shapes) {
    const log = classified(Array.from({ length: 20 }, (_, k) => `${shape(k)}pump ${k}`), FILE);
    assert.deepEqual(log.filter((line) => line.prefix), []);
  }
});

Deno.test("a stamp that cannot be read is passed over, and named once", () => {
  const texts = LOG.map((text, k) => `03/01/2026 ${clock(k)} ${text}`);
  const warnings: string[] = [];
  const warn = (message: string) => warnings.push(message);
  assert.deepEqual(labels(classified(texts, { ...FILE, warn })), labels(classified(LOG, FILE)));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /--time-format/);
  assert.equal(classified(texts, { ...FILE, warn, timeFormat: "%m/%d/%Y %T" })[7].t, 7);
  assert.equal(warnings.length, 1);
});

for (const front of ["box:~# ", "board login: ", "Starting pumpd...", "[  OK  ] Started pu", "box:~# cat /dev/tt"]) {
  Deno.test(`a crash that lands on "${front}" is found as if it began the line`, () => {
    const [, head, body] = classified([
      "[    2.000000] Run /init as init process",
      `${front}[    9.000000] BUG: kernel NULL pointer dereference, address: 0`,
      "[    9.000010] Call Trace:",
    ]);
    assert.deepEqual([head.level, head.block, head.t, head.prefix, body.block], ["error", 2, 7, front.length, 2]);
    assert.equal(head.stage, front.startsWith("b") ? "login" : "init");
  });
}

Deno.test("so is one of a kernel without stamps, of Zephyr and of ESP-IDF", () => {
  for (
    const line of [
      "box:~# Unable to handle kernel paging request at virtual address 0000dead",
      "uart:~$ [00:00:05.250,000] <err> os: ***** BUS FAULT *****",
      "esp32> abort() was called at PC 0x40081234 on core 0",
    ]
  ) assert.equal(classified([line])[0].block, 1, line);
});

Deno.test("a kernel line in quotes has not landed on anything", () => {
  const [line] = classified(['box:~# echo "[    9.000000] BUG: kernel NULL pointer dereference"']);
  assert.deepEqual([line.level, line.t], [undefined, undefined]);
});
