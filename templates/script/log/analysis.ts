import { type BootCheck, isBad, type LogCheck, worstBoot } from "../../../lib/analyse/check/log_check.ts";
import type { Boot, Profile } from "../../../lib/analyse/profile/boot_profile.ts";
import { Profiler } from "../../../lib/analyse/profile/profiler.ts";
import { timingRules } from "../../../lib/analyse/profile/timing_rules.ts";
import { endingLine, isSettled } from "../../../lib/output/page/answer.ts";
import { firstWhere } from "../first_where.ts";
import { Signal } from "../signal.ts";
import { inSlices } from "../slices.ts";
import type { LiveFeed } from "./live_feed.ts";
import type { Log } from "./page_log.ts";
import type { PageMeta } from "./page_meta.ts";

/** While lines keep coming, or a long log is still being read, the findings are shown this often. */
const SHOWN_EVERY_MS = 250;

/** What `l2h-check` and `l2h-profile` find in the log. The `index` of each finding is its row. */
export class Analysis {
  readonly changed = new Signal();
  check: LogCheck = { outcome: null, boots: [], omittedBoots: 0, findings: [] };
  profile: Profile = { boots: [], omittedBoots: 0 };
  /** How many rows the findings are of. */
  rows = 0;
  /** Whether all that the page came with has been read. */
  isDone = false;
  /** Each boot that came to a bad end, by the row that shows it. */
  endings: ReadonlyMap<number, BootCheck> = new Map();
  readonly #log: Log;
  readonly #feed: LiveFeed;
  readonly #meta: PageMeta;
  #profiler: Profiler | undefined;
  #read = 0;
  #shownAt = 0;
  #isOutdated = false;
  #isDue = false;
  #isPressed = false;

  constructor(log: Log, meta: PageMeta, feed: LiveFeed) {
    this.#log = log;
    this.#feed = feed;
    this.#meta = meta;
    // What was read of rows that are now corrected cannot be taken back, so it is all read again.
    log.grew.listen((from) => from < this.#read && (this.#isOutdated = true));
  }

  /** Whether more lines may follow, so that a boot which is not up has not stalled. */
  get isOpen(): boolean {
    return !this.isDone || this.#feed.state !== "none";
  }

  /** The row that shows why the worst boot ended badly, if one did. */
  get cause(): number | undefined {
    const worst = worstBoot([...this.endings.values()]);
    return worst && this.rowOf(endingLine(worst));
  }

  /** How one of the profile's boots went; undefined while it is under way, or if it is no boot. */
  checkOf({ check }: Boot): BootCheck | undefined {
    return check && isSettled(check, this.isOpen) ? check : undefined;
  }

  /** The boot that a row belongs to, or else the one before. The boots of several sources lie among each other. */
  bootAt(row: number, src: string = this.#log.group(row).src): Boot | undefined {
    const { boots } = this.profile;
    const latest = firstWhere(boots.length, (at) => boots[at].first.index > row) - 1;
    for (let at = latest; at >= 0; at--) if ((boots[at].src ?? "") === src) return boots[at];
    return boots[Math.max(0, latest)];
  }

  /** Reads the log, and then keeps up with it. */
  async run(): Promise<void> {
    this.#shownAt = performance.now();
    await this.#readOn();
    this.isDone = true;
    this.#show();
    this.#feed.changed.listen(() => this.#keepUp());
    // What is drawn anew between a press and its release gets no click.
    addEventListener("pointerdown", () => this.#isPressed = true);
    for (const name of ["pointerup", "pointercancel", "pointermove"] as const) {
      addEventListener(name, ({ buttons }) => this.#isPressed &&= buttons !== 0);
    }
    if (this.#feed.openLines.length > 0) this.#keepUp();
  }

  #keepUp(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    setTimeout(async () => {
      await this.#readOn();
      this.#isDue = false;
      if (this.#isPressed) return void setTimeout(() => this.#keepUp(), SHOWN_EVERY_MS);
      this.#profiler!.push([...this.#feed.openLines]);
      this.#show();
    }, this.#shownAt + SHOWN_EVERY_MS - performance.now());
  }

  async #readOn(): Promise<void> {
    do {
      if (this.#profiler === undefined || this.#isOutdated) this.#begin();
      await inSlices(this.#log.chunksFrom(this.#read), (chunk) => {
        this.#profiler!.push(chunk.records().slice(this.#read - chunk.start));
        this.#read = chunk.end;
        const isDue = this.#read > this.rows && performance.now() > this.#shownAt + 2 * SHOWN_EVERY_MS;
        if (isDue && !this.#isPressed && this.#read < this.#log.size) this.#show();
      });
    } while (this.#read < this.#log.size || this.#isOutdated);
  }

  #begin(): void {
    const { timing, check, known } = this.#meta;
    const limits = { gaps: 5, units: 60, problems: 0 };
    this.#profiler = new Profiler({ rules: timingRules(timing), limits, advice: true, check: { rules: check, known } });
    [this.#read, this.#isOutdated] = [0, false];
  }

  #show(): void {
    this.check = this.#profiler!.checker.result();
    this.profile = this.#profiler!.snapshot();
    this.rows = this.#read;
    const ended = this.check.boots.filter((boot) => isBad(boot.outcome) && isSettled(boot, this.isOpen));
    this.endings = new Map(ended.map((boot) => [this.rowOf(endingLine(boot)), boot]));
    this.changed.emit();
    this.#shownAt = performance.now();
  }

  /** The row that shows a finding. One on a line that has no end yet is put at the last row. */
  rowOf({ index }: { readonly index: number }): number {
    return this.#log.size === 0 ? 0 : this.#log.headOf(Math.min(index, this.#log.size - 1));
  }
}
