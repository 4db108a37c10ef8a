/** The public API of l2h. @module */
export { createLogger, type Logger, type LogMethod } from "./logger/logger.ts";
export type { Destination, LoggerOptions, OutputOptions, StampStyle } from "./logger/options.ts";
export type { Level, LogRecord } from "./record/record.ts";
