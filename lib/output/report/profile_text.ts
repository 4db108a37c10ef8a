/** The report of l2h-profile. */
import { formatDuration } from "../../base/time/duration.ts";
import { alikeProfiles } from "../../analyse/profile/alike_profiles.ts";
import { writeHeading } from "./profile_heading.ts";
import { type Budget, budgetedBoots, checkBudget, describeVerdict } from "../../analyse/profile/budget.ts";
import { counted, withCommas } from "../../base/text/counted.ts";
import type { Boot, Gap, Profile, StageSpan } from "../../analyse/profile/boot_profile.ts";
import { BOLD, FAINT, ReportLayout, type ReportOptions, styleOf } from "../layout/report_layout.ts";
import { timingNote } from "../../analyse/profile/timing_note.ts";

const TIME_COLUMNS = 11;
const UNIT_BAR_COLUMNS = 20;
const NO_TIME = " ".repeat(TIME_COLUMNS);
const MAX_DETAILS = 3;

function timeCell(seconds: number | null, sign = ""): string {
  return (seconds === null ? "no times" : sign + formatDuration(seconds)).padStart(TIME_COLUMNS);
}

function writeStages(page: ReportLayout, { stages, total, endedBy }: Boot): void {
  // The prompt is where the boot ends, and takes no time.
  const shown = endedBy === "prompt" ? stages.slice(0, -1) : stages;
  if (shown.length === 0) return;
  page.heading("Stages");
  const nameColumns = Math.max(...shown.map(({ stage }) => stage.length));
  const barColumns = Math.max(4, Math.min(50, page.width - nameColumns - TIME_COLUMNS - 24));
  const share = ({ stage, start, seconds }: StageSpan): string => {
    if (!total) return "";
    if (seconds === null) return " ".repeat(barColumns + 7);
    const bar = page.bar(start! / total, (start! + seconds) / total, barColumns, styleOf("stages", stage));
    return `${Math.round(100 * seconds / total)}%`.padStart(5) + `  ${bar}`;
  };
  for (const span of shown) {
    const time = timeCell(span.seconds, span.atLeast ? "≥ " : "");
    const lines = page.paint(counted(span.lines, "line"), FAINT);
    page.row(`  ${page.paint(span.stage.padEnd(nameColumns))}${time}${share(span)}  ${lines}`);
  }
}

function writeGap(page: ReportLayout, gap: Gap): void {
  const facts = [
    `at ${formatDuration(gap.start)}${gap.stage ? `, in ${gap.stage}` : ""}`,
    gap.open && "this line stayed open",
    gap.unstamped && `${counted(gap.unstamped, "line")} without a time came meanwhile`,
  ];
  page.row(`${page.paint(timeCell(gap.seconds), BOLD)}  ${page.paint(facts.filter(Boolean).join("; "), FAINT)}`);
  const lines = gap.open ? [gap] : [gap.textBefore, gap, gap.next, gap.textAfter];
  for (const line of lines) if (line) page.row(`${NO_TIME}${page.quote(line)}`);
}

function writeUnits(page: ReportLayout, boot: Boot): void {
  const { units, unitCount, total } = boot;
  // systemd falls silent at the prompt, so a missing end means something only in a boot that got stuck.
  const unfinished = boot.endedBy === "last line" && boot.stages.at(-1)?.stage === "init" ? boot.unfinished : [];
  if (units.length + unfinished.length === 0) return;
  page.heading("Slowest units", " (they may overlap)");
  const hasBars = total && page.width >= 80;
  for (const { name, kind, start, seconds, failed, n } of units.slice(0, page.top)) {
    const style = failed ? styleOf("levels", "error") : styleOf("stages", "init");
    const [from, to] = start === null ? [0, 0] : [start / total!, (start + seconds) / total!];
    const bar = hasBars
      ? `${page.paint("│", FAINT)}${page.bar(from, to, UNIT_BAR_COLUMNS, style)}${page.paint("│", FAINT)}  `
      : "";
    const aside = page.paint(`${name.endsWith(kind) || kind === "service" ? "" : `${kind}, `}line ${n}`, FAINT);
    page.row(`${timeCell(seconds)}  ${bar}${failed ? page.paint("failed: ", style) : ""}${page.paint(name)}  ${aside}`);
  }
  page.more(unitCount - Math.min(units.length, page.top));
  for (const { name, n } of unfinished.slice(0, page.top)) {
    page.row(`${"no end".padStart(TIME_COLUMNS)}  ${page.paint(name)}  ${page.paint(`line ${n}`, FAINT)}`);
  }
  page.more(unfinished.length - page.top);
}

function writeProblems(page: ReportLayout, { problems, problemCount }: Boot): void {
  if (problemCount === 0) return;
  page.heading("Problems", ` (${withCommas(problemCount)})`);
  const shown = problems.slice(0, page.top);
  for (const [at, problem] of shown.entries()) {
    if (problem.late && !shown[at - 1]?.late) page.row(page.paint("  after the boot:", FAINT));
    const style = styleOf("levels", problem.level);
    const repeats = problem.count > 1 ? `${problem.count}× ` : "";
    page.row(page.paint((repeats + problem.level).padStart(TIME_COLUMNS), style) + page.quote(problem, style));
  }
  page.more(problemCount - shown.reduce((sum, problem) => sum + problem.count, 0));
}

function writeAdvice(page: ReportLayout, boot: Boot): void {
  if (boot.advice.length > 0) page.heading("Advice");
  for (const { seconds, title, details, advice, n } of boot.advice) {
    const rest = details.length > MAX_DETAILS ? ` and ${details.length - MAX_DETAILS} more` : "";
    page.prose(`${title} (line ${n})`, `${page.paint(timeCell(seconds), BOLD)}  `);
    if (details.length > 0) page.prose(details.slice(0, MAX_DETAILS).join(", ") + rest, `${NO_TIME}  `);
    page.prose(advice, `${NO_TIME}  `, (line) => page.paint(line, FAINT));
  }
}

/** Of several boots, a budget is shown for one that missed it, or else for the slowest. */
function writeBudgets(page: ReportLayout, group: readonly Boot[], budgets: readonly Budget[]): void {
  if (budgets.length > 0) page.heading("Budgets", group.length > 1 ? " (the worst of these boots)" : "");
  for (const budget of budgets) {
    const verdicts = group.map((boot) => checkBudget(boot, budget)).sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0));
    const verdict = verdicts.find(({ result }) => result !== "ok") ?? verdicts[0];
    const [word, style] = verdict.result === "ok" ? ["ok", {}] : ["MISSED", styleOf("levels", "error")];
    page.prose(describeVerdict(verdict), `${page.paint(word.padStart(TIME_COLUMNS), style)}  `);
  }
}

/** Each boot: its outcome, stages, waits, units, problems and advice, then how it met the budgets. */
export function* profileText(
  { boots }: Profile,
  budgets: readonly Budget[],
  options: ReportOptions & { readonly foldsBoots: boolean },
): Generator<string> {
  const budgeted = new Set(budgetedBoots(boots));
  for (const [at, group] of (options.foldsBoots ? alikeProfiles(boots) : boots.map((boot) => [boot])).entries()) {
    const [boot] = group;
    const page = new ReportLayout(options);
    if (at > 0) page.row(`\n${page.paint("─".repeat(page.width - 1), FAINT)}`);
    writeHeading(page, boots, group);
    const note = timingNote(boot);
    if (note) page.prose(note);
    writeStages(page, boot);
    if (boot.gaps.length > 0) page.heading("Longest waits");
    for (const gap of boot.gaps.slice(0, page.top)) writeGap(page, gap);
    writeUnits(page, boot);
    writeProblems(page, boot);
    writeAdvice(page, boot);
    if (budgeted.has(boot)) writeBudgets(page, group, budgets);
    yield page.toString();
  }
}
