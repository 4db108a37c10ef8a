import type { Pool } from "../../lib/base/streams/pool.ts";
import { WorkerPool } from "../../lib/edge/threads/worker_pool.ts";
import { wholeNumber } from "./parse_flags.ts";

/** Beyond this many, the one thread that keeps the lines in order cannot feed the others. */
const MOST_BY_DEFAULT = 4;
const MOST = 64;

let pool: Pool | undefined;

/**
 * The process's workers, as many as `L2H_JOBS` or the machine allows; undefined if it is to use one thread. Unless
 * `L2H_JOBS` decides, that is also so on a machine with fewer than `leastCores`, where the caller's jobs would not pay.
 */
export function sharedPool(leastCores = 2): Pool | undefined {
  const given = Deno.env.get("L2H_JOBS");
  const cores = navigator.hardwareConcurrency;
  const threads = given ? wholeNumber(given, "L2H_JOBS", 1) : cores < leastCores ? 1 : Math.min(cores, MOST_BY_DEFAULT);
  if (threads === 1) return undefined;
  return pool ??= new WorkerPool(new URL("./pool_thread.js", import.meta.url), Math.min(threads, MOST));
}
