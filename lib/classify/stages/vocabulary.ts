import type { StageRule } from "./clues.ts";
import { RANKS } from "./ranks.ts";

/** Hints add up while no more lines than this lie between two of them. */
const NEAR = 12;
/** After so many lines without one, the earlier hints were about something else. */
const FAR = 40;

/** The latest lines that speak the vocabulary of one stage, with none of another stage among them. */
export class Vocabulary {
  stage: string | undefined = undefined;
  /** 0 while there is no hint. */
  rank = 0;
  weight = 0;
  /** The number of the first line. */
  from = 0;
  /** The first of those that `weight` counts. */
  weighedFrom = 0;
  /** The name of the last rule. */
  cause = "";
  /** The same two for the last stage alone, where two of one rank take turns. */
  ownWeight = 0;
  ownFrom = 0;
  /** More than one rule has added to `ownWeight`, or a weighty one. */
  isOwnVaried = false;
  /** The rules that `weight` counts. */
  rules: readonly string[] = [];
  private lastLine = 0;
  private lastMessage = "";

  add({ hint, weight, name }: StageRule, n: number, message: string): void {
    const rank = RANKS.get(hint) ?? 0;
    const gap = rank === this.rank ? n - this.lastLine : Infinity;
    if (gap > FAR) this.from = n;
    if (gap > NEAR || hint !== this.stage && this.weight === 0) {
      this.weight = 0;
      this.weighedFrom = n;
      this.rules = [];
    }
    if (!this.rules.includes(name)) this.rules = [...this.rules, name];
    if (gap > NEAR || hint !== this.stage) {
      this.ownWeight = 0;
      this.ownFrom = n;
      this.isOwnVaried = false;
    }
    this.isOwnVaried ||= weight > 1 || this.ownWeight > 0 && name !== this.cause;
    // A line that only comes again says nothing new.
    const added = gap > NEAR || message !== this.lastMessage ? weight : 0;
    this.weight += added;
    this.ownWeight += added;
    this.stage = hint;
    this.rank = rank;
    this.cause = name;
    this.lastLine = n;
    this.lastMessage = message;
  }

  /** Whether it still bears on line `n`. A lone word does not carry far. */
  reaches(n: number): boolean {
    return this.rank > 0 && n - this.lastLine <= (this.weight === 1 && this.from === this.lastLine ? NEAR / 4 : FAR);
  }

  /** Whether a hint after line `n` could still count with these. */
  mayGoOn(n: number): boolean {
    return this.rank > 0 && n - this.lastLine < FAR;
  }

  clear(): void {
    this.rank = this.weight = 0;
  }
}
