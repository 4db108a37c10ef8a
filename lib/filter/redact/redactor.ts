/** Replaces values in every key of a record. Each line is decided when it comes, from what is known by then. */
import type { Batch, LogRecord } from "../../record/record.ts";
import { KnownValues, type Span, type Value } from "./known_values.ts";
import { rewriteOtherKeys } from "./other_keys.ts";
import { Policy, type RedactOptions, SECRET } from "./policy.ts";
import { type Edit, editRaw, editText, printedText, TERMINAL } from "./printed_text.ts";
import { RawForm } from "./raw_form.ts";
import { isJsonNumber, merged, remnant, valuesOf } from "./value_spans.ts";
import { finishedPart } from "./unfinished_line.ts";
import { type Finding, ValueFinder } from "./value_finder.ts";

/** One value that was replaced in a record. */
export interface Replacement {
  readonly record: LogRecord;
  readonly text: string;
  readonly standIn: string;
}

function editLine(record: LogRecord, edits: readonly Edit[]): void {
  const { text, prefix } = record;
  record.text = editText(text, edits);
  if (prefix !== undefined) {
    record.prefix = editText(text.slice(0, prefix), edits.filter((e) => e.start < prefix)).length;
  }
}

/** Whether the finding is all of a JSON string that follows its key. */
function isMember(json: string, { start, text }: Finding): boolean {
  return /[^\\]" ?: ?"$/.test(json.slice(Math.max(0, start - 8), start)) && json[start + text.length] === '"';
}

/** Whether the record is a further line of the message whose envelope the record before it holds. */
function sharesEnvelope(record: LogRecord | undefined): boolean {
  return record?.raw === "" && record.eol === "";
}

export class Redactor {
  /** Told of each value, once for each record that held it. */
  onReplace: ((replacement: Replacement) => void) | undefined;
  /** The first line with a secret that is too short or too common to be replaced without its label. */
  lineOfWeakSecret: number | undefined;
  /** Whether there was a first pass. */
  hasLearnt = false;
  readonly #policy: Policy;
  readonly #finder: ValueFinder;
  readonly #known: KnownValues;
  /** The findings in the other keys of this batch, whose lines mostly share them. */
  readonly #findings = new Map<string, readonly Finding[]>();
  /** The values that were replaced in the current record, by their spelling there. */
  readonly #replaced = new Map<string, Value>();

  constructor(options: RedactOptions = {}) {
    this.#policy = new Policy(options);
    this.#finder = new ValueFinder(this.#policy);
    this.#known = new KnownValues(this.#policy);
  }

  /** How many different values of each kind were replaced. */
  get counts(): [kind: string, count: number][] {
    const { counts } = this.#known;
    return this.#policy.kinds.filter((kind) => counts.has(kind)).map((kind) => [kind, counts.get(kind)!]);
  }

  /** Takes note of the values in records without partials, so that a later pass replaces them from its first line on. */
  learn(batch: Batch): void {
    this.hasLearnt = true;
    this.#findings.clear();
    const findings = this.#finder.inRecords(batch);
    batch.forEach((record, at) => this.#learnRecord(record, findings[at]));
  }

  /** Call it between two passes, or two logs. */
  restart(): void {
    this.#finder.restart();
  }

  /** Replaces the values in records without partials. */
  redact(batch: Batch): void {
    this.#findings.clear();
    const findings = this.#finder.inRecords(batch);
    for (let first = 0, end = 1; first < batch.length; first = end++) {
      const raw = this.#learnRecord(batch[first], findings[first]);
      for (; sharesEnvelope(batch[end]); end++) this.#learnRecord(batch[end], findings[end]);
      const inRaw = raw === undefined ? [] : this.#spans(raw.printed, this.#findingsIn(raw.printed));
      let isRawSound = true;
      for (let at = first; at < end; at++) {
        const record = batch[at];
        const inText = this.#redactLine(record, findings[at], at === first ? raw : undefined, inRaw);
        isRawSound &&= raw === undefined || valuesOf(inText).isSubsetOf(valuesOf(inRaw));
        if (at === first && raw !== undefined && inRaw.length + inText.length > 0) {
          isRawSound = raw.edit(this.#edits(raw.printed, inRaw)) && isRawSound;
        }
        this.#finishRecord(record);
      }
      if (raw !== undefined && !isRawSound) this.#dropRaw(batch.slice(first, end));
    }
  }

  /** A text that stands alone, such as a title, with its values replaced. */
  text(text: string, key?: string): string {
    const printed = printedText(text, TERMINAL);
    // A field may hold a value that was cut from its label.
    const whole = key === undefined ? undefined : this.#replaced.get(text) ?? this.#labelled(text, key);
    if (whole !== undefined) return this.#edits(text, [{ start: 0, end: text.length, item: whole }])[0].by;
    const spans = this.#spans(printed, this.#findingsIn(printed));
    return spans.length === 0 ? text : editRaw(text, TERMINAL, this.#edits(printed, spans));
  }

  /** As much of a partial as can be shown before its line is whole. Nothing is learnt from it. */
  preview(partial: LogRecord): LogRecord | undefined {
    if (this.#finder.isInBlock(partial.src)) return undefined;
    const { text } = partial;
    const end = Math.min(finishedPart(text), this.#known.begunAtEnd(text)?.start ?? Infinity);
    const found = this.#finder.inText(text).map((finding): Span => {
      const { kind, start } = finding;
      const item = this.#known.get(finding) ?? { kind, spreads: false, standIn: `<${kind}>` };
      return { start, end: start + finding.text.length, item };
    });
    const spans = merged([...found, ...this.#known.find(text)]).filter((span) => span.start < end);
    const edits = spans.map(({ start, end, item }) => ({ start, end, by: item.standIn ?? `<${item.kind}>` }));
    const shown = { ...partial, text: text.slice(0, end) };
    editLine(shown, edits);
    shown.raw =
      shown.raw64 =
      shown.fields =
      shown.data =
        undefined;
    rewriteOtherKeys(shown, (text, key) => this.text(text, key));
    return shown.text === "" ? undefined : shown;
  }

  #learnRecord(record: LogRecord, findings: readonly Finding[]): RawForm | undefined {
    this.#known.reserveStandIns(record.text);
    this.#learn(findings);
    const raw = RawForm.of(record);
    if (raw?.printed === record.text) this.#findings.set(raw.printed, findings);
    else if (raw !== undefined) this.#learn(this.#findingsIn(raw.printed));
    const envelope = raw?.envelope;
    if (envelope !== undefined) this.#learn(this.#findingsIn(envelope).filter((one) => isMember(envelope, one)));
    rewriteOtherKeys(record, (text, key) => {
      if (this.#labelled(text, key) === undefined) this.#learn(this.#findingsIn(printedText(text, TERMINAL)));
      return text;
    });
    return raw;
  }

  #learn(findings: readonly Finding[]): Span[] {
    const rank = ({ kind }: Finding): number => this.#policy.kinds.indexOf(kind);
    return findings.toSorted((a, b) => rank(a) - rank(b)).map((finding) => ({
      start: finding.start,
      end: finding.start + finding.text.length,
      item: this.#known.learn(finding),
    }));
  }

  #findingsIn(text: string): readonly Finding[] {
    return this.#findings.get(text) ?? this.#findings.set(text, this.#finder.inText(text)).get(text)!;
  }

  /** The value that a string is because of its key, as in `{ "password": … }`. */
  #labelled(text: string, key: string | undefined): Value | undefined {
    if (key === undefined) return undefined;
    const quoted = JSON.stringify(text);
    const found = this.#findingsIn(`"${key}":${quoted}`).filter((one) => one.text === quoted.slice(1, -1));
    return this.#learn(found.map((finding) => ({ ...finding, text })))[0]?.item;
  }

  #spans(text: string, findings: readonly Finding[], more: readonly Span[] = []): Span[] {
    const known = this.#known.find(text);
    return findings.length + known.length + more.length === 0
      ? known
      : merged([...this.#learn(findings), ...known, ...more]);
  }

  #edits(text: string, spans: readonly Span[]): Edit[] {
    return spans.map((span) => {
      const { start, end, item } = span;
      const standIn = this.#known.standIn(item);
      this.#replaced.set(text.slice(start, end), item);
      return { start, end, by: isJsonNumber(text, span) ? `"${standIn}"` : standIn };
    });
  }

  #redactLine(record: LogRecord, findings: readonly Finding[], raw: RawForm | undefined, inRaw: Span[]): Span[] {
    const { text } = record;
    const isOverwritten = raw !== undefined && raw.envelope === undefined && raw.printed !== text;
    const parts = isOverwritten ? inRaw.flatMap((span) => remnant(text, span, raw.printed)) : [];
    const begun = record.eol === "" && !sharesEnvelope(record) ? this.#known.begunAtEnd(text) : undefined;
    const spans = this.#spans(text, findings, begun === undefined ? parts : [...parts, begun]);
    if (spans.length > 0) editLine(record, this.#edits(text, spans));
    return spans;
  }

  #finishRecord(record: LogRecord): void {
    rewriteOtherKeys(record, (text, key) => this.text(text, key));
    if (this.#replaced.size === 0) return;
    for (const [text, value] of this.#replaced) {
      if (value.kind === SECRET && !value.spreads) this.lineOfWeakSecret ??= record.n;
      this.onReplace?.({ record, text, standIn: value.standIn! });
    }
    this.#replaced.clear();
  }

  /** Where the raw form spells a value in a way that cannot be edited, the lines become their text. */
  #dropRaw(records: readonly LogRecord[]): void {
    for (const record of records) {
      if (sharesEnvelope(record)) record.eol = undefined;
      record.raw = record.raw64 = undefined;
    }
  }
}
