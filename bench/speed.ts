/** Each command and its peer in turn, on the same log; then on one core and on two, and on noise. Prints medians and ratios. */
import { tempDir } from "../tests/support/shell.ts";
import { joinedBoots, manyBoots, ORIGIN, randomBytes, repeatedLog, uniqueLog } from "./logs.ts";
import { against, median, needPrograms, printHead, printRow, timed } from "./measure.ts";

const ROUNDS = Number(Deno.args[0] ?? 5);
const START_UPS = 40;

const RACES: readonly (readonly [ours: string, peer: string, most: number])[] = [
  ["l2h-classify --ansi $LOG", "tspin -p $LOG", 1],
  ["l2h $LOG", "tspin -p $LOG | ansi2html", 0.5],
  // A page in a file also gets its answer worked out ahead.
  ["l2h $LOG > page.html", "tspin -p $LOG | ansi2html > page.html", 0.5],
  ["l2h-classify $LOG | l2h-tohtml", "tspin -p $LOG | ansi2html", 0.8],
  // With no TZ, the C library would look at /etc/localtime for each line that ts stamps.
  ["l2h-ts < $LOG", "TZ=UTC ts < $LOG", 1],
];

const ON_EACH_CORE = [
  "tspin -p $LOG",
  "l2h-totext $LOG",
  "l2h-classify $LOG",
  "l2h-classify --ansi $LOG",
  "l2h-grep -c --level fatal $LOG || true",
  "l2h-check $LOG || true",
  "l2h-profile $LOG",
  "l2h-redact -q $LOG",
  "l2h $LOG",
  "l2h-classify $LOG | l2h-tohtml",
];

const AT_START_UP = [
  "-log hello",
  "-ts",
  "-totext",
  "-spacer",
  "-classify",
  "-classify --ansi",
  "-grep mmc",
  "-tocsv",
  "-redact",
  "-tohtml",
  "-check",
  "-profile",
  "-diff $LOG $LOG",
];

function shown(script: string): string {
  return `\`${script.replace(/\$|\/\S+\/| \|\| true/g, "")}\``;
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

/** The median seconds of each script, over rounds in which they take turns. */
function inTurns(scripts: readonly (readonly [script: string, log: string, cores?: string])[]): number[] {
  const rounds = Array.from(
    { length: ROUNDS },
    () =>
      scripts.map(([script, log, cores = "0,1"]) =>
        timed("taskset", ["-c", cores, "sh", ...shellArgs(script, log)]).seconds
      ),
  );
  return scripts.map((_, at) => median(rounds.map((round) => round[at])));
}

needPrograms("tspin", "ansi2html", "ts", "taskset");
console.log(`${ORIGIN}; medians of ${ROUNDS} rounds, and of ${START_UPS} for start-up\n`);
const folder = tempDir();
Deno.chdir(folder);
printHead("command", "log", "time", "peer", "its time", "ratio", "target");
for (const [ours, peer, most] of RACES) {
  race("repeated", ours, peer, most, repeatedLog(), ROUNDS);
  race("unique", ours, peer, most, uniqueLog(), ROUNDS);
}

race("500 boots", "l2h-check $LOG || true", `l2h-classify ${joinedBoots()}`, 1.2, manyBoots(), ROUNDS);

Deno.writeTextFileSync(`${folder}/empty.js`, "");
Deno.writeTextFileSync(`${folder}/line.log`, "[    1.900000] mmc0: error -110 whilst initialising SD card\n");
Deno.env.set("DENO", Deno.execPath());
for (const rest of AT_START_UP) {
  // One line is too little for some verdicts, so the exit code does not count.
  race("one line", `l2h${rest} < $LOG || true`, "$DENO run empty.js || true", 2.5, `${folder}/line.log`, START_UPS);
}

console.log();
printHead("command", "one core", "two cores", "gain");
for (const script of ON_EACH_CORE) {
  const [one, two] = inTurns([[script, repeatedLog(), "0"], [script, repeatedLog()]]);
  printRow(shown(script), `${one.toFixed(2)} s`, `${two.toFixed(2)} s`, `${(one / two).toFixed(2)}×`);
}

console.log();
printHead("command", "random bytes against text, per MB", "target");
for (const script of ["l2h-ts < $LOG", "l2h-classify $LOG", "l2h-classify --ansi $LOG", "l2h $LOG"]) {
  const logs = [randomBytes(), repeatedLog()];
  const [noise, text] = inTurns(logs.map((log) => [script, log])).map((time, at) =>
    time / Deno.statSync(logs[at]).size
  );
  printRow(shown(script), against(`${(noise / text).toFixed(2)}×`, noise / text, 2), "2×");
}
