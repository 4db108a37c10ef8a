import { isLiveSource } from "../lib/edge/devices/parse_sources.ts";
import { classifyBatches } from "../lib/classify/classify_batches.ts";
import { closest } from "../lib/base/errors/suggest.ts";
import { UserError } from "../lib/base/errors/user_error.ts";
import { describePath } from "../lib/edge/files/file_identity.ts";
import { CAPTURE_FLAGS } from "./capture/capture_flags.ts";
import { COMMANDS } from "./commands.ts";
import { PAGE_FLAGS } from "./page/page_flags.ts";
import { openPageOutput, renderFiles } from "./page/page_output.ts";
import { defineCommand, type Invocation } from "./runtime/command.ts";
import { openInputs } from "./runtime/input.ts";

const FLAGS = { ...PAGE_FLAGS, ...CAPTURE_FLAGS } as const;

/** With one of these, a script waits for the exit code. */
const ENDING_FLAGS: readonly (string | undefined)[] = ["until", "fail-on", "timeout", "idle"];

const VERBS: ReadonlyMap<string, (words: readonly string[]) => Promise<number | void>> = new Map(Object.entries({
  help: async (words: readonly string[]) => (await import("./help/run_help.ts")).runHelp(words),
  completions: async (words: readonly string[]) => (await import("./help/run_completions.ts")).runCompletions(words),
  man: async (words: readonly string[]) => (await import("./help/run_man.ts")).runMan(words),
}));

/** A first word that is no file may be a command, misspelt or behind a flag. */
function checkIsNoCommand(word: string): void {
  if (!/^[a-z]+$/i.test(word) || describePath(word) !== undefined) return;
  const command = closest(word, [...Object.keys(COMMANDS), ...VERBS.keys()]);
  if (command === word) throw new UserError(`the command must come first`, `Write l2h ${word} before the flags.`);
  if (command !== undefined) throw new UserError(`${word} is no file and no command`, `Did you mean l2h ${command}?`);
}

async function capturePage(invocation: Invocation<typeof FLAGS>): Promise<number | undefined> {
  const { flags } = invocation;
  // With nowhere to write a page, a console is just a terminal.
  const page = await openPageOutput(flags, flags.interactive && !flags["no-mirror"] && Deno.stdout.isTerminal());
  const { classifying } = page;
  const code = await (await import("./capture/run_capture.ts")).runCapture(invocation, {
    classifying,
    keep: ({ batches, name, showFrames }) =>
      page.write(classifyBatches(batches, classifying), { name, isLive: true, isCapture: true, showFrames }),
  });
  await page.close(invocation.inOrder.some(({ flag }) => ENDING_FLAGS.includes(flag)));
  return code;
}

function filePage({ flags, operands, inOrder }: Invocation<typeof FLAGS>): Promise<void> {
  if (operands.length > 0) checkIsNoCommand(operands[0]);
  const idle = inOrder.find(({ flag }) => flag !== undefined && flag in CAPTURE_FLAGS)?.flag;
  if (idle === undefined) return renderFiles(flags, operands);
  // A device that is not there is the likelier mistake, and is named first.
  openInputs(operands);
  throw new UserError(`--${idle} is for a capture, and this input is none`, "Put l2h-ts before l2h in a pipeline.");
}

export const command = defineCommand({
  name: "l2h",
  summary: "turn a log or a live console into one page",
  usage: ["[FLAG…] [FILE… | SOURCE… | -- COMMAND…]", "COMMAND [ARGUMENT…]", "help [TOPIC…]"],
  examples: [
    ["l2h boot.log > boot.html", "make a page of a log"],
    ["l2h -i /dev/ttyUSB0 -o boot.html", "be the board's terminal, and record it into a page"],
    ["l2h /dev/ttyUSB0 --serve -o boot.html", "record a port, and watch it in a browser; q quits"],
    ["l2h profile boot.ndjson", "run l2h-profile, and so for every command"],
    ["l2h help", "list the commands and the topics of the manual"],
  ],
  about: ["It is l2h-ts, l2h-classify and l2h-tohtml in one process, and takes their flags. - is standard input."],
  flags: FLAGS,
  quotesFlagsAfter: "help",
  run(invocation): Promise<number | void> {
    const { flags, operands, afterDashes } = invocation;
    const verb = afterDashes === undefined ? VERBS.get(operands[0]) : undefined;
    if (verb !== undefined) return verb(operands.slice(1));
    if (Deno.args.length === 1 && Deno.stdin.isTerminal()) return VERBS.get("help")!([]);
    const isLive = afterDashes !== undefined || flags.wait || flags.interactive || operands.some(isLiveSource);
    return isLive ? capturePage(invocation) : filePage(invocation);
  },
});
