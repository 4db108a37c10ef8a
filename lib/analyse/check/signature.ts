/** Short ids that tell faults apart, and stay the same across boots and rebuilds. Users keep them in files. */
import { hashText } from "../../base/text/hash_text.ts";
import { fingerprint } from "../lines/fingerprint.ts";

/** What stands before a kernel stamp in the middle of a line was cut off by it. */
const GLUED = /^.*\[ *\d+\.\d{6}\](?:\[ *[TC]\d+\])? /;
/** What changes from boot to boot or from build to build, and does not look like a plain value. */
const VARYING = new RegExp(
  [
    /\b(?:cpu|core|hart|pid|tid) ?[#:=]? ?\d+/,
    /\bkworker\/[\w:+-]+/,
    /\.(?:isra|constprop|part|cold|llvm|lto_priv)\b(?:\.\d+)?/,
    // The folders of the machine that built it
    /[\w./@+-]*\/(?=[\w-]+\/[\w.-]+\.(?:[chS]|cpp|rs)\b)/,
    /\b(?:Not tainted|Tainted:).*/,
  ].map(({ source }) => source).join("|"),
  "gi",
);
/** Numbers that do tell faults apart: an errno, an exit code, and the name of a device on its bus. */
const TELLING =
  /(?<=[ (=:])-\d{1,3}\b(?![.:]\d)|(?<=exitcode=)\w+|\b[\da-f]{4,}\.[a-z][\w-]+|\b\d{1,2}-00[\da-f]{2}\b|\b[\da-f]{4}:[\da-f]{2}:[\da-f]{2}\.\d/g;

/** The signature of what a line says. `where` is the function at the top of its trace, if it has one. */
export function signatureOf(statement: string, where = ""): string {
  const steady = `${where} ${statement.slice(0, 400).replace(GLUED, "")}`.replace(VARYING, "").trim();
  const hash = fingerprint(steady, hashText(steady.match(TELLING)?.join() ?? ""));
  return hash.toString(16).padStart(13, "0").slice(0, 10);
}
