/** What a capture needs of any source, be it a port, a socket, a command or a stream. */
import { UserError } from "../../base/errors/user_error.ts";
import type { ControlLine, LineDetails, LineStates, SerialSettings } from "./line_settings.ts";

/** What a source may say instead of bytes: that the open line is a prompt, and is complete. */
export const PROMPT_END = "prompt";

/** The most that one read takes. */
export const READ_BYTES = 1 << 16;

/** How long a break lasts. */
export const BREAK_MS = 250;

export interface WindowSize {
  readonly rows: number;
  readonly columns: number;
}

/** A program to run as a source. */
export interface CommandLine {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly window: WindowSize;
  /** Someone sits at it, so its terminal should be as any other. */
  readonly isTypedTo: boolean;
}

/** One open connection. A method is absent where the source cannot do that. */
export interface Link {
  /** Its writer blocks while nothing reads, and so loses nothing. A board does not wait. */
  readonly canWait: boolean;
  /** A regular file, which has no pauses and no prompts. */
  readonly isStored?: boolean;
  readonly line?: LineDetails;
  /** What the user should know of it, such as a setting that it did not take. */
  readonly notice?: string;
  /** A command's. */
  readonly exitCode?: Promise<number>;
  /** Null at the end. The caller may keep the bytes. */
  read(): Promise<Uint8Array | typeof PROMPT_END | null>;
  write?(bytes: Uint8Array): Promise<void>;
  sendBreak?(): Promise<void>;
  setLine?(line: ControlLine, isOn: boolean): void | Promise<void>;
  readLines?(): LineStates | Promise<LineStates>;
  /** Changes the rate, and gives what the line is then. */
  setBaud?(baud: number): LineDetails | Promise<LineDetails>;
  /**
   * Keeps the device open after `close`, but neither reads nor locks it, until the result is called. The driver then
   * holds what comes between another program's leaving and the next link, and DTR does not move in between.
   */
  holdPlace?(): () => void;
  resize?(size: WindowSize): void;
  /** Passes Ctrl-C on to a writer that may have last words. */
  interrupt?(): void;
  close(): Promise<void>;
}

/** A place to connect to, perhaps again and again. */
export interface Endpoint {
  /** Throws a `UserError`, which is an `Unavailable` if waiting may help. */
  open(settings: SerialSettings): Promise<Link>;
  /** Says that its link is closed on purpose, to be opened again. Absent if that cannot be done. */
  lend?(): void;
  /** Whether the link that has just ended may come back. */
  mayReturn(): boolean;
  /** The pause between tries; how far it grows while they fail; and how far, while links end as soon as they open. */
  readonly retryMs: readonly [least: number, most: number, mostAfterBriefLinks: number];
  /** A pause between tries that a sign of the source cuts short. True if one did. */
  pause?(milliseconds: number): Promise<boolean>;
}

/** A source that is not there now. */
export class Unavailable extends UserError {}

/** Gives `Link.read` for anything that reads into a buffer. */
export function chunkReader(
  reader: { read(buffer: Uint8Array<ArrayBuffer>): Promise<number | null> },
): () => Promise<Uint8Array | null> {
  const buffer = new Uint8Array(READ_BYTES);
  return async () => {
    const count = await reader.read(buffer);
    return count === null ? null : buffer.slice(0, count);
  };
}

/** An endpoint that is opened once, and is over when its link ends. */
export function oneTimeEndpoint(open: () => Link | Promise<Link>): Endpoint {
  return { open: async () => await open(), mayReturn: () => false, retryMs: [0, 0, 0] };
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
