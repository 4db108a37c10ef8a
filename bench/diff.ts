/** Compares two logs of 100,000 lines, in the shapes that are hardest to align. Each must take under 5 s. */
import { fileURLToPath } from "node:url";

const LINES = 100_000;
const LIMIT_SECONDS = 5;
const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The message of a line. `random` differs between the two sides. */
type Shape = (line: number, random: () => number) => string;

function seeded(seed: number): () => number {
  return () => (seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32;
}

/** A number as letters, which a comparison does not take for a counter. */
function word(number: number): string {
  return number.toString(26).replace(/./g, (digit) => "ghijklmnopqrstuvwxyzGHIJKL"[parseInt(digit, 26)]);
}

function device(name: number, random: () => number): string {
  const address = Math.floor(random() * 2 ** 32).toString(16);
  return `devd[${Math.floor(random() * 30000)}]: ${word(name)} mapped at 0x${address}, ${
    Math.floor(random() * 99)
  } buffers`;
}

const boot = Deno.readTextFileSync(`${ROOT}examples/boot.log`).trimEnd().split("\n").map((line) => line.slice(27));
const pick = seeded(7);
const fewNames = Array.from({ length: LINES }, () => Math.floor(pick() * 30));

const SHAPES: Readonly<Record<string, Shape>> = {
  "every line different": device,
  "thirty messages": (line, random) => device(fewNames[line], random),
  "one message": (_, random) => device(0, random),
  "nothing in common": (_, random) => device(Math.floor(random() * 1e9), random),
  "thirty messages, in another order": (_, random) => device(Math.floor(random() * 30), random),
  "one boot after another": (line) => boot[line % boot.length],
  "services": (line) => line % 2 ? `[  OK  ] Started ${word(line - 1)}.service.` : `Starting ${word(line)}.service...`,
};

/** One line in a hundred is dropped, and one changes places with its neighbour. */
function logOf(shape: Shape, seed: number): string {
  const random = seeded(seed);
  const messages = Array.from({ length: LINES }, (_, line) => random() < 0.01 ? "dropped" : shape(line, random));
  let now = Date.UTC(2026, 2, 1);
  return messages.map((_, line) => {
    if (line + 1 < LINES && random() < 0.01) {
      [messages[line], messages[line + 1]] = [messages[line + 1], messages[line]];
    }
    now += Math.floor(random() * 30);
    return `${new Date(now).toISOString().replace("T", " ").replace("Z", "000")} ${messages[line]}\n`;
  }).join("");
}

function secondsFor(args: readonly string[]): number {
  const start = performance.now();
  const { success } = new Deno.Command(`${ROOT}build/bin/l2h-diff`, {
    args: [...args],
    stdout: "null",
    stderr: "inherit",
  })
    .outputSync();
  if (!success) throw new Error(`l2h-diff ${args.join(" ")} failed`);
  return (performance.now() - start) / 1000;
}

const folder = Deno.makeTempDirSync({ prefix: "l2h-bench-" });
try {
  console.log("| two logs of 100,000 lines | l2h-diff | with --html |\n|---|---|---|");
  for (const [name, shape] of Object.entries(SHAPES)) {
    const files = [1, 2].map((seed) => `${folder}/${seed}.log`);
    files.forEach((file, at) => Deno.writeTextFileSync(file, logOf(shape, at + 1)));
    const times = [secondsFor(files), secondsFor(["--html", ...files])];
    console.log(`| ${name} | ${times.map((seconds) => `${seconds.toFixed(2)} s`).join(" | ")} |`);
    if (Math.max(...times) > LIMIT_SECONDS) Deno.exitCode = 1;
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
