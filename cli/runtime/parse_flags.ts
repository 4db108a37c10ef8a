import { closest, suggest } from "../../lib/base/errors/suggest.ts";
import { UserError } from "../../lib/base/errors/user_error.ts";
import {
  allFlags,
  type Argument,
  type Command,
  type Flag,
  type Flags,
  type Invocation,
  STANDARD_FLAGS,
} from "./command.ts";
import { type Options, tokensOf } from "./tokens_of.ts";

function unknownFlag(typed: string, command: Command): UserError {
  const match = typed.startsWith("--") ? closest(typed.slice(2), Object.keys(allFlags(command))) : undefined;
  return new UserError(`unknown flag ${typed}`, match ? `Did you mean --${match}?` : `See ${command.name} --help.`);
}

function checkValue(typed: string, flag: Flag, value: string | undefined): void {
  if (flag.value === undefined && value !== undefined) throw new UserError(`${typed} takes no value`);
  if (flag.value !== undefined && value === undefined) {
    throw new UserError(`${typed} needs a value`, `Write ${typed} ${flag.choices?.join("|") ?? flag.value}.`);
  }
  if (value !== undefined && flag.choices && !flag.choices.includes(value)) {
    throw new UserError(`${typed} cannot be "${value}"`, suggest(value, flag.choices));
  }
}

/** Parses a command line. */
export async function parseFlags(command: Command, args: readonly string[]): Promise<Invocation<Flags>> {
  const known = new Map(Object.entries(allFlags(command)));
  const options: Options = {};
  const values: Record<string, boolean | string | string[] | undefined> = {};
  for (const [name, flag] of known) {
    const type = flag.value === undefined || flag.orElse !== undefined ? "boolean" : "string";
    options[name] = { type, ...flag.short && { short: flag.short } };
    values[name] = flag.value === undefined ? false : flag.repeat ? [] : undefined;
  }

  const numbered = [...known].find(([, flag]) => flag.takesBareNumber)?.[0];
  const operands: string[] = [];
  const inOrder: Argument[] = [];
  let dashesAt: number | undefined;
  let takenAt: number | undefined;
  for (const token of await tokensOf(args, options)) {
    if (token.index === takenAt) continue;
    if (token.kind === "option-terminator") {
      dashesAt = operands.length;
    } else if (token.kind === "positional") {
      operands.push(token.value);
      inOrder.push({ value: token.value });
    } else if (args[0] === command.quotesFlagsAfter && !(token.name in STANDARD_FLAGS)) {
      operands.push(token.rawName, ...token.value === undefined ? [] : [token.value]);
    } else if (numbered !== undefined && /^-\d+$/.test(args[token.index])) {
      values[numbered] = args[token.index].slice(1);
    } else {
      const flag = known.get(token.name);
      if (flag === undefined) throw unknownFlag(token.rawName, command);
      let value = flag.synonyms?.get(token.value?.toLowerCase() ?? "") ?? token.value;
      if (flag.orElse !== undefined) {
        value ??= /^\d+$/.test(args[token.index + 1]) ? args[takenAt = token.index + 1] : flag.orElse;
      }
      checkValue(token.rawName, flag, value);
      const before = values[token.name];
      values[token.name] = Array.isArray(before) ? [...before, value!] : value ?? true;
      inOrder.push({ flag: token.name, value });
    }
  }
  const afterDashes = dashesAt === undefined ? undefined : operands.slice(dashesAt);
  return { flags: values as Invocation<Flags>["flags"], operands, afterDashes, inOrder };
}

/** The value of a flag that counts something. */
export function wholeNumber(text: string, flag: string, least = 0): number {
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new UserError(`${flag} needs a whole number${least > 0 ? ` from ${least} up` : ""}, not "${text}"`);
}

/** The items of a flag that takes a list with commas, and may be repeated. */
export function commaList(values: readonly string[], flag: string): string[] {
  const items = values.flatMap((value) => value.split(",")).map((item) => item.trim()).filter((item) => item !== "");
  if (values.length > 0 && items.length === 0) throw new UserError(`${flag} needs a name, or several with commas`);
  return items;
}
