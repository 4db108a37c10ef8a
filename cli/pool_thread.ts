/** The entry point of the pool's workers. */
import { serveJobs } from "../lib/edge/threads/worker_pool.ts";

serveJobs({
  scout: async () => (await import("../lib/classify/scout.ts")).SCOUT,
  paint: async () => (await import("../lib/output/terminal/sink_canvas.ts")).PAINT,
  secrets: async () => (await import("../lib/filter/redact/secret_watch.ts")).LOOK_FOR_SECRETS,
  check: async () => (await import("./check/check_logs.ts")).CHECK_FILE,
});
