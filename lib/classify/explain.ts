import type { LogRecord } from "../record/record.ts";
import type { Line } from "./line.ts";
import type { Findings } from "./rulebook.ts";
import type { StageTracker } from "./stages/stage_tracker.ts";

function levelCause(record: LogRecord, { level, levelRule }: Findings, hadLevel: boolean): string {
  if (levelRule?.replaces) return levelRule.name;
  if (hadLevel) return "the input";
  const isBody = record.block !== undefined && record.block !== record.n;
  if (isBody && level !== record.level) return `the block at line ${record.block}`;
  return levelRule?.name ?? "the syslog priority";
}

/** Adds the key `why`, which names what decided each key of the record. */
export function explain(
  record: LogRecord,
  findings: Findings,
  stages: StageTracker,
  line: Line,
  hadLevel: boolean,
): void {
  const { classRule, blockRule, fieldsRule } = findings;
  const plainClass = record.class === record.stage ? "the stage" : line.isKernel ? "a kernel line" : "no rule";
  const hasOwnTime = record.run === undefined && line.head.hasStamp && (record.t ?? record.time) !== undefined;
  const causes = Object.entries({
    time: hasOwnTime ? `stamp: ${line.head.stamp.format}` : undefined,
    stage: record.stage && stages.cause,
    level: record.level && levelCause(record, findings, hadLevel),
    class: record.class && (classRule?.class === undefined ? plainClass : classRule.name),
    block: record.block === record.n ? blockRule?.name : undefined,
    fields: fieldsRule?.name,
    prefix: record.prefix && (line.isGlued ? "the line that it landed on" : "what most lines begin with"),
    tag: record.tag === findings.tag ? findings.tagRule?.name : undefined,
  }).filter(([, cause]) => cause !== undefined);
  record.extra = { ...record.extra, why: causes.length === 0 ? undefined : Object.fromEntries(causes) };
}
