import { basename, resolve } from "node:path";
import { Appender } from "../../output/append/appender.ts";
import { DENO_FILES } from "../files/deno_files.ts";
import { NDJSON_FORMAT, textFormat } from "../../output/append/line_formats.ts";
import type { LogFormat } from "../../output/append/log_format.ts";
import { NODE_FILES } from "../files/node_files.ts";
import { pageFormat } from "../../output/append/page_format.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { textLines } from "../../output/text/text_writer.ts";
import type { Batch } from "../../record/record.ts";
import { entryText } from "./entry_text.ts";
import type { Destination } from "./options.ts";
import { STANDARD_STREAMS, takesColour, writeNow } from "./standard_stream.ts";

/** An open destination. */
export interface Output {
  push(batch: Batch): void;
  close(): void;
}

function formatOf(destination: Destination, hasColour: boolean): LogFormat {
  const { to, stamp = "datetime", format, title } = destination;
  const kind = destination.as ?? (/\.html?$/i.test(to) ? "html" : /\.(?:ndjson|jsonl)$/i.test(to) ? "ndjson" : "text");
  if (kind === "html") return pageFormat({ title, defaultTitle: basename(to) });
  if (kind === "ndjson") return NDJSON_FORMAT;
  if (kind !== "text") throw new UserError(`cannot write ${to} as "${kind}": choose from text, ndjson, html`);
  const render = format ?? entryText(stamp, hasColour);
  return textFormat((batch) => textLines(batch, render));
}

/** Opens a stream or a file for the run with this id. */
export function openOutput(destination: Destination, run: string): Output {
  const descriptor = STANDARD_STREAMS.get(destination.to);
  if (descriptor === undefined) {
    const files = typeof Deno === "undefined" ? NODE_FILES : DENO_FILES;
    // The file is opened anew for each entry, and the program may change its folder meanwhile.
    return new Appender(resolve(destination.to), formatOf(destination, false), files, run);
  }
  const writer = formatOf(destination, takesColour(descriptor)).writer(false);
  return {
    push: (batch) => writeNow(descriptor, writer.push(batch)),
    close: () => writeNow(descriptor, writer.end()),
  };
}
