import type { Profile } from "../../../lib/profile/profile.ts";
import { Profiler } from "../../../lib/profile/profiler.ts";
import { inSlices } from "../slices.ts";
import type { Log } from "./log.ts";

/** What `l2h-profile` finds in this log. The `index` of each finding is its row. */
export async function analyse(log: Log): Promise<Profile> {
  const profiler = new Profiler({ limits: { gaps: 5, units: 60, problems: 0 } });
  await inSlices(log.chunks, (chunk) => profiler.push(chunk.records()));
  return profiler.finish();
}
