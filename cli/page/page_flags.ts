import { REDACT_FLAGS } from "../redact_flags.ts";
import { type FlagValues, underHeading } from "../runtime/command.ts";
import { FORCE_FLAG } from "../runtime/file_output.ts";
import { INPUT_FLAGS } from "../runtime/input.ts";
import { THEME_FLAGS } from "../runtime/theme_flags.ts";
import { SYMBOL_FLAGS } from "../symbol_flags.ts";

/** The flags of the commands that make a page. */
export const PAGE_FLAGS = {
  ...underHeading("The page", {
    output: { short: "o", value: "FILE", help: "write the page to this file" },
    append: { help: "add a run to the page that -o names, and keep what it holds" },
    ...FORCE_FLAG,
    title: { short: "t", value: "TITLE", help: "the page's title" },
    name: { short: "n", value: "NAME", help: 'make the title "NAME from <time>", the time being now' },
    "log-time": { short: "l", help: "with -n, take the time from the first line" },
    columns: { value: "A,B,…", repeat: true, help: "show these fields or keys as a table" },
    known: { value: "FILE", help: "list apart the problems that l2h-check --accept put in this file" },
    quiet: { short: "q", help: "show neither lines nor progress on standard error" },
  }),
  ...underHeading("Watching in a browser", {
    serve: { value: "[PORT]", orElse: "0", help: "serve the page while it grows, and print its address" },
    host: { value: "ADDRESS", help: "with --serve, listen on this address instead of 127.0.0.1" },
  }),
  ...underHeading("Reading the log", INPUT_FLAGS),
  ...REDACT_FLAGS,
  ...SYMBOL_FLAGS,
  ...underHeading("Colours", THEME_FLAGS),
};

export type PageFlags = FlagValues<typeof PAGE_FLAGS>;
