/** What several checked logs have in common, and what in them fails a job. */
import { isAtLeast, type Level } from "../../record/record.ts";
import { type BootCheck, type Finding, isBad, type LogCheck } from "./log_check.ts";

/** A log's check, under the log's name. */
export interface CheckedLog extends LogCheck {
  readonly file: string;
  /** Why it could not be read to its end. */
  readonly error?: string;
}

/** Bad boots that have one signature. */
export interface Group {
  readonly signature: string;
  readonly files: readonly string[];
  readonly boots: number;
  /** The first of them. */
  readonly example: BootCheck;
}

/** The bad boots of all logs by their cause, the commonest first. */
export function groupByCause(logs: readonly CheckedLog[]): Group[] {
  const bad = logs.flatMap(({ file, boots }) =>
    boots.filter((boot) => isBad(boot.outcome)).map((boot) => ({ file, boot }))
  );
  return Array.from(Map.groupBy(bad, ({ boot }) => boot.signature!), ([signature, members]) => ({
    signature,
    files: [...new Set(members.map(({ file }) => file))],
    boots: members.length,
    example: members[0].boot,
  })).sort((a, b) => b.boots - a.boots);
}

/** The findings of `least` or worse that are not known. */
export function newFindings({ findings }: LogCheck, least: Level): Finding[] {
  return findings.filter((finding) => !finding.known && isAtLeast(finding.level, least));
}

/** Whether a log has such a finding, listed or not. */
export function hasNewFindings(log: LogCheck, least: Level): boolean {
  return newFindings(log, least).length > 0 || isAtLeast(log.omittedLevel, least);
}

/** The new findings that may be accepted, each once. No part of a bad end may, in whichever log it is harmless. */
export function acceptable(logs: readonly LogCheck[]): Finding[] {
  const seen = new Set(
    logs.flatMap(({ findings, outcome }) =>
      findings.filter(({ known, deadly, level }) => known || deadly || level === "fatal" && outcome === "crashed")
        .map(({ signature }) => signature)
    ),
  );
  return logs.flatMap((log) => log.findings).filter(({ signature }) => !seen.has(signature) && seen.add(signature));
}
