/** Gives each line its time, stage, level, class and fields. It decides each line when it comes, from those before. */
import prepared from "../../build/default-rules.txt" with { type: "text" };
import { metaRecord } from "../record/meta.ts";
import type { Batch, Batches, LogRecord } from "../record/record.ts";
import type { TimeLimit } from "../base/regex/time_limit.ts";
import type { Rules } from "./rules/combine.ts";
import type { RuleSet } from "./rules/rule_set.ts";
import { DECIDES } from "./active_rule.ts";
import { eachInTime } from "./each_in_time.ts";
import { EntryJoiner } from "./entry_joiner.ts";
import { explain } from "./explain.ts";
import { fieldCutter } from "./field_cutter.ts";
import { Line } from "./line.ts";
import type { Watch } from "./matcher.ts";
import { OwnStamp } from "./own_stamp.ts";
import { type Findings, Rulebook } from "./rulebook.ts";
import { type Source, Sources } from "./sources.ts";
import type { StageTracker } from "./stage_tracker.ts";

/** rules/default.jsonc and all that it extends. The build checks and indexes them, which start-up has no time for. */
function defaultRuleSets(): readonly RuleSet[] {
  return JSON.parse(prepared);
}

/** How lines are classified. */
export interface ClassifyOptions {
  /** Rules that go before the default ones, and replace what a record has. */
  readonly rules?: Rules;
  /** The strftime pattern of a stamp that is not built in. */
  readonly timeFormat?: string;
  /** Records which rule decided each key. */
  readonly explain?: boolean;
  /** Leaves out work whose result the caller will not look at. */
  readonly skip?: { readonly times?: boolean; readonly fields?: boolean };
  /** Stops a user's regex that does not end. */
  readonly timeLimit?: TimeLimit;
  readonly warn?: (message: string) => void;
}

function isClassified(record: LogRecord): boolean {
  return record.stage !== undefined && record.boot !== undefined && record.class !== undefined;
}

export class Classifier {
  readonly #options: ClassifyOptions;
  readonly #watch: Watch = { running: undefined };
  readonly #rulebook: Rulebook;
  readonly #sources = new Sources();
  readonly #line = new Line();
  readonly #ownStamp: OwnStamp | undefined;
  readonly #cut: ReturnType<typeof fieldCutter> | undefined;
  readonly #entries: EntryJoiner | undefined;
  readonly #defaultClass: string | undefined;
  /** A classified record need not be seen again, unless for its fields, which a page does not store. */
  readonly #trustsInput: boolean;
  #meta: Rules["meta"];

  constructor(options: ClassifyOptions = {}) {
    const { timeFormat, warn, rules } = this.#options = options;
    const sets = rules?.sets ?? [];
    this.#rulebook = new Rulebook(sets, defaultRuleSets(), this.#watch);
    const stamping = sets.find((set) => set.stamp !== undefined);
    if ((timeFormat ?? stamping) !== undefined) this.#ownStamp = new OwnStamp(timeFormat, stamping, this.#watch, warn);
    const { name = "", fields } = sets.find((set) => set.fields !== undefined) ?? {};
    this.#cut = fields && fieldCutter(fields, name, this.#watch);
    const delimiter = fields?.recordDelimiter?.replace(/^\r?\n$/, "");
    this.#entries = delimiter ? new EntryJoiner(delimiter) : undefined;
    this.#defaultClass = sets.find((set) => set.defaultClass !== undefined)?.defaultClass;
    this.#trustsInput = options.skip?.fields === true && (rules ?? timeFormat) === undefined && !options.explain;
    this.#meta = rules?.meta;
  }

  /** Fills in the records of `batch`, and returns them. Only a record delimiter makes it hold some back. */
  classify(batch: Batch): Batch {
    return this.#classifyAll(this.#entries?.push(batch) ?? batch);
  }

  /** The records that were held back. Call it at the end of the input. */
  end(): Batch {
    const rest = this.#classifyAll(this.#entries?.end() ?? []);
    this.#ownStamp?.end();
    return rest;
  }

  #classifyAll(batch: Batch): Batch {
    const { timeLimit, warn } = this.#options;
    if (this.#trustsInput && this.#followClassified(batch)) return batch;
    this.#rulebook.open(batch);
    if (timeLimit === undefined) {
      for (let at = 0; at < batch.length; at++) this.#preview(batch[at]);
      for (let at = 0; at < batch.length; at++) this.#classify(batch[at], at);
    } else {
      eachInTime(batch, (record) => this.#preview(record), timeLimit, this.#watch, warn);
      eachInTime(batch, (record, at) => this.#classify(record, at), timeLimit, this.#watch, warn);
    }
    if (this.#meta === undefined || batch.length === 0) return batch;
    // After those that came with the input, so that it replaces them.
    const first = batch.findIndex((record) => record.kind !== "meta");
    if (first < 0) return batch;
    const withMeta = batch.toSpliced(first, 0, metaRecord(this.#meta));
    this.#meta = undefined;
    return withMeta;
  }

  /** If all records are classified already, keeps up with them for the sake of any text that follows, and says so. */
  #followClassified(batch: Batch): boolean {
    if (!batch.every(isClassified)) return false;
    for (const record of batch) {
      const { stages, timer, blocks } = this.#sources.of(record);
      stages.follow(record.stage!, record.boot);
      blocks.close();
      if (record.t !== undefined) timer.pass(record.t);
    }
    return true;
  }

  #preview(record: LogRecord): void {
    if (record.kind !== undefined || record.t !== undefined) return;
    const { timer } = this.#sources.of(record);
    if (!timer.isDirectionOpen) return;
    this.#line.load(record, this.#ownStamp?.read);
    timer.preview(record, this.#line.head);
  }

  #classify(record: LogRecord, index: number): void {
    this.#line.index = index;
    const { kind } = record;
    if (this.#trustsInput && isClassified(record)) return void this.#followClassified([record]);
    if (kind !== undefined && kind !== "partial") return this.#classifyOther(record);
    const line = this.#line;
    const source = this.#sources.of(record);
    const stages = kind === undefined ? source.stages : source.stages.copy();
    line.load(record, this.#ownStamp?.read);
    if (this.#cut !== undefined) this.#cutFields(record, this.#cut);

    const givenStage = record.stage;
    if (givenStage !== undefined) stages.follow(givenStage, record.boot);
    else if (record.boot !== undefined) stages.followBoot(record.boot);
    const isStaging = givenStage === undefined && !source.timer.isNewestFirst;
    const settled = (isStaging ? 0 : DECIDES.stage) | (record.block === undefined ? 0 : DECIDES.block) |
      (record.level === undefined && line.head.priority === undefined ? 0 : DECIDES.level);
    const findings = this.#rulebook.consult(line, stages, settled);
    stages.advance(line, findings.stageRule, findings.quotes, isStaging);
    record.stage = stages.stage;
    record.boot = stages.boot ?? record.boot;

    const { skip } = this.#options;
    if (kind === undefined && !skip?.times) {
      source.timer.time(record, line.head, stages.hasRebooted, stages.isReplay, findings.setsClock);
    }
    const hadLevel = record.level !== undefined;
    // A class that only repeated the stage goes with it.
    if (stages.stage !== givenStage && record.class === givenStage) record.class = undefined;
    this.#setLevel(record, source, findings, stages);
    this.#setClass(record, source, findings, stages);
    if (line.fields === undefined) {
      if (!skip?.fields) record.fields ??= line.head.fields;
    } else if (record.fields === undefined || findings.fieldsRule?.replaces !== false) {
      record.fields = line.fields;
    }
    if (this.#options.explain) explain(record, findings, stages, line, hadLevel);
  }

  /** Markers and events lie in a stage too. Named rules may colour a marker, as log2html's do. */
  #classifyOther(record: LogRecord): void {
    if (record.kind !== "marker" && record.kind !== "event") return;
    const { stages } = this.#sources.of(record);
    record.stage ??= stages.stage;
    record.boot ??= stages.boot;
    if (record.kind !== "marker" || this.#options.rules === undefined) return;
    this.#line.load(record, undefined);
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

  #setClass(record: LogRecord, source: Source, { classRule }: Findings, stages: StageTracker): void {
    const isEntryBody = this.#entries !== undefined && record.block !== undefined && record.block !== record.n;
    if (record.kind === undefined) source.laterClass = classRule?.thenClass ?? source.laterClass;
    const named = classRule?.class ?? (isEntryBody ? source.givenBlock?.class : undefined) ?? source.laterClass;
    record.class = named ?? this.#defaultClass ?? record.class ?? record.tag ??
      (this.#line.isKernel ? "kernel" : stages.stage);
    if (record.block === record.n) source.givenBlock = { n: record.n, level: record.level, class: record.class };
  }
}

/** Classifies a stream. */
export async function* classifyBatches(
  batches: Batches | Iterable<Batch>,
  options: ClassifyOptions = {},
): AsyncGenerator<Batch> {
  const classifier = new Classifier(options);
  try {
    for await (const batch of batches) yield classifier.classify(batch);
  } finally {
    // If the input fails, the lines before the failure still come out.
    const rest = classifier.end();
    if (rest.length > 0) yield rest;
  }
}
