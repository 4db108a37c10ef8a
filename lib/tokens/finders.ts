import { isOn, type Theme } from "../theme/theme.ts";
import type { Finder } from "./finder.ts";
import { clockTime, namedDate, numericDate, uptime } from "./finders/dates.ts";
import { duration } from "./finders/duration.ts";
import { email } from "./finders/email.ts";
import { errno } from "./finders/errno.ts";
import { hexDump } from "./finders/hex_dump.ts";
import { ipv4 } from "./finders/ipv4.ts";
import { ipv6 } from "./finders/ipv6.ts";
import { json } from "./finders/json.ts";
import { jvmException, jvmOmitted, jvmTraceLine } from "./finders/jvm.ts";
import { keyValue } from "./finders/key_value.ts";
import { httpMethod, literal, severity } from "./finders/keywords.ts";
import { macAddress } from "./finders/mac_address.ts";
import { number } from "./finders/number.ts";
import { path, windowsPath } from "./finders/path.ts";
import { barePointer, pointer } from "./finders/pointer.ts";
import { process } from "./finders/process.ts";
import { quote } from "./finders/quote.ts";
import { size } from "./finders/size.ts";
import { url } from "./finders/url.ts";
import { uuid } from "./finders/uuid.ts";

/** The finders that a theme uses. Where two could match, the earlier wins. There is room for 30. */
export function findersFor(theme: Theme): Finder[] {
  return [
    json,
    quote(theme.quotes ?? `"'`),
    url,
    email,
    path,
    windowsPath,
    process,
    keyValue,
    uuid,
    macAddress,
    ipv6,
    ipv4,
    uptime,
    numericDate,
    namedDate,
    clockTime,
    hexDump,
    pointer,
    barePointer,
    duration,
    size,
    number,
    jvmTraceLine,
    jvmOmitted,
    jvmException,
    severity,
    literal,
    httpMethod,
    errno,
  ].filter((finder) => isOn(theme, finder.group));
}
