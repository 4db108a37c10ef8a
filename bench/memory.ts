/** Peak memory of each streaming command at 500 MB, how its time grows from 50 MB, and the same on unkind input. */
import { hugeLog, oneLongLine, ORIGIN, randomBytes, repeatedLog } from "./logs.ts";
import { against, needPrograms, printHead, printRow, timed } from "./measure.ts";

const MOST_MEGABYTES = 150;
const MOST_GROWTH = 11;
const COMMANDS = [
  "l2h-ts",
  "l2h-classify",
  "l2h-classify --ansi",
  "l2h-spacer",
  "l2h-grep --level warn",
  "l2h-totext",
  "l2h-tocsv",
  "l2h-tohtml",
  "l2h-check",
  "l2h-profile",
  "l2h",
];

function measure(command: string, log: string): { readonly seconds: number; readonly peak: string } {
  // No match is exit code 1, and no failure.
  const { seconds, stderr } = timed("sh", ["-c", `env time -f %M ${command} < '${log}'; [ $? -lt 2 ]`]);
  const megabytes = Number(stderr.trim().split("\n").at(-1)) * 1024 / 1e6;
  return { seconds, peak: against(`${megabytes.toFixed(0)} MB`, megabytes, MOST_MEGABYTES) };
}

needPrograms("time");
console.log(`${ORIGIN}, and ten times that; one run each\n`);
printHead("command", "50 MB", "500 MB", "growth", "peak at 500 MB", "a 100 MB line", "100 MB of random bytes");
for (const command of Deno.args.length > 0 ? Deno.args : COMMANDS) {
  const [small, huge, ...unkind] = [repeatedLog, hugeLog, oneLongLine, randomBytes].map((log) =>
    measure(command, log())
  );
  const growth = huge.seconds / small.seconds;
  printRow(
    `\`${command}\``,
    ...[small, huge].map(({ seconds }) => `${seconds.toFixed(1)} s`),
    against(`${growth.toFixed(1)}×`, growth, MOST_GROWTH),
    huge.peak,
    ...unkind.map(({ seconds, peak }) => `${seconds.toFixed(1)} s, ${peak}`),
  );
}
