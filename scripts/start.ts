/** `npm start`: replays a recorded boot over a pty through the real pipeline, and leaves out.html in this folder. */
import { fileURLToPath } from "node:url";
import { openPty } from "../ffi/pty.ts";
import { getTermios, LOCAL } from "../ffi/termios.ts";
import { pause } from "../lib/input/capture/link.ts";
import { readRecording } from "./recording.ts";

const SPEED = 10;
const COMMANDS = fileURLToPath(new URL("../build/bin", import.meta.url));

const { master, path } = openPty();
const script = `l2h-ts ${path} --until 'login: $' | l2h-classify | l2h-tohtml -t 'Demo board at ${SPEED}x' > out.html`;
console.error(`Replaying a recorded boot at ${SPEED} times its speed:\n\n  ${script}\n`);
// Ctrl-C reaches the pipeline too, which then finishes the page.
Deno.addSignalListener("SIGINT", () => {});
const pipeline = new Deno.Command("bash", {
  args: ["-o", "pipefail", "-c", `trap : INT; ${script}`],
  env: { PATH: `${COMMANDS}:${Deno.env.get("PATH")}` },
  stdin: "null",
}).spawn();

async function replay(): Promise<void> {
  // l2h-ts is reading once it has made the pty raw.
  while (getTermios(master.fd).local & LOCAL.ICANON) await pause(10);
  const start = performance.now();
  for (const { seconds, bytes } of readRecording("base-1")) {
    await pause(Math.max(0, start + 1000 * seconds / SPEED - performance.now()));
    await master.write(bytes);
  }
}

replay();
const { code } = await pipeline.status;
if (code === 0) console.error(`\nWrote ${Deno.cwd()}/out.html. Open it in a browser.`);
Deno.exit(code);
