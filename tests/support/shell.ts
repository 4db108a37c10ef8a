/** Runs the built commands as a user does: by name, from a shell, through real pipes. */
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url)).replace(/\/$/, "");

const scratch = Deno.makeTempDirSync({ prefix: "l2h-test-" });
globalThis.addEventListener("unload", () => Deno.removeSync(scratch, { recursive: true }));

/** An empty folder that is gone when the tests end. */
export function tempDir() {
  return Deno.makeTempDirSync({ dir: scratch });
}

/** The commands are on the PATH, and nothing of the user's own set-up shows through. */
export const ENV = {
  PATH: `${ROOT}/build/bin:${Deno.env.get("PATH")}`,
  XDG_CONFIG_HOME: `${scratch}/config`,
  NO_COLOR: "",
  TZ: "UTC",
  TERM: "xterm-256color",
};

export interface ShellOptions {
  input?: string | Uint8Array;
  cwd?: string;
  env?: Record<string, string>;
}

const encode = (data: string | Uint8Array) => typeof data === "string" ? new TextEncoder().encode(data) : data;

function spawn(script: string, options: ShellOptions) {
  return new Deno.Command("bash", {
    args: ["-c", script],
    cwd: options.cwd ?? ROOT,
    env: { ...ENV, ...options.env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
    // Its own process group, so that a signal can reach a whole pipeline as Ctrl-C does.
    detached: true,
  }).spawn();
}

/** Runs a bash script to its end. */
export async function sh(script: string, options: ShellOptions = {}) {
  const child = spawn(script, options);
  const writer = child.stdin.getWriter();
  // The command may end without reading.
  const written = writer.write(encode(options.input ?? "")).then(() => writer.close()).catch(() => {});
  const [{ code, stdout, stderr }] = await Promise.all([child.output(), written]);
  const text = (bytes: Uint8Array) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return { code, stdout: text(stdout), stderr: text(stderr), bytes: stdout };
}

/** Every record of some NDJSON. */
export function records(ndjson: string) {
  return ndjson.split("\n").filter((line) => line !== "").map((line) => JSON.parse(line));
}

/** The log lines of some NDJSON: no partials, markers, events or meta. */
export function lines(ndjson: string) {
  return records(ndjson).filter((record) => record.kind === undefined);
}

/** Waits until `condition` holds. The limit only turns a hang into a failure. */
export async function waitFor(what: string | (() => string), condition: () => unknown, limitMs = 30_000) {
  const deadline = performance.now() + limitMs;
  while (!await condition()) {
    if (performance.now() > deadline) {
      throw new Error(`gave up waiting for ${typeof what === "string" ? what : what()}`);
    }
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

/** A script that runs while the test feeds and watches it. Declare it with `await using`. */
export class Live {
  stdout = "";
  stderr = "";
  /** Resolves to the exit code, once all output is in. */
  readonly done: Promise<number>;
  readonly pid: number;
  readonly #stdin: WritableStreamDefaultWriter<Uint8Array>;

  constructor(script: string, options: ShellOptions = {}) {
    const child = spawn(script, options);
    this.pid = child.pid;
    this.#stdin = child.stdin.getWriter();
    const collect = async (name: "stdout" | "stderr") => {
      for await (const text of child[name].pipeThrough(new TextDecoderStream())) this[name] += text;
    };
    this.done = Promise.all([child.status, collect("stdout"), collect("stderr")]).then(([status]) => status.code);
  }

  write(data: string | Uint8Array) {
    return this.#stdin.write(encode(data));
  }

  closeInput() {
    return this.#stdin.close();
  }

  /** Waits until standard output holds or matches `expected`. */
  sees(expected: string | RegExp) {
    return waitFor(
      () => `${expected} in:\n${this.stdout}\n${this.stderr}`,
      () => typeof expected === "string" ? this.stdout.includes(expected) : expected.test(this.stdout),
    );
  }

  /** Signals every process of the script. */
  signal(signal: Deno.Signal) {
    Deno.kill(-this.pid, signal);
  }

  async [Symbol.asyncDispose]() {
    try {
      this.signal("SIGKILL");
    } catch {
      // It has ended.
    }
    await this.#stdin.close().catch(() => {});
    await this.done;
  }
}
