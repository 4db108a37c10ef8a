import type { Finder } from "./finder.ts";
import { clockTime, namedDate, numericDate, uptime } from "./dates.ts";
import { duration } from "./time_span.ts";
import { email } from "./email.ts";
import { errno } from "./errno.ts";
import { hexDump } from "./hex_dump.ts";
import { ipv4 } from "./ipv4.ts";
import { ipv6 } from "./ipv6.ts";
import { json } from "./json.ts";
import { jvmException, jvmOmitted, jvmTraceLine } from "./jvm.ts";
import { keyValue } from "./key_value.ts";
import { httpMethod, literal, severity } from "./keywords.ts";
import { macAddress } from "./mac_address.ts";
import { bareNumber } from "./number.ts";
import { path, windowsPath } from "./path.ts";
import { barePointer, pointer } from "./pointer.ts";
import { process } from "./process.ts";
import { quote } from "./quote.ts";
import { size } from "./size.ts";
import { url } from "./url.ts";
import { uuid } from "./uuid.ts";

/**
 * Where two could match, the earlier wins. There is room for 30. They are also compiled into kernels/paint.ts, so this
 * folder keeps to what AssemblyScript has.
 */
export const FINDERS: Finder[] = [
  json,
  quote,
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
  bareNumber,
  jvmTraceLine,
  jvmOmitted,
  jvmException,
  severity,
  literal,
  httpMethod,
  errno,
];
