/** Runs a regex where the page can stop it. It answers each job with the matching lines of each text. */
import { Query } from "./query.ts";

export interface SearchJob {
  readonly pattern: string;
  readonly texts: readonly string[];
}

self.onmessage = ({ data }: MessageEvent<SearchJob>): void => {
  const query = new Query(data.pattern, true);
  self.postMessage(data.texts.map((text) => {
    const found: number[] = [];
    query.scan(text, (line) => found.push(line));
    // The page will mark every match in these lines, and a later one may be the one that never ends.
    const lines = found.length > 0 ? text.split("\n") : [];
    for (const line of found) query.stretches(lines[line]);
    return found;
  }));
};
self.postMessage([]);
