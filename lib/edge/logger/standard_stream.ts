import { writeSync } from "node:fs";
import process from "node:process";
import { isatty } from "node:tty";
import { pause } from "../../base/streams/block_thread.ts";

/** The descriptors of the streams that a logger can name. */
export const STANDARD_STREAMS: ReadonlyMap<string, number> = new Map([["stdout", 1], ["stderr", 2]]);

/** Whether a stream is a terminal on which colour is wanted. */
export function takesColour(descriptor: number): boolean {
  // Under Deno, reading the environment would ask for a permission.
  return isatty(descriptor) && !(typeof Deno === "undefined" ? process.env.NO_COLOR : Deno.noColor);
}

/** Writes all of the text before it returns. Once nobody reads the stream, it writes nothing. */
export function writeNow(descriptor: number, text: string): void {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes.subarray(at));
    } catch (error) {
      const { code } = error as { code?: string };
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      pause(1);
    }
  }
}
