/** The stamps that are recognised with no configuration, in the order in which they are tried. Works in a browser. */
import type { ClockKind, StampFormat } from "./stamp.ts";

const r = String.raw;

const LETTER = r`[A-Za-z\u00c0-\u017f\u0386-\u03ce\u0400-\u045f]`;
const CLOCK =
  r`(?<hour>\d\d?):(?<minute>\d\d):(?<second>\d\d)(?:(?:[.,]|:(?=\d{3}\b))(?<fraction>\d{1,9}(?:,\d{3})?))?` +
  r`(?: (?<half>[AP]M)\b)?`;
const ZONE_NAME = r`UTC|GMT|MSK|MES?Z|[A-Z]{1,2}[SD]T|[CEW]ET`;
const ZONE = r`(?<zone>Z| ?[+-]\d\d:?\d\d\b|[+-]\d\d\b| [+-]\d\d(?= )| (?:${ZONE_NAME})\b)?`;
const WEEKDAY = r`(?:${LETTER}{2,9}\.?,? )?`;
const MONTH = r`(?<month>${LETTER}{3,10})\.?`;
const DAY = r`(?<day>\d\d?)`;
const YEAR = r`(?<year>\d{4})`;
const ISO = r`${YEAR}[-/.](?<month>\d\d)[-/.]${DAY}(?:[T_-]| {1,2}| - )${CLOCK}${ZONE}`;
const SECONDS = r`\d{1,8}\.\d{3,9}`;

/** What programs put before their stamp. */
const BEFORE = "(?<before>" + [
  // A syslog priority, then Cisco's sequence numbers, host and node.
  r`(?:<\d{1,3}>(?:1 )?)?(?:\d{1,10}: (?:[\w.-]{1,64}: )?(?:\d{1,10}: )?)?(?:(?:RP|LC)/[\w/]{1,20}:)?`,
  // dmesg -x
  r`[a-z]{3,8}\d? *:[a-z]{3,6} *: `,
  // docker compose, and kubectl --prefix
  r`[\w.-]{1,64} +\| |\[pod/[^\] ]{1,200}\] `,
  // A level or a logger's name in capitals, and Redis's process and role
  r`\[?[A-Z]{1,8} ?\]?[:,]? {0,4}|\d{1,7}:[CMSX] `,
].join("|") + ")";

/** Most stamps come bare or in brackets. grabserial adds the time since the line before, Arduino an arrow. */
function wrapped(stamp: string): string {
  return r`${BEFORE}\[?(?:(?<unset>\*)|\.)?${stamp}(?:(?:(?: \d+\.\d{6}){1,2}| <[ \d.]+>)?\]|:(?= )| -?>|(?![\w:.]))[ \t]?`;
}

function format(name: string, source: string, clock?: ClockKind): StampFormat {
  // Most logs need only the fast paths, and start-up counts.
  let pattern: RegExp | undefined;
  return {
    name,
    clock,
    get pattern(): RegExp {
      return pattern ??= new RegExp(`^${source}`);
    },
  };
}

const TIME_KEY = r`@?t(?:ime(?:stamp|Stamp|_local|_iso8601)?|s)?|T(?:ime(?:stamp)?)?|asctime|\$?date(?:time)?|dt`;
const AS_JSON = r`(?<before>\{(?:.{0,4000}?[, {])??"(?:${TIME_KEY}|__REALTIME_TIMESTAMP)" ?: ?"?)`;
const AS_LOGFMT = r`(?<before>(?:[\w.]{1,30}=(?:"[^"]{0,400}"|[^\s"]{0,400}) +){0,8}?(?:${TIME_KEY})="?)`;
const EPOCH = r`(?<epoch>[12]\d{9}(?:\.\d{1,9}|\d{3}(?:\.\d+)?|\d{6}|\d{9})?)\b`;

/** tests/classify/stamps_test.ts has a line for each. */
export const STAMP_FORMATS: readonly StampFormat[] = [
  format("zephyr", r`\[(?<hour>\d{2,6}):(?<minute>\d\d):(?<second>\d\d)\.(?<fraction>\d{3},\d{3})\] ?`, "uptime"),
  // GitLab numbers the stream of each line.
  format("gitlab", r`${ISO} \d\d[OE](?:[ +]|$)`),
  // tslog, minicom, tio, Tera Term, RFC 5424, journalctl's short-iso and short-full, Python, Go
  format("iso", wrapped(WEEKDAY.replace("2,9", "2,3") + ISO)),
  // dmesg -T, Tera Term, OpenWrt's logread, Apache's error log, date
  format("ctime", wrapped(r`${WEEKDAY}${MONTH} {1,2}${DAY} ${CLOCK}${ZONE} ${YEAR}(?= \D|\]|:|$| \d{4}-)`)),
  // RFC 3164, journalctl, moreutils ts, Cisco IOS and NX-OS
  format("syslog", wrapped(r`${MONTH} {1,2}${DAY} ${CLOCK}${ZONE}`)),
  format("month-day-year", wrapped(r`${MONTH} {1,2}${DAY},? ${YEAR} ${CLOCK}${ZONE}`)),
  format("year-month-day", wrapped(r`${YEAR} ${MONTH} {1,2}${DAY} ${CLOCK}${ZONE}`)),
  // Redis, Tomcat, RFC 2822, and dmesg -T in most languages
  format("day-month-year", wrapped(r`${WEEKDAY} ?${DAY}\.?[ /-]${MONTH}[ /-]${YEAR}[ :]${CLOCK}${ZONE}`)),
  format("day-month", wrapped(r`${WEEKDAY} ?${DAY}\.? ${MONTH} ${CLOCK}${ZONE}(?: ${YEAR}(?=\]))?`)),
  format("dotted-date", wrapped(r`${DAY}\.(?<month>\d\d)\.${YEAR},? ${CLOCK}`)),
  format("short-year", wrapped(r`(?<year>\d\d)-(?<month>\d\d)-${DAY} ${CLOCK}`)),
  format("compact", wrapped(r`(?<year>20\d\d)(?<month>\d\d)(?<day>\d\d)[ T_-]${CLOCK}${ZONE}`)),
  // Go's logger puts a prefix of the program's choice first.
  format("go", r`(?<before>\[[\w .-]{1,40}\] ?|[\w.-]{1,40}: ?)${YEAR}/(?<month>\d\d)/${DAY} ${CLOCK} `),
  format("procurve", r`(?<before>[IWMED] )(?<month>\d\d)/${DAY}/(?<year>\d\d) ${CLOCK} `),
  format("tornado", r`(?<before>\[[DIWEC] )(?<year>\d\d)(?<month>\d\d)(?<day>\d\d) ${CLOCK} `),
  format("logcat", r`(?:\[ )?(?<month>\d\d)-${DAY} ${CLOCK}${ZONE} `),
  format("access-log", r`(?<before>(?:\S{1,255} ){3,4})\[${DAY}/${MONTH}/${YEAR}:${CLOCK}${ZONE}\] `),
  // Python's development servers
  format("access-log", r`(?<before>(?:[\w.-]{1,64} +\| )?\S{1,255} - \S+ )\[${DAY}/${MONTH}/${YEAR} ${CLOCK}\] `),
  format("glog", r`(?<before>[IWEF])${YEAR}?(?<month>\d\d)(?<day>\d\d) ${CLOCK} `),
  format("raspberry-pi", r`MESS:${CLOCK}:\d: ?`, "uptime"),
  format("tera-term-elapsed", r`\[(?<days>\d{1,4}) ${CLOCK}\] ?`, "uptime"),
  format("cisco-uptime", r`${BEFORE}${CLOCK}: (?=%)`, "uptime"),
  format("esp-idf", r`(?<before>[EWIDV] )\((?<millis>\d{1,10})\) `, "uptime"),
  format("esp-idf-epoch", r`(?<before>[EWIDV] )\((?<epoch>[12]\d{12})\) `),
  format("esp-idf-clock", r`(?<before>[EWIDV] )\((?:(?<year>\d\d)-(?<month>\d\d)-${DAY} )?${CLOCK}\) `),
  format("arduino-esp32", r`\[ *(?<millis>\d{1,10})\](?=\[[EWIDV]\])`, "uptime"),
  // tio, Arduino's monitor, grabserial -T, ts -s. A MAC or PCI address is not followed by a space.
  format("time-of-day", r`${BEFORE}\[?${CLOCK}(?:(?: \d+\.\d{6}){0,2}\] ?|(?: -?>|:)?(?: |$))`),
  format("grabserial", r`(?<before>[\w.-]{1,32} )?\[(?<seconds>\d+\.\d{6}) (?<lap>\d+\.\d{6})\] ?`, "stopwatch"),
  // journalctl -o short-unix, tio, ts %.s, logcat -v epoch
  format("epoch", r` {0,9}\[?(?=\d{10}[.\]])${EPOCH}(?:\] ?| )`),
  // dmesg, also with -d, -r and -x, and journalctl's short-monotonic and short-delta
  format(
    "kernel",
    r`${BEFORE}\[ *(?<seconds>\d{1,8}\.\d{6})(?: <[ \d.]+\*?>\*?| {2,}|@\d{1,2})? ?\](?:\[ *[TC]\d+\])? ?`,
    "uptime",
  ),
  // Loaders of many kinds. skiboot adds a level.
  format("uptime", r`\[ *(?<seconds>${SECONDS})(?:,\d)?\] ?`, "uptime"),
  format("kernel", r`(?<before>\d{1,3},\d+,)(?<micros>\d+),[-c+][^;]*;`, "uptime"),
  format("logcat-monotonic", r` *(?<seconds>${SECONDS}) (?= *\d+ +\d+ [VDIWEF] )`, "uptime"),
  // dmesg -e and -H give the minute when it changes, and otherwise the time since the line before.
  format("dmesg-minute", r`${BEFORE}\[${MONTH} ?${DAY} (?<hour>\d\d):(?<minute>\d\d)\] ?`),
  format("dmesg-delta", r`${BEFORE}\[(?: *\+|< *)(?<seconds>\d+[.,]\d{6})>?\] ?`, "delta"),
  format("logrus", r`(?<before>(?:TRAC|DEBU|INFO|WARN|ERRO|FATA|PANI))\[(?<seconds>\d{4,})\] `, "uptime"),
  format("json", AS_JSON + ISO),
  format("json", AS_JSON + EPOCH),
  format("logfmt", AS_LOGFMT + ISO),
  format("logfmt", AS_LOGFMT + EPOCH),
  // journalctl's export and json-pretty, and dmesg --json, where an entry's time has a line of its own
  format("journal-field", r`(?<before>\s*"?__REALTIME_TIMESTAMP(?:=|" : "))(?<epoch>\d{16})`),
  format("dmesg-json", r`(?<before> +"time": +)(?<seconds>\d{1,8}\.\d{6})(?=,)`, "uptime"),
];

const TELLTALE_START = /^(?:[EWIDV]\s\(\d|[A-Z]{0,4}\[\s*\d+\]|\s{0,20}\[?\d+(?:[.,]\d|\])|\{|\s*(?:"?__R|"time"))/;
const TELLTALE_PART = /:\d\d(?::\d\d|\])|\[[\s<+]{0,20}\d{1,10}[.,]\d|="?[12]\d{9}/;

/** Cheap to test, and true of every line that one of the formats can match. */
export function mayHoldStamp(text: string): boolean {
  return TELLTALE_START.test(text) || TELLTALE_PART.test(text);
}
