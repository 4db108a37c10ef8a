/** What stands before a line's message: stamps, a priority, a host and a process. Works in a browser. */
import { readCommonStamp, readKernelStamp } from "./common_stamps.ts";
import { readStampAs, Stamp } from "./stamp.ts";
import { mayHoldStamp, STAMP_FORMATS } from "./stamp_formats.ts";

/** Mail and web pages pad with the first, and newer locales put the second before AM and PM. */
const NO_BREAK_SPACES = /[\u00a0\u202f]/g;

/** Reads the line's first stamp through the table of formats. */
export function readAnyStamp(text: string, stamp: Stamp): boolean {
  const spaced = text.replace(NO_BREAK_SPACES, " ");
  return STAMP_FORMATS.some((format) => readStampAs(format, spaced, stamp));
}

/** Reads the line's first stamp, and says whether it has one. */
export function readStamp(text: string, stamp: Stamp): boolean {
  return readCommonStamp(text, stamp) || mayHoldStamp(text) && readAnyStamp(text, stamp);
}

/** In these the stamp is one value among others, and the whole line is the message. */
const EMBEDDED = new Set(["json", "logfmt", "access-log", "journal-field", "dmesg-json"]);
const PRIORITY = /^(?:<(\d{1,3})>|(\d{1,3}),\d+,$|[a-z]{3,8}\d? *:([a-z]{3,6}) *: )/;

/** `dmesg -x` without a stamp. */
const DECODED = /(?:kern|user|daemon|auth|syslog|local\d) *:(emerg|alert|crit|err|warn|notice|info|debug) *: /y;
/** Vendors' kernels name the processor and the task after the stamp, each in its own way. */
const CALLER =
  / {0,2}(?:(?:<\d>)?[-. I]?\(\d\)\[\d+:[^\]]{1,24}\]|I?\[\d: *[^\]]{1,24}: *\d+\]|\[ *[TC]\d+\]|c\d (?:\d+ \(\S{1,16}\))?|<\d>|\[\d\](?= ?\D)) ?/y;

/** BusyBox and OpenWrt name the facility and the priority. */
const FACILITY =
  /(?:([\w.-]{1,64}) )?(?:kern|user|daemon|auth|authpriv|syslog|cron|mail|local\d)\.(emerg|panic|alert|crit|err(?:or)?|warn(?:ing)?|notice|info|debug) /y;
const RFC_5424 = /(\S{1,255}) (\S{1,48}) (\S{1,128}) \S{1,32} (?:-|(?:\[(?:[^\]\\]|\\.){0,2000}\])+)(?: |$)/y;
/** Words that stand where a host would, in a line that is no syslog line. */
const LEVEL = /^(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|FATAL|CRITICAL|info|debug|warn(?:ing)?|error)$/;
/** Before `kernel:`, a loader says what it does. */
const NO_HOST = new RegExp(
  `${LEVEL.source}|^(?:[Ll]oad|[Bb]oot|[Ss]tart|[Rr]ead|[Cc]heck|[Vv]erify|\\w\\wcompress)(?:ing)?$|^Linux$`,
);

/** Whether a word may stand for a host, whatever follows it. */
export function isHostName(word: string): boolean {
  return !NO_HOST.test(word);
}

const NAME_CHARACTERS: Uint8Array = Uint8Array.from(
  { length: 128 },
  (_, code) => /[\w./@()+-]/.test(String.fromCharCode(code)) ? 1 : 0,
);

function nameEnd(text: string, start: number): number {
  const limit = Math.min(text.length, start + 128);
  let at = start;
  while (at < limit && NAME_CHARACTERS[Math.min(127, text.charCodeAt(at))] === 1) at++;
  return at;
}

/** The kernel pads its seconds to five places. grabserial without its deltas does not. */
function isUnpadded(text: string, base: number, { start, end }: Stamp): boolean {
  return start === 0 && end < 14 && text.charCodeAt(base + 1) !== 0x20;
}

function startsWithFacility(text: string, start: number, end: number): boolean {
  // Most hosts have no dot where a priority would begin, and are spared the regex.
  let dot = end - 4;
  while (dot > start && dot > end - 8 && text.charCodeAt(dot) !== 0x2e) dot--;
  if (text.charCodeAt(dot) !== 0x2e) return false;
  FACILITY.lastIndex = start;
  return FACILITY.test(text) && FACILITY.lastIndex === end + 1;
}

/** The head of one line. One object serves line after line. */
export class LineHead {
  /** The first stamp, which is the capture tool's if there are two. Valid if `hasStamp`. */
  readonly stamp: Stamp = new Stamp();
  hasStamp = false;
  /** The kernel's own microseconds, or -1. */
  uptime = -1;
  /** Those of Zephyr, or -1. */
  appUptime = -1;
  /** Whether the kernel printed the line. */
  isKernel = false;
  /** A syslog severity, as a digit or a name. */
  priority: string | undefined = undefined;
  host: string | undefined = undefined;
  process: string | undefined = undefined;
  pid: string | undefined = undefined;
  /** Where the text after the stamps begins. */
  bodyStart = 0;
  /** Where the text after the host and the process begins. */
  messageStart = 0;
  readonly #inner = new Stamp();
  readonly #outer = new Stamp();

  /**
   * Reads `text`, of which the first `prefix` characters are no part of the line. `hasOwnStamp` says that the caller
   * has put the line's stamp into `stamp` already.
   */
  read(text: string, hasOwnStamp = false, prefix = 0): this {
    const { stamp } = this;
    if (prefix === 0) return this.#read(text, hasOwnStamp);
    const skipped = hasOwnStamp && stamp.start <= prefix ? Math.max(prefix, stamp.end) : prefix;
    const kept = hasOwnStamp ? Object.assign(this.#outer, stamp) : undefined;
    this.#read(text.slice(skipped), false);
    if (kept !== undefined) this.hasStamp = Object.assign(stamp, kept) === stamp;
    this.bodyStart += skipped;
    this.messageStart += skipped;
    return this;
  }

  #read(text: string, hasOwnStamp: boolean): this {
    this.uptime = this.appUptime = -1;
    this.isKernel = false;
    this.priority =
      this.host =
      this.process =
      this.pid =
        undefined;
    const stamp = this.stamp;
    this.hasStamp = hasOwnStamp || readStamp(text, stamp);
    this.bodyStart = this.messageStart = 0;
    if (this.hasStamp && (stamp.start === 0 || !hasOwnStamp)) this.#take(text, 0, stamp);
    // A stamp like syslog's is mostly syslog's, but `ts` writes one too, and then no sender follows it.
    if (this.bodyStart > 0 && stamp.format === "syslog") this.#readSender(text);
    if (this.bodyStart > 0 && this.uptime < 0 && this.messageStart <= this.bodyStart) this.#readInnerStamp(text);
    if (this.uptime < 0 && text.length > this.bodyStart && text.charCodeAt(this.bodyStart) === 0x3c) {
      this.bodyStart += this.#readPriority(text.slice(this.bodyStart, this.bodyStart + 5));
    }
    if (this.uptime >= 0) this.#skipCaller(text);
    else if (this.messageStart <= this.bodyStart) this.#readDecodedPriority(text);
    this.messageStart = Math.max(this.messageStart, this.bodyStart);
    if (this.messageStart === this.bodyStart) this.#readSender(text);
    if (this.process === "kernel" || this.uptime < 0 && this.hasStamp && this.process === undefined) {
      if (readKernelStamp(text, this.messageStart, this.#inner)) {
        this.uptime = this.#inner.micros;
        this.messageStart = this.#inner.end;
        if (this.process === undefined) this.#readProcess(text, this.bodyStart = this.messageStart, true);
      }
    }
    this.isKernel = this.process === "kernel" || this.uptime >= 0 && this.host === undefined;
    return this;
  }

  /** The host, process and pid of a syslog line. */
  get fields(): Record<string, string> | undefined {
    const { host, process, pid } = this;
    if (process === undefined || host === undefined && (this.isKernel || !this.hasStamp)) return undefined;
    if (host === undefined) return pid === undefined ? { process } : { process, pid };
    return pid === undefined ? { host, process } : { host, process, pid };
  }

  /** Moves past a stamp that was read from `text.slice(base)`. */
  #take(text: string, base: number, stamp: Stamp): void {
    if (stamp.format === "kernel" && !isUnpadded(text, base, stamp)) this.uptime = stamp.micros;
    if (stamp.format === "zephyr") this.appUptime = stamp.micros;
    if (stamp.start > 0) {
      const before = text.slice(base, base + stamp.start);
      if (EMBEDDED.has(stamp.format)) return;
      // A level before the stamp belongs to the message.
      if (this.#readPriority(before) === 0 && /^\[?[A-Z]+\b(?!\/)/.test(before)) return;
      if (before.endsWith(">1 ")) this.#readRfc5424(text, base + stamp.end);
    }
    this.bodyStart = base + stamp.end;
  }

  /** A capture tool's stamp may be followed by the device's. */
  #readInnerStamp(text: string): void {
    const base = this.bodyStart;
    if (readKernelStamp(text, base, this.#inner)) {
      this.uptime = this.#inner.micros;
      this.bodyStart = this.#inner.end;
    } else if (this.process === undefined && readStamp(text.slice(base), this.#inner)) {
      this.#take(text, base, this.#inner);
    }
  }

  #skipCaller(text: string): void {
    const first = text.charCodeAt(this.bodyStart);
    if (first > 0x3c && first !== 0x5b && first !== 0x63) return;
    CALLER.lastIndex = this.bodyStart;
    if (CALLER.test(text)) this.bodyStart = CALLER.lastIndex;
  }

  #readDecodedPriority(text: string): void {
    if (text.charCodeAt(this.bodyStart + 6) !== 0x3a) return;
    DECODED.lastIndex = this.bodyStart;
    const priority = DECODED.exec(text)?.[1];
    if (priority !== undefined) [this.priority, this.bodyStart] = [priority, DECODED.lastIndex];
  }

  #readPriority(text: string): number {
    const [whole = "", angled, numbered, named] = PRIORITY.exec(text) ?? [];
    if (whole === "" || Number(angled ?? numbered) > 191) return 0;
    this.priority = named ?? String(Number(angled ?? numbered) % 8);
    return whole.length;
  }

  #readRfc5424(text: string, at: number): void {
    RFC_5424.lastIndex = at;
    const parts = RFC_5424.exec(text)?.slice(1).map((part) => part === "-" ? undefined : part);
    if (parts === undefined) return;
    [this.host, this.process, this.pid] = parts;
    this.messageStart = RFC_5424.lastIndex;
  }

  /** `host process[pid]: `, or a part of it. */
  #readSender(text: string): void {
    const start = this.bodyStart;
    // `l2h-redact` puts this in a host's place.
    const end = text.startsWith("<host-", start) ? nameEnd(text, start + 1) + 1 : nameEnd(text, start);
    if (end === start || end >= text.length) return;
    if (text.charCodeAt(end) !== 0x20) return void this.#readProcess(text, start, true);
    if (start === 0) return;
    // Only syslog's own stamps vouch for a bare `host process:`. After others, any two words could look like it.
    const { format, offset } = this.stamp;
    const isSyslog = this.uptime < 0 && (format === "syslog" || format === "epoch" || offset !== undefined);
    // OpenWrt has the facility and the priority where the host would be.
    if (!startsWithFacility(text, start, end) && this.#readProcess(text, end + 1, !isSyslog)) {
      this.host = text.slice(start, end);
      if (this.pid === undefined ? isHostName(this.host) : this.host.length > 8 || !LEVEL.test(this.host)) return;
      this.host = this.process = this.pid = undefined;
      this.messageStart = start;
    } else if (this.uptime < 0) {
      FACILITY.lastIndex = start;
      const match = FACILITY.exec(text);
      if (match === null) return;
      [, this.host, this.priority] = match;
      this.messageStart = FACILITY.lastIndex;
      this.#readProcess(text, this.messageStart, false);
    }
  }

  #readProcess(text: string, start: number, needsPid: boolean): boolean {
    const end = nameEnd(text, start);
    if (end === start || end === text.length) return false;
    let colon = end;
    if (text.charCodeAt(end) === 0x5b) {
      do colon++; while (colon < text.length && text.charCodeAt(colon) >= 0x30 && text.charCodeAt(colon) <= 0x39);
      if (colon === end + 1 || text.charCodeAt(colon++) !== 0x5d) return false;
    } else if (needsPid && (end - start !== 6 || !text.startsWith("kernel", start))) {
      return false;
    }
    if (text.charCodeAt(colon) !== 0x3a || colon + 1 < text.length && text.charCodeAt(colon + 1) !== 0x20) return false;
    this.process = text.slice(start, end);
    if (colon > end) this.pid = text.slice(end + 1, colon - 1);
    this.messageStart = Math.min(text.length, colon + 2);
    return true;
  }
}

const shared = new LineHead();

/** Where the line's first stamp stands, with the space after it; undefined unless the line can do without it. */
export function stampSpan(text: string): { readonly start: number; readonly end: number } | undefined {
  const { stamp } = shared;
  return readStamp(text, stamp) && !EMBEDDED.has(stamp.format) ? { start: stamp.start, end: stamp.end } : undefined;
}

/** Where the line's message begins: after its stamps, host and `process[pid]: `. */
export function messageStart(text: string): number {
  return shared.read(text).messageStart;
}

/** The fields that the default rules find in the head of a syslog line. */
export function syslogFields(text: string): Record<string, string> | undefined {
  return shared.read(text).fields;
}
