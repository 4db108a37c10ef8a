/** Runs the tests (all, or those that the arguments name) and ends with one line of totals. */
import { installSystemPackages } from "./system_packages.ts";

const everything = ["--doc", "tests/", "lib/mod.ts", "lib/edge/"];

function count(report: string, pattern: RegExp): number {
  return report.match(pattern)?.length ?? 0;
}

/** The tests of a JUnit report that hold one of these elements. */
function namesWith(report: string, elements: string): string[] {
  return [...report.matchAll(new RegExp(`<testcase name="([^"]*)"[^>]*>\\s*<(?:${elements})`, "g"))]
    .map((match) => match[1].replaceAll("&apos;", "'").replaceAll("&quot;", '"'));
}

if (Deno.args.length === 0) await installSystemPackages();

const reportFile = await Deno.makeTempFile({ suffix: ".xml" });
const { success } = await new Deno.Command(Deno.execPath(), {
  args: [
    "test",
    "--allow-all",
    "--no-check",
    `--junit-path=${reportFile}`,
    ...(Deno.args.length > 0 ? Deno.args : everything),
  ],
  stdin: "null",
}).spawn().status;
const report = await Deno.readTextFile(reportFile);
await Deno.remove(reportFile);

const skippedNames = namesWith(report, "skipped");
for (const name of skippedNames) console.log(`skipped: ${name}`);
for (const name of namesWith(report, "failure|error")) console.log(`failed: ${name}`);

const broken = count(report, /<(failure|error)\b/g);
const passed = count(report, /<testcase /g) - broken - skippedNames.length;
// CI installs all that the tests need, so there a skipped test counts as failed.
const skipped = Deno.env.get("CI") ? 0 : skippedNames.length;
// A run that crashed may have reported no failure of its own.
const failed = Math.max(broken, success ? 0 : 1) + skippedNames.length - skipped;
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
Deno.exit(failed > 0 ? 1 : 0);
