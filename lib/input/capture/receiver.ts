import { systemError, UserError } from "../../base/errors/user_error.ts";
import { type Endpoint, type Link, pause, PROMPT_END, Unavailable } from "./link.ts";
import type { SerialSettings } from "./line_settings.ts";
import { type News, type Order, type Report, type SourceOrder, weightOf } from "./messages.ts";
import { type SendPace, Transmitter } from "./transmitter.ts";

export interface NamedEndpoint {
  readonly name: string;
  readonly endpoint: Endpoint;
  readonly settings: SerialSettings;
}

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
  readonly sendPace: SendPace;
}

/** How long a writer's last words are read after Ctrl-C. The filters downstream wait longer than this. */
const LAST_WORDS_MS = 400;
/** How long an end that is no interrupt waits for what is still to be sent. */
const LAST_SEND_MS = 1000;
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
  readonly transmitter: Transmitter;
  /** Present while another program may have the source. It resolves when the source is taken back. */
  loan?: PromiseWithResolvers<void>;
  /** Ends a `Link.holdPlace`. */
  leavePlace?: () => void;
  /** What the user was last told of a link, which is not said again at each return. */
  notice?: string;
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
    endpoints: readonly NamedEndpoint[],
    options: ReceiverOptions,
    report: (report: Report) => void,
    now: () => number,
  ) {
    this.#options = options;
    this.#report = report;
    this.#now = now;
    this.#sources = endpoints.map((named, index) => {
      const tell = (news: News): void => {
        if (this.#state !== "stopped") report({ ...news, source: index, at: now() });
      };
      const transmitter = new Transmitter(named, options.sendPace, () => source.link, tell);
      const source: Source = { name: named.name, endpoint: named.endpoint, tell, lost: 0, transmitter };
      return source;
    });
  }

  /** Opens the sources in their order, so that a command which powers a board runs once its port is read. */
  async start(): Promise<void> {
    for (const source of this.#sources) {
      try {
        source.link = await source.endpoint.open(source.transmitter.settings);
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
    else this.#obeyAt(this.#sources[order.source], order);
  }

  #obeyAt(source: Source, order: SourceOrder): void {
    if (order.type === "lend") this.#lend(source, order.holdsPlace);
    else if (order.type === "take back") this.#takeBack(source);
    else if (order.type === "cancel") source.transmitter.cancel();
    else source.transmitter.add(order);
  }

  async #lend(source: Source, holdsPlace: boolean): Promise<void> {
    const { endpoint, link, tell } = source;
    if (endpoint.lend === undefined) return tell({ type: "lent", isFree: false });
    if (source.loan === undefined) {
      source.loan = Promise.withResolvers();
      source.link = undefined;
      source.transmitter.cancel();
      endpoint.lend();
      if (holdsPlace) source.leavePlace = link?.holdPlace?.();
      await link?.close();
      this.#reportLoss(source);
      tell({ type: "closed" });
      tell({ type: "listening", isListening: false });
      tell({ type: "event", text: "port released", data: { event: "released" } });
    }
    tell({ type: "lent", isFree: true });
  }

  #takeBack(source: Source): void {
    if (source.loan === undefined) return;
    source.loan.resolve();
    source.loan = undefined;
    source.tell({ type: "listening", isListening: true });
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
      if (link.notice && link.notice !== source.notice) source.tell({ type: "notice", message: link.notice });
      source.notice = link.notice;
      if (isFirst && this.#options.reset) source.transmitter.add({ type: "reset" });

      const openedAt = this.#now();
      await this.#read(source, link);
      if (this.#state !== "reading") return;
      if (source.link !== link) {
        firstPause = least;
        continue;
      }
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
      const hasStirred = source.loan !== undefined || await (endpoint.pause?.(milliseconds) ?? pause(milliseconds));
      while (source.loan !== undefined) await source.loan.promise;
      // A device node is there a moment before it opens.
      milliseconds = hasStirred ? least : Math.min(2 * milliseconds, most);
      if (this.#state !== "reading") return undefined;
      try {
        const link = await endpoint.open(source.transmitter.settings);
        if (source.loan === undefined) return link;
        await link.close();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        refusedSince = error instanceof Unavailable ? undefined : refusedSince ?? this.#now();
        if (refusedSince !== undefined && this.#now() - refusedSince > REFUSAL_MS) {
          source.tell({ type: "notice", message: `${error.message}; still trying`, hint: error.hint });
          refusedSince = Infinity;
        }
      } finally {
        source.leavePlace?.();
        source.leavePlace = undefined;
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

  async #stop(isInterrupt: boolean): Promise<void> {
    if (this.#state !== "reading") return;
    // The last thing sent may be the very thing that the script was for.
    const sent = Promise.all(this.#sources.map(({ transmitter }) => transmitter.done));
    this.#state = "stopping";
    const speakers = this.#sources.flatMap(({ link }, index) => {
      if (!isInterrupt || link?.interrupt === undefined) return [];
      link.interrupt();
      return [this.#followers[index]];
    });
    await Promise.race([Promise.all([sent, ...speakers]), pause(isInterrupt ? LAST_WORDS_MS : LAST_SEND_MS)]);
    this.#sources.forEach((source) => this.#reportLoss(source));
    this.#state = "stopped";
    this.#report({ type: "stopped", at: this.#now() });
    await Promise.allSettled(this.#sources.map(({ link }) => link?.close()));
    this.#report({ type: "released" });
  }
}
