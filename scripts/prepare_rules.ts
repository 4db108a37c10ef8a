/** Gathers rules/ into `build/`, and checks and indexes the default rules, which start-up has no time for. */

function gather(folder: string): [name: string, text: string][] {
  const entries = [...Deno.readDirSync(`rules/${folder}`)].sort((a, b) => a.name < b.name ? -1 : 1);
  return entries.flatMap(({ name, isDirectory }): [string, string][] => {
    const path = folder + name;
    if (!isDirectory) return [[path.replace(/\.jsonc$/, ""), Deno.readTextFileSync(`rules/${path}`)]];
    const files = gather(`${path}/`);
    // The last that a file extends goes first.
    return [[`${path}/`, JSON.stringify({ extends: files.map(([file]) => file).reverse() })], ...files];
  });
}

export async function prepareRules(): Promise<void> {
  await Deno.writeTextFile("build/rule-files.txt", JSON.stringify(Object.fromEntries(gather(""))));
  // The loader imports the file above, so Deno must not look for it sooner.
  const { loadRules }: typeof import("../lib/classify/rules/load_rules.ts") = await import(
    String("../lib/classify/rules/load_rules.ts")
  );
  const { spelt } = await import("../lib/classify/rules/timing_topic.ts");
  const { sets, timing, check, redact, symbols } = await loadRules(["default"], {
    list: () => [],
    open: () => undefined,
  });
  const rules = sets.filter((set) => set.rules.length > 0);
  for (const [name, value] of Object.entries({ rules, timing, check, redact, symbols })) {
    const json = JSON.stringify(value, (key, part) => key === "example" ? undefined : spelt(key, part));
    await Deno.writeTextFile(`build/default-${name}.txt`, json);
  }
}
