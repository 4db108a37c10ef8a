import assert from "node:assert/strict";
import { loadRules } from "../../lib/classify/rules/load_rules.ts";
import { Machine } from "../../lib/filter/symbols/elf_file.ts";
import { endsInCall } from "../../lib/filter/symbols/ends_in_call.ts";
import { TraceReader } from "../../lib/filter/symbols/trace_reader.ts";

Deno.test("every built-in rule for symbols has examples, and they are read as it says", async () => {
  const { symbols } = await loadRules(["default"], { list: () => [], open: () => undefined });
  const reader = new TraceReader();
  for (const { addresses = [], builds = [], moves = [] } of symbols) {
    for (const { example, regex } of [...addresses, ...builds, ...moves]) {
      assert.ok(example?.length, regex.source);
      for (const text of example) assert.match(text, new RegExp(regex.source, regex.flags));
    }
    for (const { example, returns = false } of addresses) {
      for (const text of example!) assert.equal(reader.mentions(text)[0].returns, returns, text);
    }
    for (const text of builds.flatMap(({ example }) => example!)) assert.ok(reader.build(text), text);
    for (const text of moves.flatMap(({ example }) => example!)) assert.ok(reader.move(text), text);
  }
});

Deno.test("a call is told from other instructions", () => {
  // The bytes are an assembler's.
  const cases: [Machine, calls: string[], others: string[]][] = [
    [Machine.X86_64, ["e8 00 00 00 00", "ff d0", "ff 50 08", "ff 15 00 00 00 00"], [
      "c3",
      "ff e0",
      "e8 d0 fe ff ff 90 c9 c3",
    ]],
    [Machine.Arm64, ["02 00 00 94", "20 00 3f d6", "22 08 3f d7"], ["02 00 00 14", "c0 03 5f d6"]],
    [Machine.Arm, ["00 f0 04 f8", "98 47", "00 00 00 eb", "33 ff 2f e1"], ["70 47", "00 f0 04 b8", "1e ff 2f e1"]],
    [Machine.RiscV, ["ef 00 80 00", "e7 80 00 00", "82 97", "21 20"], ["82 80", "6f 00 80 00", "67 80 00 00"]],
  ];
  for (const [machine, calls, others] of cases) {
    for (const code of [...calls, ...others]) {
      const bytes = Uint8Array.from(code.split(" "), (byte) => parseInt(byte, 16));
      assert.equal(endsInCall(machine, bytes), calls.includes(code), code);
    }
  }
});
