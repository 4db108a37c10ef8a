import assert from "node:assert/strict";
import fc from "fast-check";
import { Classifier } from "../../lib/classify/classifier.ts";
import { createRecord } from "../../lib/record/record.ts";
import { cases } from "../support/cases.ts";
import { classified, labelled } from "../support/classified.ts";
import { lines, sh } from "../support/shell.ts";

const FILE = { readsAhead: true };
const UBOOT = "U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)";
const LINUX = "[    0.000000] Linux version 6.12.0 (builder@host)";

for (const row of cases("boots")) {
  Deno.test(`boots: ${row.why}`, () => {
    const log = classified(row.in, FILE);
    for (const [n, stages] of Object.entries<string[]>(row.stage)) {
      assert.ok(stages.includes(log[Number(n) - 1].stage!), `line ${n}: ${log[Number(n) - 1].stage}`);
    }
    assert.equal(Math.max(...log.map((line) => line.boot ?? 0)), row.boots);
  });
}

const rows = (count: number, row: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => row(at)).join("\n");

/** The answer is the boot and the stage, once the whole log is known. */
const SETTLED = {
  "a long run of lines without the kernel's stamp is user space": `
    1 kernel |${LINUX}
    ${rows(20, (at) => `1 init |<player> track ${at} queued`)}
    1 init   |[   40.000000] hdmi: plugged in`,
  "such a run was the kernel's after all, if it then frees its init memory": `
    1 kernel |${LINUX}
    ${rows(25, (at) => `1 kernel |dsp agent ${at} created`)}
    1 kernel |[    2.000000] Freeing unused kernel memory: 200K
    1 init   |pumpd: ready`,
  "after a loader's long silence, one word of an application shows that it has started one": `
    1 bootloader |${UBOOT}
    1 bootloader |Loading image from 0x9f020000 ... done
    ${rows(61, (at) => `1 app |sensor ${at} is set up`)}
    1 app        |mqtt: connecting`,
  "what leads up to a kernel that has lost its banner is its loader": `
    1 bootloader |test ddr
    1 bootloader |delay 3 ok
    1 kernel     |Kernel command line: console=ttyS0
    1 kernel     |PID hash table entries: 512 (order: 9, 2048 bytes)
    1 kernel     |Dentry cache hash table entries: 16384 (order: 4, 65536 bytes)
    1 kernel     |Inode-cache hash table entries: 8192 (order: 3, 32768 bytes)`,
  "unknown lines before a hand-off are those of the loader that hands off": `
    1 bootloader |heron r2 clocks
    1 bootloader |pins ok
    1 kernel     |Starting Kernel at 0x80200000`,
  "lines with the kernel's priority are its own, even without a stamp": `
    1 kernel |${LINUX}
    ${rows(25, (at) => `1 kernel |[    0.100000] clock ${at} is on`)}
    ${rows(25, (at) => `1 kernel |<7>adding device vic${at}`)}`,
  "firmware that has said its name stays firmware, however often it uses one word of a bootloader's": `
    1 firmware |UEFI firmware (version 1.0 built at 10:00:00 on Mar  1 2026)
    ${rows(5, (at) => `1 firmware |Loading image ${at}`)}`,
  "coreboot begins a new boot once it has started its payload": `
    1 firmware   |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 bootblock starting...
    1 bootloader |Jumping to boot code at 0x000fd000(0x7be00000)
    2 firmware   |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 bootblock starting...
    2 firmware   |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 romstage starting...
    2 bootloader |Jumping to boot code at 0x000fd000(0x7be00000)`,
  "coreboot's list of devices is no bootloader's": `
    1 firmware |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 ramstage starting...
    ${rows(5, (at) => `1 firmware |I2C: 00:1${at}: enabled 1`)}`,
  "a terminal's header is not the firmware, and unknown lines before a loader are": `
                 |Terminal ready
    1 firmware   |heron rom r2
    1 firmware   |clk ok
    1 bootloader |${UBOOT}`,
  "a resume from suspend runs the firmware again, and is no boot": `
    1 kernel |${LINUX}
    1 login  |board login: root
    1 login  |[   70.000000] PM: suspend entry (deep)
    1 login  |NOTICE:  BL2: v2.10.0(release):v2.10
    1 login  |DDR4 leaves self-refresh
    1 login  |NOTICE:  BL31: v2.10.0(release):v2.10
    1 login  |[   70.200000] PM: suspend exit`,
  "a board that is reset in its sleep does boot": `
    1 kernel     |${LINUX}
    1 kernel     |[   70.000000] PM: suspend entry (deep)
    2 bootloader |${UBOOT}
    2 bootloader |DRAM:  1 GiB
    2 kernel     |Starting kernel ...`,
  "a script that prints the loader's version begins no boot": `
    1 kernel |${LINUX}
    1 init   |[    2.000000] Run /init as init process
    1 init   |${UBOOT}
    1 init   |Starting pumpd: OK
    1 login  |board login: `,
  "a reset in the middle of init is borne out by the loader's next line": `
    1 kernel     |${LINUX}
    1 init       |[    2.000000] Run /init as init process
    2 bootloader |${UBOOT}
    2 bootloader |DRAM:  1 GiB`,
  "an unknown ROM is found again by its own first line": `
    1 firmware   |heron rom r2
    1 bootloader |${UBOOT}
    1 kernel     |${LINUX}
    1 login      |board login: root
    2 firmware   |heron rom r2
    2 bootloader |${UBOOT}`,
  "firmware after the hand-off is of the same boot": `
    1 bootloader |${UBOOT}
    1 kernel     |Starting kernel ...
    1 kernel     |OpenSBI v1.4
    1 kernel     |Platform Name : heron
    1 kernel     |${LINUX}`,
  "a jump may lead to one more loader": `
    1 firmware   |NOTICE:  BL2: v2.10.0(release):v2.10
    1 firmware   |Jumping to 0x40200000
    1 firmware   |second stage here
    1 bootloader |${UBOOT}`,
  "a loader's list of commands is no jump": `
    1 bootloader |${UBOOT}
    1 bootloader |=> help
    1 bootloader |go      - start application at address 'addr'
    1 bootloader |md      - memory display`,
  "a rescue shell is no login": `
    1 kernel |${LINUX}
    1 init   |[    2.000000] Run /init as init process
    1 init   |ALERT!  /dev/sda2 does not exist.  Dropping to a shell!
    1 init   |/ # ls
    1 login  |board login: `,
  "after a power-off, the host's lines are no boot": `
    1 kernel   |${LINUX}
    1 shutdown |[   61.000000] reboot: Power down
    1 shutdown |the run took 64 s
    1 shutdown |results are in out/
    1 shutdown |all done`,
  "an Arduino sketch follows the ROM": `
    1 firmware |rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)
    1 firmware |entry 0x400805f0
    1 app      |pump v3 is here`,
  "Zephyr without a banner is counted by its clock": `
    1 app |[00:00:00.010,000] <inf> pump: ready
    1 app |[00:00:05.000,000] <inf> pump: dry
    2 app |[00:00:00.010,000] <inf> pump: ready`,
  "tio's own lines are in no boot": `
                 |[10:00:00.000] tio v3.9
                 |[10:00:00.010] Connected to /dev/ttyUSB0
    1 bootloader |[10:00:20.000] ${UBOOT}
                 |[10:05:00.000] Disconnected`,
  "a build and a container's start are no boot": `
    |Linking bootloader.elf
    |Checking size of the firmware image
    |Starting nginx: OK
    |Mounting volumes
    |Configuring the cache
    |server listening on port 80`,
};

for (const [what, rows] of Object.entries(SETTLED)) {
  Deno.test(what, () => {
    const { answers, texts } = labelled(rows);
    const shown = (labels: string[]) => texts.map((text, at) => `${labels[at]}|${text}`);
    const found = classified(texts, FILE).map(({ boot, stage }) => `${boot ?? ""} ${stage ?? ""}`.trim());
    assert.deepEqual(shown(found), shown(answers));
  });
}

const UNKNOWN_LOADER = "heron rom r2\nDRAM: 64 MB\nStarting kernel ...\n";

Deno.test("a live line is not held back, and a later command settles it as a file would be", async () => {
  const live = await sh("l2h-classify", { input: UNKNOWN_LOADER });
  assert.deepEqual(lines(live.stdout).map((line) => line.stage), [undefined, undefined, "kernel"]);
  const { stdout } = await sh(
    'page=$(mktemp) && l2h-classify | l2h-tohtml > "$page" && l2h-classify "$page"; rm "$page"',
    { input: UNKNOWN_LOADER },
  );
  assert.deepEqual(lines(stdout).map((line) => line.stage), ["bootloader", "bootloader", "kernel"]);
});

Deno.test("--explain says what was inferred", () => {
  const [first] = classified(UNKNOWN_LOADER, { ...FILE, explain: true });
  assert.match((first.extra!.why as { stage: string }).stage, /^inferred from .*hand-off/);
});

Deno.test("no result depends on where a read ended, and no line is lost", () => {
  const pool = [
    ...cases("boots").map((row) => row.in),
    ...Object.values(SETTLED).map((rows) => labelled(rows).texts.join("\n")),
  ];
  const property = fc.property(
    fc.array(fc.constantFrom(...pool), { minLength: 1, maxLength: 40 }),
    fc.integer({ min: 1, max: 150 }),
    fc.boolean(),
    (parts, size, readsAhead) => {
      const texts = parts.join("\n").split("\n").map((text) => text.replace(/^\[?[\d:.]{8,12}\]? /, ""));
      const [classifier, cut] = [new Classifier({ readsAhead, skip: { times: true } }), []];
      const records = texts.map((text, at) => createRecord(at + 1, text));
      for (let at = 0; at < records.length; at += size) cut.push(...classifier.classify(records.slice(at, at + size)));
      assert.deepEqual([...cut, ...classifier.end()], classified([...texts], { readsAhead, skip: { times: true } }));
    },
  );
  fc.assert(property, { seed: 5, numRuns: 60 });
});
