/** The report of `l2h-check --junit`: a suite for each log, and a test for each boot. */
import { type BootCheck, isBad } from "../../analyse/check/log_check.ts";
import { type CheckedLog, hasNewFindings, newFindings } from "../../analyse/check/many_logs.ts";
import type { Level } from "../../record/record.ts";
import {
  adviceFor,
  describeBoots,
  describeEnd,
  describeFinding,
  describeFindings,
  describeOutcome,
  describeSystem,
  keyLine,
  numberedLines,
} from "./check_wording.ts";

interface TestCase {
  readonly name: string;
  readonly seconds?: number;
  readonly problem?: {
    readonly element: "failure" | "error" | "skipped";
    readonly type?: string;
    readonly message: string;
    readonly lines?: readonly string[];
  };
}

/** XML has no way to write most control characters. */
function escaped(text: string): string {
  return text.toWellFormed().replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&${{ "&": "amp", "<": "lt", ">": "gt", '"': "quot" }[character]};`);
}

function attributes(values: Readonly<Record<string, string | number | undefined>>): string {
  return Object.entries(values).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${escaped(String(value))}"`
  ).join("");
}

function bootCase(boot: BootCheck): TestCase {
  const test = { name: describeBoots([boot]), seconds: boot.up?.seconds };
  if (!isBad(boot.outcome)) return test;
  const [key, advice] = [keyLine(boot), adviceFor(boot)];
  const lines = [
    describeSystem(boot),
    describeEnd(boot),
    ...numberedLines(boot.evidence, key?.index),
    advice && `Try: ${advice}`,
    `Signature: ${boot.signature}`,
  ];
  const message = describeOutcome(boot) + (key ? `: ${key.text.trim()}` : "");
  return {
    ...test,
    problem: { element: "failure", type: boot.outcome, message, lines: lines.flatMap((line) => line || []) },
  };
}

function findingsCase(log: CheckedLog, failOn: Level): TestCase {
  const name = `No new findings of level ${failOn} or worse`;
  if (!hasNewFindings(log, failOn)) return { name };
  const findings = newFindings(log, failOn);
  const message = describeFindings({ ...log, findings });
  return { name, problem: { element: "failure", type: "findings", message, lines: findings.map(describeFinding) } };
}

function casesOf(log: CheckedLog, failOn: Level | undefined): TestCase[] {
  const cases = log.boots.map(bootCase);
  if (log.error !== undefined) cases.push({ name: "Read", problem: { element: "error", message: log.error } });
  else if (cases.length === 0) {
    cases.push({ name: "Boot", problem: { element: "skipped", message: "the log holds no boot" } });
  }
  return failOn === undefined ? cases : [...cases, findingsCase(log, failOn)];
}

function totals(cases: readonly TestCase[]): Record<string, number> {
  const count = (element: string): number => cases.filter(({ problem }) => problem?.element === element).length;
  return { tests: cases.length, failures: count("failure"), errors: count("error"), skipped: count("skipped") };
}

function caseXml({ name, seconds, problem }: TestCase, file: string): string {
  const start = `    <testcase${attributes({ classname: file, name, time: seconds?.toFixed(3) })}`;
  if (problem === undefined) return `${start}/>\n`;
  const { element, type, message, lines = [] } = problem;
  return `${start}>\n      <${element}${attributes({ type, message })}>${
    escaped(lines.join("\n"))
  }</${element}>\n    </testcase>\n`;
}

/** With `failOn`, each log has one more test, which its new findings fail. */
export function* checkJunit(logs: readonly CheckedLog[], failOn: Level | undefined): Generator<string> {
  const suites = logs.map((log) => ({ file: log.file, cases: casesOf(log, failOn) }));
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<testsuites${attributes({ name: "l2h-check", ...totals(suites.flatMap(({ cases }) => cases)) })}>\n`;
  for (const { file, cases } of suites) {
    const body = cases.map((test) => caseXml(test, file)).join("");
    yield `  <testsuite${attributes({ name: file, ...totals(cases) })}>\n${body}  </testsuite>\n`;
  }
  yield "</testsuites>\n";
}
