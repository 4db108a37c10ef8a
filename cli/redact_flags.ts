/** `--redact` in the commands that make something to send, and the warning that they give without it. */
import { UserError } from "../lib/base/errors/user_error.ts";
import { counted, withCommas } from "../lib/base/text/counted.ts";
import type { Rules } from "../lib/classify/rules/combine.ts";
import type { Redactor } from "../lib/filter/redact/redactor.ts";
import type { Batch, Batches } from "../lib/record/record.ts";
import { type Flags, type FlagValues, underHeading } from "./runtime/command.ts";
import { commaList } from "./runtime/parse_flags.ts";
import { readsPipe } from "./runtime/files_read.ts";
import { sharedPool } from "./runtime/shared_pool.ts";
import { warn } from "./runtime/stdio.ts";

/** They choose what is replaced. */
export const KIND_FLAGS = {
  only: { value: "KIND,…", repeat: true, help: "replace only these kinds; identity, default and all name several" },
  keep: { value: "KIND,…", repeat: true, help: "leave these kinds as they are" },
  also: { value: "TEXT", repeat: true, help: "replace this text too, in upper or lower case" },
} as const satisfies Flags;

export const REDACT_FLAGS = underHeading("Redacting", {
  redact: { help: "replace secrets and identities, as l2h-redact does; the flags below imply it" },
  ...KIND_FLAGS,
});

/** One command's redaction, in which a value has one stand-in throughout. */
export interface Redaction {
  /** A first pass, so that a value is also replaced on the lines before its label. Undefined is no pass. */
  learn(batches: Batches | undefined): Promise<void>;
  /** Redacts a stream, and at its end says how much was replaced. Classify first, so that no level can change. */
  apply(batches: Batches, options?: { readonly quiet?: boolean }): Batches;
  /** Says how much was replaced, after streams that were `quiet`. */
  report(): void;
  /** Redacts a title or a name. */
  text(text: string): string;
}

/** Loads the engine, and checks the flags. */
export async function openRedactor(flags: FlagValues<typeof KIND_FLAGS>, rules: Rules | undefined): Promise<Redactor> {
  if (flags.also.some((text) => text.trim() === "")) throw new UserError("--also needs some text");
  const { Redactor } = await import("../lib/filter/redact/redactor.ts");
  const [only, keep] = [commaList(flags.only, "--only"), commaList(flags.keep, "--keep")];
  return new Redactor({ sections: rules?.redact, only, keep, also: flags.also });
}

/** Says how many different values of each kind were replaced. */
export function reportCounts({ counts, hasLearnt, lineOfWeakSecret }: Redactor, verb = "replaced"): void {
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const kinds = counts.map(([kind, count]) => `${withCommas(count)} ${kind}`).join(", ");
  warn(total === 0 ? "found nothing to replace" : `${verb} ${counted(total, "value")}: ${kinds}`);
  if (!hasLearnt && counts.some(([kind]) => kind === "secret")) {
    warn("this input is no file, so each secret was replaced only from its label onwards");
  }
  if (lineOfWeakSecret === undefined) return;
  warn(`a secret on line ${lineOfWeakSecret} is so short or common that it stays wherever it has no label`);
}

/** Undefined unless the flags ask for it. Call it before any output is opened, so that a mistake costs no boot. */
export async function openRedaction(
  flags: FlagValues<typeof REDACT_FLAGS>,
  rules: Rules | undefined,
): Promise<Redaction | undefined> {
  if (!flags.redact && flags.only.length + flags.keep.length + flags.also.length === 0) return undefined;
  const redactor = await openRedactor(flags, rules);
  const { learnStream, redactStream } = await import("../lib/filter/redact/redact_stream.ts");
  return {
    learn: async (batches) => batches && await learnStream(batches, redactor),
    async *apply(batches, options): AsyncGenerator<Batch> {
      yield* redactStream(batches, redactor);
      if (!options?.quiet) reportCounts(redactor);
    },
    report: () => reportCounts(redactor),
    text: (text) => redactor.text(text),
  };
}

/** Passes a stream on, and at its end warns if it held a secret. */
export async function* warnOfSecrets(batches: Batches, rules: Rules | undefined): AsyncGenerator<Batch> {
  const { watchForSecret } = await import("../lib/filter/redact/secret_watch.ts");
  // What fills a pipe keeps a core busy.
  const pool = sharedPool(readsPipe() ? 3 : 2);
  yield* watchForSecret(batches, rules?.redact, ({ n, src }) => {
    warn(`line ${n}${src === undefined ? "" : ` of ${src}`} seems to hold a secret; --redact replaces it`);
  }, pool);
}
