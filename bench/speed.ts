/** Each command and its peer in turn, on the same log. Prints the medians and their ratio. */
import { tempDir } from "../tests/support/shell.ts";
import { ORIGIN, repeatedLog, uniqueLog } from "./logs.ts";
import { against, median, needPrograms, printHead, printRow, timed } from "./measure.ts";

const ROUNDS = Number(Deno.args[0] ?? 5);
const START_UPS = 40;

const RACES: readonly (readonly [ours: string, peer: string, most: number])[] = [
  ["l2h-classify --ansi $LOG", "tspin -p $LOG", 0.5],
  ["l2h $LOG", "tspin -p $LOG | ansi2html", 0.5],
  ["l2h-classify $LOG | l2h-tohtml", "tspin -p $LOG | ansi2html", 0.75],
  ["l2h-ts < $LOG", "ts < $LOG", 0.1],
  // With no TZ, the C library looks at /etc/localtime for each line that ts stamps.
  ["l2h-ts < $LOG", "TZ=UTC ts < $LOG", 0.1],
];

const WORK: readonly (readonly [script: string, what: string])[] = [
  ["tspin -p $LOG", "paint"],
  ["tspin -p $LOG | ansi2html", "paint, make a page"],
  ["l2h-totext $LOG", "read"],
  ["l2h-redact -q $LOG", "read twice, redact"],
  ["l2h-grep -c --level fatal $LOG || true", "read, classify"],
  ["l2h-classify --ansi $LOG", "read, classify, paint"],
  ["l2h $LOG", "read, classify, make a page"],
  ["l2h-classify $LOG | l2h-tohtml", "the same, with records between"],
];

function shown(script: string): string {
  return `\`${script.replace(/^exec |\$| \|\| true/g, "")}\``;
}

function shellArgs(script: string, log: string): string[] {
  // tspin would read standard input too, if that were a pipe.
  return ["-c", `LOG='${log}'; exec </dev/null; ${script}`];
}

function race(name: string, ours: string, peer: string, most: number, log: string, rounds: number): void {
  const seconds = (script: string): number => timed("sh", shellArgs(script, log)).seconds;
  const pairs = Array.from({ length: rounds }, () => [seconds(ours), seconds(peer)]);
  const [own, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  const time = (value: number): string => value < 0.3 ? `${(value * 1000).toFixed(0)} ms` : `${value.toFixed(2)} s`;
  const ratio = against(`${(own / theirs).toFixed(2)}×`, own / theirs, most);
  printRow(shown(ours), name, time(own), shown(peer), time(theirs), ratio, `${most}×`);
}

/** Seconds of all threads and processes together, which shows what more threads could gain at best. */
function processorSeconds(script: string): number {
  const shell = ["sh", ...shellArgs(script, repeatedLog())];
  const [user, system] = timed("time", ["-f", "%U %S", ...shell]).stderr.trim().split(" ").map(Number);
  return user + system;
}

needPrograms("tspin", "ansi2html", "ts", "time");
console.log(`${ORIGIN}; medians of ${ROUNDS} rounds, and of ${START_UPS} for start-up\n`);
printHead("command", "log", "time", "peer", "its time", "ratio", "target");
for (const [ours, peer, most] of RACES) {
  race("repeated", ours, peer, most, repeatedLog(), ROUNDS);
  race("unique", ours, peer, most, uniqueLog(), ROUNDS);
}

const folder = tempDir();
Deno.writeTextFileSync(`${folder}/empty.js`, "");
Deno.writeTextFileSync(`${folder}/line.log`, "[    1.900000] mmc0: error -110 whilst initialising SD card\n");
Deno.env.set("DENO", Deno.execPath());
Deno.chdir(folder);
for (const filter of ["classify", "classify --ansi", "grep mmc", "spacer", "totext", "tohtml"]) {
  race("one line", `exec l2h-${filter} < $LOG`, "exec $DENO run empty.js", 2.5, `${folder}/line.log`, START_UPS);
}

console.log();
printHead("command", "its work", "processor time");
const rounds = Array.from({ length: ROUNDS }, () => WORK.map(([script]) => processorSeconds(script)));
WORK.forEach(([script, what], at) => {
  printRow(shown(script), what, `${median(rounds.map((round) => round[at])).toFixed(2)} s`);
});
