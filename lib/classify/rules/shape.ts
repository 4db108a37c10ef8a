/** Checks parsed JSONC against a description, and says where it departs from it. */
import { suggest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { compileUserRegex } from "../../base/regex/user_regex.ts";
import type { Node } from "./jsonc.ts";

/** A fault at one place in a rule file. The loader adds the file, line and column. */
export class ShapeError extends UserError {
  readonly offset: number;

  constructor(node: Pick<Node, "offset">, cause: string, hint?: string) {
    super(cause, hint);
    this.offset = node.offset;
  }
}

/** Gives the value of a node, or throws a `ShapeError`. `what` names the value in a message. */
export type Shape<Value> = (node: Node, what: string) => Value;

/** The type that a shape gives. */
export type ValueOf<S> = S extends Shape<infer Value> ? Value : never;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text in quotes",
  number: "a number",
  boolean: "true or false",
  array: "a list in [ ]",
  object: "an object in { }",
};

function expect(node: Node, type: Node["type"], what: string): void {
  if (node.type !== type) throw new ShapeError(node, `${what} must be ${TYPE_NAMES[type]}`);
}

function primitive<Value>(type: Node["type"]): Shape<Value> {
  return (node, what) => (expect(node, type, what), node.value);
}

export const string: Shape<string> = primitive("string");
export const number: Shape<number> = primitive("number");
export const boolean: Shape<boolean> = primitive("boolean");

/** One of a few words. */
export function oneOf<const Word extends string>(...words: readonly Word[]): Shape<Word> {
  return (node, what) => {
    const word = string(node, what) as Word;
    if (!words.includes(word)) throw new ShapeError(node, `${what} cannot be "${word}"`, suggest(word, words));
    return word;
  };
}

/** A list. One value alone stands for a list of one. */
export function list<Item>(item: Shape<Item>): Shape<readonly Item[]> {
  return (node, what) => (node.type === "array" ? node.children ?? [] : [node]).map((child) => item(child, what));
}

function properties(node: Node, what: string): [key: Node, value: Node][] {
  expect(node, "object", what);
  const seen = new Set<string>();
  return (node.children ?? []).map((property) => {
    const [key, value] = property.children!;
    if (seen.has(key.value)) throw new ShapeError(key, `"${key.value}" is given twice`, "Remove one of them.");
    seen.add(key.value);
    return [key, value];
  });
}

/** An object with keys of the user's choice. */
export function dictionary<Value>(value: Shape<Value>): Shape<Readonly<Record<string, Value>>> {
  return (node, what) =>
    Object.fromEntries(properties(node, what).map(([key, child]) => [key.value, value(child, `"${key.value}"`)]));
}

type ObjectOf<Keys, Needed extends keyof Keys> =
  & { readonly [Key in keyof Keys]?: ValueOf<Keys[Key]> }
  & { readonly [Key in Needed]: ValueOf<Keys[Key]> };

/** An object with known keys, of which only those in `needed` must be there. */
export function object<Keys extends Record<string, Shape<unknown>>, Needed extends keyof Keys & string = never>(
  keys: Keys,
  needed: readonly Needed[] = [],
): Shape<ObjectOf<Keys, Needed>> {
  return (node, what) => {
    const result: Record<string, unknown> = {};
    for (const [key, child] of properties(node, what)) {
      if (!Object.hasOwn(keys, key.value)) {
        throw new ShapeError(key, `unknown key "${key.value}"`, suggest(key.value, Object.keys(keys)));
      }
      result[key.value] = keys[key.value](child, `"${key.value}"`);
    }
    const missing = needed.find((key) => !(key in result));
    if (missing !== undefined) throw new ShapeError(node, `${what} needs the key "${missing}"`);
    return result as ObjectOf<Keys, Needed>;
  };
}

/** A shape, then a further check or conversion. A `UserError` from it is placed at the node. */
export function refine<Value, Result>(
  shape: Shape<Value>,
  convert: (value: Value, what: string, node: Node) => Result,
): Shape<Result> {
  return (node, what) => {
    const value = shape(node, what);
    try {
      return convert(value, what, node);
    } catch (error) {
      if (!(error instanceof UserError) || error instanceof ShapeError) throw error;
      throw new ShapeError(node, error.message, error.hint);
    }
  };
}

/** A regex, in JavaScript's, Python's or Rust's spelling. */
export const regex: Shape<RegExp> = refine(string, (source, what) => compileUserRegex(source, what));
