/** Runs the benchmarks that the arguments name, or all of them, one after another. */
const BENCHMARKS = ["speed", "memory", "page", "diff", "capture"];

const [first, ...rest] = Deno.args;
if (first !== undefined && !BENCHMARKS.includes(first)) {
  console.error(`There is no benchmark "${first}". Choose from: ${BENCHMARKS.join(", ")}.`);
  Deno.exit(2);
}
for (const name of first === undefined ? BENCHMARKS : [first]) {
  console.log(`\n## ${name}\n`);
  const args = ["run", "--quiet", "--allow-all", `bench/${name}.ts`, ...rest];
  const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) Deno.exitCode = 1;
}
