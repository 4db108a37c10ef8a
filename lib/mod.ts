/**
 * The public API of l2h, for Node and Deno: a logger, and the reader, classifier and page renderer of the commands.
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
export { classify, type ClassifyLogOptions } from "./library/classify.ts";
export { type LogInput, readLog, type ReadLogOptions } from "./library/read_log.ts";
export { renderPage, type RenderPageOptions } from "./library/render_page.ts";
export { createLogger, type Logger, type LogMethod } from "./logger/logger.ts";
export type { Destination, LoggerOptions, OutputOptions, StampStyle } from "./logger/options.ts";
export type { Cell, CellCallback, CellChange } from "./page/cell.ts";
export type { Level, LogRecord } from "./record/record.ts";
