import { UserError } from "../lib/base/errors/user_error.ts";
import { defineCommand } from "./runtime/command.ts";

export const command = defineCommand({
  name: "l2h-redact",
  summary: "replace secrets and identities with stand-ins",
  usage: ["[FLAG…] [FILE…]"],
  examples: [],
  flags: {},
  run: () => Promise.reject(new UserError("this command is not built yet")),
});
