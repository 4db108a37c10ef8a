/** How the report of one boot, or of several that are alike, begins: with the outcome. */
import { isBad } from "../../analyse/check/log_check.ts";
import type { Boot } from "../../analyse/profile/boot_profile.ts";
import { counted } from "../../base/text/counted.ts";
import { formatDuration } from "../../base/time/duration.ts";
import { describeEnd, headline } from "../check/check_wording.ts";
import { bootName, bootTitle } from "./boot_title.ts";
import { FAINT, type ReportLayout, styleOf } from "../layout/report_layout.ts";

function summary({ total, atLeast, endedBy, lines, end, stages, check }: Boot): string {
  const goal = { prompt: "the login prompt", match: `line ${end.n}`, "last line": "the last line" }[endedBy];
  const time = !total ? "" : `${atLeast ? "at least " : ""}${formatDuration(total)} and `;
  const isPlaced = endedBy !== "last line" || stages.length === 0 || isBad(check?.outcome ?? null);
  return `${time}${counted(lines, "line")} to ${goal}${isPlaced ? "" : `, which is in stage ${stages.at(-1)!.stage}`}`;
}

function totals(group: readonly Boot[]): string {
  const times = group.flatMap(({ total, atLeast, check }) => check?.outcome === "booted" && !atLeast && total || [])
    .sort((a, b) => a - b).map(formatDuration);
  if (times.length < group.length) return "";
  return times[0] === times.at(-1) ? ` Each took ${times[0]}.` : ` They took from ${times[0]} to ${times.at(-1)}.`;
}

/** `group` is some of `boots`, and the report is that of its first. */
export function writeHeading(page: ReportLayout, boots: readonly Boot[], group: readonly Boot[]): void {
  const [boot] = group;
  const { check } = boot;
  if (check === undefined) return page.heading(bootTitle(boots, boots.indexOf(boot)), `: ${summary(boot)}`);
  // The summary gives the time of a boot that came up.
  const checks = group.map((one) => ({
    ...one.check!,
    ...bootName(boots, one),
    up: check.outcome === "booted" ? undefined : one.check!.up,
  }));
  page.heading(headline(checks), `: ${summary(boot)}`);
  if (isBad(check.outcome)) {
    page.row(page.quote(check.cause ?? check.last, check.cause ? styleOf("levels", "error") : {}));
    page.prose(`${describeEnd(check)} l2h-check says more.`.trim());
  }
  if (group.length === 1) return;
  const note = `Only the first is shown; --all shows each.${totals(group)}`;
  page.prose(note, "", (line) => page.paint(line, FAINT));
}
