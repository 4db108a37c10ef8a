/** The one description of a command, from which its parser, help, man page and completions are made. */

/** One flag. Its long name is its key in `Flags`. */
export interface Flag {
  readonly short?: string;
  /** The name of its value in help, like `FILE`. A flag without one is a switch. */
  readonly value?: string;
  /** It may be given more than once. */
  readonly repeat?: boolean;
  /** The only values that it takes. */
  readonly choices?: readonly string[];
  /** Other spellings of the choices. */
  readonly synonyms?: ReadonlyMap<string, string>;
  /** `-12` gives it the value 12. */
  readonly takesBareNumber?: boolean;
  /** Its value is a number that may be left out, and is then this. */
  readonly orElse?: string;
  /** It works, but help and completions leave it out. */
  readonly hidden?: boolean;
  /** What help lists it under; see `underHeading`. Without one it is among the command's own flags, which come first. */
  readonly heading?: string;
  /** A sentence without a full stop, beginning in lower case. */
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

type Choice<F> = F extends { choices: readonly (infer Value)[] } ? Value : string;
type FlagValue<F> = F extends { value: string } ? (F extends { repeat: true } ? Choice<F>[] : Choice<F> | undefined)
  : boolean;

/** What the user gave for each flag: a list if it repeats, else a string or undefined, or a boolean for a switch. */
export type FlagValues<F extends Flags> = { readonly [Name in keyof F]: FlagValue<F[Name]> };

/** One flag or operand, for a command to which their order matters. */
export type Argument = { readonly flag?: string; readonly value?: string };

/** A parsed command line. */
export interface Invocation<F extends Flags> {
  readonly flags: FlagValues<F>;
  /** Everything that is no flag, what follows `--` included. */
  readonly operands: readonly string[];
  /** The last operands, which followed `--`; undefined if there was none. */
  readonly afterDashes: readonly string[] | undefined;
  readonly inOrder: readonly Argument[];
}

export interface Command<F extends Flags = Flags> {
  /** As typed, like `l2h-grep`. */
  readonly name: string;
  /** Its one job, in lower case and without a full stop. */
  readonly summary: string;
  /** What follows the name, one form an entry. */
  readonly usage: readonly string[];
  readonly examples: readonly (readonly [commandLine: string, what: string])[];
  /** Paragraphs for help and the man page. One that has line breaks is shown as it is. */
  readonly about?: readonly string[];
  readonly flags: F;
  /** After this first word a flag is an operand, but for the standard ones: `l2h help --since` asks about it. */
  readonly quotesFlagsAfter?: string;
  /** Resolves to the exit code; nothing means 0, or 130 after Ctrl-C. */
  run(invocation: Invocation<F>): Promise<number | void>;
}

/** Lets `run` see the exact types of the flags. */
export function defineCommand<const F extends Flags>(command: Command<F>): Command {
  return command as unknown as Command;
}

/** Puts flags under one heading in help and man pages. A flag that has a heading already keeps it. */
export function underHeading<const F extends Flags>(heading: string, flags: F): F {
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, { heading, ...flag }])) as F;
}

/** The flags that every command has. */
export const STANDARD_FLAGS = underHeading("General", {
  color: { value: "WHEN", choices: ["auto", "always", "never"], help: "when to use colour; auto heeds NO_COLOR" },
  help: { short: "h", help: "show this help" },
  version: { short: "V", help: "show the version" },
});

/** A command's own flags, then the standard ones. */
export function allFlags(command: Command): Flags {
  return { ...command.flags, ...STANDARD_FLAGS };
}

/** The flags that help, man pages and completions list. */
export function shownFlags(command: Command): [name: string, flag: Flag][] {
  return Object.entries(allFlags(command)).filter(([, flag]) => !flag.hidden);
}

/** The shown flags by heading, in the order in which the headings first come. Those without one lead, as "Flags". */
export function flagGroups(command: Command): [heading: string, flags: [name: string, flag: Flag][]][] {
  const flags = shownFlags(command);
  const ownFirst = [...flags.filter(([, flag]) => !flag.heading), ...flags.filter(([, flag]) => flag.heading)];
  return [...Map.groupBy(ownFirst, ([, flag]) => flag.heading ?? "Flags")];
}
