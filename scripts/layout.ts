/** Holds the tree to the design in docs/architecture.md: which folder may import which, and where the process is. */
import { basename, dirname, join } from "node:path";
import ts from "typescript";

/** Each imports only from those before it. */
const FLOORS: readonly string[] = [
  ...["base", "record", "input", "classify", "filter", "analyse", "output", "edge"].map((name) => `lib/${name}/`),
  "lib/mod.ts",
  "ffi/",
  "cli/",
];
const EDGE = FLOORS.indexOf("lib/edge/");
/** `node:vm` only stops a regex, and touches nothing outside. */
const TOUCHES_PROCESS = /\bDeno\.\w|"node:(?!vm")/;

function sourceFiles(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? sourceFiles(join(folder, name)) : name.endsWith(".ts") ? [join(folder, name)] : []
  );
}

function importsOf(file: string): string[] {
  return ts.preProcessFile(Deno.readTextFileSync(file)).importedFiles.map(({ fileName }) => fileName)
    .filter((name) => name.startsWith(".") && name.endsWith(".ts")).map((name) => join(dirname(file), name));
}

/** The page's script runs in a browser, so it stands just before the edge. */
function floorOf(file: string): number {
  return file.startsWith("templates/") ? EDGE - 0.5 : FLOORS.findIndex((floor) => file.startsWith(floor));
}

function* floorFaults(file: string): Generator<string> {
  const floor = floorOf(file);
  if (floor < 0) yield `${file} is on no floor`;
  if (floor < EDGE && TOUCHES_PROCESS.test(Deno.readTextFileSync(file))) yield `${file} touches the process`;
  for (const other of importsOf(file)) if (floorOf(other) > floor) yield `${file} imports ${other}, which comes later`;
}

/** The two sides of an import, at the depth where their paths part. A folder's own files count as one side. */
function sidesOf(file: string, other: string): [string, string] {
  const [from, to] = [file, other].map((path) => dirname(path).split("/"));
  let depth = 0;
  while (depth < from.length && from[depth] === to[depth]) depth++;
  return [from.slice(0, depth + 1).join("/"), to.slice(0, depth + 1).join("/")];
}

function* circles(files: readonly string[]): Generator<string> {
  const imported = new Map<string, Set<string>>();
  for (const [from, to] of files.flatMap((file) => importsOf(file).map((other) => sidesOf(file, other)))) {
    if (from !== to) imported.set(from, (imported.get(from) ?? new Set<string>()).add(to));
  }
  for (const [folder, direct] of imported) {
    const reached = new Set(direct);
    for (const next of reached) for (const further of imported.get(next) ?? []) reached.add(further);
    const back = [...reached].filter((other) => imported.get(other)?.has(folder));
    if (back.length > 0) yield `${folder} and ${back.join(", ")} import each other`;
  }
}

function sharedNames(files: readonly string[]): string[] {
  return [...Map.groupBy(files, (file) => basename(file)).values()].filter((same) => same.length > 1)
    .map((same) => `${same.join(" and ")} have one name`);
}

const files = ["lib", "ffi", "cli", "templates"].flatMap(sourceFiles);
const faults = [
  ...files.flatMap((file) => [...floorFaults(file)]),
  ...circles(files.filter((file) => file.startsWith("lib/"))),
  ...sharedNames(files),
];
for (const fault of faults) console.error(fault);
Deno.exit(faults.length > 0 ? 1 : 0);
