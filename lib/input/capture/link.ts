/** What a capture needs of any source, be it a port, a socket, a command or a stream. */
import { UserError } from "../../base/errors/user_error.ts";

/** What a source may say instead of bytes: that the open line is a prompt, and is complete. */
export const PROMPT_END = "prompt";

/** The most that one read takes. */
export const READ_BYTES = 1 << 16;

export interface SerialSettings {
  /** Absent if the user named none: a port is then set to `DEFAULT_BAUD`, and a pty is left alone. */
  readonly baud?: number;
  readonly dataBits: number;
  readonly parity: "none" | "odd" | "even" | "mark" | "space";
  readonly stopBits: number;
  readonly flow: "none" | "hard" | "soft";
  /** Absent to leave the line alone. */
  readonly dtr?: boolean;
  readonly rts?: boolean;
}

export const DEFAULT_BAUD = 115200;

/** What is known of a serial line. It becomes the `data` of the event for a connection. */
export interface LineDetails {
  readonly device: string;
  /** As the driver reports it. */
  readonly baud: number;
  /** Like `8N1`. */
  readonly format: string;
}

export interface WindowSize {
  readonly rows: number;
  readonly columns: number;
}

/** One open connection. A method is absent where the source cannot do that. */
export interface Link {
  /** Its writer blocks while nothing reads, and so loses nothing. A board does not wait. */
  readonly canWait: boolean;
  /** A regular file, which has no pauses and no prompts. */
  readonly isStored?: boolean;
  readonly line?: LineDetails;
  /** A command's. */
  readonly exitCode?: Promise<number>;
  /** Null at the end. The caller may keep the bytes. */
  read(): Promise<Uint8Array | typeof PROMPT_END | null>;
  write?(bytes: Uint8Array): Promise<void>;
  sendBreak?(): Promise<void>;
  /** Restarts the board through DTR and RTS. */
  reset?(): Promise<void>;
  resize?(size: WindowSize): void;
  /** Passes Ctrl-C on to a writer that may have last words. */
  interrupt?(): void;
  close(): Promise<void>;
}

/** A place to connect to, perhaps again and again. */
export interface Endpoint {
  /** Throws a `UserError`, which is an `Unavailable` if waiting may help. */
  open(): Promise<Link>;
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
