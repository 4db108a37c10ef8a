/** The recorded boots in examples/. Each line of one is a read: `[seconds, "the bytes, as Latin-1"]`. */

export interface RecordedRead {
  readonly seconds: number;
  readonly bytes: Uint8Array;
}

/** The reads of the recording with a name like `base-1`. */
export function readRecording(name: string): RecordedRead[] {
  const text = Deno.readTextFileSync(new URL(`../examples/${name}.jsonl`, import.meta.url));
  return text.trim().split("\n").map((line) => {
    const [seconds, latin1]: [number, string] = JSON.parse(line);
    return { seconds, bytes: Uint8Array.from(latin1, (character) => character.charCodeAt(0)) };
  });
}
