import type { Boot } from "../../../lib/analyse/profile/boot_profile.ts";
import { element } from "../element.ts";
import type { BootScale } from "./boot_scale.ts";

const COLUMNS = 160;

/** How many lines came when, for a log that has no stages to show. */
export function activity(boot: Boot, scale: BootScale): HTMLElement {
  const counts = new Uint32Array(COLUMNS);
  for (let row = boot.first.index; row <= boot.last.index; row++) {
    if (scale.holds(row)) counts[Math.min(COLUMNS - 1, scale.positionOf(row) * COLUMNS | 0)]++;
  }
  const most = Math.max(...counts);
  const columns = Array.from(counts, (count) => {
    const column = element("span");
    // The root keeps a few lines visible beside a burst of thousands.
    column.style.height = `${count && 10 + 90 * Math.sqrt(count / most)}%`;
    return column;
  });
  return element("div", "activity", ...columns);
}
