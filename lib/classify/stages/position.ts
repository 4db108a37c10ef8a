import type { Settlement } from "../../record/settlement.ts";
import { RANKS } from "./ranks.ts";

/** The stage and the boot that a source is in. A stage of the user's own has the rank of the one before it. */
export class Position {
  stage: string | undefined = undefined;
  boot: number | undefined = undefined;
  rank = 0;
  cause = "";
  /** What the current line has shown about earlier ones. */
  settles: readonly Settlement[] | undefined = undefined;
  /** The number of the boot's first line. */
  private start = 0;
  private givenStage: string | undefined = undefined;
  private givenBoot: number | undefined = undefined;

  constructor(private readonly earlierBoots: number) {}

  get isFirstBoot(): boolean {
    return this.boot === this.earlierBoots + 1;
  }

  /** Enters a stage at line `n`. */
  enter(stage: string, cause: string, n: number): void {
    this.boot ??= this.earlierBoots + 1;
    this.start ||= n;
    if (stage === this.stage) return;
    this.stage = stage;
    this.cause = cause;
    this.rank = RANKS.get(stage) ?? this.rank;
  }

  /** Enters a stage as of the earlier line `from`. */
  settle(from: number, stage: string | undefined, why: string): void {
    if (stage !== undefined) this.enter(stage, `inferred from ${why}`, from);
    const kept = this.settles?.filter((earlier) => earlier.from < from) ?? [];
    this.settles = [...kept, { from, stage, boot: this.boot, why: stage && `inferred from ${why}` }];
  }

  /** `countsLines` says that lines without a stage were a boot too. False if there is no boot to end. */
  reboot(countsLines: boolean): boolean {
    if (this.boot === undefined && !countsLines) return false;
    this.boot = (this.boot ?? this.earlierBoots + 1) + 1;
    [this.stage, this.rank, this.start] = [undefined, 0, 0];
    return true;
  }

  /** What passed for the first boot was none. */
  forget(): void {
    this.boot = undefined;
    this.settle(this.start, undefined, "");
    [this.stage, this.rank, this.start] = [undefined, 0, 0];
  }

  /**
   * Takes the word of a record, and says whether it begins a boot. A stage from a named rule lasts until that word
   * changes.
   */
  follow(stage: string, boot: number | undefined): boolean {
    if (stage === this.givenStage && boot === this.givenBoot) return false;
    const isNext = boot !== undefined && boot !== this.givenBoot;
    if (isNext) this.boot = Math.max(boot, this.givenBoot === undefined ? 0 : this.boot! + boot - this.givenBoot);
    [this.givenStage, this.givenBoot] = [stage, boot];
    this.enter(stage, "the input", 0);
    return isNext;
  }
}
