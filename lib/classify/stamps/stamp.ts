/** A time stamp in a line of text. Works in a browser. */
import { monthNumber } from "./months.ts";

/**
 * What a stamp counts from:
 * - `wall`: a date, with or without its year
 * - `day`: midnight
 * - `uptime`: the device's start
 * - `stopwatch`: the start of the capture, or a line that the capture tool matched
 * - `delta`: the line before
 */
export type ClockKind = "wall" | "day" | "uptime" | "stopwatch" | "delta";

/** A stamp that was read. Readers fill one in place, since most lines of a long log have one. */
export class Stamp {
  /** The name of its format. */
  format = "";
  clock: ClockKind = "wall";
  /** Where it stands in the line, with its brackets and the space after it. */
  start = 0;
  end = 0;
  /** 0 where the stamp has none. */
  year = 0;
  month = 0;
  day = 0;
  /** Microseconds since midnight for `wall` and `day`, else the whole reading. */
  micros = 0;
  /** Minutes east of UTC. */
  offset: number | undefined = undefined;
  /** A stopwatch's microseconds since the line before. */
  lap: number | undefined = undefined;
  /** The device says that nobody has set its clock. */
  isUnset = false;
  /** It gives the minute, and not the seconds. */
  isCoarse = false;

  /** Starts afresh. */
  reset(format: string, clock: ClockKind, start: number, end: number, micros: number): true {
    this.format = format;
    this.clock = clock;
    this.start = start;
    this.end = end;
    this.micros = micros;
    this.year = this.month = this.day = 0;
    this.offset = this.lap = undefined;
    this.isUnset = this.isCoarse = false;
    return true;
  }

  /** Sets the date, and says whether there is such a day. */
  setDate(year: number, month: number, day: number): boolean {
    this.year = year;
    this.month = month;
    this.day = day;
    if (!(month >= 1 && month <= 12 && day >= 1) || year !== 0 && (year < 1900 || year > 2200)) return false;
    return day <= (month === 2 ? (year % 4 === 0 ? 29 : 28) : 30 + (month + (month >> 3)) % 2);
  }
}

/** One way to write a stamp. */
export interface StampFormat {
  readonly name: string;
  /** Where it is absent, the groups that matched decide between `wall` and `day`. */
  readonly clock?: ClockKind;
  /**
   * Its groups are the stamp's parts: `year`, `month`, `day`, `hour`, `minute`, `second`, `fraction`, `half` (AM or
   * PM) and `zone`; or `epoch`; or `days`, `seconds`, `millis` and `micros`; `lap`; `unset`. Text in `before` is no
   * part of the stamp.
   */
  readonly pattern: RegExp;
}

/** Only names that mean one offset everywhere. */
const ZONE_HOURS: Readonly<Record<string, number>> = {
  ...{ Z: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3, MSK: 3 },
  ...{ JST: 9, KST: 9, AEST: 10, AEDT: 11, EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7 },
};

function zoneOffset(zone: string): number | undefined {
  const [, sign, hours, minutes = "0"] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  if (sign === undefined) return zone.trim() in ZONE_HOURS ? ZONE_HOURS[zone.trim()] * 60 : undefined;
  return Number(hours) > 14 ? undefined : (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) + 0;
}

function fractionMicros(digits: string | undefined): number {
  return digits === undefined ? 0 : Number(digits.replace(/\D/g, "").slice(0, 6).padEnd(6, "0"));
}

function decimalMicros(text: string | undefined): number {
  const [whole, fraction] = (text ?? "0").split(/[.,]/);
  return Number(whole) * 1e6 + fractionMicros(fraction);
}

/** Seconds, milliseconds, microseconds or nanoseconds since 1970: the number of digits tells which. */
function setEpoch(stamp: Stamp, text: string): boolean {
  const [whole, fraction = ""] = text.split(".");
  const secondDigits = whole.length > 11 ? 10 : whole.length;
  const seconds = Number(whole.slice(0, secondDigits));
  const date = new Date(seconds * 1000);
  stamp.clock = "wall";
  stamp.micros = seconds % 86400 * 1e6 + fractionMicros(whole.slice(secondDigits) + fraction);
  stamp.offset = 0;
  return stamp.setDate(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

/** Reads the first stamp of this format in `text` into `stamp`, and says whether there was one. */
export function readStampAs(format: StampFormat, text: string, stamp: Stamp): boolean {
  const match = format.pattern.exec(text);
  if (match === null) return false;
  const parts: Readonly<Record<string, string | undefined>> = match.groups ?? {};
  const clock = format.clock ?? (parts.month === undefined ? "day" : "wall");
  stamp.reset(format.name, clock, match.index + (parts.before?.length ?? 0), match.index + match[0].length, 0);
  if (parts.epoch !== undefined) return setEpoch(stamp, parts.epoch);

  const count = (part: string): number => Number(parts[part] ?? 0);
  const hour = parts.half === undefined ? count("hour") : count("hour") % 12 + (/p/i.test(parts.half) ? 12 : 0);
  if (count("minute") > 59 || count("second") > 60 || hour > 23 && clock !== "uptime") return false;
  stamp.micros = (((count("days") * 24 + hour) * 60 + count("minute")) * 60 + count("second")) * 1e6 +
    fractionMicros(parts.fraction) + decimalMicros(parts.seconds) + count("millis") * 1000 + count("micros");
  if (parts.lap !== undefined) stamp.lap = decimalMicros(parts.lap);
  if (parts.zone !== undefined) stamp.offset = zoneOffset(parts.zone);
  stamp.isUnset = parts.unset !== undefined;
  stamp.isCoarse = format.name === "dmesg-minute";
  if (clock !== "wall") return true;
  const century = parts.year?.length === 2 ? (count("year") < 69 ? 2000 : 1900) : 0;
  const [month, day] = [monthNumber(parts.month ?? "") ?? 0, count("day")];
  return stamp.setDate(century + count("year"), month, day);
}
