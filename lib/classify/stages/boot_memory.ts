import type { StageLine, StageRule } from "./clues.ts";
import { LOADER } from "./ranks.ts";

/** A loader prints the same lines at every start, and so many are kept from its start and after each banner. */
const ECHOES = 3;
const MOST_ECHOES = 32;

interface Banner {
  readonly rule: StageRule;
  readonly message: string;
  /** It came with the kernel's stamp. */
  readonly isStamped: boolean;
}

/** What one boot has shown so far. */
export class BootMemory {
  banners: readonly Banner[] = [];
  /** Its lines that hold a word. */
  lines = 0;
  /** A stage's vocabulary or the kernel's stamp has been seen, so it is more than a list of versions. */
  hasBody = false;
  hasLoader = false;
  /** The loader has come to its countdown or its prompt. */
  isLoaderUp = false;
  /** The kernel itself has spoken, beyond the loader's hand-off to it. */
  hasKernel = false;
  /** A shell is a rescue shell until the boot goes on. */
  isRescue = false;
  isAsleep = false;
  /** The lines are the output of a typed command. */
  isAnswering = false;
  /** It crashed, or was told to reset. */
  expectsReset = false;
  /** It said that it goes down, and whether it comes back by itself. */
  end: "stop" | "restart" | undefined = undefined;
  /** The number of the last line that handed over to the next stage. */
  jumpedAt = 0;
  /** That of the last one in a loader's words. */
  lastLoaderLine = 0;
  /** The lines with a word since the kernel's last stamp, while it is the kernel's stage, and the number of the first. */
  unstamped = 0;
  firstUnstamped = 0;
  /** The last stamp of its application. */
  appUptime = -1;
  private echoes: readonly string[] = [];
  private echoesWanted = ECHOES;

  bannerOf(rule: StageRule): Banner | undefined {
    return this.banners.find((banner) => banner.rule === rule);
  }

  /** Whether the line is a banner of this boot, word for word. A reset may glue it to what it cut off. */
  repeats(rule: StageRule, { message }: StageLine): boolean {
    const earlier = this.bannerOf(rule)?.message;
    return earlier !== undefined && (message.includes(earlier.slice(-24)) || earlier.includes(message.slice(-24)));
  }

  /** Whether another loader's banner came since this one, so that the whole chain has begun again. */
  isCycle(rule: StageRule): boolean {
    const at = this.banners.findIndex((banner) => banner.rule === rule);
    return at >= 0 &&
      this.banners.slice(at + 1).some((later) => later.rule.boot === "once" || later.rule.stage !== rule.stage);
  }

  noteBanner(rule: StageRule, message: string, isStamped: boolean): void {
    if (this.bannerOf(rule) === undefined) this.banners = [...this.banners, { rule, message, isStamped }];
    if (rule.rank === LOADER) this.echoesWanted = ECHOES;
  }

  noteLoaderLine(message: string): void {
    if (this.echoesWanted === 0 || this.echoes.length === MOST_ECHOES) return;
    this.echoesWanted--;
    this.echoes = [...this.echoes, message];
  }

  /** Whether the loader printed this as it started. */
  isEcho(message: string): boolean {
    return this.echoes.includes(message);
  }
}
