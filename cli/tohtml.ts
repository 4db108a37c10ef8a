import { PAGE_FLAGS } from "./page/page_flags.ts";
import { renderFiles } from "./page/page_output.ts";
import { defineCommand } from "./runtime/command.ts";

export const command = defineCommand({
  name: "l2h-tohtml",
  summary: "make one standalone page that can be read, marked up and sent on",
  usage: ["[FLAG…] [FILE…]"],
  examples: [
    ["l2h-tohtml boot.log -o boot.html", "make a page of a log"],
    ["l2h-ts /dev/ttyUSB0 | l2h-tohtml -n board -l > boot.html", "capture into a page, and watch the lines"],
    ["journalctl -f | l2h-tohtml --serve 8080", "follow a log in a browser"],
    ["l2h-tohtml ann.html bob.html -o both.html", "merge the notes of two saved copies"],
    ["l2h-tohtml --columns time,process,message syslog -o syslog.html", "lay the lines out as a table"],
  ],
  about: ["The page needs no network, and ? in it lists its keys. Every command reads a page as input."],
  flags: PAGE_FLAGS,
  run: ({ flags, operands }) => renderFiles(flags, operands),
});
