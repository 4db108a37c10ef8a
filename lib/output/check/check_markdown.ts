/** The digest of `l2h-check --markdown`. What matters most comes first, and it ends where its bytes run out. */
import { alikeBoots, type BootCheck, isBad, worstBoot } from "../../analyse/check/log_check.ts";
import { type CheckedLog, groupByCause } from "../../analyse/check/many_logs.ts";
import { printable } from "../../base/text/printable.ts";
import { counted } from "../../base/text/counted.ts";
import {
  adviceFor,
  countOutcomes,
  describeEnd,
  describeFinding,
  describeFindings,
  describeGroup,
  describeLog,
  describeStages,
  describeSystem,
  headline,
  keyLine,
  numberedLines,
} from "./check_wording.ts";

/** A paragraph, or rows of a log, of which as many are kept as fit. */
type Block = string | { readonly rows: readonly string[] };

export const LEAST_BYTES = 200;
const CUT_NOTE = "*Cut to fit.*\n";
const LONGEST_ROW = 240;
/** How many kinds of bad end are told in full, and how many more get a line. */
const MOST_KINDS = { told: 3, named: 10 };
const encoder = new TextEncoder();

function bytesOf(text: string): number {
  return encoder.encode(text).length;
}

/** Words from a log or a file name can be in any sentence, and must make no markup, link or mention there. */
function plain(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>&|~#$@!]|:(?=\/\/)|(?<=www)\./g, "\\$&");
}

function fenced(rows: readonly string[]): string {
  const text = rows.map((row) =>
    printable(row.length > LONGEST_ROW ? `${row.slice(0, LONGEST_ROW)}…` : row).toWellFormed()
  ).join("\n");
  const fence = "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
  return `${fence}text\n${text}\n${fence}\n\n`;
}

function* endBlocks(boot: BootCheck): Generator<Block> {
  const [key, advice] = [keyLine(boot), adviceFor(boot)];
  const where = key
    ? `${boot.cause ? "The cause" : "The board's last line"} is line ${key.n}`
    : "The board printed nothing";
  yield `${plain(describeEnd(boot))} ${where} (signature \`${boot.signature}\`).`.trim();
  if (key) yield { rows: numberedLines(boot.evidence, key.index) };
  if (advice !== undefined) yield `Try: ${plain(advice)}`;
}

function* factBlocks(boot: BootCheck): Generator<Block> {
  const facts = Object.entries({
    System: describeSystem(boot),
    Stages: describeStages(boot),
    Up: boot.up ? `line ${boot.up.n}` : "",
  }).filter(([, value]) => value !== "");
  if (facts.length > 0) yield facts.map(([name, value]) => `- ${name}: ${plain(value)}`).join("\n");
}

function* logBlocks(log: CheckedLog): Generator<Block> {
  yield `## ${plain(log.file === "-" ? "Standard input" : log.file)}: ${log.outcome ?? "no boot"}`;
  const kinds = alikeBoots(log.boots);
  const told = kinds.filter(([boot]) => isBad(boot.outcome) || !isBad(log.outcome)).slice(0, MOST_KINDS.told);
  for (const boots of told) {
    yield `### ${plain(headline(boots))}`;
    if (isBad(boots[0].outcome)) yield* endBlocks(boots[0]);
    yield* factBlocks(boots[0]);
  }
  const others = kinds.filter((boots) => !told.includes(boots)).slice(0, MOST_KINDS.named);
  if (others.length > 0) yield others.map((boots) => `- ${plain(headline(boots))}`).join("\n");
  for (const [boot] of told.filter(([boot]) => boot.context.length > 0)) {
    yield `### Around line ${keyLine(boot)!.n}`;
    yield { rows: numberedLines(boot.context, keyLine(boot)!.index) };
  }
  yield `### Findings: ${describeFindings(log)}`;
  yield { rows: log.findings.filter(({ known }) => !known).map(describeFinding) };
}

function* manyBlocks(logs: readonly CheckedLog[]): Generator<Block> {
  yield `## ${countOutcomes(logs)}`;
  for (const group of groupByCause(logs)) {
    const { example, files } = group;
    yield `### ${plain(describeGroup(group, logs))}`;
    yield `In ${plain(files[0])}${files.length > 1 ? ` and ${counted(files.length - 1, "more log")}` : ""}.`;
    yield* endBlocks(example);
    yield* factBlocks(example);
  }
  const findings = new Map(
    logs.flatMap(({ file, findings }) =>
      findings.filter(({ known, level }) => !known && level !== "warn").map((one) =>
        [one.signature, `${describeFinding(one)} (${file})`] as const
      )
    ),
  );
  yield "### Logs";
  const badFirst = logs.toSorted((a, b) => Number(isBad(b.outcome)) - Number(isBad(a.outcome)));
  yield { rows: badFirst.map((log) => `${log.file}: ${describeLog(worstBoot(log.boots), log)}`) };
  if (findings.size > 0) yield* ["### Errors that are not known", { rows: [...findings.values()] }];
}

/** As much of a block as `room` bytes hold, and whether that is all of it. */
function fit(block: Block, room: number): [text: string, isWhole: boolean] {
  if (typeof block === "string") return bytesOf(block) + 2 <= room ? [`${block}\n\n`, true] : ["", false];
  let [count, tooMany] = [0, Math.min(block.rows.length, room) + 1];
  while (count + 1 < tooMany) {
    const middle = (count + tooMany) >> 1;
    if (bytesOf(fenced(block.rows.slice(0, middle))) <= room) count = middle;
    else tooMany = middle;
  }
  return [count === 0 ? "" : fenced(block.rows.slice(0, count)), count === block.rows.length];
}

/** A digest of at most `maxBytes`, which must be `LEAST_BYTES` or more. */
export function checkMarkdown(logs: readonly CheckedLog[], maxBytes: number): string {
  let digest = "";
  for (const block of logs.length === 1 ? logBlocks(logs[0]) : manyBlocks(logs)) {
    const [text, isWhole] = fit(block, maxBytes - CUT_NOTE.length - bytesOf(digest));
    digest += text;
    if (!isWhole) return digest + CUT_NOTE;
  }
  return digest.slice(0, -1);
}
