/** Finds and reads the rule files that a user names, and those that they extend. */
import { concat } from "../../base/bytes/concat.ts";
import { decodeMixed } from "../../base/bytes/decode.ts";
import { plainBytes } from "../../input/plain_bytes.ts";
import { closest } from "../../base/errors/suggest.ts";
import { UserError } from "../../base/errors/user_error.ts";
import { BUILT_IN_NAMES, PARTS, RULE_FILES } from "./built_in.ts";
import { combineRuleFiles, type LoadedFile, type Rules } from "./combine.ts";
import { faultAt, parseRuleFile } from "./rule_file.ts";

/** How the loader reaches files. */
export interface RuleStore {
  /** Where a bare name is looked up before the built-in sets. */
  readonly folder?: string;
  /** The names of the files in `folder`. */
  list(): readonly string[];
  /** A file's bytes; undefined if there is no such file. */
  open(path: string): AsyncIterable<Uint8Array> | undefined;
}

const MAX_BYTES = 4 * 1024 * 1024;
const MAX_DEPTH = 32;
const MOST_FILES = 1000;
const ENDINGS = [".jsonc", ".json"];

async function readText(chunks: AsyncIterable<Uint8Array>, path: string): Promise<string> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of plainBytes({ name: path, chunks })) {
    if ((size += part.length) > MAX_BYTES) {
      throw new UserError(`${path} is too large for a rule file`, "The limit is 4 MiB. Is it a log?");
    }
    parts.push(part.slice());
  }
  return decodeMixed(concat(parts)).replace(/^\ufeff/, "");
}

/** The files that `name` may stand for, in order. `from` is the file that extends it. */
function candidates(name: string, store: RuleStore, from: string | undefined): string[] {
  const path = name.startsWith("/") ? name : (from?.replace(/[^/]*$/, "") ?? "") + name.replace(/^\.\//, "");
  if (name.includes("/")) return [path];
  const hasEnding = ENDINGS.some((ending) => name.endsWith(ending));
  const inFolder = (hasEnding ? [""] : ENDINGS).flatMap((ending) =>
    store.folder === undefined ? [] : [`${store.folder}/${name}${ending}`]
  );
  if (hasEnding) return [path, ...inFolder];
  // A user's set may extend the built-in one that it hides.
  const others = inFolder.filter((file) => file !== from);
  return BUILT_IN_NAMES.includes(name) ? others : [...others, ...[...ENDINGS, ""].map((ending) => path + ending)];
}

function notFound(name: string, store: RuleStore): UserError {
  if (/[/.]/.test(name)) return new UserError(`cannot read ${name}: no such file or folder`, "Check the name.");
  const own = store.list().filter((file) => /\.jsonc?$/.test(file)).map((file) => file.replace(/\.jsonc?$/, ""));
  const known = [...new Set([...own, ...BUILT_IN_NAMES])];
  const likely = closest(name, known);
  const hint = likely === undefined ? `Name a file, or one of: ${known.join(", ")}.` : `Did you mean ${likely}?`;
  return new UserError(`there are no rules named "${name}"`, hint);
}

type Found = Omit<LoadedFile, "file"> & { readonly text: string };

async function find(name: string, store: RuleStore, from: Found | undefined): Promise<Found | undefined> {
  for (const path of from?.isBuiltIn ? [] : candidates(name, store, from?.name)) {
    const chunks = store.open(path);
    if (chunks !== undefined) return { name: path, isBuiltIn: false, text: await readText(chunks, path) };
  }
  if (!from?.isBuiltIn && !BUILT_IN_NAMES.includes(name)) return undefined;
  const text = PARTS.has(name) ? '{ "extends": "default" }' : RULE_FILES.get(name);
  return text === undefined ? undefined : { name, isBuiltIn: true, text };
}

/** A file, then all that it extends. `chain` holds the files that led to it. */
async function withBases(
  found: Found,
  store: RuleStore,
  chain: readonly string[],
  read: { files: number },
): Promise<LoadedFile[]> {
  const { name, isBuiltIn, text } = found;
  if (!isBuiltIn && ++read.files > MOST_FILES) {
    throw new UserError(`${chain[0] ?? name} extends too many files`, `The limit is ${MOST_FILES}, repeats included.`);
  }
  const file = parseRuleFile(name, text);
  const files: LoadedFile[] = [{ name, isBuiltIn, file }];
  for (const base of file.extends?.toReversed() ?? []) {
    // The default rules apply in any case, after all others.
    if (base.name === "default" && !isBuiltIn) continue;
    const next = await find(base.name, store, found);
    if (next === undefined) {
      const { message, hint } = notFound(base.name, store);
      throw faultAt(name, text, base.offset, message, hint);
    }
    if (next.name === name || chain.includes(next.name) || chain.length > MAX_DEPTH) {
      throw faultAt(name, text, base.offset, `"${base.name}" extends this file in turn`, "Remove one of the two.");
    }
    files.push(...await withBases(next, store, [...chain, name], read));
  }
  const part = isBuiltIn ? PARTS.get(name) : undefined;
  return part ? files.map((one) => ({ ...one, name: `${name}: ${one.name}`, file: part(one.file) })) : files;
}

/** Loads rule sets by name or path. A later one goes before an earlier one, and a file before those it extends. */
export async function loadRules(names: readonly string[], store: RuleStore): Promise<Rules> {
  const files: LoadedFile[] = [];
  for (const name of names) {
    const found = await find(name, store, undefined);
    if (found === undefined) throw notFound(name, store);
    files.unshift(...await withBases(found, store, [], { files: 0 }));
  }
  // A file that two others extend goes after both.
  return combineRuleFiles(files.filter(({ name }, at) => files.findLastIndex((other) => other.name === name) === at));
}
