import { UserError } from "../lib/base/errors/user_error.ts";
import { defineCommand } from "./runtime/command.ts";

export const command = defineCommand({
  name: "l2h-check",
  summary: "say whether each boot came up, and if not, why",
  usage: ["[FLAG…] [FILE…]"],
  examples: [],
  flags: {},
  run: () => Promise.reject(new UserError("this command is not built yet")),
});
