import { UserError } from "../../base/errors/user_error.ts";
import { Choice } from "../../base/errors/choice.ts";
import { isAtLeast, type Level, LEVELS } from "../../record/record.ts";
import { atExit } from "./at_exit.ts";
import { Entries, type Entry } from "./entries.ts";
import type { Destination, LoggerOptions } from "./options.ts";
import { openOutput, type Output } from "./destination.ts";
import { plainJson } from "./plain_json.ts";

/** Writes an entry. `data` is any value to go with it; an `Error` keeps its message and stack. */
export type LogMethod = (message: string, data?: unknown) => void;

/** Has a method for each level. Each entry is written everywhere before the call returns. */
export interface Logger extends Readonly<Record<Level, LogMethod>> {
  /** Writes an entry at a level that is known only at run time. */
  log(level: Level, message: string, data?: unknown): void;
  /** A logger for the same destinations, whose entries have this tag. */
  tag(name: string): Logger;
  /** Writes the closing lines and finishes pages, for all its tags too. The end of the program does the same. */
  close(): void;
}

interface Route {
  readonly output: Output;
  accepts(entry: Entry): boolean;
}

function checkLevel(level: Level): Level {
  if (LEVELS.includes(level)) return level;
  throw new UserError(`unknown level "${level}": choose from ${LEVELS.join(", ")}`);
}

function openRoute(destination: Destination, run: string): Route {
  const least = checkLevel(destination.level ?? "debug");
  const tags = new Choice("tag", destination.tags ?? []);
  return {
    output: openOutput(destination, run),
    accepts: (entry) => isAtLeast(entry.level, least) && tags.allows(entry.tag),
  };
}

/** A destination that fails does not keep the entry from the others. Its error is thrown after them. */
function forEachOutput(routes: readonly Route[], step: (output: Output) => void): void {
  const errors: unknown[] = [];
  for (const { output } of routes) {
    try {
      step(output);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/**
 * Makes a logger. It throws if a file cannot be written, or holds something that l2h did not write.
 *
 * @example Warnings to the terminal, and everything to a file of records
 * ```ts
 * import assert from "node:assert/strict";
 * import { mkdtempSync, readFileSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { createLogger } from "l2h";
 *
 * const folder = mkdtempSync(`${tmpdir()}/l2h-`);
 * const log = createLogger({ to: [{ to: "stderr", level: "warn" }, `${folder}/flash.ndjson`] });
 * log.tag("spi").info("erased", { sectors: 64 });
 * assert.equal(JSON.parse(readFileSync(`${folder}/flash.ndjson`, "utf8")).data.sectors, 64);
 * log.close();
 * rmSync(folder, { recursive: true });
 * ```
 */
export function createLogger(options: LoggerOptions = {}): Logger {
  const { to = "stderr", ...shared } = options;
  const entries = new Entries();
  const routes = [to].flat().map((place) =>
    openRoute({ ...shared, ...typeof place === "string" ? { to: place } : place }, entries.run)
  );
  /** Undefined while the logger is closed. */
  let cancelAtExit: (() => void) | undefined = atExit(close);

  function write(entry: Entry): void {
    const wanted = routes.filter((route) => route.accepts(entry));
    if (wanted.length === 0) return;
    const batch = entries.records({ ...entry, data: plainJson(entry.data) });
    cancelAtExit ??= atExit(close);
    forEachOutput(wanted, (output) => output.push(batch));
  }

  function close(): void {
    if (cancelAtExit === undefined) return;
    cancelAtExit();
    cancelAtExit = undefined;
    forEachOutput(routes, (output) => output.close());
  }

  function withTag(tag: string | undefined): Logger {
    const log: Logger["log"] = (level, message, data) =>
      write({ level: checkLevel(level), message: String(message), tag, data });
    const at = (level: Level): LogMethod => (message, data) => log(level, message, data);
    const levels = { fatal: at("fatal"), error: at("error"), warn: at("warn"), info: at("info"), debug: at("debug") };
    return { ...levels, log, tag: withTag, close };
  }

  return withTag(undefined);
}
