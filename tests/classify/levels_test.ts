import assert from "node:assert/strict";
import { cases } from "../support/cases.ts";
import { classified, labelled } from "../support/classified.ts";
import { lines, sh } from "../support/shell.ts";

/** Each line is a run of its own, and so is classified alone. */
const input = cases("levels").map((row, at) => JSON.stringify({ l2h: 1, run: `r${at}`, text: row.in })).join("\n");
const levelCases = lines((await sh("l2h-classify --json", { input })).stdout);

for (const [at, row] of cases("levels").entries()) {
  Deno.test(`level of ${JSON.stringify(row.in)}`, () => {
    assert.ok(row.level.includes(levelCases[at].level ?? null), levelCases[at].level);
  });
}

const LEVELS = {
  "a level that the line declares wins": String.raw`
    info  |<6>probe failed, as it may
    fatal |<2>the fan stands still
    warn  |kern  :warn  : [    1.000000] probe failed
    error |Mar  1 14:39:08 box daemon.err app[1]: the fan stands still
    info  |2026-03-01 14:39:08,100 - app.db - INFO - retry after error
    warn  |2026-03-01 14:39:08.100 [main] WARN com.example.Pool - connect failed
    debug |DEBUG:urllib:connect failed
    fatal |CRITICAL:root:stop
    error |2026/03/01 14:39:08 [error] 12#12: no upstream
    info  |Mar  1 14:39:08 box NetworkManager[3]: <info>  [1772375948.1] failed to read an optional file
    warn  |W0301 14:39:08.797085     301 main.go:12] call failed
    info  |time=2026-03-01T14:39:08Z level=INFO msg="sent" error=timeout
    warn  |{"level":40,"msg":"failed"}
    error |{"severity":"ERROR","message":"x"}
    error |E/Camera  (  301): lens stuck
    error |E/TC:0 0 no key
    info  |I/TC: probe failed
    warn  |2026-03-01 14:39:08.100000 W (90) wifi: join failed
    error |[   120][E][main.cpp:3] setup(): no card
    info  |[INFO ]  CBFS: failed to find an optional file
    warn  |main.c:3:1: warning: comparison always fails
    info  |Mar  1 14:39:08 box systemd[1]: Started Failure Reporter.
    error |Mar  1 14:39:08 box systemd[1]: app.service: Failed with result 'exit-code'.
    warn  |Sun Mar  1 14:39:08 2026 daemon.warn dnsmasq[12]: lookup failed
    warn  |Mar 01 14:39:08 03-01 14:39:08.797   301   301 W Camera  : focus failed
    warn  |W(  301) focus failed  (Camera)
    warn  |[ 03-01 14:39:08.797   301:  301 W/Camera ]
    warn  |W 03/01/26 14:39:08 00331 FFI: port 1 has CRC errors
    warn  |[W] retry failed
    warn  |[12:00:01 WRN] retry failed
    error |npm ERR! code ENOENT
    warn  |[     5.125] (WW) open failed
    warn  |(app:12): GLib-WARNING **: connect failed
    warn  |[2026-03-01 14:39:08] production.WARNING: connect failed
    warn  |EXT4-fs warning (device sda1): I/O error 10
    warn  |{"t":{"$date":"2026-03-01T14:39:08.100+00:00"},"s":"W","c":"NETWORK","msg":"failed"}
    info  |Notice: connect failed
    info  |[ ***  ] A start job is running for Error Daemon (5s / 1min 30s)
    error |[  OK  ] Failed unmounting /data.`,
  "words make an error": String.raw`
    error |I/O error, dev sda, sector 8
    error |Input/output error
    error |Checking the flash...failed
    error |port 0 timed out
    error |cpu 0 failed to start
    error |passed: 0 failed: 3
    error |Error: 0 bytes were read
    error |error: no such file
    error |no reply before the timeout
    error |read timeout of 5 s exceeded
    error |timeout after 30 s
    error |errors=12
    error |Error 0x1f in the header
    error |Error reading /etc/app.conf
    error |Mar 01 14:39:08 Internal error: no bus
    error |Aborting on error
    error |Connection failed (0)
    error |passed 0 failed 3
    error |10 of 12 tests failed
    error |dhcp timeout 3 times
    error |app.service: Main process exited, code=exited, status=1/FAILURE
    error |ASSERT: plat/common.c:12
    error |ValueError: 3 is odd
    warn  |Unable to read the serial number
    warn  |0 errors, 2 warnings`,
  "words that are only mentioned make none": String.raw`
    |        RX errors 0  dropped 0  overruns 0
    |14 passed, 0 failed
    |Ran 5 tests with 0 failures
    |no errors or warnings
    |no tests failed
    |it did not fail
    |finished with no fatal errors
    |error_count=0 last_error=none
    |{"failed": false, "errors": []}
    |last error: 0x00000000
    |error count: 0
    |Restart=on-failure
    |reboot on error is off
    |using a default timeout
    |curl --fail --timeout 5
    |watchdog started (60s timeout)
    |wdt: timeout 30 sec
    |Timeout: 5000 ms
    |PCIe Advanced Error Reporting enabled
    |installing the error handler
    |reading /var/log/error
    |C:\logs\error\today
    |opened error.log
    |fail-safe mode is ready
    |the terror of failover
    |it didn't time out
    |none of the tests failed
    |0 of 12 tests failed
    |0/12 failed
    |Errors detected: 0
    |Errors ........ 0
    |errors: No known data errors
    |DHCP timeout increased to 60 s
    |Log level set to error
    |GET /search?q=error 200
    |std::error::Error is implemented
    |root@board:~# dmesg | grep -i error
    |{"case":"overlay","level":"1.2.3"}
    |ERR:          0
    |I/O scheduler: none
    |F/W version: 1.2
    |DMI not present or invalid.
    |Speculative Return Stack Overflow: Mitigation: Safe RET
    |ubi0: good PEBs: 995, bad PEBs: 0, corrupted PEBs: 0
    |Scanning device for bad blocks
    |crc32   - checksum calculation, fails on a wrong size
    |+----------------------------------------------------------------------------------------+ info`,
};

for (const [what, rows] of Object.entries(LEVELS)) {
  Deno.test(what, () => {
    const { answers, texts } = labelled(rows);
    const shown = (levels: string[]) => texts.map((text, at) => `${levels[at]}|${text}`);
    assert.deepEqual(shown(texts.map((text) => classified([text])[0].level ?? "")), shown(answers));
  });
}

/** The answer is the block and the level. */
const BLOCKS = {
  "an oops is one block, around the lines of other drivers, and its panic is another": `
            |[    4.000000] fan: ready
    2 error |[    4.100000] BUG: kernel NULL pointer dereference, address: 0000000000000008
            |[    4.100010] usb 1-1: new device
    2 error |[    4.100020] #PF: supervisor read access in kernel mode
    2 error |[    4.100030] Oops: 0000 [#1] SMP
    info    |[  OK  ] Started fan.service.
    2 error |[    4.100040] a line that no pattern knows
    2 error |[    4.100050]  fan_probe+0x10/0x40
    2 error |[    4.100060] ---[ end trace 0000000000000000 ]---
    2 error |[    4.100070] RIP: 0010:fan_probe+0x10/0x40
    2 error |[    4.100080] RAX: 0000000000000000 RBX: 0000000000000001
    12 fatal|[    4.200000] Kernel panic - not syncing: Fatal exception
    12 fatal|[    4.200010] ---[ end Kernel panic - not syncing: Fatal exception ]---
            |[    4.300000] fan: stopped`,
  "a warning begins where it is cut, and may end with the log": `
    1 warn |[    2.000000] ------------[ cut here ]------------
    1 warn |[    2.000010] WARNING: CPU: 0 PID: 1 at drivers/fan.c:12 fan_probe+0x10/0x40
    1 warn |[    2.000020] fan: start failed
    1 warn |[    2.000030] Call trace:`,
  "a BUG with no last line ends at the first line that is no dump": `
    1 error |Mar  1 14:39:08 box kernel: BUG: scheduling while atomic: app/3/0x00000002
    1 error |Mar  1 14:39:08 box kernel: Call Trace:
            |Mar  1 14:39:08 box cron[5]: tick
    1 error |Mar  1 14:39:08 box kernel:  schedule+0x10/0x40
            |Mar  1 14:39:09 box kernel: eth0: link up
            |Mar  1 14:39:09 box kernel:  an indented line`,
  "a traceback ends with its exception": `
    1 error |Traceback (most recent call last):
    1 error |  File "app.py", line 3, in <module>
    1 error |    log.info("INFO start")
    1 error |KeyError: 'port'
            |ready`,
  "chained tracebacks are one problem": `
    1 error |Traceback (most recent call last):
    1 error |KeyError: 'port'
            |
    1 error |During handling of the above exception, another exception occurred:
    1 error |
    1 error |Traceback (most recent call last):
    1 error |OSError: no port
    8 error |Traceback (most recent call last):`,
  "a traceback may come from a process without a pid": `
    1 error |Mar 01 14:39:08 box app: Traceback (most recent call last):
    1 error |Mar 01 14:39:08 box app:   File "app.py", line 3, in <module>
    1 error |Mar 01 14:39:08 box app: OSError: no port
            |Mar 01 14:39:08 box app: ready`,
  "a traceback may come from one of several containers": `
    1 error |web-1  | Traceback (most recent call last):
            |db-1   | ready
    1 error |web-1  |   File "app.py", line 3, in <module>
    1 error |web-1  | OSError: no port`,
  "an oops behind the stamp of ts is one block": `
    1 error |Mar 01 14:39:08 CPU 0 Unable to handle kernel paging request at virtual address 00000000
    1 error |Mar 01 14:39:08 Internal error: Oops: 5 [#1] ARM
    1 error |Mar 01 14:39:08 PC is at fan_probe+0x10/0x40`,
  "the report of the memory killer ends with its victim": `
    1 error |[   53.100000] app invoked oom-killer: gfp_mask=0x100cca, order=0
    1 error |[   53.100010] Node 0 active_anon:4kB inactive_anon:8kB
    1 error |[   53.100020] [     12]     0    12 1000 100 app
    1 error |[   53.100030] Out of memory: Killed process 12 (app)
            |[   53.100040] fan: ready`,
  "an Android exception keeps its frames": `
    1 error |03-01 14:39:08.797   301   301 E AndroidRuntime: FATAL EXCEPTION: main
    1 error |03-01 14:39:08.797   301   301 E AndroidRuntime: java.lang.IllegalStateException: closed
    info    |03-01 14:39:08.797   302   302 I Fan     : ready
    1 error |03-01 14:39:08.797   301   301 E AndroidRuntime: \tat app.Pool.take(Pool.java:12)`,
  "a Zephyr fault and its verdict are one block": `
    1 fatal |[00:00:05.250,000] <err> os: ***** BUS FAULT *****
    1 fatal |[00:00:05.250,000] <err> os: >>> ZEPHYR FATAL ERROR 25: Unknown error on CPU 0
    1 fatal |[00:00:05.260,000] <err> os: Halting system`,
  "an exception in the firmware keeps its registers": `
    1 fatal |Unhandled Exception in EL3.
    1 fatal |x30            = 0x0000000004001234
            |ready`,
  "a JVM exception keeps its causes": `
    1 error |java.lang.IllegalStateException: closed
    1 error |\tat app.Pool.take(Pool.java:12)
    1 error |Caused by: java.io.IOException: gone
    1 error |\t... 3 more
            |ready`,
  "an ESP panic ends at the reboot": `
    1 fatal |Guru Meditation Error: Core  0 panic'ed (LoadProhibited). Exception was unhandled.
    1 fatal |
    1 fatal |PC      : 0x400d1234  PS      : 0x00060330
    1 fatal |Backtrace: 0x400d1234:0x3ffb1230
    1 fatal |Rebooting...
            |ets Jun  8 2016 00:22:57`,
};

for (const [what, rows] of Object.entries(BLOCKS)) {
  Deno.test(what, () => {
    const { answers, texts } = labelled(rows);
    assert.deepEqual(classified(texts).map(({ block, level }) => `${block ?? ""} ${level ?? ""}`.trim()), answers);
  });
}

Deno.test("the tag of an ESP-IDF, Zephyr or logcat line can be searched for", async () => {
  const input =
    "I (10) wifi: a\nE wifi: b\n[00:00:01.000,000] <err> wifi: c\n03-01 14:39:08.797   301   301 E wifi    : d\nI (20) spi: wifi\n";
  assert.equal((await sh("l2h-grep -c --tag wifi", { input })).stdout, "4\n");
});
