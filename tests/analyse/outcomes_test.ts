import assert from "node:assert/strict";
import fc from "fast-check";
import { Checker } from "../../lib/analyse/check/checker.ts";
import { recordWith } from "../../lib/record/record.ts";
import { cases } from "../support/cases.ts";
import { checked, INIT, KERNEL, LOADER, PANIC, UP } from "../support/checked.ts";
import { classified } from "../support/classified.ts";

for (const { why, in: log, outcome, cause } of cases("outcomes")) {
  Deno.test(`outcome: ${why}`, () => {
    const { boots } = checked(log);
    assert.ok(outcome.includes(boots.at(-1)!.outcome), boots.at(-1)!.outcome);
    if (cause === null) assert.equal(boots.at(-1)!.cause, null);
    else assert.ok(boots.some((boot) => boot.cause && boot.cause.n >= cause[0] && boot.cause.n <= cause[1]));
  });
}

const at = (seconds: number, text: string) => `[${seconds.toFixed(6).padStart(12)}] ${text}`;
const chatter = (count: number, from = 3) =>
  Array.from({ length: count }, (_, n) => at(from + n / 100, `usb 1-${n}: new device`));
const oops = (seconds: number, name = "fan_probe") =>
  [
    "Unable to handle kernel NULL pointer dereference at virtual address 0000000000000048",
    "Internal error: Oops: 96000004 [#1] SMP",
    `pc : ${name}+0x5c/0x1f0`,
    "---[ end trace 0000000000000000 ]---",
  ].map((text) => at(seconds, text));
const caused = ([first, ...rest]: string[]) => [`☞${first}`, ...rest];
const ESP = [
  "ESP-ROM:esp32s3-20210327",
  "rst:0x1 (POWERON),boot:0x8 (SPI_FAST_FLASH_BOOT)",
  "I (27) boot: ESP-IDF v5.2.1 2nd stage bootloader",
];
const ESP_APP = [
  ...ESP,
  "I (231) boot: Loaded app from partition at offset 0x10000",
  "I (318) main_task: Calling app_main()",
];
const ZEPHYR = "*** Booting Zephyr OS build v3.7.0 ***";
const SYSTEMD = [...INIT, at(2, "systemd[1]: Detected architecture arm64.")];

/** The outcomes of a log's boots, and its lines. ☞ marks each cause. */
const KINDS: Record<string, [outcomes: string, lines: string[]]> = {
  "an excerpt with an oops": ["crashed", caused(oops(8123))],
  "an oops that a long log survives is no boot": ["", [...oops(8123), ...chatter(50, 8200)]],
  "a program's last words are no boot": ["", [
    "2026-03-01 10:00:00 INFO ready",
    "2026-03-01 10:00:01 FATAL no database",
  ]],
  "a panic before the first banner": ["crashed booted", [
    `☞${at(8123, "Kernel panic - not syncing: Fatal exception")}`,
    ...UP,
  ]],
  "the tail of an earlier run": ["restarted booted", [
    "root@heron:~# reboot",
    at(900, "reboot: Restarting system"),
    ...UP,
  ]],
  "a reset at the loader's prompt": ["restarted booted", [...LOADER, "=> saveenv", "=> reset", "resetting ...", ...UP]],
  "a false start": ["restarted booted", [...ESP.slice(0, 2), ...ESP_APP]],
  "a later boot that stops as early is a stall": ["booted stalled booted", [...UP, ...LOADER.slice(0, 2), ...UP]],
  "a stopped autoboot is no failure, whatever was wrong before it": ["stalled", [
    LOADER[0],
    "MMC: no card present",
    LOADER[2],
    "=> ",
  ]],
  "a missing file comes before the bad magic": ["failed", [
    ...LOADER,
    "☞** File not found /boot/Image **",
    "Bad Linux ARM64 Image magic!",
    "=> ",
  ]],
  "a failed TFTP": ["failed", [...LOADER, "☞TFTP error: 'File not found' (1)", "Not retrying...", "=> "]],
  "a loader that falls back": ["booted", [
    ...LOADER,
    "Bad Data CRC",
    "ERROR: can't get kernel image!",
    ...UP.slice(LOADER.length),
  ]],
  "an error that no rule knows, as a loader's last word": ["failed", [
    ...LOADER,
    "☞heron: ERROR: fuse bank unreadable",
  ]],
  "memory training": ["failed", [
    "U-Boot SPL 2024.01 (Mar 01 2026 - 10:00:00 +0000)",
    "☞DDR training failed",
    "### ERROR ### Please RESET the board ###",
  ]],
  "TF-A cannot load, and panics": ["crashed", [
    "NOTICE:  BL2: v2.10.0(release):v2.10.0",
    "☞ERROR:   BL2: Failed to load image id 3 (-2)",
    "PANIC at PC : 0x000000000e0a12f4",
  ]],
  "GRUB's rescue prompt": ["failed", [
    "GRUB loading.",
    "☞error: no such partition.",
    "Entering rescue mode...",
    "grub rescue> ",
  ]],
  "an initramfs that did not unpack": ["crashed", [
    ...KERNEL,
    `☞${at(1, "Initramfs unpacking failed: junk in compressed archive")}`,
    ...chatter(60, 1),
    PANIC,
  ]],
  "a missing library": ["crashed", [
    ...INIT,
    "☞/sbin/init: error while loading shared libraries: libz.so.1: cannot open shared object file",
    at(2, "Kernel panic - not syncing: Attempted to kill init! exitcode=0x00007f00"),
  ]],
  "a warning that was survived is not the cause": ["crashed", [
    ...KERNEL,
    at(1, "WARNING: CPU: 0 PID: 1 at drivers/clk/clk.c:12 clk_enable+0x10/0x20"),
    `☞${PANIC}`,
  ]],
  "the oops that kills, not one long before": ["crashed", [
    ...KERNEL,
    ...oops(1),
    ...chatter(50),
    ...caused(oops(9)),
    at(9, "Kernel panic - not syncing: Fatal exception"),
  ]],
  "an oops that was survived, then a stall": ["stalled", [...KERNEL, ...oops(1), ...chatter(50)]],
  "an oops at the prompt, and silence": ["crashed", [...UP, ...caused(oops(60))]],
  "an oops at the prompt, and the prompt again": ["booted", [
    ...UP,
    ...oops(60),
    "Segmentation fault",
    "root@heron:~# ",
  ]],
  "a panic that dmesg does not merely quote": ["crashed", [
    ...UP,
    "root@heron:~# dmesg -w",
    `☞${at(60, "Kernel panic - not syncing: Fatal exception")}`,
  ]],
  "a prompt that straggles out after a panic": ["crashed", [...INIT, `☞${PANIC}`, "heron login: "]],
  "a hung task": ["stalled", [
    ...INIT,
    `☞${at(240, "INFO: task mount:311 blocked for more than 120 seconds.")}`,
    at(360, "INFO: task mount:311 blocked for more than 240 seconds."),
  ]],
  "a hung task after the login": ["booted", [...UP, at(240, "INFO: task dd:311 blocked for more than 120 seconds.")]],
  "a program's fatal error after the login": ["booted", [...UP, "modprobe: FATAL: Module fan not found"]],
  "emergency mode that is left again": ["booted", [
    ...SYSTEMD,
    "You are in emergency mode.",
    "[  OK  ] Reached target Multi-User System.",
    "heron login: ",
  ]],
  "a system without a getty on this port": ["booted", [...SYSTEMD, "[  OK  ] Reached target Multi-User System."]],
  "dmesg": ["booted", [...INIT.slice(4), ...chatter(10)]],
  "a harness that names a panic": ["booted", [
    ...INIT,
    "12:00:31 [INFO] rig: will stop at Kernel panic - not syncing: any",
    "heron login: ",
  ]],
  "systemd without cgroups": ["failed", [
    ...SYSTEMD,
    "☞[!!!!!!] Failed to mount API filesystems.",
    at(3, "systemd[1]: Freezing execution."),
  ]],
  "a zygote that keeps dying": ["failed", [
    ...INIT,
    ...[1, 2, 3, 4, 5].map((n) =>
      `${n === 4 ? "☞" : ""}${at(n * 5, `init: Service 'zygote' (pid ${n}12) received signal 6`)}`
    ),
  ]],
  "a task watchdog that only reports": ["booted", [
    ...ESP_APP,
    "E (5320) task_wdt: Task watchdog got triggered.",
    "I (5400) app: tick",
  ]],
  "a watchdog that only the next boot tells of": ["crashed booted", [
    ...ESP_APP,
    ESP[0],
    "☞rst:0x8 (TG1WDT_SYS_RST),boot:0x8 (SPI_FAST_FLASH_BOOT)",
    ...ESP_APP.slice(2),
  ]],
  "a fault that a test expects": ["booted", [
    ZEPHYR,
    "E: ***** MPU FAULT *****",
    "E: >>> ZEPHYR FATAL ERROR 19: Unknown error on CPU 0",
    "Caught system error -- reason 19 1",
    " PASS - test_null in 0.002 seconds",
  ]],
  "a bare hard fault handler": ["crashed", ["pump 1.2 ready", "☞HardFault!", "PC  = 0x08001a2c", "LR  = 0x08001a11"]],
};

for (const [kind, [outcomes, lines]] of Object.entries(KINDS)) {
  Deno.test(`outcome: ${kind}`, () => {
    const { boots } = checked(lines.map((line) => line.replace("☞", "")));
    assert.equal(boots.map(({ outcome }) => outcome).join(" "), outcomes);
    assert.deepEqual(
      boots.flatMap(({ cause }) => cause?.n ?? []),
      lines.flatMap((line, n) => line.startsWith("☞") ? n + 1 : []),
    );
  });
}

Deno.test("a stall says what it waited for and how long, or that the console may be all that stopped", () => {
  const stall = (...lines: string[]) => checked(lines).boots[0].stall!;
  const root = stall(...KERNEL, at(1.5, "Waiting for root device /dev/sda2..."), at(33.5, "vdd_sd: disabling"));
  assert.deepEqual([root.waitingFor, root.seconds, root.mayBeConsole], ["the root device /dev/sda2", 32, false]);
  assert.equal(
    stall(...SYSTEMD, "[ ***  ] A start job is running for Data Disk (9s / no limit)").waitingFor,
    "the start job of Data Disk",
  );
  assert.equal(
    stall(...KERNEL, at(1.5, "Waiting for root device /dev/sda2..."), at(2, "VFS: Mounted root (ext4 filesystem)"))
      .waitingFor,
    undefined,
  );
  assert.ok(stall(...LOADER, "Starting kernel ...").mayBeConsole);
  assert.ok(stall(...KERNEL, at(1, "printk: bootconsole [uart0] disabled")).mayBeConsole);
  assert.ok(!stall(...KERNEL.slice(0, 6)).mayBeConsole);
});

Deno.test("a boot is up at its prompt, though a target came a moment before", () => {
  assert.equal(
    checked([...SYSTEMD, "[  OK  ] Reached target Login Prompts.", "heron login: "]).boots[0].up!.text,
    "heron login: ",
  );
});

Deno.test("an unfinished prompt counts until its line replaces it", () => {
  const checker = new Checker();
  checker.push(classified(INIT));
  assert.deepEqual(checker.boots().map(({ outcome, sure }) => [outcome, sure]), [["stalled", false]]);
  const line = { n: INIT.length + 1, boot: 1 };
  checker.push([recordWith({ ...line, kind: "partial", stage: "login", text: "heron login: " })]);
  assert.deepEqual(checker.boots().map(({ outcome, sure }) => [outcome, sure]), [["booted", true]]);
  checker.push([recordWith({ ...line, stage: "init", text: "heron login: is what the next line will say" })]);
  assert.equal(checker.result().outcome, "stalled");
});

Deno.test("the answer depends neither on where batches end, nor on being asked early", () => {
  const logs = Object.values(KINDS).map(([, lines]) => lines.map((line) => line.replace("☞", "")));
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...logs), { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 9 }),
      (parts, size) => {
        const records = classified(parts.flat(), { readsAhead: true });
        const checker = new Checker();
        for (let from = 0; from < records.length; from += size) {
          checker.push(records.slice(from, from + size));
          checker.result();
        }
        assert.deepEqual(checker.result(), checked(parts.flat()));
      },
    ),
    { seed: 15, numRuns: 25 },
  );
});

Deno.test("in a loop of thousands of boots, the one that ends differently is kept", () => {
  const good = [LOADER[0], "Starting kernel ...", "heron login: "];
  const log = checked([
    ...Array(2100).fill(good).flat(),
    LOADER[0],
    "Starting kernel ...",
    PANIC,
    ...Array(5).fill(good).flat(),
  ]);
  assert.equal(log.outcome, "crashed");
  assert.ok(log.omittedBoots > 0);
  assert.equal(log.boots.length + log.omittedBoots, 2106);
});

Deno.test("one oops is one finding, and its function tells it from another", () => {
  const { findings } = checked([...UP, ...oops(10), ...oops(20), ...oops(30, "led_probe")]);
  assert.deepEqual(findings.filter(({ text }) => /NULL|Oops/.test(text)).map(({ count, deadly }) => [count, deadly]), [[
    2,
    true,
  ], [1, true]]);
});
