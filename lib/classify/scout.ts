/**
 * The part of classifying that depends on a line alone: its head, and which of the built-in rules match it. Any thread
 * can do that for a batch, ahead of the one that follows stages, blocks and the clock in order.
 */
import type { Job } from "../base/streams/pool.ts";
import { Line } from "./line.ts";
import { Rulebook } from "./rulebook.ts";
import { type HeadTable, HeadTableWriter } from "./stamps/head_table.ts";

/** What is known of a batch's lines, if they have no prefix. */
export interface Scouting extends HeadTable {
  /** The rules of all lines, one line's after another's. */
  readonly rules: Int32Array;
  /** Where each line's rules begin, and where one more's would. */
  readonly firstRules: Int32Array;
  /** 1 for a line on which another has landed. That is rare, and is left to the classifier. */
  readonly areGlued: Uint8Array;
}

/** Its input is the lines, as far as rules see them, joined by LF. */
export const SCOUT: Job<string, Scouting> = {
  name: "scout",
  work(joined: string): Scouting {
    const texts = joined.split("\n");
    const rulebook = Rulebook.for();
    const heads = new HeadTableWriter(texts.length);
    const [firstRules, areGlued] = [new Int32Array(texts.length + 1), new Uint8Array(texts.length)];
    const rules: number[] = [];
    const line = new Line();
    rulebook.open(texts, joined);
    for (let at = 0; at < texts.length; at++) {
      line.loadText(texts[at], at);
      heads.put(at, line.head);
      line.findGlued();
      if (line.gluedAt > 0) areGlued[at] = 1;
      else rulebook.addMatching(line, rules);
      firstRules[at + 1] = rules.length;
    }
    return { ...heads.table, rules: Int32Array.from(rules), firstRules, areGlued };
  },
};
