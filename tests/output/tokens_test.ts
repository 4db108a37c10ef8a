import assert from "node:assert/strict";
import fc from "fast-check";
import { GROUPS, PART_STYLES } from "../../lib/output/theme/default_styles.ts";
import { partOf } from "../../lib/output/tokens/finders/token.ts";
import { Machine } from "../../lib/output/tokens/machine_layout.ts";
import { WordMachine } from "../../lib/output/tokens/word_machine.ts";
import { Tokenizer } from "../../lib/output/tokens/tokenizer.ts";
import { logLine } from "../support/log_lines.ts";

const groupOf = (part = "") => part.split(".")[0];
/** With a colour for each group, a token's parts come as one span. */
const styles = Object.fromEntries(
  [...PART_STYLES.keys()].map((part) => [part, { fg: GROUPS.findIndex((group) => group === groupOf(part)) }]),
);
const tokenizer = new Tokenizer({ styles });

/** The line with «» around each token of `group`. */
function marked(text: string, group: string) {
  const spans = tokenizer.tokens(text).filter(({ token }) => groupOf(partOf(token)) === group);
  return spans.reduceRight((line, { start, end }) => {
    return `${line.slice(0, start)}«${line.slice(start, end)}»${line.slice(end)}`;
  }, text);
}

const CASES: Record<string, string[]> = {
  numbers: ["«42» of «3.14», «5.10.0», «2.5e-3»", "v1.2 eth0 x86_64 1st", "温度«42»度 é1 …«7»"],
  dates: [
    "«2026-03-01T14:39:08.797085+00:00» up",
    "«2026/03/01» «12:00» and «01.03.2026»",
    "«Mar  1» «08:11:36» «UTC» host",
    "[«10/Oct/2025:13:55:36» «-0700»]",
    "«Tue, 3 Jun 2025» and «14 Feb 2026»",
    "«03-17» «16:13:38.811»",
    "[   «12.345678»] ready",
    "pci 0000:00:01.1, 99:99:99, May I, 10-20 times",
  ],
  durations: ["«150ms» «3.5 s» «1h30m» «20 seconds» «3µs»", "5 m 12 stars 00:2d.0 010d"],
  sizes: ["«512 MiB» «64K» «4096 bytes» «8.9 MB/s» «0B»", "5 Boards 00:1B.0 00142B"],
  urls: ["(see «https://example.org:8443/a_(b)?k=v&x=1#top»).", "«tftp://[fe80::1]/boot», note: //x"],
  emails: ["<«ada.l+x@mail.example.org»>.", "getty@tty1.service uart@9000000"],
  paths: [
    "«/usr/lib/libc.so.6», «./run», «../a/b.c» «~/notes» «/etc/fstab».",
    "«/sys/devices/pci0000:00/0000:00:01.1» «/src/main.c»:42",
    "«C:\\Users\\ada\\boot.log»",
    "and/or 1/2 </b>",
  ],
  quotes: [`said «"a \\" b"» and «'c'»`, `it's the dogs' "open`],
  key_value_pairs: ["«root=»/dev/sda1 «net.ifnames=»0 «größe=»1", "a == b, 1=1"],
  uuids: ["«123e4567-e89b-12d3-A456-426614174000»", "123e4567-e89b-12d3-a456-4266141740001"],
  ipv4: ["«192.168.0.1»:80 «10.0.0.0/8»", "1.2.3.4.5 300.1.1.1"],
  ipv6: ["«fe80::1»%eth0 [«::1»]:80 «2001:db8::/32» «::ffff:10.0.0.1»", "std::bad Face::add 12:30:45"],
  mac_addresses: ["«b8:27:eb:12:34:56» «B8-27-EB-12-34-56» «b827.eb12.3456»", "12:34:56"],
  pointers: ["«0x1f» «0xFFFF00008000ABCD» «c0a01f00»", "0xygen 12345678"],
  hex_dumps: ["0010: «de ad be ef  00 00 00 01» |..|", "«00000000 c0a01f00 00000001 ffffffff»", "10 20 30 40"],
  processes: ["«sshd[412]»: «postfix/smtp[9]» «(sd-pam)[77]»", "[12] a[i]"],
  json: [`got «{"a":»1«,"b":["x",»null«]}» back`, `«{"cut":»"sho`, "{a} [ OK ]"],
  severities: ["«ERROR» [«WARN»] «INFO»: «DEBUG» «TRACE» «FATAL»", "ERRORS NO_ERROR terror ERROR=0"],
  literals: ["«true» «False» («null») «nil»", "nullable untrue"],
  http_methods: ["«GET» «POST» «DELETE»", "«GET»: /a «PUT»:http://b", "get TARGET POST: 0x41 OPTIONS: quiet"],
  errno: ["-«ENOENT», «EPROBE_DEFER»", "ENOENTRY EFI"],
  jvm_stack_traces: [
    "«java.io.IOException»: full",
    "\t«at org.example.Main$1.<init>(Main.java:42)»",
    "\t«at a.B.c(Native Method)» «... 12 more»",
    "«Caused by:» «a.BadError»",
    "at noon (today)... fine. Error",
  ],
};

for (const [group, lines] of Object.entries(CASES)) {
  Deno.test(`tokens: ${group} are found, and their look-alikes are not`, () => {
    for (const line of lines) assert.equal(marked(line.replace(/[«»]/g, ""), group), line);
  });
}

Deno.test("tokens: spans are in order, inside the line, and split no character", () => {
  const highlighting = new Tokenizer({ highlights: [{ regex: "(?i)e.|\\d*", style: { fg: 1 } }] });
  fc.assert(
    fc.property(logLine, (text) => {
      let at = 0;
      for (const { start, end } of highlighting.spans(text)) {
        assert.ok(at <= start && start < end && end <= text.length && text.slice(start, end).isWellFormed());
        at = end;
      }
    }),
    { seed: 5, numRuns: 3000 },
  );
});

Deno.test("tokens: a word is found whole, however long, after any symbol", () => {
  for (const length of [1, 19, 20, 21, 300]) {
    const digits = "7".repeat(length);
    assert.equal(marked(`…${digits} x${digits} ${digits}`, "numbers"), `…«${digits}» x${digits} «${digits}»`);
  }
});

Deno.test("tokens: the word machine's states fit its table twice, as a letter for a quote mark can double them", () => {
  const { stepOf } = new WordMachine({});
  const states = new Set([Machine.Start]);
  for (const state of states) {
    for (let byte = 0; byte < Machine.Length; byte++) states.add(Math.max(0, stepOf(state, byte)));
  }
  assert.ok(2 * states.size <= Machine.MostStates, `${states.size} states`);
});
