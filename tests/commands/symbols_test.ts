import assert from "node:assert/strict";
import { testNeeding, which } from "../support/needs.ts";
import { lines, Live, sh, tempDir } from "../support/shell.ts";

/** `report` prints where it was called from, so that the traces hold true return addresses. */
const APP = `int printf(const char *, ...);
const char linux_banner[] = "Linux version 6.12.4 (me@here) #1";
const char version_string[] = "U-Boot 2025.01 (Mar 01 2026 - 10:00:00 +0000)";
volatile int state;
__attribute__((noinline)) void report(void) { printf("%lx\\n", (long)__builtin_return_address(0)); }
static inline __attribute__((always_inline)) void spin(void) {
  report();
  state = 1;
}
__attribute__((noinline)) void fan_probe(void) {
  spin();
  state = 2;
}
int main(void) { fan_probe(); return 0; }
`;
const MODULE = `__attribute__((section(".modinfo"), used)) static const char name[] = "name=fan_pwm";
volatile int duty;
void fan_set(void) { duty = 1; }
__attribute__((section(".init.text"))) void fan_init(void) { duty = 2; }
`;

async function compile() {
  const cwd = tempDir();
  Deno.writeTextFileSync(`${cwd}/app.c`, APP);
  Deno.writeTextFileSync(`${cwd}/fan.c`, MODULE);
  Deno.writeTextFileSync(`${cwd}/other.c`, APP.replace("state = 2;", "state = 2; state = 3;").replace("6.12", "6.13"));
  const { code, stdout, stderr } = await sh(
    `set -e; gcc -g -no-pie -o app.elf app.c; gcc -g -no-pie -o other.elf other.c; gcc -g -c -o driver.ko fan.c
     strip -o stripped.elf app.elf; strip -g -o names.elf app.elf
     ./app.elf; sha256sum app.elf; nm -S app.elf driver.ko`,
    { cwd },
  );
  assert.equal(code, 0, stderr);
  const [returnAddress, sha256] = stdout.split(/\s/);
  const symbol = (name: string) => {
    const [, address, size] = new RegExp(`(\\w+) (\\w+) T ${name}\\n`).exec(stdout)!;
    return { address: parseInt(address, 16), size: parseInt(size, 16) };
  };
  const back = parseInt(returnAddress, 16);
  const frame = (name: string, offset = 0) => `${name}+0x${offset.toString(16)}/0x${symbol(name).size.toString(16)}`;
  const probe = symbol("fan_probe").address;
  return { cwd, sha256, back, probe, frame, caller: frame("fan_probe", back - probe) };
}

let compiled: ReturnType<typeof compile> | undefined;
const built = () => compiled ??= compile();
const hex = (value: number, digits = 8) => value.toString(16).padStart(digits, "0");

/** For each line of the log, its frames as `function:line`. */
async function symbols(args: string, log: string[]) {
  const result = await sh(`l2h-symbols ${args}`, { cwd: (await built()).cwd, input: `${log.join("\n")}\n` });
  const places = lines(result.stdout).map(({ frames = [] }) =>
    frames.map((frame: { function: string; line?: number }) => `${frame.function}:${frame.line ?? ""}`).join(" ")
  );
  return { ...result, places };
}

const CALL = "spin:7 fan_probe:11";
const ENTRY = "fan_probe:10";

for (const tool of ["addr2line", "llvm-symbolizer"]) {
  if (tool !== "addr2line" && !which(tool)) continue;

  testNeeding(["gcc"], `${tool}: each platform's trace gives its source lines, with inlined calls`, async () => {
    const { back, probe, caller, frame } = await built();
    const cases = [
      [`[    2.100000]  ${caller}`, CALL],
      [`[    2.100000] pc : ${caller}`, "spin:8 fan_probe:11"],
      [`[    2.100000] RIP: 0010:${frame("fan_probe")}`, ENTRY],
      [`[<${hex(probe)}>] (fan_probe) from [<${hex(back)}>] (${caller})`, CALL],
      [`Function entered at [<${hex(probe)}>] from [<${hex(back)}>]`, `${ENTRY} ${CALL}`],
      [`Backtrace: 0x${hex(probe)}:0x3ffb1f200x${hex(back - 3)}:0x3ffb1f40 |<-CORRUPTED`, `${ENTRY} ${CALL}`],
      [`MEPC    : 0x${hex(probe)}  RA      : 0x${hex(back)}  SP      : 0x${hex(probe)}`, `${ENTRY} ${CALL}`],
      [`<err> os: r3/a4:  0x${hex(probe)} r14/lr:  0x${hex(back)}`, CALL],
      [`<err> os: Faulting instruction address (r15/pc): 0x${hex(probe)}`, ENTRY],
      // Nothing returns to the start of a thread.
      [`LR = 0x${hex(probe)}`, ENTRY],
      ["LR = 0xFFFFFFF9", ""],
      [`pc : [<${hex(probe + 0x1f000000)}>]    lr : [<${hex(back + 0x1f000000)}>]`, ""],
      [`reloc pc : [<${hex(probe)}>]    lr : [<${hex(back)}>]`, `${ENTRY} ${CALL}`],
      [`elr: ${hex(probe, 16)} lr : ${hex(back, 16)} (reloc)`, `${ENTRY} ${CALL}`],
      [`mapped 0x${hex(probe)} for the fan`, ""],
    ];
    const { places, stderr, code } = await symbols(`--elf app.elf --addr2line ${tool}`, cases.map(([line]) => line));
    assert.deepEqual({ places, stderr, code }, { places: cases.map(([, place]) => place), stderr: "", code: 0 });
  });

  testNeeding(["gcc"], `${tool}: a module is found by its own name, and its sections are told apart`, async () => {
    const { frame, caller } = await built();
    const log = [`${frame("fan_set")} [fan_pwm]`, `${frame("fan_init")} [fan_pwm 0a1b2c]`, caller, "f+0x0/0x4 [usb]"];
    const { places, stderr } = await symbols(`--elf app.elf --elf driver.ko --addr2line ${tool}`, log);
    assert.deepEqual(places, ["fan_set:3", "fan_init:4", CALL, ""]);
    assert.match(stderr, /^l2h-symbols: line 4 is in the module usb, which no --elf names\n$/);
  });
}

testNeeding(["gcc"], "a frame has its address as the line spells it, and the rest of the record stays", async () => {
  const { cwd, probe } = await built();
  const record = { l2h: 1, n: 7, text: `PC: 0x${hex(probe)}`, mine: true };
  const [found] = lines((await symbols("--elf app.elf", [JSON.stringify(record)])).stdout);
  const file = `${Deno.realPathSync(cwd)}/app.c`;
  assert.deepEqual(found, {
    ...record,
    frames: [{ address: `0x${hex(probe)}`, function: "fan_probe", file, line: 10 }],
  });
});

testNeeding(["gcc"], "a function's size may reach to the next symbol, as Linux counts it", async () => {
  const source = ".globl enter, saved, leave\nenter: nop\nsaved: nop\n.size enter, . - enter\n.balign 16\nleave: nop\n";
  const { stdout } = await sh("gcc -g -c -o entry.o -x assembler - && nm entry.o", {
    cwd: (await built()).cwd,
    input: source,
  });
  const step = parseInt(/(\w+) T saved/.exec(stdout)![1], 16);
  const log = [`enter+0x0/0x${hex(step, 1)}`, `saved+0x0/0x${hex(16 - step, 1)}`, "saved+0x0/0x20"];
  const { places, stderr } = await symbols("--elf entry.o", log);
  assert.deepEqual(places.map(Boolean), [true, true, false]);
  assert.match(stderr, /another size for saved\+0x0\/0x20 on line 3/);
});

testNeeding(["gcc"], "code that was moved is found by the log's offset or the user's", async () => {
  const { probe } = await built();
  const [moved, linked] = [probe + 0x1f000000, probe].map((address) => `pc : [<${hex(address)}>]`);
  assert.deepEqual((await symbols("--elf app.elf", ["reloc off   = 0x1f000000", moved, linked])).places, [
    "",
    ENTRY,
    ENTRY,
  ]);
  assert.deepEqual((await symbols("--elf app.elf@0x1f000000", [moved])).places, [ENTRY]);
  assert.match((await symbols("--elf app.elf", [moved])).stderr, /no address of the log is in the code.*\n.*@OFFSET/);
  const late = await symbols("--elf app.elf", [linked, "Kernel Offset: 0x20 from 0xffffffff81000000"]);
  assert.match(late.stderr, /above it may be wrong\n.*app\.elf@0x20/);
});

testNeeding(["gcc"], "the file of another build gives a warning, and no wrong line", async () => {
  const { caller, probe, sha256 } = await built();
  const pc = `PC      : 0x${hex(probe)}`;
  for (
    const [first, warning] of [
      [caller, /other\.elf has another size for fan_probe\+/],
      ["Linux version 6.12.4 (me@here) #1", /line 1 names another build than other\.elf/],
      ["U-Boot 2025.01 (Mar 02 2026 - 10:00:00 +0000)", /line 1 names another build/],
      [`I (312) app_init: ELF file SHA256:  ${sha256.slice(0, 9)}...`, /line 1 names another build/],
    ] as const
  ) {
    const { places, stderr } = await symbols("--elf other.elf", [first, pc]);
    assert.deepEqual(places, ["", ""], first);
    assert.match(stderr, warning);
  }
  const hash = `ELF file SHA256: ${sha256.slice(0, 16)}`;
  assert.match((await symbols("--elf other.elf", [pc, hash])).stderr, /the frames above that line are wrong/);
  assert.match((await symbols("--elf app.elf", ["fan_stop+0x4/0x20"])).stderr, /has no function fan_stop/);
});

testNeeding(["gcc"], "of two builds, each boot takes the one that it names, and none if it names neither", async () => {
  const { probe } = await built();
  const pc = `pc : [<${hex(probe)}>]`;
  const boot = (release: string) => [`[    0.000000] Linux version ${release} (me@here) #1`, pc];
  const named = await symbols("--elf app.elf --elf other.elf", [...boot("6.12.4"), ...boot("6.13.4")]);
  assert.equal(named.stderr, "");
  assert.deepEqual(lines(named.stdout).flatMap(({ frames }) => frames?.[0].file.split("/").at(-1) ?? []), [
    "app.c",
    "other.c",
  ]);
  const unnamed = await symbols("--elf app.elf --elf other.elf", [pc]);
  assert.deepEqual(unnamed.places, [""]);
  assert.match(unnamed.stderr, /may be in app\.elf or other\.elf/);
});

testNeeding(["gcc"], "a file or a tool that cannot serve is refused before any line is read", async () => {
  const { cwd } = await built();
  await sh("head -c 3000 app.elf > cut.elf; mkdir -p bare; ln -sf $(which deno readlink) bare", { cwd });
  for (
    const [command, message] of [
      ["l2h-symbols", /no --elf/],
      ["l2h-symbols --elf none.elf", /cannot read none\.elf: no such file/],
      ["l2h-symbols --elf app.c", /app\.c is no ELF file/],
      ["l2h-symbols --elf .", /is no regular file/],
      ["l2h-symbols --elf cut.elf", /damaged or cut short/],
      ["l2h-symbols --elf stripped.elf", /is stripped/],
      ["l2h-symbols --elf app.elf --addr2line no-such-addr2line", /cannot find no-such-addr2line/],
      ["l2h-symbols --elf app.elf --addr2line false", /false gave no answer/],
      ["PATH=$PWD/bare $(which l2h-symbols) --elf app.elf", /needs llvm-symbolizer or addr2line/],
      ["l2h-classify --addr2line addr2line", /has no file to read/],
    ] as const
  ) {
    const { code, stdout, stderr } = await sh(command, { cwd, input: "a line\n" });
    assert.deepEqual({ code, stdout }, { code: 2, stdout: "" }, command);
    assert.match(stderr, message);
  }
});

testNeeding(["gcc"], "a file without debug data gives names, and says so", async () => {
  const { places, stderr } = await symbols("--elf names.elf", [(await built()).caller]);
  assert.deepEqual(places, ["fan_probe:"]);
  assert.match(stderr, /names\.elf has no debug data/);
});

testNeeding(["gcc"], "live, one tool answers each line as it comes, and its death costs no line", async () => {
  const { cwd, caller } = await built();
  Deno.writeTextFileSync(`${cwd}/tool`, '#!/bin/sh\necho $$ >> pids\nexec addr2line "$@"\n', { mode: 0o755 });
  await using live = new Live("l2h-classify --ansi --color never --elf app.elf --addr2line ./tool", { cwd });
  await live.write(caller);
  await live.sees(caller);
  await live.write("\n");
  await live.sees(/\d\w*\n {4}↳ spin at \S+app\.c:7\n {4}↳ fan_probe at \S+app\.c:11\n$/);
  await live.write(`again ${caller}\n`);
  await live.sees(/again .*\n.*:7\n.*:11\n/);
  const pids = Deno.readTextFileSync(`${cwd}/pids`).trim().split("\n");
  assert.equal(pids.length, 1);
  Deno.kill(Number(pids[0]), "SIGKILL");
  await live.write(`last ${caller}\n`);
  await live.closeInput();
  assert.equal(await live.done, 0);
  assert.ok(live.stdout.endsWith(`last ${caller}\n`));
  assert.match(live.stderr, /app\.elf gives no more frames/);
});

testNeeding(["gcc"], "the terminal, the page and the check each take --elf themselves", async () => {
  const { cwd, caller } = await built();
  const oops = [
    "BUG: kernel NULL pointer dereference, address: 0",
    "Call Trace:",
    ` ${caller}`,
    "Kernel panic - not syncing: x",
  ];
  const input = oops.map((text) => `[    1.000000] ${text}\n`).join("");
  const paint = "l2h-classify --ansi";
  for (
    const script of [
      `${paint} --elf app.elf`,
      "l2h-check --elf app.elf",
      `l2h --elf app.elf | ${paint}`,
      `l2h-tohtml --elf app.elf | ${paint}`,
    ]
  ) {
    assert.match((await sh(script, { cwd, input })).stdout, /spin at \S+app\.c:7/, script);
  }
});

testNeeding(["gcc"], "a user's rule adds a form of trace, and one without its group is refused", async () => {
  const { cwd, back } = await built();
  const write = (regex: string) =>
    Deno.writeTextFileSync(`${cwd}/my.jsonc`, JSON.stringify({ symbols: { addresses: { regex, returns: true } } }));
  write("#\\d+ (?<address>\\w+)");
  assert.deepEqual((await symbols("--elf app.elf --rules my.jsonc", [`#1 ${hex(back)}`, "#2 none"])).places, [
    CALL,
    "",
  ]);
  write("#\\d+ (\\w+)");
  assert.match((await symbols("--elf app.elf --rules my.jsonc", [])).stderr, /my\.jsonc:1:\d+: .*needs \(\?<address>/);
});
