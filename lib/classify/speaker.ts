/** Who printed a line of a block, and what they said. Only such lines pay for this closer look. */
import type { Line } from "./line.ts";

/** A line, without what its sender puts before each one. */
export interface Speech {
  readonly sender: string;
  /** The message; or two readings of it, where its first words may or may not be a host and a process. */
  readonly messages: readonly string[];
}

/** A service's name from `docker compose`, or logcat's ids, level and tag. */
const LABEL =
  /^(?:[\w.-]{1,64}[-_]\d+ +\|(?: |$)| *\d+ +\d+ [VDIWEF] [^:]{1,80}: ?|[VDIWEF]\/[^:(]{1,80}\([ \d]+\): ?)/;

export function speechOf(line: Line): Speech {
  const { head, message, sender } = line;
  // After the stamp of `ts`, `Internal error: ` looks like syslog's `host process: `.
  if (line.messageStart < head.messageStart) {
    return { sender: "", messages: [message, line.text.slice(head.messageStart)] };
  }
  const prefix = line.prefix > 0 && !line.isGlued ? LABEL.exec(line.text)?.[0].trim() : undefined;
  if (prefix !== undefined && sender === "") return { sender: prefix, messages: [message] };
  const label = sender === "" ? LABEL.exec(message)?.[0] : undefined;
  if (label === undefined) return { sender, messages: [message] };
  return { sender: label.trim(), messages: [message.slice(label.length)] };
}
