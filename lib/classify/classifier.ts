/** Gives each line its time, stage, level, class and fields: as it comes, or with a bounded look ahead and back. */
import { metaRecord } from "../record/meta.ts";
import { remembersJson } from "../record/ndjson/verbatim.ts";
import { type Batch, isAtLeast, type LogRecord } from "../record/record.ts";
import { noteSettlements } from "../record/settlement.ts";
import type { Pool } from "../base/streams/pool.ts";
import type { TimeLimit } from "../base/regex/time_limit.ts";
import type { Rules } from "./rules/combine.ts";
import { DECIDES } from "./active_rule.ts";
import { eachInTime } from "./each_in_time.ts";
import { EntryJoiner } from "./entry_joiner.ts";
import { explain } from "./explain.ts";
import { fieldCutter } from "./field_cutter.ts";
import { Delay } from "./delay.ts";
import { Hindsight } from "./hindsight.ts";
import { Line, type SeenLines, seenLines } from "./line.ts";
import { OwnStamp } from "./own_stamp.ts";
import { PREFIX_SAMPLE } from "./prefix_learner.ts";
import { type Findings, Rulebook } from "./rulebook.ts";
import { SCOUT, type Scouting } from "./scout.ts";
import { type Source, Sources } from "./sources.ts";
import { hasHead, type HeadTable } from "./stamps/head_table.ts";
import { readHeads } from "./stamps/read_heads.ts";
import type { StageTracker } from "./stages/stage_tracker.ts";

/** How lines are classified. */
export interface ClassifyOptions {
  /** Rules that go before the default ones, and replace what a record has. */
  readonly rules?: Rules;
  /** The strftime pattern of a stamp that is not built in. */
  readonly timeFormat?: string;
  /** Records which rule decided each key. */
  readonly explain?: boolean;
  /** The input is not watched live, so lines may be held back until later ones have shown what they are. */
  readonly readsAhead?: boolean;
  /** Leaves out work whose result the caller will not look at. */
  readonly skip?: { readonly times?: boolean; readonly fields?: boolean };
  /** Lets a classified record from a record file pass as it is, if the reader has kept its JSON. */
  readonly passesThrough?: boolean;
  /** Stops a user's regex that does not end. */
  readonly timeLimit?: TimeLimit;
  /** Other threads, which scout the lines of a long log. */
  readonly pool?: Pool;
  readonly warn?: (message: string) => void;
}

/** For fewer lines, setting the kernel up costs more than it spares. */
const LEAST_FOR_KERNEL = 16;
const MOST_WARNINGS = 8;
const UNREAD_STAMP =
  "most lines begin with what looks like a stamp, in a form that is not known, so they have no time; describe it with --time-format";

function isClassified(record: LogRecord): boolean {
  return record.stage !== undefined && record.boot !== undefined && record.class !== undefined;
}

/** Records whose turn has come. `window` begins with them, and goes on with those that were read ahead. */
export interface Turn {
  readonly batch: Batch;
  readonly window: Batch;
  /** Kept from scouting. */
  seen?: SeenLines;
}

export class Classifier {
  readonly #options: ClassifyOptions;
  readonly #rulebook: Rulebook;
  readonly #sources = new Sources((message) => this.#warnOnce(message));
  readonly #warnings = new Set<string>();
  readonly #ahead: Delay | undefined;
  readonly #hindsight: Hindsight | undefined;
  readonly #line = new Line();
  readonly #ownStamp: OwnStamp | undefined;
  readonly #cut: ReturnType<typeof fieldCutter> | undefined;
  readonly #entries: EntryJoiner | undefined;
  readonly #defaultClass: string | undefined;
  /** A classified record need not be seen again, unless for its fields, which a page does not store. */
  readonly #trustsInput: boolean;
  #meta: Rules["meta"];
  #window: Batch = [];
  #texts: readonly string[] = [];
  #heads: HeadTable | undefined;
  #scouting: Scouting | undefined;
  /** The last line had a prefix, so scouting its like would be in vain. */
  #hasPrefix = false;

  constructor(options: ClassifyOptions = {}) {
    const { timeFormat, warn, rules } = this.#options = options;
    const sets = rules?.sets ?? [];
    this.#rulebook = Rulebook.for(rules?.sets);
    const stamping = sets.find((set) => set.stamp !== undefined);
    if ((timeFormat ?? stamping) !== undefined) {
      this.#ownStamp = new OwnStamp(timeFormat, stamping, this.#rulebook.watch, warn);
    }
    const { name = "", fields } = sets.find((set) => set.fields !== undefined) ?? {};
    this.#cut = fields && fieldCutter(fields, name, this.#rulebook.watch);
    const delimiter = fields?.recordDelimiter?.replace(/^\r?\n$/, "");
    this.#entries = delimiter ? new EntryJoiner(delimiter) : undefined;
    this.#defaultClass = sets.find((set) => set.defaultClass !== undefined)?.defaultClass;
    this.#trustsInput = (options.passesThrough || options.skip?.fields) === true &&
      (rules ?? timeFormat) === undefined && !options.explain;
    this.#meta = rules?.meta;
    if (options.readsAhead) [this.#ahead, this.#hindsight] = [new Delay(PREFIX_SAMPLE), new Hindsight()];
  }

  /** Fills in the records of `batch`, and returns them. Only `readsAhead` or a record delimiter holds some back. */
  classify(batch: Batch): Batch {
    return this.take(this.admit(batch));
  }

  /** The first half of `classify`, which may run some batches ahead of the second. */
  admit(records: Batch): Turn {
    const entries = this.#entries?.push(records) ?? records;
    const window = this.#ahead?.push(entries) ?? entries;
    return { batch: this.#ahead?.release() ?? entries, window };
  }

  /** Has the pool scout a batch, if that can help. A user's regexes stay on this thread, where they can be stopped. */
  scout(turn: Turn, pool: Pool): Scouting | Promise<Scouting> | undefined {
    const { batch } = turn;
    if (this.#hasPrefix || (this.#options.rules ?? this.#ownStamp) !== undefined || batch.length === 0) {
      return undefined;
    }
    if (this.#trustsInput && this.#isSettled(batch[0])) return undefined;
    const { joined } = turn.seen = seenLines(batch);
    return pool.wants(joined.length) ? pool.run(SCOUT, joined) : undefined;
  }

  /** The second half. */
  take({ batch, window, seen }: Turn, scouting?: Scouting): Batch {
    // A line end within a text, which only a program can have put there, would shift the lines.
    this.#scouting = scouting?.firstRules.length === batch.length + 1 ? scouting : undefined;
    const classified = this.#classifyAll(batch, window, seen);
    [this.#scouting, this.#heads, this.#window, this.#texts] = [undefined, undefined, [], []];
    return this.#hindsight?.push(classified, this.#sources.areSettled) ?? classified;
  }

  /** The records that were held back. Call it at the end of the input. */
  end(): Batch {
    const held = [...this.#ahead?.end() ?? [], ...this.#entries?.end() ?? []];
    const rest = this.#classifyAll(held, held);
    this.#ownStamp?.end();
    return this.#hindsight === undefined ? rest : this.#hindsight.push(rest, true);
  }

  #classifyAll(batch: Batch, window: Batch, seen?: SeenLines): Batch {
    const { timeLimit, warn } = this.#options;
    if (batch.length === 0 || this.#trustsInput && this.#followClassified(batch)) return batch;
    const { texts, joined } = seen ?? seenLines(batch);
    const wantsHeads = batch.length >= LEAST_FOR_KERNEL && !this.#hasPrefix && this.#ownStamp === undefined;
    [this.#texts, this.#heads] = [texts, this.#scouting ?? (wantsHeads ? readHeads(texts, joined) : undefined)];
    if (this.#scouting === undefined) this.#rulebook.open(texts, joined);
    this.#window = window;
    if (timeLimit === undefined) { for (let at = 0; at < batch.length; at++) this.#classify(batch[at], at); }
    else eachInTime(batch, (record, at) => this.#classify(record, at), timeLimit, this.#rulebook.watch, warn);
    if (this.#meta === undefined) return batch;
    // After those that came with the input, so that it replaces them.
    const first = batch.findIndex((record) => record.kind !== "meta");
    if (first < 0) return batch;
    const withMeta = batch.toSpliced(first, 0, metaRecord(this.#meta));
    this.#meta = undefined;
    return withMeta;
  }

  /** If all records are classified already, keeps up with them for the sake of any text that follows, and says so. */
  #followClassified(batch: Batch): boolean {
    if (!batch.every((record) => this.#isSettled(record))) return false;
    for (const record of batch) {
      const { stages, timer, blocks } = this.#sources.of(record);
      stages.follow(record.stage!, record.boot);
      blocks.close();
      if (record.t !== undefined) timer.pass(record.t);
    }
    return true;
  }

  #isSettled(record: LogRecord): boolean {
    return isClassified(record) && (this.#options.skip?.fields === true || remembersJson(record));
  }

  #warnOnce(message: string): void {
    if (this.#warnings.size < MOST_WARNINGS && !this.#warnings.has(message)) this.#options.warn?.(message);
    this.#warnings.add(message);
  }

  /** The log lines of the same source from this one on, as far as they are at hand. */
  #linesFrom(index: number, most: number): Batch {
    const { run, src } = this.#window[index];
    return this.#window.slice(index, index + most).filter((next) =>
      next.kind === undefined && next.run === run && next.src === src
    );
  }

  /** Learns what a source's first lines share: their prefix, their order and their year. */
  #lookAhead(source: Source, record: LogRecord, index: number): void {
    const { prefixes, timer } = source;
    if (prefixes.isOpen) {
      prefixes.learn(this.#ahead === undefined ? [record] : this.#linesFrom(index, PREFIX_SAMPLE));
      const unread = this.#ownStamp === undefined && record.time === undefined ? prefixes.shape?.unread : undefined;
      if (unread !== undefined) this.#warnOnce(UNREAD_STAMP);
    }
    if (record.n <= source.previewed || record.t !== undefined) return;
    for (const next of this.#linesFrom(index, PREFIX_SAMPLE)) {
      source.previewed = next.n;
      if (!timer.wantsPreview) break;
      this.#line.load(next, this.#ownStamp?.read, prefixes.shape);
      timer.preview(next, this.#line.head);
    }
  }

  #classify(record: LogRecord, index: number): void {
    const line = this.#line;
    line.index = index;
    const { kind } = record;
    if (this.#trustsInput && this.#isSettled(record)) return void this.#followClassified([record]);
    if (kind !== undefined && kind !== "partial") return this.#classifyOther(record);
    const source = this.#sources.of(record);
    if (kind === undefined && (source.prefixes.isOpen || source.timer.wantsPreview)) {
      this.#lookAhead(source, record, index);
    }
    const stages = kind === undefined ? source.stages : source.stages.copy();
    this.#load(record, source);
    if (line.prefix > 0) record.prefix = line.prefix;
    if (this.#cut !== undefined) this.#cutFields(record, this.#cut);

    const { stage: givenStage, level: givenLevel } = record;
    stages.follow(givenStage, record.boot);
    stages.open();
    const findings = this.#judge(record, stages, givenStage === undefined && !source.timer.isNewestFirst);
    // What the terminal program says is no part of any boot.
    const isOutside = findings.sign === "host" && findings.tag !== undefined && givenStage === undefined;
    record.stage = isOutside ? undefined : stages.stage;
    record.boot = isOutside ? record.boot : stages.boot ?? record.boot;
    if (stages.settles !== undefined && kind === undefined) {
      noteSettlements(record, stages.settles, this.#options.explain);
    }

    const { skip } = this.#options;
    if (kind === undefined && !skip?.times && !isOutside) {
      source.timer.time(record, line.head, stages.hasRebooted, stages.isReplay, findings.setsClock);
    }
    // A class that only repeated the stage goes with it.
    if (stages.stage !== givenStage && record.class === givenStage) record.class = undefined;
    this.#setLevel(record, source, findings, stages);
    if (line.isGlued && (record.block !== undefined || record.level !== undefined)) record.prefix = line.prefix;
    this.#setClass(record, source, findings);
    if (findings.tag !== undefined && (record.tag === undefined || findings.tagRule!.replaces)) {
      record.tag = findings.tag;
    }
    if (line.fields === undefined) {
      if (!skip?.fields) record.fields ??= line.head.fields;
    } else if (record.fields === undefined || findings.fieldsRule?.replaces !== false) {
      record.fields = line.fields;
    }
    if (this.#options.explain) explain(record, findings, stages, line, givenLevel !== undefined);
  }

  /** Loads the line, and chooses the rules that are worth trying on it. */
  #load(record: LogRecord, { prefixes: { shape } }: Source): void {
    const line = this.#line;
    const scouting = this.#scouting;
    const heads = this.#heads;
    const { index } = line;
    this.#hasPrefix = shape !== undefined;
    if (heads !== undefined && hasHead(heads, index) && (shape ?? record.prefix) === undefined) {
      line.loadKnown(record, this.#texts[index], heads);
      if (scouting !== undefined) {
        return this.#rulebook.choose(scouting.rules, scouting.firstRules[index], scouting.firstRules[index + 1]);
      }
    } else {
      line.load(record, this.#ownStamp?.read, shape);
      line.findGlued();
    }
    this.#lookUp();
  }

  /** A batch that was scouted has not been searched on this thread. */
  #lookUp(): void {
    if (this.#scouting !== undefined) this.#rulebook.open([this.#line.text]);
    this.#rulebook.lookUp(this.#line, this.#scouting === undefined ? this.#line.index : 0);
  }

  /** Tries the rules on the loaded line, and on any that landed on it, and moves the stages on. */
  #judge(record: LogRecord, stages: StageTracker, isStaging: boolean): Findings {
    const line = this.#line;
    const settled = (isStaging ? 0 : DECIDES.stage | DECIDES.hint) | (record.block === undefined ? 0 : DECIDES.block) |
      (record.level === undefined && line.head.priority === undefined ? 0 : DECIDES.level);
    const findings = this.#rulebook.consult(line, stages, settled);
    stages.advance(line, findings, isStaging);
    if (line.gluedAt === 0) return findings;
    const [{ level, levelRule, classRule, blockRule }, { fields }] = [findings, line];
    line.turnToGlued();
    this.#lookUp();
    stages.advance(line, this.#rulebook.consult(line, stages, settled), isStaging);
    if (level !== undefined && !isAtLeast(findings.level, level)) {
      [findings.level, findings.levelRule] = [level, levelRule];
    }
    findings.classRule = classRule ?? findings.classRule;
    findings.blockRule ??= blockRule;
    line.fields = fields ?? line.fields;
    return findings;
  }

  /** Markers and events lie in a stage too. Named rules may colour a marker, as log2html's do. */
  #classifyOther(record: LogRecord): void {
    if (record.kind !== "marker" && record.kind !== "event") return;
    const { stages } = this.#sources.of(record);
    record.stage ??= stages.stage;
    record.boot ??= stages.boot;
    if (record.kind !== "marker" || this.#options.rules === undefined) return;
    this.#line.load(record);
    this.#lookUp();
    record.class = this.#rulebook.consult(this.#line, stages, ~0).classRule?.class ?? record.class;
  }

  #cutFields(record: LogRecord, cut: ReturnType<typeof fieldCutter>): void {
    const text = this.#entries === undefined ? record.text : this.#entries.texts.get(record);
    if (text !== undefined) this.#line.fields = cut(text);
  }

  #setLevel(record: LogRecord, source: Source, findings: Findings, stages: StageTracker): void {
    const line = this.#line;
    const named = findings.levelRule?.replaces ? findings.level : undefined;
    const given = named ?? record.level;
    const own = given ?? findings.level ?? this.#rulebook.levelNamed(line.head.priority);
    const { blocks, givenBlock } = source;
    if (record.kind !== undefined) {
      record.level = own;
    } else if (record.block !== undefined) {
      record.level = record.block === givenBlock?.n && record.block !== record.n ? given ?? givenBlock.level : own;
    } else {
      if (stages.hasRebooted) blocks.close();
      const isInBlock = blocks.takes(record.n, line, findings.blockRule, own);
      if (isInBlock) record.block = blocks.start;
      record.level = isInBlock ? given ?? blocks.level : own;
    }
  }

  #setClass(record: LogRecord, source: Source, { classRule }: Findings): void {
    const isEntryBody = this.#entries !== undefined && record.block !== undefined && record.block !== record.n;
    if (record.kind === undefined) source.laterClass = classRule?.thenClass ?? source.laterClass;
    const named = classRule?.class ?? (isEntryBody ? source.givenBlock?.class : undefined) ?? source.laterClass;
    record.class = named ?? this.#defaultClass ?? record.class ?? (this.#line.isTagged ? record.tag : undefined) ??
      (this.#line.isKernel ? "kernel" : record.stage);
    if (record.block === record.n) source.givenBlock = { n: record.n, level: record.level, class: record.class };
  }
}
