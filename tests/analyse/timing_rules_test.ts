import assert from "node:assert/strict";
import { renderText } from "../../lib/record/terminal/screen_line.ts";
import { Classifier } from "../../lib/classify/classifier.ts";
import type { Boot } from "../../lib/analyse/profile/boot_profile.ts";
import { type ProfileOptions, Profiler } from "../../lib/analyse/profile/profiler.ts";
import { loadRules } from "../../lib/classify/rules/load_rules.ts";
import { createRecord } from "../../lib/record/record.ts";
import { assertNear, bootSteps, stampedLog, type Step } from "../support/stamped_log.ts";

function bootWith(steps: readonly Step[], options: ProfileOptions = {}, stage: string = "init"): Boot {
  const lines = stampedLog(bootSteps({ [stage]: steps })).trimEnd().split("\n");
  const profiler = new Profiler({ advice: true, ...options });
  profiler.push(new Classifier().classify(lines.map((text, at) => createRecord(at + 1, renderText(text)))));
  return profiler.finish().boots[0];
}

Deno.test("every built-in rule matches its examples, and its words let them through", async () => {
  const { timing } = await loadRules(["default"], { list: () => [], open: () => undefined });
  for (const rule of timing.flatMap(({ units = [], advice = [] }) => [...units, ...advice])) {
    assert.ok(rule.example?.length);
    for (const example of rule.example) {
      const regexes = "regex" in rule ? [rule.regex] : [rule.start, rule.end, rule.fail];
      assert.ok(regexes.some((regex) => regex?.test(example)), example);
      assert.ok(rule.contains?.some((word) => example.includes(word)), example);
    }
  }
});

const UNIT_CASES: [what: string, steps: Step[], units: Record<string, number>][] = [
  ["overlapping services", [
    [0, "Starting Prime the pump..."],
    [1, "Starting Open the valve..."],
    [1, "[  OK  ] Started Open the valve."],
    [3, "[FAILED] Failed to start Prime the pump."],
  ], { "failed Prime the pump": 5, "Open the valve": 1 }],
  ["names that are cut at different places", [
    [0, "Starting pump-controller.s… the pressure in tank one..."],
    [0, "Starting pump-controller-b… the pressure in tank two..."],
    [2, "[  OK  ] Finished pump-controller-b…ch the pressure in tank two."],
    [1, "[  OK  ] Finished pump-controller.serv…pressure in tank one."],
  ], { "pump-controller.service": 3, "pump-controller-b…ch the pressure in tank two": 2 }],
  ["a cut made with three dots", [
    [0, "Starting Watch the pres...n every tank..."],
    [2, "[  OK  ] Started Watch the pressure in every tank."],
  ], { "Watch the pressure in every tank": 2 }],
  ["a service that the kernel's log and the console both tell of", [
    [0, "[    2.000000] systemd[1]: Starting pump.service - Prime the pump..."],
    [0.1, "Starting pump.serv…the pump..."],
    [2, "[    4.100000] systemd[1]: Finished pump.service - Prime the pump."],
    [0.1, "[  OK  ] Finished pump.service - Prime the pump."],
  ], { "pump.service": 2.1 }],
  ["colours without their ESC", [
    [0, "Starting [0;1;39mPrime the pump[0m..."],
    [2, "[[0;32m  OK  [0m] Started [0;1;39mPrime the pump[0m."],
  ], { "Prime the pump": 2 }],
  ["colours whose ESC is spelt out", [
    [0, "Starting ^[[0;1;39mPrime the pump^[[0m..."],
    [2, "[^[[0;32m  OK  ^[[0m] Started ^[[0;1;39mPrime the pump^[[0m."],
  ], { "Prime the pump": 2 }],
  ["a mount", [[0, "Mounting /data..."], [4, "[  OK  ] Mounted /data."]], { "/data": 4 }],
  ["initcalls and probes", [
    [0, "[    1.600000] calling  pump_init+0x0/0x28 @ 1"],
    [0, "[    1.700000] probe of 30a20000.i2c returned 0 after 90000 usecs"],
    [0, "[    1.850000] initcall pump_init+0x0/0x28 returned 0 after 250000 usecs"],
    [0, "[    1.860000] initcall init_module+0x0/0x1c [valve] returned -5 after 1000 usecs"],
  ], { pump_init: 0.25, "30a20000.i2c": 0.09, "failed valve": 0.001 }],
  ["init scripts", [[0, "Starting pumpd: OK"], [2, "Starting modem: FAIL"]], { pumpd: 2, "failed modem": 1 }],
];

for (const [what, steps, expected] of UNIT_CASES) {
  Deno.test(`units: ${what}`, () => {
    const units = bootWith(steps).units.map(({ name, seconds, failed }) => [(failed ? "failed " : "") + name, seconds]);
    assert.deepEqual(units, Object.entries(expected));
  });
}

Deno.test("a unit that never ends is named, and given no time", () => {
  const boot = bootWith([[0, "Starting Prime..."], [0, "Starting Drain..."], [1, "[  OK  ] Started Drain."]]);
  assert.deepEqual([boot.units.length, boot.unfinished.map(({ name }) => name)], [1, ["Prime"]]);
});

const ADVICE_CASES: [id: string, steps: Step[], seconds: number | undefined][] = [
  ["countdown", [[0, "Hit any key to stop autoboot:  0"], [3, "mmc0 is current device"]], 3],
  ["countdown", [[0, "Hit any key to stop autoboot:  0"], [0.01, "mmc0 is current device"]], undefined],
  ["root-device", [
    [0, "[    1.600000] Waiting for root device /dev/sda2..."],
    [1, "[    2.600000] usb 1-1: new high-speed USB device"],
    [2, "[    4.600000] EXT4-fs (sda2): mounted filesystem with ordered data mode"],
  ], 3],
  ["root-delay", [[0, "[    1.600000] Waiting 5 sec before mounting root device..."], [5, "mounted"]], 5],
  ["entropy", [[0, "making keys"], [40, "[   42.000000] random: crng init done"], [0.1, "keys made"]], 40],
  ["entropy", [[0.01, "[    1.600000] random: crng init done"], [0.1, "keys made"]], undefined],
  ["entropy", [
    [40, "[   42.000000] random: crng init done"],
    [0, "[   42.000100] random: 7 urandom warning(s) missed due to ratelimiting"],
    [0, ""],
    [60, "keys made"],
  ], undefined],
  ["link", [
    [0, "[    0.100000] macb ff0e0000.ethernet eth0: configuring for phy/rgmii-id link mode"],
    [1, "[    1.100000] usb 1-1: new high-speed USB device"],
    [3, "[    4.100000] macb ff0e0000.ethernet eth0: Link is Up - 1Gbps/Full - flow control tx"],
    [0, "[    4.100100] IPv6: ADDRCONF(NETDEV_CHANGE): eth0: link becomes ready"],
    [0.02, "[    4.120000] IP-Config: Complete:"],
  ], 4],
  ["link", [
    [10, "[    0.100000] Waiting up to 110 more seconds for network."],
    [2, "[    0.200000] e1000: eth0 NIC Link is Up 1000 Mbps Full Duplex"],
    [0.02, "[    0.300000] IP-Config: Complete:"],
  ], 12],
  [
    "link",
    [[3, "[    3.000000] ata1: SATA link up 3.0 Gbps"], [0.02, "[    3.020000] ata1.00: configured"]],
    undefined,
  ],
  ["dhcp", [[0, "udhcpc: sending discover"], [3, "udhcpc: sending discover"], [1, "udhcpc: lease obtained"]], 4],
  ["dhcp", [
    [0, "[    1.600000] Sending DHCP requests ."],
    [1, "[    2.600000] sda: sda1"],
    [2, "[    4.600000] IP-Config: Got DHCP answer from 192.0.2.1"],
  ], 3],
  ["dhcp", [[30, "[   31.600000] Sending DHCP requests ..... timed out!"], [0.1, "going on"]], 30],
  ["start-job", [
    [5, "[*     ] A start job is running for Prime (5s / 1min 30s)"],
    [80, "[  *** ] A start job is running for Prime (1min 25s / 1min 30s)"],
    [5, "[ TIME ] Timed out starting Prime."],
  ], 90],
];

for (const [id, steps, seconds] of ADVICE_CASES) {
  Deno.test(`advice: ${id} ${seconds === undefined ? "is not given where nothing waited" : `costs ${seconds} s`}`, () => {
    const stage = { countdown: "loader", link: "kernel" }[id] ?? "init";
    const advice = bootWith(steps, {}, stage).advice.map((one) => [one.id, one.seconds]);
    assert.deepEqual(advice, seconds === undefined ? [] : [[id, seconds]]);
  });
}

Deno.test("printing costs ten bits a byte, at the rate that the log names or that is given", () => {
  const chatter = Array.from({ length: 200 }, (): Step => [0.05, "x".repeat(98)]);
  const printing = (boot: Boot): number | null | undefined => boot.advice.find(({ id }) => id === "printing")?.seconds;
  const named = bootWith([[0, "[    1.600000] Kernel command line: console=ttyS0,38400n8"], ...chatter]);
  assertNear(printing(named)!, 200 * 100 * 10 / 38400, 0.1);
  assertNear(printing(bootWith(chatter, { baud: 115200 }))!, 200 * 100 * 10 / 115200, 0.03);
  assert.equal(printing(bootWith(chatter)), undefined);
  // The text came faster than this rate allows, so it went through no such port.
  assert.equal(printing(bootWith(chatter, { baud: 9600 })), undefined);
  // quiet would do nothing for the bootloader's lines, and nothing more where it is given already.
  assert.equal(printing(bootWith(chatter, { baud: 115200 }, "loader")), undefined);
  const quiet = bootWith([[0, "[    1.600000] Kernel command line: console=ttyS0,38400n8 quiet"], ...chatter]);
  assert.equal(printing(quiet), undefined);
});

Deno.test("a link that comes up while init runs holds nothing up", () => {
  const steps: Step[] = [[4, "[    5.500000] eth0: Link is Up - 1Gbps/Full"], [0.1, "keys made"]];
  assert.deepEqual(bootWith(steps).advice, []);
});

Deno.test("a look at a profile in the middle of a wait does not change its figure", () => {
  const wait: Step[] = [[0, "udhcpc: sending discover"], [1, "hum"], [1, "hum"], [2, "udhcpc: lease obtained"]];
  const lines = stampedLog(bootSteps({ init: wait })).trimEnd().split("\n");
  const profiler = new Profiler({ advice: true });
  for (const record of new Classifier().classify(lines.map((text, at) => createRecord(at + 1, text)))) {
    profiler.push([record]);
    profiler.snapshot();
  }
  assert.equal(profiler.finish().boots[0].advice[0].seconds, 4);
});
