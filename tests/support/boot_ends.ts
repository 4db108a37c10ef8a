/**
 * The logs of tests/cases/ends. Each begins with `=== OUTCOMES: KIND`, which has a word for each boot. A ☞ marks the
 * line of a cause, and `@NAME` stands for the lines of that name below.
 */
import { INIT, KERNEL, LOADER, PANIC, UP } from "./checked.ts";

const FOLDER = new URL("../cases/ends/", import.meta.url);
const ESP = [
  "ESP-ROM:esp32s3-20210327",
  "rst:0x1 (POWERON),boot:0x8 (SPI_FAST_FLASH_BOOT)",
  "I (27) boot: ESP-IDF v5.2.1 2nd stage bootloader",
];
const PARTS: Record<string, string[]> = {
  "@LOADER": LOADER,
  "@KERNEL": KERNEL,
  "@INIT": INIT,
  "@SYSTEMD": [...INIT, "[    2.000000] systemd[1]: Detected architecture arm64."],
  "@UP": UP,
  "@PANIC": [PANIC],
  "@ESP": ESP,
  "@ESP_APP": [
    ...ESP,
    "I (231) boot: Loaded app from partition at offset 0x10000",
    "I (318) main_task: Calling app_main()",
  ],
};

export function endOf(kind: string, outcomes: string, marked: string[]) {
  const causes = marked.flatMap((line, at) => line.includes("☞") ? at + 1 : []);
  return { kind, outcomes, causes, lines: marked.map((line) => line.replace("☞", "")) };
}

export const ENDS = [...Deno.readDirSync(FOLDER)].map(({ name }) => name).sort()
  .flatMap((name) => Deno.readTextFileSync(new URL(name, FOLDER)).split(/^=== /m).slice(1))
  .map((text) => {
    const [head, ...rest] = text.replace(/\n$/, "").split("\n");
    const [, outcomes, kind] = /^(.*?): (.*)/.exec(head)!;
    return endOf(kind, outcomes, rest.flatMap((line) => PARTS[line] ?? line));
  });
