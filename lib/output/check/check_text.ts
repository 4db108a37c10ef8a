/** The report of l2h-check for a terminal. */
import {
  alikeBoots,
  type BootCheck,
  endOf,
  type Finding,
  isBad,
  type LogCheck,
  type Outcome,
  type ShownLine,
  worstBoot,
} from "../../analyse/check/log_check.ts";
import { type CheckedLog, groupByCause, newFindings } from "../../analyse/check/many_logs.ts";
import { counted, withCommas } from "../../base/text/counted.ts";
import { describeFrames } from "../../record/describe_frames.ts";
import type { Level } from "../../record/record.ts";
import type { Style } from "../../record/terminal/style.ts";
import { BOLD, FAINT, ReportLayout, type ReportOptions, styleOf } from "../layout/report_layout.ts";
import {
  adviceFor,
  countOutcomes,
  describeEnd,
  describeFindings,
  describeGroup,
  describeLog,
  describeStages,
  describeSystem,
  headline,
  keyLine,
} from "./check_wording.ts";

/** Which findings a report lists. */
export interface ListOptions {
  /** How many. By default few, unless they are what was asked about. */
  readonly top?: number;
  /** The level from which new findings fail the check. */
  readonly failOn?: Level;
  /** Some signatures were accepted, so what is new is of interest. */
  readonly hasKnown?: boolean;
  /** Names the rule that knew each cause. */
  readonly explain?: boolean;
}

type TextOptions = Omit<ReportOptions, "top"> & ListOptions;

/** How many kinds of bad end are told in full, and how many more get a line. */
const MOST_KINDS = { told: 3, named: 20 };
const LISTED = { asked: 20, beside: 3 };
const MOST_FILES = 3;
const OUTCOME_STYLES: Readonly<Record<Outcome, Style>> = {
  crashed: styleOf("levels", "error"),
  failed: styleOf("levels", "error"),
  stalled: styleOf("levels", "warn"),
  booted: styleOf("stages", "login"),
  restarted: FAINT,
};

function addHeadline(out: ReportLayout, boots: readonly BootCheck[]): void {
  out.row(out.paint(headline(boots), { ...OUTCOME_STYLES[boots[0].outcome], ...BOLD }));
}

function addFrames(out: ReportLayout, { frames }: ShownLine, indent: number): void {
  for (const row of describeFrames(frames ?? [])) out.row(" ".repeat(indent) + out.paint(row, FAINT));
}

function addEvidence(out: ReportLayout, boot: BootCheck): void {
  const key = keyLine(boot);
  const width = Math.max(...boot.evidence.map(({ n }) => String(n).length));
  for (const line of boot.evidence) {
    const isKey = line.index === key?.index;
    const number = out.paint(String(line.n).padStart(width), FAINT);
    out.row(`  ${isKey ? ">" : " "} ${number}  ${out.paint(line.text, isKey ? BOLD : {})}`);
    addFrames(out, line, width + 8);
  }
}

function addBoots(out: ReportLayout, boots: readonly BootCheck[], { explain }: ListOptions): void {
  const [boot] = boots;
  const [system, end, advice] = [describeSystem(boot), describeEnd(boot), adviceFor(boot)];
  addHeadline(out, boots);
  if (boot.outcome === "restarted") return;
  if (system !== "") out.row(`  ${out.paint(system)}`);
  if (end !== "") out.prose(end, "  ");
  if (boot.outcome === "booted") {
    if (boot.stages.some(({ seconds }) => seconds)) out.row(`  Stages: ${out.paint(describeStages(boot))}`);
    if (boot.up) out.row(`  Up at line ${boot.up.n}: ${out.paint(boot.up.text)}`);
    return;
  }
  const key = keyLine(boot);
  if (key) {
    out.row(
      `  ${boot.cause ? "The cause" : "The board's last line"} is line ${key.n} ${
        out.paint(`(signature ${boot.signature})`, FAINT)
      }:`,
    );
  }
  addEvidence(out, boot);
  if (explain && boot.cause) out.prose(boot.cause.rule ?? "none; the line's level decided", "  Rule: ");
  if (advice !== undefined) out.prose(advice, "  Try: ");
}

function addFinding(out: ReportLayout, finding: Finding, width: number): void {
  const { signature, level, n, count, text } = finding;
  const columns = [
    out.paint(signature, FAINT),
    out.paint(level.padEnd(5), styleOf("levels", level)),
    out.paint(String(n).padStart(width), FAINT),
    out.paint(text.trim()) + (count > 1 ? out.paint(` (${withCommas(count)} times)`, FAINT) : ""),
  ];
  out.row(`  ${columns.join("  ")}`);
  addFrames(out, finding, width + 25);
}

function addList(out: ReportLayout, findings: readonly Finding[], most: number): void {
  const shown = findings.slice(0, most);
  const width = shown.reduce((widest, { n }) => Math.max(widest, String(n).length), 0);
  for (const finding of shown) addFinding(out, finding, width);
  if (most > 0) out.more(findings.length - shown.length);
}

function addFindings(out: ReportLayout, log: LogCheck, { top, failOn, hasKnown }: ListOptions): void {
  const isAsked = log.outcome === null || failOn !== undefined || hasKnown || top !== undefined;
  const findings = newFindings(log, failOn ?? (isAsked ? "warn" : "error")).filter(({ deadly }) => isAsked || !deadly);
  const most = top ?? (isAsked ? LISTED.asked : isBad(log.outcome) ? LISTED.beside : 0);
  const hint = !isAsked && log.findings.length > 0 && (most === 0 || findings.length === 0)
    ? "; --top 20 lists them"
    : "";
  out.row(`${out.paint("Findings:", BOLD)} ${describeFindings(log)}${out.paint(hint, FAINT)}`);
  addList(out, findings, most);
}

function layoutFor(options: TextOptions): ReportLayout {
  return new ReportLayout({ ...options, top: options.top ?? 0 });
}

/** One boot of a live log. It takes only a line if one that ended alike was told before. */
export function bootText(boot: BootCheck, isRepeat: boolean, options: TextOptions): string {
  const out = layoutFor(options);
  if (isRepeat) addHeadline(out, [boot]);
  else addBoots(out, [boot], options);
  return out.toString();
}

/** One log, with its worst boots first. `told` holds the `endOf` each boot that `bootText` has told already. */
export function logText(log: LogCheck, options: TextOptions, told: ReadonlySet<string> = new Set()): string {
  const out = layoutFor(options);
  const kinds = alikeBoots(log.boots);
  const inFull = isBad(log.outcome) ? kinds.filter(([boot]) => isBad(boot.outcome)) : kinds;
  kinds.slice(0, MOST_KINDS.named).forEach((boots) => {
    const wasTold = told.has(endOf(boots[0]));
    if (!wasTold && inFull.slice(0, MOST_KINDS.told).includes(boots)) addBoots(out, boots, options);
    else if (!wasTold || boots.length > 1) addHeadline(out, boots);
  });
  const untold = kinds.slice(MOST_KINDS.named).flat().length + log.omittedBoots;
  if (untold > 0) out.row(`and ${counted(untold, "more boot")}`);
  if (log.boots.length === 0) out.row("The log holds no boot, so it has no outcome.");
  addFindings(out, log, options);
  return out.toString();
}

/** The line that one of many logs gets, and its findings if they were asked for. */
function addLog(out: ReportLayout, log: CheckedLog, { top, failOn }: ListOptions): void {
  const style = log.outcome === null ? FAINT : OUTCOME_STYLES[log.outcome];
  const words = describeLog(worstBoot(log.boots), log);
  out.row(`${out.paint(log.file, BOLD)}: ${out.paint(words).replace(/^\S+/, (word) => out.paint(word, style))}`);
  if ((top ?? failOn) !== undefined) addList(out, newFindings(log, failOn ?? "warn"), top ?? LISTED.beside);
}

/** Many logs: a line for each, the count of each outcome, and the bad boots by their cause. */
export function manyLogsText(logs: readonly CheckedLog[], options: TextOptions): string {
  const out = layoutFor(options);
  for (const log of logs) addLog(out, log, options);
  out.row("");
  out.row(out.paint(countOutcomes(logs), BOLD));
  for (const group of groupByCause(logs)) {
    const { example, files, signature } = group;
    const [line, end, advice] = [keyLine(example), describeEnd({ ...example, ended: undefined }), adviceFor(example)];
    out.row("");
    out.row(
      `${out.paint(describeGroup(group, logs), OUTCOME_STYLES[example.outcome])} ${
        out.paint(`(signature ${signature})`, FAINT)
      }`,
    );
    if (line) out.row(`  > ${out.paint(line.text.trim(), BOLD)}`);
    if (example.cause && end !== "") out.prose(end, "  ");
    if (advice !== undefined) out.prose(advice, "  Try: ");
    const more = files.length > MOST_FILES ? ` and ${withCommas(files.length - MOST_FILES)} more` : "";
    out.row(out.paint(`  In ${files.slice(0, MOST_FILES).join(", ")}${more}`, FAINT));
  }
  return out.toString();
}
