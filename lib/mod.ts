/**
 * The public API of l2h, for Node and Deno: a logger, and the reader, classifier, check and page renderer of the commands.
 *
 * @example A log becomes a page
 * ```ts
 * import assert from "node:assert/strict";
 * import { classify, readLog, renderPage } from "l2h";
 *
 * let html = "";
 * for await (const piece of renderPage(classify(readLog("examples/boot.log")), { title: "A boot" })) html += piece;
 * assert.ok(html.includes("Starting kernel ..."));
 * ```
 *
 * @module
 */
export type { BootCheck, Cause, Finding, LogCheck, Outcome, Stall } from "./analyse/check/log_check.ts";
export { check, type CheckLogOptions } from "./edge/library/check_log.ts";
export { classify, type ClassifyLogOptions } from "./edge/library/classify_log.ts";
export { type LogInput, readLog, type ReadLogOptions } from "./edge/library/read_log.ts";
export { renderPage, type RenderPageOptions } from "./edge/library/render_page.ts";
export { createLogger, type Logger, type LogMethod } from "./edge/logger/logger.ts";
export type { Destination, LoggerOptions, OutputOptions, StampStyle } from "./edge/logger/options.ts";
export type { Cell, CellCallback, CellChange } from "./output/page/cell.ts";
export type { Level, LogRecord } from "./record/record.ts";
