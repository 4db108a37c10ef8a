import type { Command } from "./runtime/command.ts";

/** Every command, by the name that the launcher passes. Each is loaded only when it is needed. */
export const COMMANDS: Readonly<Record<string, () => Promise<{ readonly command: Command }>>> = {
  l2h: () => import("./l2h.ts"),
  ts: () => import("./ts.ts"),
  classify: () => import("./classify.ts"),
  check: () => import("./check.ts"),
  profile: () => import("./profile.ts"),
  diff: () => import("./diff.ts"),
  spacer: () => import("./spacer.ts"),
  grep: () => import("./grep.ts"),
  redact: () => import("./redact.ts"),
  symbols: () => import("./symbols.ts"),
  log: () => import("./log.ts"),
  tocsv: () => import("./tocsv.ts"),
  tohtml: () => import("./tohtml.ts"),
  totext: () => import("./totext.ts"),
};
