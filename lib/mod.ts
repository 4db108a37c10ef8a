/** The public API of l2h. @module */
export type { Level, LogRecord } from "./record/record.ts";
