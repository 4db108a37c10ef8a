/**
 * Follows what threatens one boot, and what it has survived.
 *
 * A rule's line is final, or else it is the end only if few ordinary lines follow it (`within`). Each line is linked to
 * the latest earlier one that `leadsTo` it, so a threat is a chain, whose first link is the cause. Distances count
 * ordinary lines only: a register dump or a burst of errors shows no life.
 */
import { KERNEL, RANKS, UP } from "../../classify/stages/ranks.ts";
import type { CheckRule } from "../../classify/rules/check_rule.ts";
import type { Moment } from "../lines/moment.ts";
import type { Mark } from "./mark.ts";

/** How far a line leads, if its rule does not say. */
const REACH = 10;
/** How far an error that no rule knows leads, and how many in a row are looked back over. */
const ERROR_REACH = 3;
/** A fatal line that no rule knows is a crash if no more than this follows. */
const FATAL_WITHIN = 10;
const MOST_LINKS = 4;
/** Lines that were on their way out may follow a crash, and show no life. */
const STRAGGLERS = 3;

/** Lines of which each led to the next. The middle of a long chain is left out. */
export interface Chain {
  readonly links: readonly Mark[];
  /** The count of ordinary lines at its last link. */
  readonly step: number;
  /** How many ordinary lines it outlasts. */
  readonly within: number;
}

/** A bad end, and how it came about. */
export interface Ending {
  readonly outcome: "crashed" | "failed" | "stalled";
  readonly links: readonly Mark[];
  readonly isFinal: boolean;
}

/**
 * Who printed an error. A `driver` prints whenever it likes, so its error explains nothing that happens to follow it, and
 * any `program` may say "fatal" as it exits. All else is the `system`.
 */
export type ErrorSource = "system" | "driver" | "program";

function ruleOf({ links }: Chain): CheckRule | undefined {
  return links.at(-1)!.sign?.rule;
}

function lastStep({ step, within }: Chain): number {
  return step + within;
}

/** It holds only values that are never changed in place, so that `copy` is cheap. */
export class Course {
  /** The line at which the boot came up. */
  up: Moment | undefined;
  #step = 0;
  #rank = 0;
  #crash: Chain | undefined;
  #failure: Chain | undefined;
  /** What may yet prove to be the end, by its outcome. */
  #doubts: Partial<Record<Ending["outcome"], Chain>> = {};
  /** An oops after which the kernel hung. Nothing but coming up shows that it got over that. */
  #wound: Chain | undefined;
  #reset: Chain | undefined;
  #wait: Chain | undefined;
  #handover: Chain | undefined;
  #leads: readonly Chain[] = [];
  #errors: readonly Chain[] = [];
  /** The loader's boot command is running, and this is the first thing that went wrong in it. */
  #autoboot: { readonly trouble?: Chain } | undefined;
  /** The failure is that of a command which someone typed. */
  #isTypedFailure = false;
  #hasPrompted = false;
  /** A command is running that may print an old crash, and the crash came after it. */
  #reprint: "running" | "crashed" | undefined;

  /** A copy, on which an unfinished line can be tried. */
  copy(): Course {
    const copy = Object.assign(new Course(), this);
    [copy.#step, copy.#rank, copy.#crash, copy.#failure] = [this.#step, this.#rank, this.#crash, this.#failure];
    [copy.#doubts, copy.#wait, copy.#handover, copy.#wound] = [this.#doubts, this.#wait, this.#handover, this.#wound];
    [copy.#leads, copy.#errors, copy.#reprint, copy.#reset] = [this.#leads, this.#errors, this.#reprint, this.#reset];
    [copy.#autoboot, copy.#isTypedFailure, copy.#hasPrompted] = [
      this.#autoboot,
      this.#isTypedFailure,
      this.#hasPrompted,
    ];
    return copy;
  }

  /** The bad end that the lines so far point to. */
  get ending(): Ending | undefined {
    if (this.#crash) return { outcome: "crashed", links: this.#crash.links, isFinal: true };
    if (this.#failure) return { outcome: "failed", links: this.#failure.links, isFinal: true };
    if (this.#wound && !this.up) return { outcome: "crashed", links: this.#wound.links, isFinal: false };
    for (const outcome of this.up ? ["crashed"] as const : ["crashed", "failed", "stalled"] as const) {
      const chain = this.#live(this.#doubts[outcome]);
      if (chain) return { outcome, links: chain.links, isFinal: false };
    }
    return undefined;
  }

  /** Whether it was told to reset or to power off. */
  get isReset(): boolean {
    return this.#live(this.#reset) !== undefined;
  }

  /** The first and the latest line of a wait that has not ended. */
  get wait(): readonly Mark[] | undefined {
    return this.#live(this.#wait)?.links;
  }

  /** The line, just before the last, at which the console changed hands. */
  get handover(): Mark | undefined {
    return this.#live(this.#handover)?.links[0];
  }

  /** An ordinary line has come. */
  pass(): void {
    this.#step++;
  }

  /** A stage begins. `isEnough` says that a login or an application means that the boot is up. */
  enter(stage: string, line: Moment, isEnough: boolean): void {
    const rank = RANKS.get(stage) ?? this.#rank;
    if (stage === "shutdown") {
      this.#reset = { links: [], step: this.#step, within: Infinity };
      // What gives up often reboots next.
      const failure = this.up ? undefined : this.#live(this.#doubts.failed);
      if (failure && ruleOf(failure)) this.#failure ??= failure;
      this.#doubts = {};
      return;
    }
    if (this.#rank > 0) this.#leaveStage(rank);
    if (isEnough && rank < KERNEL) this.up = undefined;
    // A banner may have shown it a moment sooner, but the profile counts to the prompt.
    if (isEnough && rank >= UP && this.#rank < UP && !this.#crash) this.up = line;
    this.#rank = rank;
  }

  #leaveStage(nextRank: number): void {
    // From the kernel on, what follows a failure is a rescue shell, which looks like any other.
    if (this.#rank < KERNEL) this.#failure = undefined;
    const leads = this.#leads;
    this.#forget();
    // Firmware that cannot boot hands over to its own shell.
    if (nextRank < KERNEL) this.#leads = leads;
  }

  /** The line shows beyond doubt that the boot is up. */
  arrive(line: Moment): void {
    this.#failure = undefined;
    this.#forget();
    // What it came up after was a coprocessor's crash, or an old one that a bootloader printed.
    if (this.#crash && !this.up && !this.isReset && this.#step - this.#crash.step > STRAGGLERS) this.#crash = undefined;
    if (!this.#crash) this.up ??= line;
  }

  /** An error or a fatal line that no rule knows. */
  takeError(mark: Mark, source: ErrorSource): void {
    const chain = { links: [mark], step: this.#step, within: ERROR_REACH };
    if (source !== "driver") this.#errors = [...this.#errors.slice(1 - ERROR_REACH), chain];
    if (source === "program") return;
    this.#noteTrouble(chain);
    if (mark.level === "fatal") this.#doubt("crashed", { ...chain, within: FATAL_WITHIN });
    // A loader has nothing else to do, so an error as its last word is the reason that it stopped.
    else if (this.#rank < KERNEL) this.#doubt("failed", { ...chain, within: 0 });
  }

  /** A line that a rule knows. */
  take(mark: Mark, rule: CheckRule): void {
    if (rule.role === "progress" || rule.role === "autoboot") {
      const isBooting = rule.role === "autoboot" || this.#autoboot !== undefined;
      this.#failure = undefined;
      this.#forget();
      if (isBooting) this.#autoboot = {};
    }
    if (rule.role === "shell" || rule.role === "reprint") this.#takeShell(rule.role === "reprint");
    const before = this.#leadTo(rule)?.links ?? [];
    const links = [...before.length < MOST_LINKS ? before : before.toSpliced(-2, 1), mark];
    const chain = { links, step: this.#step, within: rule.within ?? REACH };
    if (rule.leadsTo) this.#leads = [...this.#leads.filter((lead) => ruleOf(lead) !== rule), chain];
    if (rule.role === "handover") this.#handover = { ...chain, links: [mark] };
    if (rule.role === "prompt") this.#takePrompt(chain);
    else if (rule.leadsTo || rule.outcome === "failed") this.#noteTrouble(chain);
    if (rule.role === "prompt" && rule.outcome === "restarted" && this.#isTypedFailure) this.#forgiveTyped();
    if (rule.waitsFor !== undefined) this.#takeWait(mark, rule, chain);
    if (rule.outcome === "restarted" && !this.isReset) this.#reset = { ...chain, within: rule.within ?? Infinity };
    if (rule.outcome === "crashed" || rule.outcome === "failed") this.#takeThreat(rule.outcome, rule, chain);
    if (rule.outcome === "stalled") this.#takeHang(chain);
  }

  #noteTrouble(trouble: Chain): void {
    if (this.#autoboot !== undefined && this.#autoboot.trouble === undefined) this.#autoboot = { trouble };
  }

  #takePrompt(chain: Chain): void {
    if (this.#failure === undefined) {
      const led = chain.links.length > 1 ? chain : undefined;
      const doubt = this.#live(this.#doubts.failed);
      const known = doubt && ruleOf(doubt) ? doubt : undefined;
      this.#failure = known ?? this.#autoboot?.trouble ?? doubt ?? led;
      this.#isTypedFailure = this.#failure !== undefined && this.#hasPrompted;
    }
    this.#autoboot = undefined;
    this.#hasPrompted = true;
  }

  /** Someone at the prompt who tries a command in vain, and then resets the board, has seen no boot fail. */
  #forgiveTyped(): void {
    this.#failure = undefined;
    this.#forget();
  }

  #takeThreat(outcome: "crashed" | "failed", rule: CheckRule, chain: Chain): void {
    if (rule.within !== undefined) {
      this.#doubt(outcome, chain);
    } else if (outcome === "failed") {
      this.#failure ??= chain;
    } else if (this.#crash === undefined) {
      this.#crash = chain;
      if (this.#reprint === "running") this.#reprint = "crashed";
    }
  }

  /** Of two doubts, a rule's word counts before a level's, and then the one that lasts longer, or else the first. */
  #doubt(outcome: "crashed" | "failed", chain: Chain): void {
    const earlier = this.#live(this.#doubts[outcome]);
    const isStronger = earlier === undefined || earlier.links[0] === chain.links[0] ||
      ruleOf(chain) !== undefined && (ruleOf(earlier) === undefined || lastStep(chain) > lastStep(earlier));
    if (isStronger) this.#doubts = { ...this.#doubts, [outcome]: chain };
  }

  /** A hang is reported again and again. Its first report is the nearest to the cause, unless an oops came before. */
  #takeHang(chain: Chain): void {
    this.#wound ??= this.#live(this.#doubts.crashed);
    const stalled = { ...chain, links: this.#live(this.#doubts.stalled)?.links ?? chain.links };
    this.#doubts = { ...this.#doubts, stalled };
  }

  #takeWait(mark: Mark, rule: CheckRule, chain: Chain): void {
    const earlier = this.#live(this.#wait);
    const isSame = earlier !== undefined && ruleOf(earlier)?.name === rule.name;
    this.#wait = { ...chain, links: isSame ? [earlier.links[0], mark] : [mark] };
  }

  #takeShell(mayReprint: boolean): void {
    if (this.#reprint === "crashed") this.#crash = undefined;
    this.#reprint = mayReprint ? "running" : undefined;
    if (this.up) this.#forget();
  }

  #leadTo(rule: CheckRule): Chain | undefined {
    const lead = this.#leads.findLast((lead) => {
      const from = ruleOf(lead)!;
      // The same kind of line is part of one trouble only if it is near.
      const reach = from === rule ? Math.min(lead.within, REACH) : Math.max(lead.within, rule.looksBack ?? 0);
      return this.#step - lead.step <= reach && from.leadsTo!.includes(rule.name);
    });
    if (lead || !rule.followsErrors) return lead;
    const last = this.#errors.at(-1);
    if (last === undefined || this.#step - last.step > (rule.looksBack ?? ERROR_REACH)) return undefined;
    return this.#errors.find(({ step }) => step === last.step);
  }

  #forget(): void {
    this.#doubts = {};
    this.#errors = [];
    this.#leads = this.#leads.filter((lead) => ruleOf(lead)!.outcome === undefined);
    this.#wait = this.#handover = this.#autoboot = undefined;
    this.#isTypedFailure &&= this.#failure !== undefined;
  }

  #live(chain: Chain | undefined): Chain | undefined {
    return chain !== undefined && this.#step - chain.step <= chain.within ? chain : undefined;
  }
}
