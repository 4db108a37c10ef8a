/** The row of one line in a `HeadTable`, which kernels/heads.ts writes too. */

export const enum Integer {
  Flags,
  BodyStart,
  MessageStart,
  Priority,
  Host,
  Process,
  Pid,
  Format,
  Clock,
  Start,
  End,
  /** The year, the month and the day. */
  Date,
  Count,
}

export const enum Real {
  Uptime,
  AppUptime,
  Micros,
  /** This and the next are NaN where the stamp has none. */
  Offset,
  Lap,
  Count,
}

export const enum Flag {
  HasStamp = 1,
  IsKernel = 2,
  IsUnset = 4,
  IsCoarse = 8,
  /** The row is filled, and no other line has landed on this one. */
  IsKnown = 16,
}

/** The places of the words that every table begins with. */
export const enum Word {
  None,
  Kernel,
  Syslog,
  Iso,
  Uptime,
  Wall,
}
