/** Runs the rules over lines. The classifier's literal index spares most lines nearly all of them. */
import { Candidates } from "../../classify/literals/candidates.ts";
import { LiteralIndex } from "../../classify/literals/literal_index.ts";
import { kindOfGroup } from "../../classify/rules/kind_of_group.ts";
import type { RedactRule } from "../../classify/rules/redact_section.ts";
import type { Pattern } from "../../classify/rules/rule_set.ts";
import type { LogRecord } from "../../record/record.ts";
import type { Policy } from "./policy.ts";

/** A value at `start` of a text. */
export interface Finding {
  readonly kind: string;
  readonly start: number;
  readonly text: string;
  /** The same for all parts of a value that has several lines. */
  readonly whole?: object;
}

/** A rule whose `after` has matched. */
interface Block {
  readonly rule: RedactRule;
  misses: number;
}

const NONE: readonly Finding[] = [];
/** The quotes or brackets around a value, in JSON within JSON too. The second is missing where a line was cut. */
const QUOTED = /^(?:(\\*["'])(.*?)\1?|(\[)(.*)\])$/s;
const STAND_IN = /^<[a-z-]+-\d+>/i;

export class ValueFinder {
  readonly #policy: Policy;
  /** Each regex that is tried on any line, with its rule. */
  readonly #entries: (readonly [Pattern, RedactRule])[];
  readonly #index: LiteralIndex;
  readonly #candidates: Candidates;
  /** The open blocks of each source that has any. */
  readonly #blocks = new Map<string | undefined, Block[]>();

  constructor(policy: Policy) {
    this.#policy = policy;
    this.#entries = policy.rules.flatMap((rule) => (rule.after ?? rule.match).map((one) => [one, rule] as const));
    this.#candidates = new Candidates(this.#entries.length);
    this.#index = new LiteralIndex(this.#entries.map(([{ literals }]) => ({ literals: literals && [literals] })));
  }

  /** The findings in the `text` of each record. Each log line goes on from the one before it. */
  inRecords(records: readonly Pick<LogRecord, "text" | "src" | "kind">[]): (readonly Finding[])[] {
    this.#index.search(records.map((record) => record.text));
    return records.map(({ text, src, kind }, at) => {
      const open = kind === undefined && this.#blocks.size > 0 ? this.#blocks.get(src) : undefined;
      const blocks = open ?? [];
      const found = this.#inLine(text, at, blocks);
      if (kind === undefined && blocks.length > 0) this.#blocks.set(src, blocks);
      else if (open !== undefined) this.#blocks.delete(src);
      return found;
    });
  }

  /** The findings in a text that stands alone. It may have several lines. */
  inText(text: string): Finding[] {
    const lines = text.split("\n");
    const blocks: Block[] = [];
    this.#index.search(lines);
    let next = 0;
    return lines.flatMap((line, at) => {
      const offset = next;
      next += line.length + 1;
      return this.#inLine(line, at, blocks).map((found) => ({ ...found, start: offset + found.start }));
    });
  }

  /** Whether lines that stand alone hold a value, or end where the next line could hold one without its label. */
  holdsOrAnnounces(lines: readonly string[], joined?: string): boolean {
    const blocks: Block[] = [];
    this.#index.search(lines, joined);
    for (let at = 0; at < lines.length; at++) if (this.#inLine(lines[at], at, blocks).length > 0) return true;
    return blocks.length > 0;
  }

  /** Whether the source's next line may hold a value that only the lines before it announce. */
  isInBlock(src: string | undefined): boolean {
    return this.#blocks.has(src);
  }

  /** Forgets the lines so far. */
  restart(): void {
    this.#blocks.clear();
  }

  #inLine(line: string, at: number, blocks: Block[]): readonly Finding[] {
    if (line === "") return NONE;
    let found = blocks.length === 0 ? NONE : this.#inBlocks(line, blocks);
    const candidates = this.#candidates;
    this.#index.begin(candidates);
    this.#index.collect(at, line, 0, candidates);
    for (let next = 0; next < candidates.count; next++) {
      const [pattern, rule] = this.#entries[candidates.ids[next]];
      if (rule.after === undefined) {
        const more = this.#matches(line, pattern, rule);
        if (more !== undefined) found = found.concat(more);
      } else if (this.#holds(line, pattern) && !this.#holds(line, rule.until)) {
        const same = blocks.findIndex((block) => block.rule === rule);
        blocks[same < 0 ? blocks.length : same] = { rule, misses: 0 };
      }
    }
    return found;
  }

  #inBlocks(line: string, blocks: Block[]): Finding[] {
    return blocks.splice(0).flatMap((block) => {
      const { rule } = block;
      const matches = rule.match.map((pattern) => this.#matches(line, pattern, rule));
      block.misses = matches.some((found) => found !== undefined) ? 0 : block.misses + 1;
      if (block.misses <= (rule.gap ?? 0) && !this.#holds(line, rule.until)) blocks.push(block);
      return matches.flatMap((found) => found ?? []).map((found) => ({ ...found, whole: rule.until && block }));
    });
  }

  #holds(line: string, pattern: Pattern | undefined): boolean {
    return pattern !== undefined && this.#policy.regex(pattern).test(line);
  }

  /** Undefined if the pattern does not match, and empty if all that it found is harmless. */
  #matches(line: string, pattern: Pattern, rule: RedactRule): Finding[] | undefined {
    if (rule.and !== undefined && !this.#holds(line, rule.and)) return undefined;
    if (rule.unless?.some((unless) => this.#holds(line, unless))) return undefined;
    const regex = this.#policy.regex(pattern, "dg");
    regex.lastIndex = 0;
    let match = regex.exec(line);
    if (match === null) return undefined;
    const found: Finding[] = [];
    for (; match !== null; match = regex.exec(line)) {
      if (match[0] === "") regex.lastIndex++;
      for (const [group, place] of Object.entries(match.indices!.groups!)) {
        if (place === undefined) continue;
        const value = match.groups![group];
        const [quote = "", text = value] = QUOTED.exec(value)?.slice(1).filter((part) => part !== undefined) ?? [];
        const kind = kindOfGroup(group);
        if (text.trim() === "" || STAND_IN.test(text) || !this.#policy.replaces(kind, text)) continue;
        found.push({ kind, start: place[0] + quote.length, text });
      }
    }
    return found;
  }
}
