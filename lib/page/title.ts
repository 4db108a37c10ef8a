import { formatLocalTime, tslogStamp } from "../clock/wall_time.ts";

/** "NAME from 2026-03-01 14:39:11", for a record's `time`, or else for now. */
export function datedTitle(name: string, time: string | undefined): string {
  return `${name} from ${tslogStamp(time ?? formatLocalTime(Date.now() * 1000)).slice(0, 19)}`;
}
