/** The output side of the commands that write records into a pipe, and painted text on a terminal. */
import { UserError } from "../../lib/base/errors/user_error.ts";
import type { Sink } from "../../lib/base/streams/sink.ts";
import type { PaintOptions } from "../../lib/output/terminal/painter.ts";
import { RecordEncoder } from "../../lib/record/ndjson/record_encoder.ts";
import type { Batches } from "../../lib/record/record.ts";
import { isDefaultTheme, type Theme, themeRecord } from "../../lib/output/theme/theme.ts";
import { type Flags, type FlagValues, underHeading } from "./command.ts";
import { isScreen, screenSize } from "./screen.ts";
import { stdout, useColour } from "./stdio.ts";
import { givenTheme, THEME_FLAGS, usualTheme } from "./theme_flags.ts";

/** They include `THEME_FLAGS`. */
export const OUTPUT_FLAGS = {
  ansi: { help: "write painted text, into a pipe too" },
  json: { help: "write records, on a terminal too" },
  "time-column": {
    value: "KIND",
    choices: ["elapsed", "delta", "wall", "none"],
    help: "begin each painted line with its time",
  },
  "source-column": { help: "begin each painted line with the name of its source" },
  ...underHeading("Colours", THEME_FLAGS),
} as const satisfies Flags;

export type OutputFlags = FlagValues<typeof OUTPUT_FLAGS> & {
  readonly explain?: boolean;
  /** The records are kept elsewhere, so a pipe gets text too. */
  readonly paints?: boolean;
  readonly "line-number"?: boolean;
};

/** Standard output, in the form that the flags and the stream call for. */
export interface Output {
  readonly isPainted: boolean;
  /** What the classifier need not work out for this output. */
  readonly skip: { readonly times?: boolean; readonly fields?: boolean };
  /** Writes the records, which should be classified if they are painted. A `pager` takes standard output's place. */
  write(batches: Batches, pager?: Sink): Promise<void>;
}

function recordOutput(theme: Theme): Output {
  return {
    isPainted: false,
    skip: {},
    async write(batches: Batches): Promise<void> {
      const encoder = new RecordEncoder();
      if (!isDefaultTheme(theme)) await stdout.write(encoder.encode([themeRecord(theme)]));
      for await (const batch of batches) await stdout.write(encoder.encode(batch));
    },
  };
}

function paintedOutput(options: PaintOptions): Output {
  return {
    isPainted: true,
    skip: { times: options.timeColumn === undefined && !options.explains, fields: !options.explains },
    async write(batches: Batches, pager?: Sink): Promise<void> {
      await (await import("../view/show.ts")).show(batches, options, pager);
    },
  };
}

/** Checks the flags and loads the theme. Call it before any input is opened, so that a mistake costs no boot. */
export async function openOutput(flags: OutputFlags): Promise<Output> {
  if (flags.ansi && flags.json) throw new UserError("--ansi and --json each choose the output", "Give one of them.");
  const theme = await givenTheme(flags);
  if (flags.json || !flags.ansi && !flags.paints && !Deno.stdout.isTerminal()) return recordOutput(theme);
  return paintedOutput({
    theme,
    usualTheme: await usualTheme(flags),
    colour: useColour(flags.ansi || isScreen(Deno.stdout)),
    columns: () => screenSize().columns,
    timeColumn: flags["time-column"] === "none" ? undefined : flags["time-column"],
    showsNumber: flags["line-number"],
    showsSource: flags["source-column"],
    explains: flags.explain,
  });
}
