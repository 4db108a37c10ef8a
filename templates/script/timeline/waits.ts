import type { Boot } from "../../../lib/analyse/profile/boot_profile.ts";
import { formatDuration } from "../../../lib/base/time/duration.ts";
import { button, element } from "../element.ts";
import type { Log } from "../log/page_log.ts";

/** The longest waits of a boot, in one row. */
export function waits(log: Log, { gaps }: Boot, goTo: (row: number) => void): HTMLElement | undefined {
  if (gaps.length === 0) return undefined;
  const entries = gaps.map((gap) => {
    const words = log.excerpt((gap.textBefore ?? gap).index);
    const title = `${gap.open ? "During" : "After"} line ${log.numbers[gap.index]}: ${words}`;
    const seconds = element("b", {}, formatDuration(gap.seconds));
    return button({ title }, () => goTo(gap.index), seconds, " ", element("span", {}, words));
  });
  return element("div", "waits", element("span", "caption", "Longest waits"), ...entries);
}
