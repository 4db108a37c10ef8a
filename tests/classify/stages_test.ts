import assert from "node:assert/strict";
import { cases } from "../support/cases.ts";
import { classified, labelled } from "../support/classified.ts";
import { CORPUS, testNeeding } from "../support/needs.ts";
import { lines, records, sh } from "../support/shell.ts";

for (const row of cases("stages")) {
  testNeeding(["corpus"], `stages of ${row.file}`, async () => {
    const log = lines((await sh(`l2h-classify '${CORPUS}/${row.file}'`)).stdout);
    for (const [n, stages] of Object.entries<string[]>(row.stage)) {
      assert.ok(stages.includes(log[Number(n) - 1].stage), `line ${n}: ${log[Number(n) - 1].stage}`);
    }
    if (row.boots) assert.equal(log.at(-1).boot, row.boots);
  });
}

/** The answer is the boot and the stage. */
const BOOTS = {
  "firmware and bootloader take turns in one boot": `
                 |noise at power-on
    1 bootloader |U-Boot SPL 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 firmware   |NOTICE:  BL31: v2.10.0(release):v2.10
    1 firmware   |I/TC: OP-TEE version: 4.1.0
    1 bootloader |U-Boot SPL 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 bootloader |U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 kernel     |Starting kernel ...
    1 kernel     |[    0.000000] Booting Linux on physical CPU 0x0
    1 kernel     |[    0.000000] Linux version 6.12.0 (builder@host)
    1 kernel     |I/TC: Secondary CPU 1 initializing
    1 init       |[    2.000000] Run /sbin/init as init process
    1 init       |[  OK  ] Stopped target initrd.target - Initrd Default Target.
    1 login      |board login: root
    1 login      |[  OK  ] Started late.service.
    1 shutdown   |[  OK  ] Stopped target timers.target - Timer Units.
    1 shutdown   |[   61.000000] reboot: Restarting system
    2 bootloader |U-Boot SPL 2025.01 (Mar 01 2026 - 10:00:00 +0000)`,
  "a quoted banner is no reboot": `
    1 bootloader |U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 bootloader |=> version
    1 bootloader |U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 bootloader |
    1 bootloader |gcc 14.2.0
    1 bootloader |ver=U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 kernel     |[    0.000000] Linux version 6.12.0 (builder@host)
    1 kernel     |[    0.100000] U-Boot 2025.01 (Mar 01 2026) left a table
    1 login      |board login: root
    1 login      |Bootloader: U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 login      |updater[12]: U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 login      |root@board:~# cat /proc/version
    1 login      |Linux version 6.12.0 (builder@host)
    1 login      |root@board:~# dmesg
    1 login      |[    0.000000] Linux version 6.12.0 (builder@host)
    1 login      |[    2.000000] Run /sbin/init as init process
    2 bootloader |root@board:~# U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)`,
  "a banner may begin in mid-line, and a boot loop is counted": `
    1 kernel     |garbage[    0.000000] Linux version 6.12.0 (builder@host)
    2 bootloader |Mounting the dU-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    2 bootloader |DRAM:  1 GiB
    2 bootloader |U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    3 bootloader |DRAM:  1 GiB
    3 bootloader |resetting ...
    4 firmware   |NOTICE:  BL2: v2.10.0(release):v2.10`,
  "without banners, the kernel's stamps tell": `
    1 kernel |[    0.300000] fan: ready
    1 init   |INIT: version 3.04 booting
    1 init   |[   95.000000] fan: too fast
    2 kernel |[    0.300000] fan: ready
    2 init   |   OpenRC 0.55 is starting up Linux 6.12.0 (aarch64)`,
  "a second console prints the kernel's buffer again": `
    1 kernel |[    0.000000] Linux version 6.12.0 (builder@host)
    1 kernel |[    3.500000] 1000.serial: ttyS0 at MMIO 0x1000 (irq = 12) is a 16550A
    1 kernel |[    0.000000] Linux version 6.12.0 (builder@host)
    1 kernel |[    3.600000] fan: ready
    2 kernel |[    0.000000] Linux version 6.12.0 (builder@host)`,
  "a PC": `
    1 firmware   |SeaBIOS (version 1.16.3)
    1 bootloader |GNU GRUB  version 2.12
    1 bootloader |GNU GRUB  version 2.12
    1 kernel     |Linux version 6.12.0 (builder@host)
    1 init       |Starting syslogd: OK
    1 login      |Please press Enter to activate this console.
    1 shutdown   |The system is going down NOW!`,
  "coreboot may print its banner twice": `
    1 firmware   |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 bootblock starting...
    1 firmware   |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 bootblock starting...
    1 bootloader |Starting depthcharge on Board...
    2 firmware   |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 bootblock starting...
    2 kernel     |Starting kernel ...
    2 kernel     |coreboot-24.02 Sun Mar  1 00:00:00 UTC 2026 smm starting...`,
  "OpenWrt and Android": `
    1 bootloader |barebox 2025.01.0 #1 Sun Mar 1 10:00:00 UTC 2026
    1 kernel     |[    0.000000] Linux version 6.6.0 (builder@host)
    1 init       |[    1.000000] init: Console is alive
    1 shutdown   |[   50.000000] procd: - shutdown -
    2 kernel     |[    0.000000] Linux version 6.6.0 (builder@host)
    2 init       |[    1.000000] init: init first stage started!
    2 login      |console:/ $ `,
  "an ESP32": `
    1 firmware   |ets Jun  8 2016 00:22:57
    1 firmware   |rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)
    1 bootloader |I (29) boot: ESP-IDF v5.3 2nd stage bootloader
    1 app        |I (310) boot: Loaded app from partition at offset 0x10000
    2 firmware   |ets Jun  8 2016 00:22:57
    2 firmware   |rst:0xc (SW_CPU_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)`,
  "MCUboot and Zephyr print the same banner": `
    1 app        |*** Booting Zephyr OS build v3.4.0 ***
    1 bootloader |I: Starting bootloader
    1 app        |I: Jumping to the first image slot
    1 app        |*** Booting Zephyr OS build v3.4.0 ***
    2 app        |*** Booting Zephyr OS build v3.4.0 ***
    2 bootloader |I: Starting bootloader`,
  "BusyBox and OpenRC without their banners": `
    1 kernel   |Linux version 6.12.0 (builder@host)
    1 init     |Saving random seed: OK
    1 login    |board login: root
    1 shutdown |Stopping klogd: OK
    2 kernel   |Linux version 6.12.0 (builder@host)
    2 init     | * Mounting /proc ... [ ok ]
    2 login    |board:~# poweroff
    2 shutdown | * Stopping local ... [ ok ]`,
  "firmware that starts again is a new boot": `
    1 firmware |NOTICE:  CPU: STM32MP157C Rev.B
    1 firmware |NOTICE:  BL2: v2.10.0(release):v2.10
    2 firmware |NOTICE:  CPU: STM32MP157C Rev.B
    2 login    |board login: root
    2 login    |MESS:00:00:31.100000:0: HDMI0: no display
    3 firmware |MESS:00:00:01.100000:0: brfs: File read: /mfs/sd/config.txt`,
  "the device's stamps are read behind the stamp of ts": `
    1 kernel |Mar 01 14:39:08 [    0.000000][    T0] Linux version 6.12.0 (builder@host)
    1 init   |Mar 01 14:39:09 [    1.000000][    T1] init: init first stage started!`,
  "grabserial without its deltas is not the kernel": `
    1 bootloader |[0.000001] U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 kernel     |[3.100000] [    0.000000] Linux version 6.12.0 (builder@host)
    1 login      |[12.100000] board login: root`,
  "a banner in a program's output is no reboot": `
    1 kernel |[    0.000000] Linux version 6.12.0 (builder@host)
    1 init   |Starting syslogd: OK
    1 init   |Linux version 6.12.0 (builder@host)
    1 login  |board login: root
    1 login  |root@board:~# fw_printenv -n ver
    1 login  |U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 login  |root@board:~#
    1 login  |root@board:~# grep -a U-Boot /dev/mtd0
    1 login  |U-Boot SPL 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 login  |U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)`,
  "a reset may leave noise before a banner, or cut a kernel line": `
    1 bootloader |ÿþ U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    1 kernel     |ÿStarting kernel ...
    1 kernel     |[    0.000000] Linux version 6.12.0 (builder@host)
    2 bootloader |[   50.000000] fan: spinU-Boot SPL 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    2 bootloader |U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)
    2 kernel     |[    0.000000] Linux version 6.12.0 (builder@host)
    3 kernel     |Mounting the d[    0.000000] Linux version 6.12.0 (builder@host)`,
  "a journal": `
               |-- Boot 5f0e1c2a9b8d4e7f8a6b3c1d0e9f2a4b --
    1 kernel   |Mar 01 14:39:08 box kernel: Linux version 6.12.0 (builder@host)
    1 init     |Mar 01 14:39:09 box systemd[1]: Detected architecture arm64.
    1 login    |Mar 01 14:39:19 box systemd[1]: Startup finished in 2s (kernel) + 9s (userspace) = 11s.
    1 login    |Mar 01 14:40:00 box systemd[900]: Stopped target Multi-User Session.
    1 shutdown |Mar 01 14:50:00 box systemd-logind[300]: System is rebooting.
    2          |-- Reboot --
    2 kernel   |Mar 01 14:51:08 box kernel: Linux version 6.12.0 (builder@host)`,
  "a log that is no boot gets no stage": `
    |Mar 01 14:39:08 box systemd[1]: Started Daily Cleanup.
    |Mar 01 14:39:08 box kernel: [ 9000.000000] eth0: link up
    |Mar 01 14:39:09 box login[7]: login: pam_unix(login:session): session opened
    |Starting server on port 80: OK
    |Please login: now
    |Linux version 6.1 is required
    |Welcome to the shop!
    |Last login: Sun Mar  1 10:00:00 2026
    |root@box:~# ls`,
};

for (const [what, rows] of Object.entries(BOOTS)) {
  Deno.test(`stages: ${what}`, () => {
    const { answers, texts } = labelled(rows);
    const shown = (labels: string[]) => texts.map((text, at) => `${labels[at]}|${text}`);
    const found = classified(texts).map(({ boot, stage }) => `${boot ?? ""} ${stage ?? ""}`.trim());
    assert.deepEqual(shown(found), shown(answers));
  });
}

Deno.test("a kernel line after init begins is in the stage init, and has the class kernel", () => {
  const log = classified(["[  OK  ] Reached target Paths.", "[   12.000000] eth0: link up"]);
  assert.deepEqual(log.map((line) => [line.stage, line.class]), [["init", "init"], ["init", "kernel"]]);
});

const ndjson = (...rows: object[]) => rows.map((row, at) => JSON.stringify({ l2h: 1, n: at + 1, ...row })).join("\n");

Deno.test("each source has its own stages, and a marker lies in the stage around it", async () => {
  const input = ndjson(
    { src: "soc", text: "Starting kernel ..." },
    { src: "mcu", text: "*** Booting Zephyr OS build v4.0.0 ***" },
    { src: "mcu", text: "*** Booting Zephyr OS build v4.0.0 ***" },
    { src: "soc", text: "anything" },
    { kind: "marker", text: "-".repeat(40) },
  );
  const found = records((await sh("l2h-classify", { input })).stdout).map(({ boot, stage }) => `${boot} ${stage}`);
  assert.deepEqual(found, ["1 kernel", "1 app", "2 app", "1 kernel", "1 kernel"]);
});

Deno.test("an unfinished line is classified, and counts only once it is finished", async () => {
  const text = "U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)";
  const input = ndjson({ n: 1, kind: "partial", text }, { n: 1, text }, {
    n: 2,
    kind: "partial",
    text: "board login: ",
  });
  const found = records((await sh("l2h-classify", { input })).stdout).map(({ boot, stage }) => `${boot} ${stage}`);
  assert.deepEqual(found, ["1 bootloader", "1 bootloader", "1 login"]);
});

Deno.test("joined captures count their boots on", async () => {
  const { stdout } = await sh("cat examples/boot.ndjson examples/slow-boot.ndjson | l2h-classify");
  assert.deepEqual([...new Set(lines(stdout).flatMap((line) => line.boot ?? []))], [1, 2]);
});
