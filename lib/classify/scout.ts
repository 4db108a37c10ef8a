/**
 * The part of classifying that depends on a line alone: its head, and which of the built-in rules match it. Any thread
 * can do that for a batch, ahead of the one that follows stages, blocks and the clock in order.
 */
import type { Job } from "../base/streams/pool.ts";
import { splitLines } from "../base/text/split_lines.ts";
import { Line } from "./line.ts";
import { Rulebook } from "./rulebook.ts";
import { hasHead, type HeadTable, HeadTableWriter } from "./stamps/head_table.ts";
import { readHeads } from "./stamps/read_heads.ts";

/** What is known of a batch's lines, if they have no prefix. A line on which another has landed is left out. */
export interface Scouting extends HeadTable {
  /** The rules of all lines as `addMatching` gives them, one line's after another's. */
  readonly rules: Int32Array;
  /** Where each line's rules begin, and where one more's would. */
  readonly firstRules: Int32Array;
}

const line = new Line();

/** Its input is the lines, as far as rules see them, joined by LF. */
export const SCOUT: Job<string, Scouting> = {
  name: "scout",
  work(joined: string): Scouting {
    const texts = splitLines(joined);
    const rulebook = Rulebook.for();
    const heads = new HeadTableWriter(texts.length, readHeads(texts, joined));
    const { table } = heads;
    const firstRules = new Int32Array(texts.length + 1);
    const rules: number[] = [];
    rulebook.open(texts, joined);
    for (let at = 0; at < texts.length; at++) {
      line.loadText(texts[at], at, table);
      if (line.gluedAt === 0) {
        if (!hasHead(table, at)) heads.put(at, line.head);
        rulebook.addMatching(line, rules);
      }
      firstRules[at + 1] = rules.length;
    }
    return { ...table, rules: new Int32Array(rules), firstRules };
  },
};
