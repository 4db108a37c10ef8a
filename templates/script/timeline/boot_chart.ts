import type { Boot } from "../../../lib/analyse/profile/boot_profile.ts";
import { element, fill } from "../element.ts";

/** One column of the chart. */
export interface ChartedBoot {
  readonly boot: Boot;
  /** Its name, how it ended and how long it took. */
  readonly words: string;
  /** What its column says, and what else if there is room. */
  readonly caption: readonly [name: string, more: string];
  readonly outcome: string | undefined;
  readonly isBad: boolean;
}

/** Up to this many columns have room for a caption. */
const FEW_BOOTS = 12;
/** Past this many, gaps between the columns would only make patterns. */
const MANY_BOOTS = 80;
/** A column may be thinner than a pixel, so a click this near a bad boot means that one. */
const SNAP_PIXELS = 3;
/** One very long boot must not flatten the others. */
const MOST_TIMES_THE_USUAL = 2;
const LEAST_HEIGHT = 0.08;
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

/** A column for each boot: as high as the boot was long, in the colour of its outcome. */
export class BootChart {
  readonly element: HTMLElement = element("div", {
    role: "slider",
    tabindex: 0,
    "aria-label": "Boot",
    "aria-valuemin": 1,
  });
  #boots: readonly ChartedBoot[] = [];
  #picked = 0;

  constructor(onPick: (at: number) => void) {
    this.element.addEventListener("click", (event) => onPick(this.#at(event)));
    this.element.addEventListener("mousemove", (event) => this.element.title = this.#boots[this.#at(event)].words);
    this.element.addEventListener("keydown", (event) => {
      if (!Object.hasOwn(KEY_STEPS, event.key)) return;
      event.preventDefault();
      onPick(this.#within(this.#picked + KEY_STEPS[event.key]));
    });
  }

  show(boots: readonly ChartedBoot[]): void {
    this.#boots = boots;
    const isTimed = boots.some(({ boot }) => boot.total);
    const sizes = boots.map(({ boot }) => isTimed ? boot.total ?? 0 : boot.lines);
    const sorted = sizes.toSorted((a, b) => a - b);
    const isFew = boots.length <= FEW_BOOTS;
    const most = Math.min(sorted.at(-1)!, MOST_TIMES_THE_USUAL * sorted[Math.floor(0.9 * sorted.length)] || Infinity);
    this.element.className = `chart ${isFew ? "few" : boots.length > MANY_BOOTS ? "many" : ""}`;
    this.element.style.setProperty("--boots", String(boots.length));
    this.element.setAttribute("aria-valuemax", String(boots.length));
    fill(
      this.element,
      boots.map(({ outcome, isBad, caption }, at) => {
        const column = element(
          "span",
          `outcome-${outcome ?? "none"}${isBad ? " bad" : ""}`,
          ...isFew ? [caption[0], element("span", {}, caption[1])] : [],
        );
        column.style.setProperty("--height", `${100 * Math.max(LEAST_HEIGHT, Math.min(1, sizes[at] / most || 0))}%`);
        return column;
      }),
    );
  }

  mark(picked: number): void {
    this.element.children[this.#picked]?.classList.remove("picked");
    this.element.children[this.#picked = picked]?.classList.add("picked");
    this.element.setAttribute("aria-valuenow", String(picked + 1));
    this.element.setAttribute("aria-valuetext", this.#boots[picked]?.words ?? "");
  }

  #within(at: number): number {
    return Math.max(0, Math.min(this.#boots.length - 1, at));
  }

  #at({ clientX }: MouseEvent): number {
    const { left, width } = this.element.getBoundingClientRect();
    const columnWidth = width / this.#boots.length;
    const at = this.#within(Math.floor((clientX - left) / columnWidth));
    for (let distance = 0; distance * columnWidth <= SNAP_PIXELS; distance++) {
      const bad = [at - distance, at + distance].find((near) => this.#boots[near]?.isBad);
      if (bad !== undefined) return bad;
    }
    return at;
  }
}
