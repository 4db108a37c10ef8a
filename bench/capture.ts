/**
 * The capture on a pty, beside tio and grabserial: how late a stamp is, how soon a key is echoed, what waiting costs,
 * how soon a source is back, and whether 3 Mbaud reaches a page whole. It takes four minutes, and needs a quiet machine.
 * Name parts to run only those: `npm run bench -- capture stamps echo idle return flood`.
 */
import { concat } from "../lib/base/bytes/concat.ts";
import { pause } from "../lib/input/capture/link.ts";
import { parseTime } from "../lib/base/time/wall_time.ts";
import { readRecording } from "../scripts/recording.ts";
import { which } from "../tests/support/needs.ts";
import { Board, Terminal } from "../tests/support/pty.ts";
import { lines, Live, sh, tempDir } from "../tests/support/shell.ts";

const STAMPED_LINES = 1500;
const ECHOED_KEYS = 600;
const KEYS_A_LINE = 40;
const IDLE_SECONDS = 10;
const RETURNS = 50;
const FLOOD_SECONDS = 60;
/** Ten bits a byte. */
const FLOOD_BYTES_PER_SECOND = 3_000_000 / 10;

const clock = Deno.dlopen("libc.so.6", { clock_gettime: { parameters: ["i32", "buffer"], result: "i32" } }).symbols;

/** The system's time of day in milliseconds, read without Deno, so that it checks l2h's clock too. */
function wallNow(): number {
  const time = new BigInt64Array(2);
  clock.clock_gettime(0, time);
  return Number(time[0]) * 1e3 + Number(time[1]) / 1e6;
}

/** Each writes `TIME … line N` into the file `log`. */
const TOOLS: Readonly<Record<string, string>> = {
  "l2h-ts": "l2h-ts $PTY --text > log",
  tio: "tio $PTY --timestamp --timestamp-format iso8601 --color none > log",
  grabserial: "grabserial -S -d $PTY -T -F '%Y-%m-%d %H:%M:%S.%f' > log",
};

/** Each is a terminal that shows times and records what it shows. */
const TERMINALS: Readonly<Record<string, string>> = {
  tio: "tio $PTY --timestamp --log --log-file log",
  "l2h-ts -i": "l2h-ts -i $PTY -o log",
  "l2h -i": "l2h -i $PTY -o log.html",
};

function spread(values: readonly number[]): string {
  const sorted = values.map(Math.abs).sort((a, b) => a - b);
  const at = (share: number): string => sorted[Math.ceil(share * sorted.length) - 1].toFixed(2);
  return `median ${at(0.5)} ms, p99 ${at(0.99)} ms, worst ${at(1)} ms`;
}

/** Gives `measure` each installed tool in turn, running on a terminal and reading a board. */
async function withEachTool(
  tools: Readonly<Record<string, string>>,
  measure: (board: Board, terminal: Terminal, log: string) => Promise<string>,
): Promise<void> {
  for (const [name, script] of Object.entries(tools)) {
    if (!name.startsWith("l2h") && !which(name)) {
      console.log(`  ${name.padEnd(11)} is not installed`);
      continue;
    }
    const cwd = tempDir();
    await using board = new Board();
    await using terminal = new Terminal(`exec ${script}`, { cwd, env: { PTY: board.path, PYTHONUNBUFFERED: "1" } });
    await board.becomesRaw();
    await pause(1000);
    console.log(`  ${name.padEnd(11)} ${await measure(board, terminal, `${cwd}/log`)}`);
  }
}

async function stamps(): Promise<void> {
  console.log(`Stamp against the moment of the write, ${STAMPED_LINES} lines (tio's stamps are whole milliseconds)`);
  await withEachTool(TOOLS, async (board, _terminal, log) => {
    const written: number[] = [];
    for (let index = 0; index < STAMPED_LINES; index++) {
      const line = new TextEncoder().encode(`line ${index} of a board that boots\r\n`);
      written.push(wallNow());
      await board.write(line);
      await pause(2 + index % 13);
    }
    await pause(500);
    const found = [...Deno.readTextFileSync(log).matchAll(/(\d{4}-\d\d-\d\d.[\d:.]+).*line (\d+) /g)];
    const errors = found.map(([, time, index]) => parseTime(time) / 1000 - written[Number(index)]);
    return spread(errors);
  });
}

async function echo(): Promise<void> {
  console.log(`From a key to its echo on the screen, by way of a board that echoes at once, ${ECHOED_KEYS} keys`);
  await withEachTool(TERMINALS, async (board, terminal) => {
    board.onOutput = (typed) => board.write(typed.replaceAll("\r", "\r\n# "));
    const delays: number[] = [];
    for (let index = 0; index < ECHOED_KEYS; index++) {
      if (index % KEYS_A_LINE === 0) {
        // The finished line is painted again, with all its keys.
        // A tool may write the prompt a character at a time.
        let seen = "";
        const prompt = new Promise((resolve) =>
          terminal.onOutput = (text) => /# (?![w-z])/.test(seen += text) && resolve(0)
        );
        await Promise.all([prompt, terminal.type("\r")]);
      }
      await pause(15 + index % 13);
      // Neither a time nor an escape sequence holds one of these, and the next key differs.
      const key = "wxyz"[index % 4];
      const shown = new Promise<number>((resolve) => {
        terminal.onOutput = (text) => text.includes(key) && resolve(performance.now());
      });
      const typedAt = performance.now();
      await terminal.type(key);
      delays.push(await shown - typedAt);
    }
    return spread(delays);
  });
}

async function idleShare(pid: number): Promise<string> {
  const nanoseconds = (): number =>
    [...Deno.readDirSync(`/proc/${pid}/task`)]
      .reduce((sum, { name }) => sum + parseInt(Deno.readTextFileSync(`/proc/${pid}/task/${name}/schedstat`)), 0);
  const before = nanoseconds();
  await pause(1000 * IDLE_SECONDS);
  return `${(Math.max(0, nanoseconds() - before) / 1e7 / IDLE_SECONDS).toFixed(2)}%`;
}

async function idle(): Promise<void> {
  console.log(`CPU while the board is silent, over ${IDLE_SECONDS} s`);
  await withEachTool(TOOLS, (_board, { pid }) => idleShare(pid));
  await using waiting = new Live("exec l2h-ts absent --wait", { cwd: tempDir() });
  await pause(1000);
  console.log(`  l2h-ts --wait, with no device: ${await idleShare(waiting.pid)}`);
}

async function comeback(): Promise<void> {
  const link = `${tempDir()}/board`;
  await using live = new Live(`exec l2h-ts ${link} --wait`);
  await pause(1000);
  const linkedAt: number[] = [];
  for (let index = 0; index < RETURNS; index++) {
    await using board = new Board({ isRaw: true });
    await board.write(`return ${index}\n`);
    linkedAt.push(wallNow());
    Deno.symlinkSync(board.path, link);
    await live.sees(`return ${index}"`);
    Deno.removeSync(link);
    await board.close();
    await pause(50 + index);
  }
  const delays = lines(live.stdout).map(({ time }, index) => parseTime(time) / 1000 - linkedAt[index]);
  console.log(`From a linked pty's return to its first byte, ${RETURNS} times\n  l2h-ts      ${spread(delays)}`);
}

/** The recorded boot, over and over. */
function boots(length: number): Uint8Array {
  const boot = concat(readRecording("base-1").map(({ bytes }) => bytes));
  return concat(Array(Math.ceil(length / boot.length)).fill(boot)).subarray(0, length);
}

async function flood(): Promise<void> {
  const cwd = tempDir();
  const sent = boots(FLOOD_SECONDS * FLOOD_BYTES_PER_SECOND);
  Deno.writeFileSync(`${cwd}/sent`, sent);
  await using board = new Board();
  await using live = new Live(`l2h-ts ${board.path} | tee raw.ndjson | l2h-classify | l2h-tohtml > out.html`, { cwd });
  await board.becomesRaw();
  // A pty makes its writer wait, where a UART's driver would have to hold the bytes. So the largest arrears count too.
  let arrears = 0;
  for (let at = 0, start = performance.now(); at < sent.length; await pause(1)) {
    const due = Math.floor((performance.now() - start) * FLOOD_BYTES_PER_SECOND / 1000);
    arrears = Math.max(arrears, due - at);
    await board.write(sent.subarray(at, due));
    at = due;
  }
  await board.drained();
  await board.close();
  await live.done;
  const same = async (script: string): Promise<string> => (await sh(script, { cwd })).code === 0 ? "yes" : "NO";
  console.log(`3 Mbaud for ${FLOOD_SECONDS} s into a page: ${sent.length} bytes, never more than ${arrears} behind
  the records give back every byte: ${await same("l2h-totext --raw raw.ndjson | cmp - sent")}
  the page holds every line: ${await same("cmp <(l2h-totext out.html) <(l2h-totext sent)")}`);
}

const PARTS = { stamps, echo, idle, return: comeback, flood };
const named = Deno.args.filter((name) => name in PARTS);
for (const [name, part] of Object.entries(PARTS)) if (named.length === 0 || named.includes(name)) await part();
