import assert from "node:assert/strict";
import { fingerprint } from "../../lib/analyse/lines/fingerprint.ts";

Deno.test("messages that differ only in their values have one fingerprint", () => {
  for (
    const [a, b] of [
      ["ring at 0xffff8000a1c0 size 4K", "ring at 0xdeadbeef size 2 MiB"],
      ["pc ffffffc0 sp 7ffd", "pc 0000a1b2 sp beef"],
      ["address 02:1f:aa:3c:0e:41", "address be:ef:ca:fe:00:ab"],
      ["peer fe80::1ff:fe23:abc", "peer 2001:db8:0:1::e"],
      ["volume 3f2a9c1e-77b0-4c55-9d1e-0a1b2c3d4e5f", "volume abcdefab-cafe-4f10-face-ffe0c4b2a913"],
      ["pumpd[211]: took  80 ms, offset -3", "pumpd[19840]: took 1min 2.5s, offset 12"],
      ["clock set to Mon Feb 2 09:00:01 2026", "clock set to Sun Mar 15 23:10:44 2026"],
      ["wrote /tmp/tmp.Xk3pQz", "wrote /tmp/tmp.9fLwwy"],
      ["Linux version 6.12.0-rc3-00012-g1a2b3c4d (me@here)", "Linux version 6.12.1-gfedcba98-dirty (me@here)"],
      ["BL31: v2.10(release):v2.10-41-gdeadbee", "BL31: v3.0(release):v3.0-rc1"],
      ["OpenWrt r23809-234f1a2efa", "OpenWrt r24106-10cc5fcd00"],
      ["pumpd 1.0+gitab12cd34ef", "pumpd 1.1+git90fe3a1b77"],
      ["stage 2 is /nix/store/x4k9qv1zm7wr3hs8-init", "stage 2 is /nix/store/p0l2dy6gc5nb9jf1-init"],
      ["job worker4711 done", "job worker90210 done"],
    ]
  ) assert.equal(fingerprint(a), fingerprint(b), `${a} / ${b}`);
});

Deno.test("messages that say different things have different fingerprints", () => {
  const messages = [
    "eth0: link up",
    "eth1: link up",
    "eth0: link down",
    "link eth0: up",
    "gpio1 is dirty",
    "gpio1 is",
    "gpio2 is",
    "add key",
    "bad key",
    "键",
    "锁",
    "",
  ];
  assert.equal(new Set(messages.map((message) => fingerprint(message))).size, messages.length);
});
