/** No result depends on how many threads there are, or on where a batch ends. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { classifyBatches } from "../../lib/classify/classify_batches.ts";
import { loadRules } from "../../lib/classify/rules/load_rules.ts";
import { WorkerPool } from "../../lib/edge/threads/worker_pool.ts";
import { sinkCanvas } from "../../lib/output/terminal/sink_canvas.ts";
import { writePainted } from "../../lib/output/terminal/write_painted.ts";
import { formatRecords } from "../../lib/record/ndjson/format_record.ts";
import { createRecord } from "../../lib/record/record.ts";
import type { Pool } from "../../lib/base/streams/pool.ts";
import { cases } from "../support/cases.ts";
import { logLine } from "../support/log_lines.ts";
import { ROOT, sh, tempDir } from "../support/shell.ts";

const BOOTS = [
  ...cases("boots").map((row) => row.in as string),
  ...["panic-loop", "stall", "wifi"].map((name) => Deno.readTextFileSync(`${ROOT}/examples/${name}.log`)),
].map((log) => log.split(/\r?\n/));

const { sets } = await loadRules(["default"], { list: () => [], open: () => undefined });
const EXAMPLES = sets.flatMap(({ rules }) => rules.flatMap((rule) => rule.example!));

/** Whole boots, boots that begin or end anywhere, lines for any rule, and noise. */
const log = fc.array(
  fc.oneof(
    fc.constantFrom(...BOOTS),
    fc.tuple(fc.constantFrom(...BOOTS), fc.nat(12), fc.nat(30)).map(([boot, from, count]) =>
      boot.slice(from, from + count)
    ),
    fc.array(fc.constantFrom(...EXAMPLES), { maxLength: 5 }),
    fc.array(logLine, { maxLength: 5 }),
  ),
  { minLength: 1, maxLength: 60, size: "max" },
).map((parts) => parts.flat());

/** The records and the painted text. The batches have these sizes in turn. */
async function outputs(texts: string[], sizes: number[], pool?: Pool) {
  function* batches() {
    const all = texts.map((text, at) => createRecord(at + 1, text));
    for (let turn = 0; all.length > 0; turn++) yield all.splice(0, sizes[turn % sizes.length]);
  }
  let [json, painted] = ["", ""];
  async function* classified() {
    for await (const batch of classifyBatches(batches(), { readsAhead: true, explain: true, pool })) {
      json += formatRecords(batch);
      yield batch;
    }
  }
  const sink = {
    write: (data: string | Uint8Array) =>
      Promise.resolve(void (painted += new TextDecoder().decode(data as Uint8Array))),
    flush: () => Promise.resolve(),
  };
  await writePainted(classified(), sinkCanvas(sink, pool));
  return { json, painted };
}

for (const threads of [2, 4]) {
  Deno.test(`${threads} threads give what one does, wherever the batches are cut`, async () => {
    const pool = new WorkerPool(new URL(`file://${ROOT}/dist/pool_thread.js`), threads, {
      leastPiece: 0,
      leastTotal: 0,
    });
    while (!pool.wants(1)) await new Promise((resolve) => setTimeout(resolve, 10));
    const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 300 })), {
      minLength: 1,
    });
    try {
      await fc.assert(
        fc.asyncProperty(log, sizes, async (texts, sizes) => {
          assert.deepEqual(await outputs(texts, sizes, pool), await outputs(texts, [Infinity]));
        }),
        { seed: threads, numRuns: 60, examples: [[EXAMPLES, [50]]] },
      );
    } finally {
      pool.close();
    }
  });
}

Deno.test("L2H_JOBS changes no command's output on a long log, or on many logs", async () => {
  const cwd = tempDir();
  await sh(
    `mkdir many; for i in $(seq 120); do for name in boot panic-loop stall; do
       cp ${ROOT}/examples/$name.log many/$i-$name.log; done; done; cat many/* ${ROOT}/examples/wifi.log > long.log`,
    { cwd },
  );
  const commands = ["l2h-classify long.log", "l2h-classify --ansi long.log", "l2h long.log", "l2h-check --json many"];
  for (const command of commands) {
    const [one, three] = await Promise.all([1, 3].map((jobs) => sh(`L2H_JOBS=${jobs} ${command}`, { cwd })));
    assert.ok(one.stdout.length > 10_000, one.stderr);
    assert.ok(one.stdout === three.stdout, command);
    assert.deepEqual([three.code, three.stderr], [one.code, one.stderr]);
  }
});

Deno.test("where WebAssembly cannot run, the output is the same", async () => {
  const input = [...BOOTS.flat(), ...EXAMPLES].join("\n");
  for (const command of ["classify --explain", "classify --ansi", "check --json", "redact"]) {
    const [fast, plain] = await Promise.all(
      ["--no-jitless", "--jitless"].map((flag) =>
        sh(`${Deno.execPath()} run -A --v8-flags=${flag} dist/main.js ${command}`, { input })
      ),
    );
    assert.ok(fast.stdout.length > 10_000, fast.stderr);
    assert.ok(fast.stdout === plain.stdout, command);
  }
});

Deno.test("a command that l2h runs does not inherit its limit on malloc's arenas", async () => {
  const run = `l2h-classify --ansi --color never --exec 'echo "\${MALLOC_ARENA_MAX-none}"'`;
  assert.equal((await sh(`${run}; MALLOC_ARENA_MAX=7 ${run}`)).stdout, "none\n7\n");
});
