import type { LineUnitRule, PairedUnitRule } from "../../classify/rules/timing_section.ts";
import { Longest } from "../lines/longest.ts";
import { messageOf } from "../lines/message.ts";
import { keepable, type Moment, type Place, placeOf, roundSeconds } from "../lines/moment.ts";
import type { UnfinishedUnit, Unit } from "./boot_profile.ts";
import { statedSeconds, type TimingRules } from "./timing_rules.ts";
import { bestMatch, formatLabel, mergeLabels, parseLabel, type UnitLabel, unitName } from "./unit_label.ts";

/** More than any system starts at once. Past it, the oldest is forgotten. */
const MAX_OPEN = 128;
/** systemd may say each thing twice, in the kernel's log and on the console, this many lines apart at most. */
const ECHO_LINES = 8;

interface OpenUnit {
  readonly rule: PairedUnitRule;
  readonly place: Place;
  label: UnitLabel;
  isEchoed: boolean;
}

/** A unit that is one line. */
interface LineUnit {
  readonly name: string;
  readonly kind: string;
  readonly isFailed: boolean;
  readonly line: Moment;
}

function labelIn(regex: RegExp | undefined, text: string): UnitLabel | undefined {
  const name = regex?.exec(text)?.groups?.name;
  return name ? parseLabel(keepable(name)) : undefined;
}

/** Pairs the lines that begin and end units, and collects those that say how long they took. */
export class UnitTracker {
  count = 0;
  readonly #rules: TimingRules;
  readonly #longest: Longest<Unit>;
  readonly #open = new Map<PairedUnitRule, OpenUnit[]>();
  /** The rules that have paired something. "Starting x..." alone does not show that an end was to be expected. */
  readonly #proven = new Set<PairedUnitRule>();
  /** The line before, if it is a unit that lasts until this one. */
  #lineUnit: LineUnit | undefined;

  constructor(rules: TimingRules, limit: number) {
    this.#rules = rules;
    this.#longest = new Longest(limit);
  }

  /** A line of the boot. */
  add(line: Moment, origin: number): void {
    if (!this.#rules.unitFilter.test(line.record.text)) return;
    const message = messageOf(line.record);
    for (const rule of this.#rules.units) {
      const isTaken = "regex" in rule
        ? this.#report(rule, message, line, origin)
        : this.#end(rule, message, line, origin) || this.#begin(rule, message, line);
      if (isTaken) return;
    }
  }

  /** Any line, blank or not, ends the unit that the line before it was. */
  endLineUnit(line: Moment, origin: number): void {
    const unit = this.#lineUnit;
    if (unit === undefined) return;
    this.#lineUnit = undefined;
    const { t, record: { dur } } = unit.line;
    if (t !== undefined && line.t !== undefined) this.#keepLineUnit(unit, t - origin, dur ?? line.t - t);
  }

  /** A line after the boot's end, which may still end a unit that began before it. */
  addLate(line: Moment, origin: number): void {
    if (this.#open.size === 0 || !this.#rules.unitFilter.test(line.record.text)) return;
    const message = messageOf(line.record);
    for (const rule of this.#rules.units) {
      if ("regex" in rule) continue;
      if (this.#end(rule, message, line, origin)) return;
      // The next end belongs to this new start, and the first one's was lost.
      const label = labelIn(rule.start, message);
      const again = label && this.#find(rule, label);
      if (again && line.index - again.place.index > ECHO_LINES) this.#remove(again);
    }
  }

  units(): Unit[] {
    return this.#longest.items();
  }

  unfinished(): UnfinishedUnit[] {
    return [...this.#proven].flatMap((rule) => this.#open.get(rule) ?? [])
      .map(({ rule, label, place }) => ({
        name: unitName(label),
        label: formatLabel(label),
        kind: rule.kind,
        ...place,
      }));
  }

  #find(rule: PairedUnitRule, label: UnitLabel): OpenUnit | undefined {
    return bestMatch(label, this.#open.get(rule) ?? []);
  }

  #remove(unit: OpenUnit): void {
    const open = this.#open.get(unit.rule)!;
    open.splice(open.lastIndexOf(unit), 1);
    if (open.length === 0) this.#open.delete(unit.rule);
  }

  #begin(rule: PairedUnitRule, message: string, line: Moment): boolean {
    const label = labelIn(rule.start, message);
    if (label === undefined) return false;
    const same = this.#find(rule, label);
    // Two shortened labels may look alike and be of different units.
    if (same !== undefined && (same.label.tail === undefined || label.tail === undefined)) {
      if (!same.isEchoed && line.index - same.place.index <= ECHO_LINES) {
        same.isEchoed = true;
        same.label = mergeLabels(same.label, label);
        if (same.place.t !== undefined) return true;
        this.#remove(same);
      } else if (label.tail === undefined && same.label.tail === undefined) this.#remove(same);
    }
    const open = this.#open.get(rule) ?? this.#open.set(rule, []).get(rule)!;
    if (open.push({ rule, place: placeOf(line), label, isEchoed: false }) > MAX_OPEN) open.shift();
    return true;
  }

  #end(rule: PairedUnitRule, message: string, line: Moment, origin: number): boolean {
    if (!this.#open.has(rule)) return false;
    const failure = labelIn(rule.fail, message);
    const label = failure ?? labelIn(rule.end, message);
    const unit = label && this.#find(rule, label);
    if (!label || !unit) return false;
    this.#remove(unit);
    this.#proven.add(rule);
    if (unit.place.t === undefined || line.t === undefined) return true;
    const merged = mergeLabels(unit.label, label);
    this.#keep({
      name: unitName(merged),
      seconds: roundSeconds(line.t - unit.place.t),
      label: formatLabel(merged),
      kind: rule.kind,
      start: roundSeconds(unit.place.t - origin),
      failed: failure === undefined ? undefined : true,
      ...unit.place,
      end: placeOf(line),
    });
    return true;
  }

  #report(rule: LineUnitRule, message: string, line: Moment, origin: number): boolean {
    const groups = rule.regex.exec(message)?.groups;
    if (!groups?.name) return false;
    const unit = { name: groups.name, kind: rule.kind, isFailed: groups.failed !== undefined, line };
    const seconds = statedSeconds(groups);
    if (seconds === undefined) this.#lineUnit = unit;
    else this.#keepLineUnit(unit, line.t === undefined ? null : Math.max(0, line.t - seconds - origin), seconds);
    return true;
  }

  #keepLineUnit({ name, kind, isFailed, line }: LineUnit, start: number | null, seconds: number): void {
    this.#keep({
      name: keepable(name),
      seconds: roundSeconds(seconds),
      label: keepable(name),
      kind,
      start: start && roundSeconds(start),
      failed: isFailed || undefined,
      ...placeOf(line),
      end: placeOf(line),
    });
  }

  #keep(unit: Unit): void {
    this.count++;
    this.#longest.add(unit);
  }
}
