/** The `meta` topic `timing`: users' timing rules, so that a page measures what `l2h-profile` does. Works in a browser. */
import { UserError } from "../../base/errors/user_error.ts";
import { parseJsonc } from "./jsonc.ts";
import { list } from "./shape.ts";
import { type TimingSection, timingSection } from "./timing_section.ts";

/** For `JSON.stringify`: writes a regex as a rule file would. */
export function spelt(_key: string, value: unknown): unknown {
  if (!(value instanceof RegExp)) return value;
  const flags = value.flags.replace(/[^ims]/g, "");
  return (flags && `(?${flags})`) + value.source;
}

/** The sections as JSON; undefined if there are none. */
export function timingTopic(sections: readonly TimingSection[]): unknown {
  return sections.length === 0 ? undefined : JSON.parse(JSON.stringify(sections, spelt));
}

/** The sections of a topic; none if it is damaged. */
export function timingFromTopic(topic: unknown): readonly TimingSection[] {
  try {
    return list(timingSection)(parseJsonc(JSON.stringify(topic ?? [])).tree!, "timing");
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}
