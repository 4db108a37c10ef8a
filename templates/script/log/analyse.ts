import type { Profile } from "../../../lib/analyse/profile/boot_profile.ts";
import { Profiler } from "../../../lib/analyse/profile/profiler.ts";
import { timingRules } from "../../../lib/analyse/profile/timing_rules.ts";
import type { Model } from "../model.ts";
import { inSlices } from "../slices.ts";

/** What `l2h-profile` finds in this log. The `index` of each finding is its row. */
export async function analyse({ log, meta }: Model): Promise<Profile> {
  const profiler = new Profiler({ rules: timingRules(meta.timing), limits: { gaps: 5, units: 60, problems: 0 } });
  await inSlices(log.chunks, (chunk) => profiler.push(chunk.records()));
  return profiler.finish();
}
