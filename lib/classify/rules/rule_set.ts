/** A rule file once it is checked: plain JSON, so that the build can prepare the default rules. */
import type { Level } from "../../record/record.ts";

/** A regex, with the cheap test that spares most lines from it. */
export interface Pattern {
  readonly source: string;
  readonly flags: string;
  /** Every match holds one of these, in the spelling of `folding.ts`. Absent where none could be found. */
  readonly literals?: readonly string[];
}

/**
 * What a line says about boots:
 * - `starts`: one begins here
 * - `once`: a boot prints it once, so a second one, or one after a later stage, begins the next boot
 * - `repeats`: only one after a later stage does, or one that comes back after another stage
 * - `ends`: the system goes down
 */
export const BOOT_ROLES = ["starts", "once", "repeats", "ends"] as const;
export type BootRole = typeof BOOT_ROLES[number];

/**
 * What a line is a sign of, which bears on the banners and prompts after it:
 * - `prompt`: the board waits for a command
 * - `command`: one was typed, so a banner may be its answer
 * - `reset`: the board was told to reset, or says that it will
 * - `countdown`: the loader is up, and about to boot
 * - `jump`: the loader hands over, and what it loaded has not spoken yet
 * - `rescue`: the next shell is a rescue shell
 * - `suspend`, `resume`: in between, firmware may start again without a boot
 * - `host`: a terminal program or a test harness printed it, and not the board
 */
export const SIGNS = [
  "prompt",
  "command",
  "reset",
  "countdown",
  "jump",
  "rescue",
  "suspend",
  "resume",
  "host",
] as const;
export type Sign = typeof SIGNS[number];

/** Which lines after a head belong to its block. */
export interface BlockRule {
  readonly while?: readonly Pattern[];
  /** The last line. */
  readonly until?: readonly Pattern[];
  /** Lines that come between, and neither belong to it nor end it. */
  readonly others?: readonly Pattern[];
  /** Just after the last line, this begins a few more. */
  readonly again?: readonly Pattern[];
  /** So many lines in a row may belong although `while` does not match them. */
  readonly gap?: number;
}

/** docs/rules.md describes each key. */
export interface Rule {
  /** For `--explain`: the rule's own name, or else its file and line. */
  readonly name: string;
  readonly example?: readonly string[];
  readonly match?: readonly Pattern[];
  readonly message?: readonly Pattern[];
  readonly process?: Pattern;
  readonly and?: Pattern;
  readonly unless?: readonly Pattern[];
  readonly ignore?: readonly Pattern[];
  readonly where?: Readonly<Record<string, Pattern>>;
  readonly after?: readonly string[];
  readonly level?: Level;
  readonly levelFrom?: string;
  readonly class?: string;
  readonly thenClass?: string;
  readonly stage?: string;
  readonly thenStage?: string;
  readonly hint?: string;
  readonly weight?: number;
  readonly sign?: Sign;
  readonly boot?: BootRole;
  readonly tag?: string;
  readonly tagFrom?: string;
  readonly quotes?: number | "kernel";
  readonly block?: BlockRule;
  readonly clock?: "set";
}

/** How every line, or every record of several lines, is cut into fields. */
export interface FieldsRule {
  readonly delimiter?: string;
  readonly names?: readonly string[];
  readonly quote?: string;
  readonly regex?: Pattern;
  readonly recordDelimiter?: string;
}

/** What one rule file gives the classifier. */
export interface RuleSet {
  /** The built-in set's name, or the file's path. */
  readonly name: string;
  readonly isBuiltIn: boolean;
  readonly rules: readonly Rule[];
  /** The level for each word that `levelFrom` may find, in lower case. */
  readonly levels?: Readonly<Record<string, Level>>;
  readonly defaultClass?: string;
  /** `match` sees a captured line with tslog's stamp before it. */
  readonly stamped?: boolean;
  /** Its stage rules pass over what a program signed or tagged, unless they name the process. */
  readonly console?: boolean;
  readonly stamp?: { readonly regex?: Pattern; readonly format?: string };
  readonly fields?: FieldsRule;
}
