import { systemError, UserError } from "../../base/errors/user_error.ts";
import { type Endpoint, type Link, pause, PROMPT_END, Unavailable } from "./link.ts";
import { type News, type Order, type Report, weightOf } from "./messages.ts";

export interface ReceiverOptions {
  /** Waits for a source that is not there at the start. */
  readonly wait: boolean;
  readonly reconnect: boolean;
  /** Resets each board once it is first open. */
  readonly reset: boolean;
  /** How much may wait for the session, as `weightOf` counts. */
  readonly bufferBytes: number;
  /** The backlog at which a writer that can wait is held up. */
  readonly patientBytes: number;
}

/** How long a writer's last words are read after Ctrl-C. The filters downstream wait longer than this. */
const LAST_WORDS_MS = 400;
/** A link that lived less long was as good as refused, and the next try comes later. */
const SHORT_LIFE_MS = 1000;
/** udev and ModemManager hold a new device for a moment, so a refusal is reported only once it has lasted. */
const REFUSAL_MS = 2000;

interface Source {
  readonly name: string;
  readonly endpoint: Endpoint;
  readonly tell: (news: News) => void;
  link?: Link;
  /** Bytes dropped and not yet reported. */
  lost: number;
  /** What is sent goes out in order. */
  sending: Promise<void>;
}

/** Keeps the sources open, and reports what they deliver with the time at which it came. */
export class Receiver {
  readonly #sources: readonly Source[];
  readonly #options: ReceiverOptions;
  readonly #report: (report: Report) => void;
  readonly #now: () => number;
  #backlog = 0;
  #room = Promise.withResolvers<void>();
  #state: "reading" | "stopping" | "stopped" = "reading";
  readonly #followers: Promise<void>[] = [];

  constructor(
    endpoints: readonly (readonly [name: string, endpoint: Endpoint])[],
    options: ReceiverOptions,
    report: (report: Report) => void,
    now: () => number,
  ) {
    this.#options = options;
    this.#report = report;
    this.#now = now;
    this.#sources = endpoints.map(([name, endpoint], source) => {
      const tell = (news: News): void => {
        if (this.#state !== "stopped") report({ ...news, source, at: now() });
      };
      return { name, endpoint, tell, lost: 0, sending: Promise.resolve() };
    });
  }

  /** Opens the sources in their order, so that a command which powers a board runs once its port is read. */
  async start(): Promise<void> {
    for (const source of this.#sources) {
      try {
        source.link = await source.endpoint.open();
      } catch (error) {
        if (!(this.#options.wait && error instanceof Unavailable)) return this.#fail(source, error);
        source.tell({ type: "notice", message: `waiting for ${source.name}` });
      }
      if (this.#state !== "reading") return source.link?.close();
      source.tell({ type: "listening", isListening: true });
      this.#followers.push(this.#follow(source).catch((error) => this.#fail(source, error)));
    }
    this.#report({ type: "started" });
  }

  obey(order: Order): void {
    if (order.type === "taken") this.#makeRoom(order.weight);
    else if (order.type === "stop") this.#stop(order.isInterrupt);
    else if (order.type === "resize") this.#sources.forEach(({ link }) => link?.resize?.(order.size));
    else if (order.type === "send") this.#send(this.#sources[order.source], order.bytes, order.paceMs);
    else this.#signal(this.#sources[order.source], order.type);
  }

  #fail(source: Source, error: unknown): void {
    const { message, hint } = systemError(`cannot read ${source.name}`, error);
    source.tell({ type: "failed", message, hint });
  }

  async #follow(source: Source): Promise<void> {
    const [least, , mostAfterBriefLinks] = source.endpoint.retryMs;
    let firstPause = least;
    for (let isFirst = true;; isFirst = false) {
      const isLate = source.link === undefined;
      const link = source.link ??= await this.#reopen(source, firstPause);
      if (link === undefined) return;
      source.tell({ type: "opened", isLate, line: link.line });
      if (isFirst && this.#options.reset) this.#signal(source, "reset");

      const openedAt = this.#now();
      await this.#read(source, link);
      if (this.#state !== "reading") return;
      firstPause = this.#now() - openedAt > SHORT_LIFE_MS ? least : Math.min(2 * firstPause, mostAfterBriefLinks);
      this.#reportLoss(source);
      source.tell({ type: "closed" });
      const mayReturn = source.endpoint.mayReturn();
      if (mayReturn) source.tell({ type: "event", text: "disconnected", data: { event: "disconnected" } });
      const exitCode = await link.exitCode;
      source.link = undefined;
      // Only once it is closed can an adapter come back under the same name.
      await link.close();
      if (!mayReturn || !this.#options.reconnect) return source.tell({ type: "ended", exitCode });
    }
  }

  /** Tries until the source is back, or the capture stops. */
  async #reopen(source: Source, firstPause: number): Promise<Link | undefined> {
    let refusedSince: number | undefined;
    const { endpoint } = source;
    const [least, most] = endpoint.retryMs;
    for (let milliseconds = firstPause;;) {
      const hasStirred = await (endpoint.pause?.(milliseconds) ?? pause(milliseconds));
      // A device node is there a moment before it opens.
      milliseconds = hasStirred ? least : Math.min(2 * milliseconds, most);
      if (this.#state !== "reading") return undefined;
      try {
        return await endpoint.open();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        refusedSince = error instanceof Unavailable ? undefined : refusedSince ?? this.#now();
        if (refusedSince !== undefined && this.#now() - refusedSince > REFUSAL_MS) {
          source.tell({ type: "notice", message: `${error.message}; still trying`, hint: error.hint });
          refusedSince = Infinity;
        }
      }
    }
  }

  async #read(source: Source, link: Link): Promise<void> {
    const { bufferBytes, patientBytes } = this.#options;
    if (link.isStored) source.tell({ type: "listening", isListening: false });
    while (this.#state !== "stopped") {
      if (link.canWait && this.#backlog >= patientBytes) {
        source.tell({ type: "listening", isListening: false });
        while (this.#backlog >= patientBytes) await this.#room.promise;
        source.tell({ type: "listening", isListening: !link.isStored });
      }
      const piece = await link.read();
      if (piece === null) return;
      if (piece === PROMPT_END) {
        source.tell({ type: "prompt" });
      } else if (!link.canWait && (source.lost > 0 || this.#backlog >= bufferBytes)) {
        source.lost += piece.length;
      } else {
        this.#backlog += weightOf(piece);
        source.tell({ type: "bytes", bytes: piece });
      }
    }
  }

  #makeRoom(weight: number): void {
    this.#backlog -= weight;
    // Waiting for half the buffer makes one gap of what would be many small ones.
    if (this.#backlog <= this.#options.bufferBytes / 2) this.#sources.forEach((source) => this.#reportLoss(source));
    this.#room.resolve();
    this.#room = Promise.withResolvers();
  }

  #reportLoss(source: Source): void {
    if (source.lost > 0) source.tell({ type: "lost", count: source.lost });
    source.lost = 0;
  }

  #send(source: Source, bytes: Uint8Array, paceMs = 0): void {
    this.#inTurn(source, "send to", async (link) => {
      if (link.write === undefined) throw new Error("it can only be read");
      if (paceMs === 0) return link.write(bytes);
      for (const byte of bytes) await Promise.all([link.write(Uint8Array.of(byte)), pause(paceMs)]);
    });
  }

  #signal(source: Source, event: "break" | "reset"): void {
    this.#inTurn(source, event === "break" ? "send a break to" : "reset", (link) => {
      const signal = event === "break" ? link.sendBreak : link.reset;
      if (signal === undefined) throw new Error("it is not a serial port");
      source.tell({ type: "event", text: event === "break" ? "break sent" : "reset", data: { event } });
      return signal.call(link);
    });
  }

  #inTurn(source: Source, verb: string, action: (link: Link) => Promise<void>): void {
    source.sending = source.sending.then(() => {
      if (source.link === undefined) throw new Error("it is not connected");
      return action(source.link);
    }).catch((error) => {
      source.tell({ type: "notice", message: systemError(`cannot ${verb} ${source.name}`, error).message });
    });
  }

  async #stop(isInterrupt: boolean): Promise<void> {
    if (this.#state !== "reading") return;
    // The last thing sent may be the very thing that the script was for.
    const sent = Promise.all(this.#sources.map(({ sending }) => sending));
    this.#state = "stopping";
    const speakers = this.#sources.flatMap(({ link }, index) => {
      if (!isInterrupt || link?.interrupt === undefined) return [];
      link.interrupt();
      return [this.#followers[index]];
    });
    await Promise.race([Promise.all([sent, ...speakers]), pause(LAST_WORDS_MS)]);
    this.#sources.forEach((source) => this.#reportLoss(source));
    this.#state = "stopped";
    this.#report({ type: "stopped", at: this.#now() });
    await Promise.allSettled(this.#sources.map(({ link }) => link?.close()));
    this.#report({ type: "released" });
  }
}
