import assert from "node:assert/strict";
import fc from "fast-check";
import { align, type Keyed } from "../../lib/analyse/diff/align.ts";

const keyed = (key: number): Keyed => ({ key, message: String(key) });

Deno.test("partners have equal keys and keep their order, and a log pairs wholly with itself", () => {
  const log = fc.array(fc.nat(12).map(keyed), { maxLength: 60 });
  fc.assert(
    fc.property(log, log, (left, right) => {
      const pairs = [...align(left, right).entries()].filter(([, partner]) => partner >= 0);
      assert.ok(
        pairs.every(([at, partner], i) => left[at].key === right[partner].key && partner > (pairs[i - 1]?.[1] ?? -1)),
      );
      assert.deepEqual([...align(left, left)], [...left.keys()]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("numbered lines keep their partners when one of them goes", () => {
  const steps = [1, 2, 3, 4, 5].map((step) => ({ key: 0, message: `step ${step}` }));
  assert.deepEqual([...align(steps, steps.toSpliced(1, 1))], [0, -1, 1, 2, 3]);
});

Deno.test("a long log of a few messages is aligned although a thousand lines went", () => {
  const left = fc.sample(fc.noBias(fc.nat(20)), { seed: 1, numRuns: 50_000 }).map(keyed);
  const right = left.filter((_, at) => at % 50 !== 7);
  assert.equal(align(left, right).filter((partner) => partner >= 0).length, right.length);
});
