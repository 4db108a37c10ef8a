import { stampSpan } from "../../classify/stamps/find_stamp.ts";
import { tslogStamp } from "../../base/time/wall_time.ts";
import type { LogRecord } from "../../record/record.ts";
import { textLines, type TextWriter } from "./text_writer.ts";

/** The text without a leading stamp that says the same as `stamp`. A device's own clock never agrees that closely. */
function withoutOwnStamp(text: string, stamp: string): string {
  if (text.startsWith(stamp)) return text.slice(stamp.length + (text[stamp.length] === " " ? 1 : 0));
  const span = text.includes(stamp.slice(11, 19)) ? stampSpan(text) : undefined;
  if (span?.start !== 0) return text;
  const [, clock, fraction = ""] = /(\d\d:\d\d:\d\d)(?:[.,](\d{1,6}))?/.exec(text.slice(0, span.end)) ?? [];
  return `${clock}.${fraction.padEnd(6, "0")}` === stamp.slice(11) ? text.slice(span.end) : text;
}

/** Text in tslog's format. A line that has no date stays as it is. */
export function stampedWriter(warn: (message: string, hint: string) => void): TextWriter {
  let [timed, untimed] = [0, 0];
  const stamped = ({ time, text }: LogRecord): string => {
    if (time === undefined) return untimed++, text;
    timed++;
    const stamp = tslogStamp(time);
    return `${stamp} ${withoutOwnStamp(text, stamp)}`;
  };
  return {
    write: (records) => textLines(records, stamped),
    end(): void {
      if (timed === 0 && untimed > 0) {
        warn("no line has a date and time, so none got a stamp", "For elapsed time, try --format '{t:.6} {text}'.");
      }
    },
  };
}
