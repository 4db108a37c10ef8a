import { printable } from "../base/text/printable.ts";
import type { Frame } from "./record.ts";

/** The key `frames` as the rows to show under its line: `0x400d1a2b: fan_probe at main/fan.c:12`. Works in a browser. */
export function describeFrames(frames: readonly Frame[]): string[] {
  // A line with one address has said it already.
  const hasSeveral = frames.some(({ address }) => address !== frames[0].address);
  return frames.map(({ address, function: name, file, line }) => {
    const place = file && (line === undefined ? file : `${file}:${line}`);
    const words = [name, place].filter(Boolean).join(" at ");
    return printable(hasSeveral ? `${address}: ${words}` : words);
  });
}
