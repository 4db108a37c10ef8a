/** Turns the stamps of one source into `t`, which never decreases. docs/rules.md gives the thresholds. */
import type { Stamp } from "./stamp.ts";
import { daysSinceEpoch } from "../../base/time/wall_time.ts";

const SECOND = 1e6;
const HOUR = 3600 * SECOND;
const DAY = 24 * HOUR;

/** A stamp up to this far back is out of order, and moves no later line. */
const JITTER = 10 * SECOND;
/** A time of day further back than a change of summer time has passed midnight. */
const MIDNIGHT = HOUR + 5 * 60 * SECOND;
/** A longer leap forward is the clock being set. */
const LONGEST_GAP = 180 * DAY;
/** After a line that tells of setting the clock, a shorter leap is more likely a quiet system. */
const LATE_STEP = HOUR;
/** For this many lines, a clock that stepped back may return to where it was. */
const PROBATION = 16;
/** Another kind of stamp takes over after this many lines in a row. */
const TAKEOVER = 20;

/** What the rules know about a line, which bears on its stamp. */
export interface ClockHints {
  /** A boot began since the last stamp. */
  hasRebooted: boolean;
  /** This line says that the clock was set. */
  isSet: boolean;
  /** The line before said so, and may have been stamped just before it happened. */
  wasSet: boolean;
}

/** One clock's readings, laid onto the log's time: `t = reading + shift`. */
class Track {
  lines = 0;
  shift = 0;
  /** The highest reading since the last step. */
  high = 0;
  /** The clock began at a date that no one chose. */
  isUnset = false;
  before: { readonly shift: number; readonly high: number; readonly until: number } | undefined;
}

/** Counts days on through dates that may lack their year. */
class Calendar {
  #year = 0;
  #month = 0;
  #day = 0;
  #count = 0;

  /** `year` is the stamp's own, or a guess. */
  days(stamp: Stamp, year: number): number {
    if (stamp.day === this.#day && stamp.month === this.#month && year === this.#year) return this.#count;
    if (stamp.year !== 0 || this.#month === 0) {
      this.#count = daysSinceEpoch(year, stamp.month, stamp.day);
    } else {
      // Both dates are read in one year, a leap year if either needs it, and the nearest way round is taken.
      const common = this.#month === 2 && this.#day === 29 ? this.#year : year;
      const from = daysSinceEpoch(common, this.#month, this.#day);
      const steps = [0, 1, -1].map((turn) => daysSinceEpoch(common + turn, stamp.month, stamp.day) - from);
      this.#count += steps.find((step) => Math.abs(step) <= 183) ?? steps[0];
    }
    [this.#year, this.#month, this.#day] = [year, stamp.month, stamp.day];
    return this.#count;
  }
}

function isFactoryDate(stamp: Stamp): boolean {
  return stamp.year !== 0 && stamp.year < 2000 || stamp.month === 1 && stamp.day === 1 && stamp.micros < 2 * HOUR;
}

/** The time of one source. */
export class LogClock {
  /** The last `t`, in microseconds. */
  #now = 0;
  readonly #tracks = { wall: new Track(), day: new Track(), uptime: new Track(), stopwatch: new Track() };
  /** Stands for the records that came with a `t`. */
  readonly #given = new Track();
  #lead: Track | undefined;
  #othersInARow = 0;
  readonly #calendar = new Calendar();
  #firstOffset: number | undefined;
  #offset: number | undefined;
  #wasMarkedUnset = false;
  /** How many stamps ago the clock last leapt forward by being set. */
  #sinceSet = Infinity;
  /** The least that `t` can be ahead of a stamp that has no seconds. */
  #minuteShift = -Infinity;

  /** Notes a `t` that a record already has. */
  pass(t: number): void {
    this.#now = Math.max(this.#now, Math.round(t * SECOND));
    this.#lead = this.#given;
    this.#given.lines = TAKEOVER;
    this.#othersInARow = 0;
  }

  /** The `t` of a stamp, in seconds; undefined for a stray stamp of another kind than the log's. */
  advance(stamp: Stamp, year: number, hints: ClockHints): number | undefined {
    if (stamp.clock === "delta") return this.#addDelta(stamp.micros);
    if (stamp.isCoarse) return this.#reachMinute(this.#wallReading(stamp, year));
    const track = this.#tracks[stamp.clock];
    const lead = this.#lead;
    if (track !== lead && lead !== undefined && ++this.#othersInARow < Math.min(lead.lines, TAKEOVER)) return undefined;
    this.#lead = track;
    this.#othersInARow = 0;

    let reading = stamp.clock === "wall" ? this.#wallReading(stamp, year) : stamp.micros;
    if (stamp.clock === "day" && track.lines > 0) reading = dayReading(track, reading, hints);
    if (track.lines++ === 0 || track !== lead && reading + track.shift < this.#now) {
      this.#step(track, reading, stamp);
    } else if (stamp.clock === "stopwatch") {
      if (reading < track.high || reading === stamp.lap && reading > track.high) this.#restart(track, reading);
    } else if (reading < track.high) {
      this.#goBack(track, reading, stamp, hints);
    } else if (!this.#returns(track, reading) && stamp.clock === "wall" && this.#isSet(track, reading, stamp, hints)) {
      this.#step(track, reading, stamp);
      this.#sinceSet = 0;
    }
    this.#sinceSet++;
    if (reading > track.high) track.high = reading;
    if (reading + track.shift > this.#now) this.#now = reading + track.shift;
    this.#wasMarkedUnset = stamp.isUnset;
    hints.hasRebooted = false;
    return this.#now / SECOND;
  }

  #addDelta(micros: number): number {
    if (this.#lead === undefined) this.#lead = this.#tracks.uptime;
    else this.#now += micros;
    return this.#now / SECOND;
  }

  /** Each such stamp may lie anywhere in its minute, so only the time that must have passed is counted. */
  #reachMinute(reading: number): number {
    this.#lead ??= this.#tracks.uptime;
    if (Math.abs(reading + this.#minuteShift - this.#now) > LONGEST_GAP) this.#minuteShift = -Infinity;
    this.#now = Math.max(this.#now, reading + this.#minuteShift);
    this.#minuteShift = Math.max(this.#minuteShift, this.#now - reading - 60 * SECOND);
    return this.#now / SECOND;
  }

  /** A stamp with no offset is taken to be in the zone of the last one that had one. */
  #wallReading(stamp: Stamp, year: number): number {
    this.#offset = stamp.offset ?? this.#offset;
    this.#firstOffset ??= this.#offset;
    const moved = (this.#offset ?? 0) - (this.#firstOffset ?? 0);
    return this.#calendar.days(stamp, year) * DAY + stamp.micros - moved * 60 * SECOND;
  }

  /** The clock was set: no time is known to have passed. */
  #step(track: Track, reading: number, stamp: Stamp): void {
    track.shift = this.#now - reading;
    track.high = reading;
    track.before = undefined;
    track.isUnset = stamp.clock === "wall" && isFactoryDate(stamp);
  }

  /** The clock started again from zero, so at least its reading has passed. */
  #restart(track: Track, reading: number): void {
    track.shift = this.#now;
    track.high = reading;
    track.before = undefined;
  }

  #goBack(track: Track, reading: number, stamp: Stamp, hints: ClockHints): void {
    const back = track.high - reading;
    const isUptime = stamp.clock === "uptime";
    if (isUptime && (hints.hasRebooted || reading === 0 && back > 2 * SECOND)) return this.#restart(track, reading);
    // A processor that has just come up prints a few stamps near zero in the kernel's first seconds.
    const isNearZero = isUptime && reading < back && back > (stamp.format === "kernel" ? 2 * SECOND : SECOND / 10);
    if (back <= JITTER && !isNearZero) return;
    const before = { shift: track.shift, high: track.high, until: track.lines + PROBATION };
    if (isNearZero && reading <= JITTER) this.#restart(track, reading);
    else this.#step(track, reading, stamp);
    if (!hints.hasRebooted && !hints.isSet && !hints.wasSet) track.before = before;
  }

  /** Undoes a step back that turns out to have been a few stray lines. */
  #returns(track: Track, reading: number): boolean {
    const { before } = track;
    if (before === undefined) return false;
    if (track.lines > before.until) track.before = undefined;
    if (track.lines > before.until || reading < before.high) return false;
    track.before = undefined;
    const isClose = reading - before.high < reading - track.high - (reading - before.high);
    if (!isClose || reading + before.shift < this.#now - JITTER) return false;
    track.shift = before.shift;
    track.isUnset = false;
    return true;
  }

  #isSet(track: Track, reading: number, stamp: Stamp, hints: ClockHints): boolean {
    const leap = reading - track.high;
    if (leap <= JITTER) return false;
    // Several programs tell of one step, and the quiet after them is real.
    const isLate = hints.wasSet && leap > LATE_STEP && this.#sinceSet > PROBATION;
    return hints.isSet || isLate || leap > LONGEST_GAP || this.#wasMarkedUnset && !stamp.isUnset ||
      track.isUnset && leap > DAY && !(stamp.year !== 0 && stamp.year < 2000);
  }
}

/** Counts a time of day on through midnights. */
function dayReading(track: Track, micros: number, hints: ClockHints): number {
  const reading = Math.floor(track.high / DAY) * DAY + micros;
  if (reading - track.high > DAY - JITTER) return reading - DAY;
  const back = track.high - reading;
  // Where a reboot takes the clock far back, it counts from the device's start.
  return back > (hints.hasRebooted ? DAY / 2 : MIDNIGHT) ? reading + DAY : reading;
}
