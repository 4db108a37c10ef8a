/** Hears the board's lines of one boot, and keeps the few that its verdict may need. */
import type { CheckRule, Role } from "../../classify/rules/check_rule.ts";
import type { Level, LogRecord } from "../../record/record.ts";
import { messageOf } from "../lines/message.ts";
import { keepable, type Moment } from "../lines/moment.ts";
import { Course, type ErrorSource } from "./course.ts";
import type { FindingTable } from "./finding_table.ts";
import { type Mark, markOf } from "./mark.ts";
import type { Sign, SignFinder } from "./sign_finder.ts";

const CONTEXT = { before: 6, after: 8 };
/** How many frames of a trace are kept, and how many lines may pass before they have come. */
const TRACE = { frames: 4, lines: 80 };
/** A message of several lines has a stamp on its first alone. */
const UNSTORED = { lines: 3, share: 0.02 };
/** Lines of these roles are noted, and pass like ordinary ones. */
const PASSIVE_ROLES: readonly Role[] = ["frame", "working", "manager"];
const EARLY_MICROS = 100e6;
const MOST_WITNESSES = 3;
const MOST_STAGES = 50;
/** A block that begins with a row of dashes is named by its next line. */
const RULER = /^(?:[-=*]{8}[-=* ]*(?:\[ cut here \]-+)?$|8<--- cut here)/;
/** The first programs write through the kernel's log, without a pid. */
const FROM_INIT = /^(?:\w*init|procd|dracut|mount_root|libfs_\w+|selinux): /;

/** What all boots of a log share. */
export interface WatchSettings {
  readonly finder: SignFinder;
  readonly findings: FindingTable;
  /** Only a line that matches shows that a boot is up. */
  readonly up: RegExp | undefined;
  readonly onFinding: ((mark: Mark, isRemark: boolean) => void) | undefined;
}

function hasEffect({ rule }: Sign): boolean {
  return (rule.outcome ?? rule.leadsTo ?? rule.waitsFor) !== undefined || rule.evidence !== undefined ||
    rule.role !== undefined && !PASSIVE_ROLES.includes(rule.role);
}

function isProblemLevel(level: Level | undefined): boolean {
  return level === "error" || level === "warn" || level === "fatal";
}

export class BootWatch {
  readonly course: Course = new Course();
  readonly stages: { readonly stage: string; readonly line: Moment }[] = [];
  readonly facts: Map<string, string> = new Map();
  /** The latest lines of each rule that is evidence for another. */
  readonly witnesses: Map<string, Moment[]> = new Map();
  /** The marks whose traces are still coming, and which are no findings yet. */
  tracing: Mark[] = [];
  first: Moment | undefined;
  /** The first line that has a time. */
  origin: number | undefined;
  /** The latest time that is known to lie in this boot, from any line or event. */
  latest: number | undefined;
  ended: LogRecord | undefined;
  lines = 0;
  /** It begins with the kernel, and has hardly a line that the kernel's buffer or a journal could not hold. */
  mayBeStored = true;
  /** The roles of its lines so far. */
  readonly roles: Set<Role> = new Set();
  /** A test harness has spoken since the board's last line. */
  isAwaited = false;
  /** By the kernel's stamp on its first line, the system may still be starting. */
  beginsEarly = false;
  linesInStage = 0;
  stage: string | undefined;
  readonly #settings: WatchSettings;
  readonly #recent: Moment[] = [];
  readonly #counts = new Map<CheckRule, number>();
  #listening: { readonly mark: Mark; readonly until: number }[] = [];
  #unstoredLines = 0;
  #tracingUntil = 0;
  #unnamedBlock: number | undefined;

  constructor(public boot: number | undefined, settings: WatchSettings) {
    this.#settings = settings;
  }

  /** Whether the user has named the line at which a boot is up, so that nothing less will do. */
  get awaitsLine(): boolean {
    return this.#settings.up !== undefined;
  }

  /** The board's last few lines. */
  get recent(): Moment[] {
    return this.#recent.slice(-CONTEXT.before);
  }

  /** Takes a line that is not blank. */
  add(line: Moment, signs: readonly Sign[]): void {
    const { record } = line;
    if (this.first === undefined) this.#open(line);
    this.origin ??= line.t;
    this.lines++;
    this.isAwaited = false;
    this.linesInStage++;
    if (record.stage !== this.stage && record.stage !== undefined) this.#enter(record.stage, line);
    if (this.mayBeStored) this.#countUnstored(record);
    if (this.#listening.length > 0) this.#giveContext(line);
    if (this.tracing.length > 0 && this.lines > this.#tracingUntil) this.endTraces();

    const sign = signs.length === 0 ? undefined : this.#note(line, signs);
    const level = isProblemLevel(record.level) ? this.#findingLevel(record) : undefined;
    if (sign !== undefined || level !== undefined) this.#mark(line, sign, level);
    else if (record.block === undefined) this.course.pass();
    if (this.#settings.up?.test(record.text)) this.course.arrive(line);
    if (this.#recent.push(line) > 8 * CONTEXT.before) this.#recent.splice(0, 7 * CONTEXT.before);
  }

  /** The course, if a line that is not finished yet counted. A prompt is such a line. */
  courseWith(line: Moment, signs: readonly Sign[]): Course {
    const course = this.course.copy();
    const { stage, text } = line.record;
    const { up } = this.#settings;
    if (stage !== undefined && stage !== this.stage) course.enter(stage, line, up === undefined);
    const sign = signs.find(hasEffect);
    if (sign !== undefined && (sign.rule.times ?? 1) <= 1) this.#steer(course, markOf(line, sign), sign.rule);
    if (up?.test(text)) course.arrive(line);
    return course;
  }

  /** Makes findings of the marks that waited for their traces. */
  endTraces(): void {
    for (const mark of this.tracing) this.#settings.findings.add(mark);
    this.tracing = [];
  }

  #open(line: Moment): void {
    const { uptime } = this.#settings.finder.lineOf(line.record);
    this.first = line;
    this.beginsEarly = uptime >= 0 && uptime < EARLY_MICROS;
  }

  #enter(stage: string, line: Moment): void {
    this.stage = stage;
    this.linesInStage = 0;
    if (this.stages.length < MOST_STAGES) this.stages.push({ stage, line });
    this.course.enter(stage, line, this.#settings.up === undefined);
  }

  #countUnstored(record: LogRecord): void {
    const { isKernel, head } = this.#settings.finder.lineOf(record);
    if (!isKernel && head.host === undefined) this.#unstoredLines++;
    const beginsWell = (this.stages[0]?.stage ?? "kernel") === "kernel";
    this.mayBeStored = beginsWell && this.#unstoredLines <= UNSTORED.lines + UNSTORED.share * this.lines;
  }

  #giveContext(line: Moment): void {
    for (const { mark } of this.#listening) mark.context.push(line);
    if (this.#listening[0].until <= this.lines) this.#listening.shift();
  }

  /** Keeps the facts, frames and evidence that a line holds, and gives the first rule that bears on the course. */
  #note(line: Moment, signs: readonly Sign[]): Sign | undefined {
    for (const { rule, groups } of signs) {
      if (rule.fact !== undefined && groups.value && !this.facts.has(rule.fact)) {
        this.facts.set(rule.fact, keepable(groups.value.trim()));
      }
      if (rule.role !== undefined) this.roles.add(rule.role);
      if (rule.role === "frame") this.#addFrame(line, rule, groups.function);
      else if (this.#settings.finder.witnesses.has(rule.name)) {
        this.witnesses.set(rule.name, [...this.witnesses.get(rule.name)?.slice(1 - MOST_WITNESSES) ?? [], line]);
      }
    }
    return signs.find((sign) => hasEffect(sign) && this.#isOftenEnough(sign.rule));
  }

  #isOftenEnough(rule: CheckRule): boolean {
    if (rule.times === undefined) return true;
    const count = (this.#counts.get(rule) ?? 0) + 1;
    this.#counts.set(rule, count);
    return count >= rule.times;
  }

  #addFrame(line: Moment, rule: CheckRule, named: string | undefined): void {
    for (const mark of this.tracing) {
      const { trace } = mark;
      if (trace.length === TRACE.frames || trace.at(-1) === line || !mark.sign!.rule.evidence!.includes(rule.name)) {
        continue;
      }
      trace.push(line);
      mark.where ??= named ?? line.record.frames?.[0]?.function;
    }
  }

  /** The level of a line that is a finding. Of a block, only the line that names it is one. */
  #findingLevel(record: LogRecord): Level | undefined {
    const { n, block, level } = record;
    if (block === undefined) return level;
    if (block !== n && block !== this.#unnamedBlock) return undefined;
    this.#unnamedBlock = RULER.test(messageOf(record)) ? block : undefined;
    return this.#unnamedBlock === undefined ? level : undefined;
  }

  #mark(line: Moment, sign: Sign | undefined, level: Level | undefined): void {
    const { course } = this;
    const rule = sign?.rule;
    const mayBeCause = rule === undefined ? level !== "warn" : (rule.outcome ?? rule.leadsTo) !== undefined;
    const mark = markOf(line, sign, level, mayBeCause ? [...this.recent, line] : []);
    if (mayBeCause) this.#listening.push({ mark, until: this.lines + CONTEXT.after });
    if (level !== undefined) this.#settings.onFinding?.(mark, false);

    if (rule?.evidence?.some((name) => this.#settings.finder.frameNames.has(name))) this.#awaitTrace(mark);
    else this.#settings.findings.add(mark);

    if (rule !== undefined) this.#steer(course, mark, rule);
    else if (level === "warn") course.pass();
    else course.takeError(mark, this.#sourceOf(line.record));
  }

  #sourceOf(record: LogRecord): ErrorSource {
    if (this.stage === undefined || this.course.up !== undefined && this.stage !== "app") return "program";
    const { isKernel, head, message } = this.#settings.finder.lineOf(record);
    return isKernel && head.pid === undefined && !FROM_INIT.test(message) ? "driver" : "system";
  }

  #awaitTrace(mark: Mark): void {
    // The lines of one report come before its first frame.
    if (this.tracing.some(({ trace }) => trace.length > 0) || this.tracing.length > TRACE.frames) this.endTraces();
    this.tracing.push(mark);
    this.#tracingUntil = this.lines + TRACE.lines;
  }

  #steer(course: Course, mark: Mark, rule: CheckRule): void {
    if (rule.role === "reason") return;
    if (rule.outcome === "booted" && this.#settings.up === undefined) course.arrive(mark.line);
    course.take(mark, rule);
  }
}
